"""What every search and the sampler work on: a compiled log-likelihood over the unit cube.

A target's kernel is `log_likelihood(unit, flags, problem, state, work)`. The prior is uniform on
the part of the cube where it is finite. `state` belongs to the point: it starts with the
whitened residuals, and carries the solvers' warm starts to the next call. `work` belongs to the
thread.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numba import types

from swpp_qt.compiled.interface import (
    INTEGER,
    INTEGER_MATRIX,
    INTEGERS,
    MATRIX,
    REAL,
    VECTOR,
    Interface,
)
from swpp_qt.compiled.jit import kernel
from swpp_qt.ground.layout import Layout
from swpp_qt.numpy_types import Floats, Ints

PLAIN = 0
REPAIR = 1
"""Move the point onto the prior's conditions, where it breaks them."""
KEEP_WEIGHTS = 2
"""Whiten with the error levels and modes already in the state, as finite differences need. Of the
value returned, only whether it is finite then has a meaning."""
PRIOR_ONLY = 4
"""Return 0 inside the prior, without solving anything."""

ADDRESS, SPACE, START, END, OPTIONS_START, OPTIONS_END, MEMORY_START, MEMORY_END = range(8)
OWN_LIKELIHOOD = 8
"""Columns of `Data.curves`. Memory positions are in the state. The last is an address, or 0."""
GROUP_START, GROUP_END, LAGS, MODELS_START, MODELS_END = range(5)
"""Columns of `Data.groups`. With a likelihood of its own, a group has no lags but error models,
which stand among the options."""
LEAST, GREATEST, WEIGHT = range(3)
"""Columns of `Data.group_limits`."""


class Data(NamedTuple):
    """All observations, as flat tables. The points of all curves stand end to end."""

    curves: Ints
    groups: Ints
    group_limits: Floats
    options: Floats
    frequency: Floats
    observed: Floats
    """In each curve's error space."""
    grouped: Ints
    """The points again, group by group."""
    inverse_shape: Floats
    """In the order of `grouped`."""


class Problem(NamedTuple):
    layout: Layout
    data: Data


class Work(NamedTuple):
    values: Floats
    table: Floats
    scratch: Floats


_LAYOUT = types.NamedTuple(
    (INTEGERS, INTEGERS, VECTOR, VECTOR, INTEGER_MATRIX, INTEGER, REAL, REAL, REAL, REAL, INTEGER),
    Layout,
)
_DATA = types.NamedTuple(
    (INTEGER_MATRIX, INTEGER_MATRIX, MATRIX, VECTOR, VECTOR, VECTOR, INTEGERS, VECTOR), Data
)
_PROBLEM = types.NamedTuple((_LAYOUT, _DATA), Problem)
_WORK = types.NamedTuple((VECTOR, MATRIX, VECTOR), Work)
LOG_LIKELIHOOD = Interface(REAL, VECTOR, INTEGER, _PROBLEM, VECTOR, _WORK)
call_target = LOG_LIKELIHOOD.call
TABLE_LIKELIHOOD = Interface(REAL, MATRIX, INTEGER, _DATA, VECTOR, VECTOR)
"""The same for a table of layers: `(table, flags, data, state, scratch)`."""
call_table_likelihood = TABLE_LIKELIHOOD.call
CURVE_LIKELIHOOD = Interface(REAL, MATRIX, INTEGER, _DATA, INTEGERS, VECTOR, VECTOR)
"""And for one row of `Data.curves`: `(table, flags, data, curve, state, scratch)`."""
call_curve_likelihood = CURVE_LIKELIHOOD.call


@dataclass(frozen=True)
class Target:
    address: int
    problem: Problem
    dimension: int
    residual_count: int
    state_size: int
    table_rows: int = 0
    scratch_size: int = 0
    is_costly: bool = False

    def new_state(self) -> Floats:
        return np.full(self.state_size, np.nan)

    def new_work(self) -> Work:
        values = np.zeros(len(self.problem.layout.axis))
        return Work(values, np.zeros((self.table_rows, 4)), np.zeros(self.scratch_size))

    def evaluate(self, points: Floats, flags: int = PLAIN, state: Floats | None = None) -> Floats:
        """The log-likelihood of each row. REPAIR edits the rows; `state` ends as the last one's."""
        results = np.empty(len(points))
        state = self.new_state() if state is None else state
        _evaluate_all(self.address, self.problem, points, flags, state, self.new_work(), results)
        return results


@kernel
def _evaluate_all(
    address: int,
    problem: Problem,
    points: Floats,
    flags: int,
    state: Floats,
    work: Work,
    results: Floats,
) -> None:
    for index in range(len(points)):
        results[index] = call_target(address, (points[index], flags, problem, state, work))
