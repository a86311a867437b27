"""Small synthetic sites."""

from dataclasses import replace
from functools import cache

import numpy as np

from swpp_qt.engine.pipeline import complete
from swpp_qt.progress import Progress
from swpp_qt.site.position import Position
from swpp_qt.site.site import Site
from swpp_qt.site.sounding import Sounding
from tests.cli.sites import write
from tests.project.studies import QUICK, curve_text, fresh

FACTORS = {"North": 1.0, "Middle": 1.1, "Soft": 0.45}
"""Scaling all velocities and frequencies alike scales the true Vs30, of 293 m/s, as much."""


def scaled_text(factor):
    rows = np.loadtxt(curve_text().splitlines()[1:], delimiter=",") * factor
    return "frequency_hz,velocity_m_s,mode\n" + "".join(f"{f:.4f},{v:.2f},0\n" for f, v in rows)


def write_site(folder):
    for name, factor in FACTORS.items():
        write(folder / f"{name}.csv", scaled_text(factor))
    write(folder / "settings.toml", QUICK.to_toml())
    return folder


def unsolved(factor):
    study = fresh()
    (curve,) = study.inputs.curves
    curve = replace(curve, frequency=curve.frequency * factor, value=curve.value * factor)
    return replace(study, inputs=replace(study.inputs, curves=(replace(curve, any_mode=False),)))


@cache
def solved_site():
    soundings = [
        Sounding.of(name, complete(unsolved(factor), Progress(), 1), position=Position(x=20 * at))
        for at, (name, factor) in enumerate(FACTORS.items())
    ]
    return Site.of(fresh()).spliced(0, soundings)
