"""Simulated annealing: the classic kind, and the very fast kind of Ingber (1989)."""

import math

import numpy as np

from swpp_qt.compiled.algebra import copy
from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.random import Stream, below, new_stream, normal, uniform
from swpp_qt.inference.search.trail import Trail
from swpp_qt.inference.target import REPAIR, Problem, Work, call_target
from swpp_qt.numpy_types import Floats

_STRETCH = 100
_COLDEST = 0.02
"""The last temperature, in units of log-likelihood."""
_FINEST_STEP = 1e-4
_AXES_MOVED = 2.0


def annealing(trail: Trail, generator: np.random.Generator, start: Floats | None) -> None:
    """Geometric cooling; each parameter's Gaussian step adapts to keep moves acceptable."""
    _anneal(trail, generator, start, very_fast=False)


def very_fast_annealing(trail: Trail, generator: np.random.Generator, start: Floats | None) -> None:
    """Cooling as exp(-c √k), with steps from Ingber's heavy-tailed distribution."""
    _anneal(trail, generator, start, very_fast=True)


def _anneal(
    trail: Trail, generator: np.random.Generator, start: Floats | None, *, very_fast: bool
) -> None:
    target = trail.target
    drawn, values = trail.draw(generator, 16)
    # Hot enough to accept the differences between random models.
    hottest = max(float(np.std(values)), 10 * _COLDEST)
    point, state = drawn[np.argmax(values)].copy(), target.new_state()
    if start is not None and target.evaluate(start[np.newaxis].copy(), REPAIR)[0] > -np.inf:
        point = start.copy()
    value = float(target.evaluate(point[np.newaxis], REPAIR, state)[0])
    compiled = (target.address, target.problem, target.new_work())
    steps, stream = np.full(target.dimension, 0.3), new_stream(generator)
    room = (np.empty(target.dimension), target.new_state())
    points, values = np.empty((_STRETCH, target.dimension)), np.empty(_STRETCH)
    while not trail.spent:
        cooled = (trail.tried / trail.budget) ** (0.5 if very_fast else 1.0)
        temperature = hottest * (_COLDEST / hottest) ** cooled
        spread = _FINEST_STEP**cooled if very_fast else 0.0
        walker = (point, state, steps, stream)
        value = _walk(compiled, walker, value, temperature, spread, room, points, values)
        trail.add(points, values)


@kernel
def _walk(
    target: tuple[int, Problem, Work],
    walker: tuple[Floats, Floats, Floats, Stream],
    value: float,
    temperature: float,
    spread: float,
    room: tuple[Floats, Floats],
    points: Floats,
    values: Floats,
) -> float:
    """Metropolis steps at one temperature. A `spread` of 0 selects the classic steps."""
    address, problem, work = target
    point, state, steps, stream = walker
    trial, trial_state = room
    for index in range(len(values)):
        copy(point, trial)
        copy(state, trial_state)
        chosen = below(stream, len(point))
        for axis in range(len(point)):
            if axis == chosen or uniform(stream) * len(point) < _AXES_MOVED - 1:
                step = _ingber_step(spread, stream) if spread else steps[axis] * normal(stream)
                trial[axis] = 1 - abs((point[axis] + step) % 2 - 1)
        reached = call_target(address, (trial, REPAIR, problem, trial_state, work))
        accepted = temperature * math.log(uniform(stream)) < reached - value
        steps[chosen] = min(steps[chosen] * (1.15 if accepted else 0.95), 1.0)
        if accepted:
            value = reached
            copy(trial, point)
            copy(trial_state, state)
        copy(point, points[index])
        values[index] = value
    return value


@inlined
def _ingber_step(spread: float, stream: Stream) -> float:
    luck = 2 * uniform(stream) - 1
    return math.copysign(spread * ((1 + 1 / spread) ** abs(luck) - 1), luck)
