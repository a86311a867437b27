"""What the kernels need to know of a curve's survey and of its errors."""

from math import ceil, log, pi, sqrt

import numpy as np

from swpp_qt.compiled.lanes import WIDTH
from swpp_qt.forward.modal import excitation
from swpp_qt.forward.predictor import Predictor
from swpp_qt.inference.any_mode import paths
from swpp_qt.inference.any_mode.likelihood import BLUR, FACTS, FARTHER, MODE_ROW, NEARER, STRAY_PICK
from swpp_qt.inference.observations import ErrorGroup, Observation, per_relative_error
from swpp_qt.numpy_types import Floats

_HALF_POWER = 2.7
"""An array's beam falls to half power at this many radians across its aperture."""
_NOISE_PATH, _NOISE_MODES = 250.0, 4
"""Noise comes from afar, in m, so that damping favours the higher modes."""
_LOVE_MODES = 3
"""The Love modes of one layer are all about as strong."""
_UNKNOWN_BLUR, _UNKNOWN_WAVELENGTHS, _TRACED_ODDS = 0.15, 3, 0.5
_CLEARLY_FASTER, _ALIAS_MARGIN = 1.12, 0.85
_STRAY_RANGE = 3.0
"""A stray falls anywhere in this span of ln velocity."""
_FARTHER, _FARTHER_ERRORS = 0.25, 3

_LAGS = np.array([0.1, 0.45, 0.72, 0.88])
_LAG_ODDS = np.array([0.31, 0.34, 0.24, 0.11])
"""For a lag that is uniform from 0 to 0.9."""
_LEVEL_STEP, _USUAL_ERROR, _WIDEST_ERROR = 0.3, 0.08, 0.5
_WIDE_ODDS, _RULED_OUT = 0.05, 1e-6


def predictor_of(observation: Observation) -> Predictor:
    """Its options are the solver's, and then those of `curve_likelihood`."""
    curve = observation.curve
    count = len(curve.value)
    survey, by_point = np.zeros((count, excitation.SURVEY_FACTS)), np.zeros((count, FACTS))
    survey[:, excitation.WANTED] = _CLEARLY_FASTER / curve.value
    survey[:, excitation.ALIASED] = np.inf
    always, radians, traced, relative = _LOVE_MODES if curve.kind == "love" else 1, 0.0, 0.0, 0.0
    if not curve.spreads:
        radians, traced, relative = 2 * pi * _UNKNOWN_WAVELENGTHS, _TRACED_ODDS, _UNKNOWN_BLUR
    for subset, spread in enumerate(curve.spreads):
        own = np.minimum(curve.subset, len(curve.spreads) - 1) == subset
        blur = _HALF_POWER / spread.aperture
        if spread.offset:
            # From a shot, modes start in step. A line parts them once they are a radian apart.
            blur = min(blur, 1 / spread.offset)
        elif own.any():
            always = _NOISE_MODES
        # The user may trust picks beyond the limit.
        shortest = _ALIAS_MARGIN * curve.wavelength[own].min(initial=spread.shortest)
        survey[own, excitation.ALIASED] = 1 / (shortest * curve.frequency[own])
        survey[own, excitation.PATH] = spread.offset or _NOISE_PATH
        by_point[own, BLUR] = blur / (2 * pi * curve.frequency[own])

    for group in observation.groups:
        shape, facts = _relative_shape(observation, group), by_point.T
        facts[STRAY_PICK, group.points] = sqrt(2 * pi) * shape / _STRAY_RANGE
        facts[NEARER, group.points] = group.least_factor
        facts[FARTHER, group.points] = _FARTHER / shape + _FARTHER_ERRORS * group.least_factor
    solver = float(curve.kind == "love"), always, radians, *survey.ravel()
    options = *solver, traced, relative, *by_point.ravel()
    return Predictor(excitation.predict_modes, options, excitation.MOST_MODES + 1, _scratch_size)


def error_models(observation: Observation, group: ErrorGroup) -> Floats:
    """A grid of levels and lags with their prior odds, in the blocks that `sum_paths` takes.

    A few very wide levels lead a search towards the data, where all picks would else be strays.
    """
    typical = float(_relative_shape(observation, group).mean())
    least, is_fixed = group.least_factor, group.greatest_factor == group.least_factor
    steps = max(ceil(log(_USUAL_ERROR / (least * typical)) / _LEVEL_STEP), WIDTH)
    levels = least * np.exp(_LEVEL_STEP * np.arange(1 if is_fixed else steps))
    wide = np.geomspace(levels[-1], max(_WIDEST_ERROR / typical, 4 * levels[-1]), 5)[1:]
    lags, lag_odds = (_LAGS, _LAG_ODDS) if group.correlated else (np.zeros(1), np.ones(1))
    wide_odds, wide_lags = _RULED_OUT if is_fixed else _WIDE_ODDS, lags[1::2] if lags[0] else lags
    rows = [
        *(
            ((1 - wide_odds) * odds / len(levels), lag, level)
            for lag, odds in zip(lags, lag_odds, strict=True)
            for level in levels
        ),
        *((wide_odds / (len(wide) * len(wide_lags)), lag, x) for lag in wide_lags for x in wide),
    ]
    prior, lag, level = np.array(rows + [(0.0, 0.0, 1.0)] * (-len(rows) % WIDTH)).T
    table = np.array([prior, lag, 1 / level, 1 / (level * np.sqrt(1 - lag**2))])
    return table.reshape(4, -1, WIDTH).transpose(1, 0, 2).ravel()


def _relative_shape(observation: Observation, group: ErrorGroup) -> Floats:
    value = observation.curve.value[group.points]
    return group.shape / per_relative_error(value, observation.space)


def _scratch_size(layers: int, points: int) -> int:
    own = (2 * paths.CHOICE_ROW + 1) * points + paths.scratch_size(points)
    return MODE_ROW * points + max(excitation.scratch_size(layers, points), own)
