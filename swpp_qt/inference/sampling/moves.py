"""Proposals, in coordinates where the prior is a standard normal.

Each fills `trial` and returns the log of q(back) / q(forth).
"""

import math
from typing import NamedTuple

from swpp_qt.compiled.algebra import copy
from swpp_qt.compiled.jit import inlined
from swpp_qt.compiled.random import Stream, below, chi_square, normal, uniform
from swpp_qt.inference.sampling.mixture import DEGREES, Mixture, distance_squared, log_density
from swpp_qt.numpy_types import Floats

DRIFT, LEAP, DIFFERENCE, AXIS = range(4)
MOVE_COUNT = 4


class Room(NamedTuple):
    trial: Floats
    unit: Floats
    state: Floats
    shares: Floats
    offset: Floats


@inlined
def drift(point: Floats, mixture: Mixture, step: float, stream: Stream, room: Room) -> float:
    """A Crank-Nicolson step within one local component, which keeps the whole mixture invariant."""
    back = log_density(mixture, point, room.shares, room.offset)
    component = _choose(room.shares, stream)
    distance = distance_squared(mixture, component, point, room.offset)
    step = min(step * math.exp(0.5 * normal(stream)), 1.0)
    for axis in range(len(point)):
        kept = math.sqrt(1 - step * step) * room.offset[axis]
        room.trial[axis] = mixture.mean[component, axis] + kept
    size = step * math.sqrt((DEGREES + distance) / chi_square(stream, DEGREES + len(point)))
    _add_noise(mixture.root[component], size, stream, room.trial)
    return back - log_density(mixture, room.trial, room.shares, room.offset)


@inlined
def leap(point: Floats, mixture: Mixture, stream: Stream, room: Room) -> float:
    """A fresh draw from the mixture, which can land in another mode."""
    back = log_density(mixture, point, room.shares, room.offset)
    for component in range(len(room.shares)):
        weight = mixture.log_height[component]
        for axis in range(len(point) if weight > -math.inf else 0):
            weight += math.log(mixture.root[component, axis, axis])
        room.shares[component] = math.exp(weight)
    component = _choose(room.shares, stream)
    copy(mixture.mean[component], room.trial)
    size = math.sqrt(DEGREES / chi_square(stream, DEGREES))
    _add_noise(mixture.root[component], size, stream, room.trial)
    return back - log_density(mixture, room.trial, room.shares, room.offset)


@inlined
def difference(point: Floats, archive: Floats, step: float, stream: Stream, room: Room) -> float:
    """Differential evolution from past points, along all axes or a random few."""
    first, second = archive[below(stream, len(archive))], archive[below(stream, len(archive))]
    share = 1.0 if uniform(stream) < 0.5 else uniform(stream)
    size = step * math.exp(normal(stream))
    certain = below(stream, len(point))
    for axis in range(len(point)):
        room.trial[axis] = point[axis]
        if axis == certain or uniform(stream) < share:
            room.trial[axis] += size * (first[axis] - second[axis])
    return 0.0


@inlined
def along_axis(point: Floats, step: float, stream: Stream, room: Room) -> float:
    """One parameter alone, over a wide range of sizes: it needs nothing to have been learnt."""
    copy(point, room.trial)
    room.trial[below(stream, len(point))] += step * math.exp(1.2 * normal(stream)) * normal(stream)
    return 0.0


@inlined
def _choose(weights: Floats, stream: Stream) -> int:
    total = 0.0
    for weight in weights:
        total += weight
    left, chosen = uniform(stream) * total, 0
    for index in range(len(weights)):
        if weights[index] > 0 and left > 0:
            left, chosen = left - weights[index], index
    return chosen


@inlined
def _add_noise(root: Floats, size: float, stream: Stream, point: Floats) -> None:
    for column in range(len(point)):
        noise = size * normal(stream)
        for row in range(column, len(point)):
            point[row] += root[row, column] * noise
