"""The first half of a proposal: one change to a freely layered model.

Each move edits `model` and returns the log of q(back) / q(forth), and a bit for each row whose
step the second half (see `guide`) must leave alone. A move that cannot be made returns -inf.
"""

import math

import numpy as np

from swpp_qt.compiled.jit import inlined
from swpp_qt.compiled.random import Stream, below, chi_square, normal, uniform
from swpp_qt.ground.free.kernels import layer_count, log_normal, student
from swpp_qt.ground.free.prior import (
    DEGREES,
    DRY_SCORE,
    KNOWN,
    LAYERS,
    POSITION,
    SCORE,
    STEP,
    WATER,
    WET_SCORE,
    Limits,
)
from swpp_qt.numpy_types import Floats

BIRTH, DEATH, SPLIT, MERGE, SHIFT, RESTEP, FLOOD, RESCORE, NUDGE = range(9)
"""A NUDGE changes nothing here: its second half moves the prediction itself."""
_ODDS = np.cumsum([7, 7, 5, 5, 28, 7, 14, 16, 11]) / 100

_NEW_STEP, _NEW_STEP_SCALE = 0.2, 0.25
_MEAN_GAP = 0.3
_LONGEST_STRIDE, _STRIDE_RANGE = 1.2, 3.5
"""In the logarithm of its size."""


@inlined
def choose_move(stream: Stream) -> int:
    luck, move = uniform(stream), 0
    for odds in _ODDS[:NUDGE]:
        move += luck > odds
    return move


@inlined
def propose(move: int, limits: Limits, model: Floats, stream: Stream) -> tuple[float, int]:
    if move == NUDGE:
        return 0.0, 0
    if move == BIRTH:
        return _birth(limits, model, stream)
    if move == DEATH:
        return _death(limits, model, stream)
    if move == SPLIT:
        return _split(model, stream)
    if move == MERGE:
        return _merge(model, stream)
    if move == SHIFT:
        return _shift(limits, model, stream)
    if move == RESTEP:
        row = 1 + below(stream, layer_count(model))
        model[row, STEP] += _stride(0.15, stream)
        return 0.0, 1 << row
    if move == FLOOD:
        model[0, WATER] += _stride(0.12, stream)
        return 0.0 if limits.water_high > limits.water_low else -math.inf, 0
    row, column = 1 + below(stream, layer_count(model)), SCORE
    if uniform(stream) < 0.4:
        row, column = 0, DRY_SCORE if uniform(stream) < 0.6 else WET_SCORE
    model[row, column] += _stride(1.0, stream)
    return 0.0, 0


@inlined
def _insert(model: Floats, position: float, step: float, score: float) -> int:
    """Add an interface, for which there must be room. Returns its row."""
    row = layer_count(model) + 1
    model[0, LAYERS] = row
    model[row, POSITION], model[row, STEP] = position, step
    model[row, SCORE], model[row, KNOWN] = score, 0.0
    return _sort_in(model, row)


@inlined
def _birth(limits: Limits, model: Floats, stream: Stream) -> tuple[float, int]:
    if layer_count(model) == len(model) - 1:
        return -math.inf, 0
    position = uniform(stream) * limits.span
    spread = _NEW_STEP_SCALE * math.sqrt(DEGREES / chi_square(stream, DEGREES))
    row = _insert(model, position, _NEW_STEP + spread * normal(stream), normal(stream))
    ratio = -_log_birth_odds(limits, model, row)
    _maybe_swap_scores(model, row, stream)
    return ratio, 1 << row


@inlined
def _death(limits: Limits, model: Floats, stream: Stream) -> tuple[float, int]:
    layers = layer_count(model)
    row = 2 + below(stream, layers - 1)
    if layers == 1 or model[row, KNOWN] or model[row, POSITION] > limits.span:
        return -math.inf, 0
    _maybe_swap_scores(model, row, stream)
    ratio = _log_birth_odds(limits, model, row)
    _remove(model, row)
    return ratio, 0


@inlined
def _split(model: Floats, stream: Stream) -> tuple[float, int]:
    """One step becomes two, with the same sum and the same centre of weight."""
    layers = layer_count(model)
    row = 2 + below(stream, layers - 1)
    if layers in (1, len(model) - 1) or model[row, KNOWN]:
        return -math.inf, 0
    gap, share, step = -_MEAN_GAP * math.log(uniform(stream)), uniform(stream), model[row, STEP]
    upper = model[row, POSITION] - (1 - share) * gap
    if upper <= model[row - 1, POSITION]:
        return -math.inf, 0
    if row < layers and upper + gap >= model[row + 1, POSITION]:
        return -math.inf, 0
    model[row, POSITION], model[row, STEP] = upper + gap, (1 - share) * step
    _insert(model, upper, share * step, normal(stream))
    return -_log_split_odds(model, row), 3 << row


@inlined
def _merge(model: Floats, stream: Stream) -> tuple[float, int]:
    layers = layer_count(model)
    row = 2 + below(stream, layers - 2)
    if layers < 3 or model[row, KNOWN] or model[row + 1, KNOWN]:
        return -math.inf, 0
    upper, lower = model[row], model[row + 1]
    if upper[STEP] * lower[STEP] <= 0:
        return -math.inf, 0
    ratio = _log_split_odds(model, row)
    lower[STEP] += upper[STEP]
    lower[POSITION] += upper[STEP] / lower[STEP] * (upper[POSITION] - lower[POSITION])
    _remove(model, row)
    return ratio, 1 << row


@inlined
def _log_split_odds(model: Floats, row: int) -> float:
    """The density of proposing the pair that starts at this row, over the Jacobian."""
    gap = model[row + 1, POSITION] - model[row, POSITION]
    step = abs(model[row, STEP] + model[row + 1, STEP])
    return log_normal(model[row, SCORE]) - gap / _MEAN_GAP - math.log(_MEAN_GAP * step)


@inlined
def _remove(model: Floats, row: int) -> None:
    for lower in range(row, layer_count(model)):
        _exchange(model, lower, lower + 1)
    model[0, LAYERS] -= 1


@inlined
def _log_birth_odds(limits: Limits, model: Floats, row: int) -> float:
    """The density of proposing this interface, over the chance of proposing its death."""
    density = student(model[row, STEP], _NEW_STEP, _NEW_STEP_SCALE) / limits.span
    return math.log(density * (layer_count(model) - 1)) + log_normal(model[row, SCORE])


@inlined
def _maybe_swap_scores(model: Floats, row: int, stream: Stream) -> None:
    """So that either part of a split layer may keep its Vp."""
    if uniform(stream) < 0.5:
        model[row, SCORE], model[row - 1, SCORE] = model[row - 1, SCORE], model[row, SCORE]


@inlined
def _shift(limits: Limits, model: Floats, stream: Stream) -> tuple[float, int]:
    if layer_count(model) == 1:
        return -math.inf, 0
    row = 2 + below(stream, layer_count(model) - 1)
    known, size = int(model[row, KNOWN]), 0.2
    if known:
        low, high = limits.known[known - 1, 0], limits.known[known - 1, 1]
        size = min(size, (high - low) / (low + limits.offset))
    model[row, POSITION] += _stride(size, stream)
    return 0.0 if size > 0 and model[row, POSITION] > 0 else -math.inf, 1 << _sort_in(model, row)


@inlined
def _stride(size: float, stream: Stream) -> float:
    """Over a wide range of sizes, so that nothing needs tuning: the guide drops the hopeless."""
    luck = 2 * uniform(stream) - 1
    return math.copysign(size * math.exp(_LONGEST_STRIDE - _STRIDE_RANGE * abs(luck)), luck)


@inlined
def _sort_in(model: Floats, row: int) -> int:
    while row > 2 and model[row, POSITION] < model[row - 1, POSITION]:
        _exchange(model, row, row - 1)
        row -= 1
    while row < layer_count(model) and model[row, POSITION] > model[row + 1, POSITION]:
        _exchange(model, row, row + 1)
        row += 1
    return row


@inlined
def _exchange(model: Floats, first: int, second: int) -> None:
    for column in range(4):
        model[first, column], model[second, column] = model[second, column], model[first, column]
