"""A small synthetic study, and an exact comparison of two."""

from dataclasses import fields, is_dataclass
from functools import cache

import numpy as np

from swpp_qt.engine.new_study import new_study
from swpp_qt.engine.pipeline import complete
from swpp_qt.formats.reader import read_content
from swpp_qt.ground.model import LayeredModel
from swpp_qt.progress import Progress
from swpp_qt.study.sample_file import SampleFile
from swpp_qt.study.settings import Settings

GROUND = LayeredModel([14.0], [450.0, 1300.0], [190.0, 560.0], [1800.0, 2050.0])
QUICK = Settings.checked(
    {
        "candidates": [{"family": "uniform", "layers": 2}],
        "search": {"models": 200},
        "sampler": {
            "chains": 2,
            "temperatures": 1,
            "burn_in": 100,
            "min_samples": 200,
            "max_samples": 200,
        },
    }
)


def curve_text(seed=0):
    from swpp_qt.forward.modal.dispersion import phase_velocity

    frequency = np.geomspace(3, 40, 12)
    noise = np.exp(np.random.default_rng(seed).normal(0, 0.02, len(frequency)))
    rows = zip(frequency, phase_velocity(GROUND, frequency) * noise, strict=True)
    return "frequency_hz,velocity_m_s\n" + "".join(f"{f:.4f},{v:.2f}\n" for f, v in rows)


def hv_text(f0=3.4):
    frequency = np.geomspace(1, 10, 15)
    rows = zip(frequency, 1 + 3 * np.exp(-((np.log(frequency / f0) / 0.3) ** 2)), strict=True)
    return "frequency_hz,H/V\n" + "".join(f"{f:.4f},{v:.3f}\n" for f, v in rows)


def fresh(settings=QUICK):
    return new_study([read_content("synthetic.csv", curve_text().encode())], [], settings)


@cache
def finished():
    return complete(fresh(), Progress(), 1)


def sampler_with(**changes):
    return QUICK.changed(sampler=QUICK.sampler.changed(**changes))


def all_samples(run):
    return np.concatenate([rows for _, rows in run.samples.blocks(run.count)], axis=1)


def flattened(value, path=""):
    """Every leaf by its path, with arrays as their exact bytes."""
    if is_dataclass(value):
        parts = {each.name: getattr(value, each.name) for each in fields(value)}
        for name, part in parts.items():
            if isinstance(part, SampleFile):
                parts[name] = all_samples(value) if value.count else None
    elif isinstance(value, tuple):
        parts = dict(enumerate(value))
    elif isinstance(value, dict):
        parts = value
    elif isinstance(value, np.ndarray):
        return {path: (value.dtype.str, value.shape, value.tobytes())}
    else:
        return {path: "NaN" if value != value else value}
    return {
        k: v for key, part in parts.items() for k, v in flattened(part, f"{path}/{key}").items()
    }


def differences(first, second):
    first, second = flattened(first), flattened(second)
    return sorted(key for key in first | second if first.get(key, ...) != second.get(key, ...))
