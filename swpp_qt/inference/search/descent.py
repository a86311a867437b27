"""Levenberg-Marquardt descent inside the unit cube, re-estimating the errors at every step."""

import math
from typing import NamedTuple

import numpy as np

from swpp_qt.compiled.algebra import copy, dot, solve_positive
from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.inference.target import KEEP_WEIGHTS, REPAIR, Problem, Target, Work, call_target
from swpp_qt.numpy_types import Floats

_DIFFERENCE = 5e-4
_LONGEST_STEP = 0.3
_TRIES = 6


class _Room(NamedTuple):
    trial: Floats
    trial_state: Floats
    jacobian: Floats
    normal: Floats
    damped: Floats
    gradient: Floats
    step: Floats


class Descent:
    """A descent that can be continued. It owns its arrays, so it may run on any thread."""

    def __init__(self, target: Target, start: Floats, state: Floats | None = None) -> None:
        self._target = target
        self.point = np.array(start, np.float64)
        self.state = target.new_state() if state is None else state.copy()
        self.log_likelihood = float(target.evaluate(self.point[np.newaxis], REPAIR, self.state)[0])
        self.settled = self.log_likelihood == -math.inf
        self._damping = 0.1
        size = target.dimension
        self._work = target.new_work()
        self._room = _Room(
            np.empty(size),
            target.new_state(),
            np.empty((size, target.residual_count)),
            *(np.empty((size, size)) for _ in range(2)),
            *(np.empty(size) for _ in range(2)),
        )

    def advance(self, steps: int, tolerance: float) -> int:
        """Descend until a step gains less than `tolerance`; returns the models tried."""
        target = self._target
        self.log_likelihood, self._damping, tried, self.settled = _descend(
            (target.address, target.problem, self._work),
            self.point,
            self.state,
            self.log_likelihood,
            self._damping,
            steps,
            tolerance,
            self._room,
        )
        return tried


@kernel
def _descend(
    target: tuple[int, Problem, Work],
    point: Floats,
    state: Floats,
    value: float,
    damping: float,
    steps: int,
    tolerance: float,
    room: _Room,
) -> tuple[float, float, int, bool]:
    address, problem, work = target
    tried = 0
    for _ in range(steps):
        _linearise(target, point, state, room)
        tried += len(point)
        gain, first_damping = 0.0, damping
        for _attempt in range(_TRIES):
            _propose(point, damping, room)
            copy(state, room.trial_state)
            reached = call_target(address, (room.trial, REPAIR, problem, room.trial_state, work))
            tried += 1
            if reached > value:
                gain, value, damping = reached - value, reached, max(damping / 4, 1e-7)
                copy(room.trial, point)
                copy(room.trial_state, state)
                break
            damping *= 5
        # A small gain under heavy damping only means that the step was too timid.
        timid = damping < first_damping and first_damping > 1e-3
        if gain == 0.0 or (gain < tolerance and not timid):
            return value, min(damping, 0.1), tried, True
    return value, damping, tried, False


@inlined
def _linearise(
    target: tuple[int, Problem, Work], point: Floats, state: Floats, room: _Room
) -> None:
    address, problem, work = target
    size, count = room.jacobian.shape
    for axis in range(size):
        copy(point, room.trial)
        copy(state, room.trial_state)
        change = _DIFFERENCE if point[axis] < 1 - _DIFFERENCE else -_DIFFERENCE
        room.trial[axis] += change
        flags = REPAIR | KEEP_WEIGHTS
        moved = call_target(address, (room.trial, flags, problem, room.trial_state, work))
        slope = room.jacobian[axis]
        for index in range(count):
            slope[index] = (room.trial_state[index] - state[index]) / change
        downhill = -dot(slope, state)
        blocked = (point[axis] <= 0 and downhill < 0) or (point[axis] >= 1 and downhill > 0)
        if blocked or moved == -math.inf:
            downhill = 0.0
            for index in range(count):
                slope[index] = 0.0
        room.gradient[axis] = downhill
        for other in range(axis + 1):
            room.normal[axis, other] = dot(slope, room.jacobian[other])


@inlined
def _propose(point: Floats, damping: float, room: _Room) -> None:
    size, curvature = len(point), 1e-12
    for axis in range(size):
        curvature += room.normal[axis, axis] / size
    for axis in range(size):
        copy(room.normal[axis], room.damped[axis])
        room.damped[axis, axis] += damping * curvature
    copy(room.gradient, room.step)
    solve_positive(room.damped, room.step)
    longest = _LONGEST_STEP
    for axis in range(size):
        longest = max(longest, abs(room.step[axis]))
    for axis in range(size):
        room.trial[axis] = min(
            max(point[axis] + room.step[axis] * _LONGEST_STEP / longest, 0.0), 1.0
        )
