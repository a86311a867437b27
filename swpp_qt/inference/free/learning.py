"""Measuring the guide: finite differences around the models that the chains hold."""

import numpy as np

from swpp_qt.compiled.algebra import copy
from swpp_qt.compiled.jit import kernel
from swpp_qt.ground.free.prior import DRY_SCORE, LAYERS, POSITION, SCORE, STEP, WATER, WET_SCORE
from swpp_qt.inference.free.chain import Judge, Room, log_likelihood
from swpp_qt.inference.free.guide import (
    BY_DRY_SCORE,
    BY_SCORE,
    BY_STEP,
    BY_WATER,
    BY_WET_SCORE,
    NODES,
    RANK,
    TABLE_COUNT,
)
from swpp_qt.inference.target import KEEP_WEIGHTS
from swpp_qt.numpy_types import Floats

_STEP, _SCORE = 0.02, 0.3
# How much each table counts in the choice of combinations: the size of a usual change.
_SIZES = np.array([0.3, 1.0, 1.0, 1.0, 1.0])


def measure(judge: Judge, model: Floats, state: Floats, span: float, room: Room) -> Floats:
    """The tables at one model, by datum: (table, node, datum). NaN where a change loses a mode."""
    nodes, layers = np.arange(NODES), int(model[0, LAYERS])
    position = np.linspace(0, span, NODES)
    split = np.tile(np.vstack([model, model[-1:]]), (NODES, 1, 1))
    split[:, 0, LAYERS] += 1
    holder = np.searchsorted(model[1 : layers + 1, POSITION], position, side="right")
    for node, row in enumerate(holder):
        split[node, row + 1 : layers + 2] = model[row : layers + 1]
        split[node, row + 1, [POSITION, STEP]] = position[node], 0.0

    changed = np.tile(split, (TABLE_COUNT, 1, 1, 1))
    changed[BY_STEP, nodes, holder + 1, STEP] = _STEP
    changed[BY_SCORE, :, :, SCORE] += _SCORE * (np.arange(split.shape[1]) > holder[:, np.newaxis])
    changed[BY_WATER:, :, 0, WATER] = np.linspace(0, 1, NODES)
    changed[BY_DRY_SCORE, :, 0, DRY_SCORE] += _SCORE
    changed[BY_WET_SCORE, :, 0, WET_SCORE] += _SCORE

    count = len(judge[1].frequency)
    residuals = np.empty((TABLE_COUNT * NODES, count))
    _solve_each(judge, changed.reshape(-1, *split.shape[1:]), state, room, residuals)
    tables = state[:count] - residuals.reshape(TABLE_COUNT, NODES, count)
    tables[BY_STEP] /= _STEP
    tables[BY_DRY_SCORE:] -= tables[BY_WATER]
    tables[[BY_SCORE, BY_DRY_SCORE, BY_WET_SCORE]] /= _SCORE
    tables[BY_WATER] -= model[0, DRY_SCORE] * tables[BY_DRY_SCORE]
    tables[BY_WATER] -= model[0, WET_SCORE] * tables[BY_WET_SCORE]
    return tables


def reduced(tables: Floats) -> Floats:
    """The tables in the combinations of data that they change most."""
    centred = tables.copy()
    centred[BY_WATER] -= tables[BY_WATER].mean(axis=0)
    rows = (centred * _SIZES[:, np.newaxis, np.newaxis]).reshape(TABLE_COUNT * NODES, -1)
    basis = np.zeros((rows.shape[1], RANK))
    if rows.size:
        directions = np.linalg.svd(rows, full_matrices=False)[2][:RANK]
        basis[:, : len(directions)] = directions.T
    return (centred @ basis).ravel()


@kernel
def _solve_each(judge: Judge, models: Floats, state: Floats, room: Room, residuals: Floats) -> None:
    for index in range(len(models)):
        copy(state, room.state)
        value = log_likelihood(judge, models[index], KEEP_WEIGHTS, room)
        for datum in range(residuals.shape[1]):
            residuals[index, datum] = room.state[datum] if value > -np.inf else np.nan
