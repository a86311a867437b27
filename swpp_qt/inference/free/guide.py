"""A linear guess at how the data answer a change of model, and the second half of a proposal.

One change alone usually spoils the fit. So the steps of Vs at all other interfaces are then moved
by the damped least-squares amount that undoes it. That amount does not depend on those steps, so
the whole is a shear: its Jacobian is 1, and the reverse change undoes it exactly.

The guide works in the `RANK` combinations of the whitened data that models change most. It only
shapes proposals. However wrong it is, the posterior is exact.
"""

import math
from typing import NamedTuple

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lanes import WIDTH, Lanes, lane, lane_numbers, load, store, total, where
from swpp_qt.compiled.random import Stream, uniform
from swpp_qt.ground.free.kernels import layer_count
from swpp_qt.ground.free.prior import DRY_SCORE, POSITION, SCORE, STEP, WATER, WET_SCORE
from swpp_qt.numpy_types import Floats

RANK = WIDTH
NODES = 24
BY_STEP, BY_SCORE, BY_WATER, BY_DRY_SCORE, BY_WET_SCORE = range(5)
"""The tables. The first two run over position, and give the effect of a unit rise in ln Vs, or in
the Vp score, of all below it. The rest run over the water table's number, from 0 to 1."""
TABLE_COUNT = 5

_NUDGE = 2.6


class Guide(NamedTuple):
    tables: Floats
    """(table, node, rank), flat."""
    nodes_a_position: float
    give: float
    """The variance with which a step gives way."""
    top_give: float


@inlined
def _looked_up(guide: Guide, table: int, node: float) -> Lanes:
    node = min(max(node, 0.0), NODES - 1.000001)
    start = (table * NODES + int(node)) * RANK
    before, after = load(guide.tables, start, 1), load(guide.tables, start + RANK, 1)
    return before + (node - int(node)) * (after - before)


@inlined
def _step_effect(guide: Guide, model: Floats, row: int) -> Lanes:
    return _looked_up(guide, BY_STEP, model[row, POSITION] * guide.nodes_a_position)


@kernel
def effect(guide: Guide, model: Floats) -> Lanes:
    """The whitened prediction, up to a constant."""
    water, above = model[0, WATER] * (NODES - 1), 0.0
    whole = _looked_up(guide, BY_WATER, water)
    whole += model[0, DRY_SCORE] * _looked_up(guide, BY_DRY_SCORE, water)
    whole += model[0, WET_SCORE] * _looked_up(guide, BY_WET_SCORE, water)
    for row in range(1, layer_count(model) + 1):
        node = model[row, POSITION] * guide.nodes_a_position
        whole += model[row, STEP] * _looked_up(guide, BY_STEP, node)
        whole += (model[row, SCORE] - above) * _looked_up(guide, BY_SCORE, node)
        above = model[row, SCORE]
    return whole


@inlined
def random_change(stream: Stream, scratch: Floats) -> Lanes:
    """About as large as the errors, in the first few combinations.

    Compensating it moves the fit itself, which every other move keeps still.
    """
    count = 1 + int(uniform(stream) ** 2 * RANK)
    size = _NUDGE * math.exp(2 * uniform(stream) - 1) / math.sqrt(count)
    for index in range(RANK):
        scratch[index] = size * (2 * uniform(stream) - 1) if index < count else 0.0
    return load(scratch, 0, 1)


@kernel
def compensate(
    guide: Guide, model: Floats, held: int, change: Lanes, beta: float, scratch: Floats
) -> Lanes:
    """Move every step that is not `held` against a `change` of effect; returns what is left.

    With effects c and variances v of those steps, what is left is (I + Σ v c cᵀ)⁻¹ `change`.
    """
    layers, matrix, effects = layer_count(model), scratch, scratch[RANK * RANK :]
    for row in range(1, layers + 1):
        store(effects, row * RANK, 1, _step_effect(guide, model, row))
    for index in range(RANK):
        column = _only(index, 1.0)
        for row in range(1, layers + 1):
            weight = _variance(guide, row, held, beta) * effects[row * RANK + index]
            column += weight * load(effects, row * RANK, 1)
        store(matrix, index * RANK, 1, column)
    # Gauss-Jordan elimination, a column of the matrix at a time.
    for pivot in range(RANK):
        column = load(matrix, pivot * RANK, 1)
        factor = (column - _only(pivot, 1.0)) * (1 / matrix[pivot * RANK + pivot])
        for index in range(pivot + 1, RANK):
            updated = load(matrix, index * RANK, 1) - matrix[index * RANK + pivot] * factor
            store(matrix, index * RANK, 1, updated)
        change -= lane(change, pivot) * factor
    for row in range(1, layers + 1):
        push = total(load(effects, row * RANK, 1) * change)
        model[row, STEP] -= _variance(guide, row, held, beta) * push
    return change


@inlined
def _variance(guide: Guide, row: int, held: int, beta: float) -> float:
    return 0.0 if held >> row & 1 else beta * (guide.top_give if row == 1 else guide.give)


@inlined
def _only(index: int, value: float) -> Lanes:
    return where(abs(lane_numbers() - index) < 0.5, value, 0.0)
