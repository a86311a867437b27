"""The frequency at which a model's diffuse-field H/V is highest within a band.

The S-wave resonance would be cheaper, but it lies a few percent from this peak and at times on
another one altogether, and the depth to rock would inherit that error.
"""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.errors import InputError
from swpp_qt.forward.hv import diffuse
from swpp_qt.forward.hv.diffuse import QUICK, aligned_start, begin, ratio_at
from swpp_qt.forward.predictor import Predictor
from swpp_qt.numpy_types import Floats

_LOW, _HIGH, _POINTS = range(len(QUICK), len(QUICK) + 3)
_PER_DECADE = 16
_RIVAL = 0.6
"""A narrow peak between grid points may be the highest though it shows only this share of it."""
_BRACKET = 0.006
_GOLDEN = 0.5 * (3.0 - math.sqrt(5.0))


def peak_predictor(low_hz: float, high_hz: float) -> Predictor:
    """Fills `predicted` with the peak frequency in Hz, whatever frequencies it is given.

    Where the curve is highest at an end of the band, that end is the answer, so the value moves
    continuously as a peak leaves the band. The cost grows with the band's width.
    """
    if not 0 < low_hz < high_hz < math.inf:
        raise InputError("The band for the H/V peak needs two positive, rising frequencies.")
    points = max(math.ceil(_PER_DECADE * math.log10(high_hz / low_hz)), 4) + 1
    return Predictor(
        _predict,
        (*QUICK, math.log(low_hz), math.log(high_hz), float(points)),
        0,
        lambda media, count: points + diffuse.scratch_size(media, count),
    )


@inlined
def _summit(
    layers: Floats, options: Floats, space: Floats, grid: Floats, point: int
) -> tuple[float, float]:
    """ln f and height of the maximum around a grid point: golden sections, then a parabola."""
    step = (options[_HIGH] - options[_LOW]) / (len(grid) - 1)
    before, after = max(point - 1, 0), min(point + 1, len(grid) - 1)
    left, at_left = options[_LOW] + step * before, grid[before]
    best, at_best = options[_LOW] + step * point, grid[point]
    right, at_right = options[_LOW] + step * after, grid[after]
    while right - left > _BRACKET:
        far = left if best - left > right - best else right
        trial = best + _GOLDEN * (far - best)
        at_trial = ratio_at(layers, math.exp(trial), options, space)
        if at_trial > at_best:
            best, at_best, trial, at_trial = trial, at_trial, best, at_best
        if trial < best:
            left, at_left = trial, at_trial
        else:
            right, at_right = trial, at_trial
    pull_left = (right - best) * (at_best - at_left)
    pull_right = (best - left) * (at_best - at_right)
    if pull_left + pull_right > 0.0:
        shift = (right - best) * pull_left - (best - left) * pull_right
        best += 0.5 * shift / (pull_left + pull_right)
    return best, at_best


@kernel
def _predict(
    layers: Floats,
    _frequency: Floats,
    options: Floats,
    _memory: Floats,
    predicted: Floats,
    scratch: Floats,
) -> None:
    points = int(options[_POINTS])
    grid, rest = scratch[:points], scratch[points:]
    space = rest[aligned_start(rest) :]
    begin(layers, options, space)
    step = (options[_HIGH] - options[_LOW]) / (points - 1)
    lowest, highest, is_whole = math.inf, 0.0, True
    for point in range(points):
        grid[point] = ratio_at(layers, math.exp(options[_LOW] + step * point), options, space)
        lowest, highest = min(lowest, grid[point]), max(highest, grid[point])
        is_whole &= grid[point] > 0.0
    # A flat curve has no peak, and its rounding errors must not place one.
    peak, height = options[_LOW] if is_whole else math.nan, 0.0
    if is_whole and highest > 1.001 * lowest:
        for point in range(points):
            around = max(grid[max(point - 1, 0)], grid[min(point + 1, points - 1)])
            if grid[point] >= max(around, _RIVAL * highest):
                where, summit = _summit(layers, options, space, grid, point)
                if summit > height:
                    peak, height = where, summit
    for point in range(len(predicted)):
        predicted[point] = math.exp(peak)
