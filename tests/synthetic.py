"""Synthetic sites, and settings that keep tests quick."""

import numpy as np

from swpp_qt import Curve, LayeredModel, phase_velocity
from swpp_qt.engine.pipeline import complete
from swpp_qt.ground.scales import Scales
from swpp_qt.progress import Progress
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.result import Result
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study

TRUTH = LayeredModel([12.0], [600.0, 1300.0], [220.0, 560.0], [1900.0, 2100.0])
SCALES = Scales(
    slowest=150, fastest=500, stiffest=1500, shortest=3, longest=100, deepest=75, reach=50
)
QUICK = {
    "candidates": [{"layers": 1}],
    "sampler": {"min_samples": 1200, "min_ess": 200, "max_rhat": 1.05},
}
BRIEF = {"free_layering": True, "burn_in": 160, "min_samples": 600, "max_samples": 600}
"""A sampler table for a short run with free layering."""


def noisy(values, level=0.02, seed=1):
    return values * np.exp(np.random.default_rng(seed).normal(0, level, len(values)))


def rayleigh(model=TRUTH, band=(4, 40), points=25, level=0.02):
    frequency = np.geomspace(*band, points)
    return Curve(frequency, noisy(phase_velocity(model, frequency), level))


def study_of(*curves, **tables):
    return Study(Inputs(curves=curves or (rayleigh(),), settings=Settings.checked(QUICK | tables)))


def solved(study, threads=None):
    return Result.of(complete(study, Progress(), threads))


def codes(result):
    return {warning.code for warning in result.warnings}
