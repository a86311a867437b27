"""The design profiles and the picked curves, as tables that other programs take in."""

import re
from collections.abc import Iterator
from itertools import count

import numpy as np

from swpp_qt.ground.model import LayeredModel
from swpp_qt.numpy_types import Floats
from swpp_qt.report.scene import result_flags
from swpp_qt.study.design import GRAVITY, DesignProfile
from swpp_qt.study.result import Result

DESIGN_COLUMNS = (
    *("thickness_m", "vp_m_s", "vs_m_s", "density_kg_m3"),
    *("top_m", "unit_weight_kn_m3", "gmax_mpa", "poisson", "resolved"),
)
PICKS_NAME = re.compile(r"picks-\d+-(rayleigh|love)-mode\d+-(dinver\.txt|swprepost\.csv)")


def design_rows(profile: DesignProfile, reach: float) -> list[list[float]]:
    """Under DESIGN_COLUMNS. A layer counts as resolved if its top lies above `reach`."""
    tops = profile.model.tops
    derived = profile.unit_weight, profile.gmax, profile.poisson, tops < reach
    return list(np.column_stack([profile.model.table(), tops, *derived]).tolist())


def design_exports(result: Result) -> dict[str, str]:
    """By file name. Not all programs take comments, so only a flagged result has any."""
    reach, files = result.posterior.resolved_depth, {}
    for profile in result.design:
        name = "design-profile" + ("" if profile.key == "best" else f"-{profile.key}")
        rows = (_line(*row) for row in design_rows(profile, reach))
        files[f"{name}.csv"] = "".join([",".join(DESIGN_COLUMNS), "\n", *rows])

    models = {profile.key: profile.model for profile in result.design}
    drawn = result.models(result.study.settings.report.profiles)
    models |= {f"sample-{number}": model for number, model in enumerate(drawn, 1)}
    damping = result.study.settings.codes.damping / 100
    lines = (line for name, model in models.items() for line in _response(name, model, damping))
    files["site-response.csv"] = "".join(["profile,thickness,vel_shear,unit_wt,damping\n", *lines])
    flags = "".join(f"# {flag}\n" for flag in result_flags(result))
    # swprepost knows its form by the first line.
    return {name: flags + text for name, text in files.items()} | {
        name: text + flags for name, text in _picks(result)
    }


def _line(*values: float, separator: str = ",") -> str:
    return separator.join(f"{value:.7g}" for value in values) + "\n"


def _response(name: str, model: LayeredModel, damping: float) -> Iterator[str]:
    for thickness, _, vs, density in model.table():
        yield f"{name},{_line(thickness, vs, density * GRAVITY / 1000, damping * (thickness > 0))}"


def _picks(result: Result) -> Iterator[tuple[str, str]]:
    """Those programs need a mode, so free picks are parted by their likeliest, less the strays."""
    numbers = count(1)
    posterior = result.posterior
    for observation, fit, found in zip(
        result.competition.observations, posterior.best.curves, posterior.pick_modes, strict=True
    ):
        curve = observation.measured
        if not curve.is_phase_velocity:
            continue
        modes, number = np.full(len(curve.value), curve.mode), next(numbers)
        if found is not None:
            fitted = observation.curve
            apart = np.abs(np.log(curve.frequency[:, None] / fitted.frequency))
            modes = found.likeliest[(apart + (curve.subset[:, None] != fitted.subset)).argmin(1)]
        level = np.full(len(modes), np.mean(fit.std / observation.curve.value))
        error = level if curve.std is None else curve.std / curve.value
        for mode in np.unique(modes[modes >= 0]).tolist():
            on, stem = modes == mode, f"picks-{number}-{curve.kind}-mode{mode}"
            points = curve.frequency[on], curve.value[on], np.minimum(error[on], 0.9)
            yield f"{stem}-dinver.txt", _for_dinver(*points)
            yield f"{stem}-swprepost.csv", _for_swprepost(f"{curve.kind} {mode}", *points)


def _for_dinver(frequency: Floats, velocity: Floats, error: Floats) -> str:
    """Frequency, slowness, and Dinver 3's deviation: the mean of the factors up and down."""
    rows = zip(frequency, 1 / velocity, (1 + error + 1 / (1 - error)) / 2, strict=True)
    return "".join(_line(*row, separator="\t") for row in rows)


def _for_swprepost(mode: str, frequency: Floats, velocity: Floats, error: Floats) -> str:
    head = (
        f"#swprepost v2.0.0,,\n#1 potential descriptions:,,\n#{mode},,\n"
        "#Frequency (Hz),Velocity (m/s),Velocity Standard Deviation (m/s)\n"
    )
    return head + "".join(map(_line, frequency, velocity, velocity * error))
