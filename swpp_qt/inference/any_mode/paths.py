"""A hidden Markov chain over frequency: each pick lies on one of the ridges, or is a stray.

A pick takes a ridge by its odds, which are raised for the ridge of the pick before. Errors are an
AR(1) series that runs on across a change of ridge, and starts afresh after a stray. The lanes hold
error levels and lags, so one pass sums over those and over every path.

The *choices* have a row for each pick: how many ridges are near it; the density of a stray; for
each mode of the pick before, what makes the raised odds sum to 1; and then each near ridge's
mode, odds and residual.
"""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lanes import WIDTH, Lanes, larger, load, spread, store, total
from swpp_qt.forward.modal.excitation import MOST_MODES
from swpp_qt.numpy_types import Floats

COUNT, STRAY_DENSITY, AFTER_MODE = range(3)
FIRST = AFTER_MODE + MOST_MODES
MODE, ODDS, RESIDUAL = range(3)
CHOICE_ROW = FIRST + 3 * MOST_MODES
PRIOR, LAG, INVERSE_LEVEL, INVERSE_FRESH = range(4)
"""Rows of a block of error models. The fresh error is what the lag does not carry over."""
BLOCK = 4 * WIDTH

STRAY = -1
STRAY_ODDS = 0.01
STAYING = 30.0
"""The ridge of the pick before has 1 + STAYING times its odds."""

# Errors are Student's t with 15 degrees and unit variance. It is all but Gaussian, and needs no
# exponential. Like the other likelihoods, this one leaves out 1 / √(2π) for each point.
_PEAK = math.gamma(8) / math.gamma(7.5) * math.sqrt(2 / 13)
_RESCALED_EVERY = 16
_FEW, _FAR_NARROWER = 6, 4.0
_PATH_ROW = MOST_MODES + 1


def scratch_size(points: int) -> int:
    return max(2 * MOST_MODES * WIDTH, _PATH_ROW * (points + 2))


@inlined
def _density(error: Lanes, inverse_level: Lanes) -> Lanes:
    scaled = error * inverse_level
    value = 13 / (13 + scaled * scaled)
    value *= value
    value *= value
    return value * value * inverse_level


@inlined
def _going_on(before: Floats, old: int, row: Floats, new: int) -> float:
    """What multiplies the odds of the ridge at `new`, after the one at `old`."""
    mode = before[old + MODE]
    return float((1 + STAYING * (row[new + MODE] == mode)) * row[AFTER_MODE + int(mode)])


@kernel
def sum_paths(choices: Floats, models: Floats, scratch: Floats) -> tuple[float, float, float]:
    """The log-likelihood, with the error level and lag that it implies."""
    top, mass, lag_sum, precision_sum = -math.inf, 0.0, 0.0, 0.0
    for block in range(0, len(models), BLOCK):
        # The widest errors come last, and add nothing where far narrower ones fit.
        if block + BLOCK == len(models) and len(choices) > _FEW * CHOICE_ROW:
            narrow = _FAR_NARROWER * models[block + INVERSE_LEVEL * WIDTH]
            if precision_sum > mass * narrow * narrow:
                break
        lag = load(models, block + LAG * WIDTH, 1)
        inverse_level = load(models, block + INVERSE_LEVEL * WIDTH, 1)
        inverse_fresh = load(models, block + INVERSE_FRESH * WIDTH, 1)
        stray, on_ridges, scale = load(models, block + PRIOR * WIDTH, 1), spread(0.0), 0.0
        before, previous = choices[:CHOICE_ROW], 0
        for point in range(len(choices) // CHOICE_ROW):
            row = choices[point * CHOICE_ROW :]
            read, written = (point & 1) * MOST_MODES, (~point & 1) * MOST_MODES
            whole, on_ridges = stray + on_ridges, spread(0.0)
            factor = 1.0
            if point % _RESCALED_EVERY == _RESCALED_EVERY - 1:
                factor = 1 / total(whole)
                scale -= math.log(factor)
                whole = larger(whole, 1e-100 / factor)
            for ridge in range(int(row[COUNT])):
                new = FIRST + 3 * ridge
                reached = stray * _density(row[new + RESIDUAL], inverse_level)
                for earlier in range(previous):
                    old = FIRST + 3 * earlier
                    fresh = row[new + RESIDUAL] - lag * before[old + RESIDUAL]
                    came = load(scratch, (read + earlier) * WIDTH, 1)
                    reached += (
                        came * _going_on(before, old, row, new) * _density(fresh, inverse_fresh)
                    )
                reached *= row[new + ODDS] * factor * _PEAK * (1 - STRAY_ODDS)
                store(scratch, (written + ridge) * WIDTH, 1, reached)
                on_ridges += reached
            stray = whole * (factor * STRAY_ODDS * row[STRAY_DENSITY])
            before, previous = row, int(row[COUNT])

        whole = stray + on_ridges
        shrink, share = math.exp(min(top - scale, 0.0)), math.exp(min(scale - top, 0.0))
        top = max(top, scale)
        mass = mass * shrink + share * total(whole)
        lag_sum = lag_sum * shrink + share * total(whole * lag)
        precision_sum = precision_sum * shrink + share * total(
            whole * inverse_fresh * inverse_fresh
        )
    mean_lag = lag_sum / mass
    return top + math.log(mass), math.sqrt(mass / precision_sum / (1 - mean_lag**2)), mean_lag


@kernel
def best_path(choices: Floats, level: float, lag: float, modes: Floats, scratch: Floats) -> None:
    """Fill `modes` with the likeliest path, by Viterbi's method. A stray is the last state."""
    inverse_level, inverse_fresh = 1 / level, 1 / (level * math.sqrt(1 - lag * lag))
    came, reached, parents = scratch, scratch[_PATH_ROW:], scratch[2 * _PATH_ROW :]
    before, previous, best = choices[:CHOICE_ROW], 0, 0
    came[0] = 1.0
    for point in range(len(modes)):
        row, parent = choices[point * CHOICE_ROW :], parents[point * _PATH_ROW :]
        count = int(row[COUNT])
        reached[count], parent[count], best = STRAY_ODDS * row[STRAY_DENSITY], best, count
        for ridge in range(count):
            new = FIRST + 3 * ridge
            most = came[previous] * _density(row[new + RESIDUAL], inverse_level)
            parent[ridge] = previous
            for earlier in range(previous):
                old = FIRST + 3 * earlier
                fresh = row[new + RESIDUAL] - lag * before[old + RESIDUAL]
                offer = came[earlier] * _going_on(before, old, row, new)
                offer *= _density(fresh, inverse_fresh)
                if offer > most:
                    most, parent[ridge] = offer, earlier
            reached[ridge] = most * row[new + ODDS] * _PEAK * (1 - STRAY_ODDS)
            if reached[ridge] > reached[best]:
                best = ridge
        for state in range(count + 1):
            came[state] = reached[state] / reached[best]
        before, previous = row, count
    for point in range(len(modes) - 1, -1, -1):
        row = choices[point * CHOICE_ROW :]
        modes[point] = STRAY if best == row[COUNT] else row[FIRST + 3 * best + MODE]
        best = int(parents[point * _PATH_ROW + best])
