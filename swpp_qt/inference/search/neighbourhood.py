"""The neighbourhood algorithm (Sambridge 1999), with the parameter conditions and dynamic
scaling of Wathelet (2008).
"""

import numpy as np

from swpp_qt.compiled.algebra import copy
from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.random import Stream, new_stream, uniform
from swpp_qt.inference.search.trail import Trail
from swpp_qt.inference.target import PLAIN, PRIOR_ONLY, REPAIR, Problem, Work, call_target
from swpp_qt.numpy_types import Floats, Ints

_CELLS = 50
"""How many of the best cells get one new model in each iteration."""
_FIRST_MODELS = 200
_MOST_CELLS = 1000
"""Beyond this the worst are forgotten: a walk costs in proportion to the number of cells."""


def neighbourhood(trail: Trail, generator: np.random.Generator, start: Floats | None) -> None:
    target = trail.target
    points, values = trail.draw(generator, min(_FIRST_MODELS, trail.budget // 2))
    if start is not None:
        first = start[np.newaxis].copy()
        values = np.append(values, target.evaluate(first, REPAIR))
        points = np.concatenate([points, first])
    compiled = (target.address, target.problem, target.new_work())
    stream, state = new_stream(generator), target.new_state()
    while not trail.spent:
        order = np.argsort(-values, kind="stable")[:_MOST_CELLS]
        points, values = points[order], values[order]
        # Distances are measured against the present spread of the best models.
        scale = np.maximum(np.ptp(points[:_CELLS], axis=0), 1e-9)
        sites = np.ascontiguousarray((points / scale).T)
        new = points[:_CELLS].copy()
        room = (np.empty(len(points)), np.empty(target.dimension), state)
        axes = generator.permutation(target.dimension)
        _walk_cells(compiled, sites, scale, axes, stream, room, new)
        reached = target.evaluate(new, PLAIN, state)
        trail.add(new, reached)
        points, values = np.concatenate([points, new]), np.append(values, reached)


@kernel
def _walk_cells(
    target: tuple[int, Problem, Work],
    sites: Floats,
    scale: Floats,
    axes: Ints,
    stream: Stream,
    room: tuple[Floats, Floats, Floats],
    points: Floats,
) -> None:
    """Move each point along every axis in turn, uniformly within its own Voronoi cell."""
    address, problem, work = target
    distance, trial, state = room
    for cell in range(len(points)):
        point = points[cell]
        for site in range(len(distance)):
            distance[site] = 0.0
        for axis in axes:
            _add_squares(sites[axis], point[axis] / scale[axis], 1.0, distance)
        for axis in axes:
            _add_squares(sites[axis], point[axis] / scale[axis], -1.0, distance)
            low, high = _cell_limits(sites[axis], distance, cell)
            low, high = max(low * scale[axis], 0.0), min(high * scale[axis], 1.0)
            copy(point, trial)
            for _ in range(8):
                trial[axis] = low + (high - low) * uniform(stream)
                if call_target(address, (trial, PRIOR_ONLY, problem, state, work)) == 0.0:
                    point[axis] = trial[axis]
                    break
                # The conditions end somewhere between here and the present point.
                low, high = (low, trial[axis]) if trial[axis] > point[axis] else (trial[axis], high)
            _add_squares(sites[axis], point[axis] / scale[axis], 1.0, distance)


@inlined
def _add_squares(along: Floats, position: float, sign: float, distance: Floats) -> None:
    for site in range(len(along)):
        distance[site] += sign * (along[site] - position) ** 2


@inlined
def _cell_limits(along: Floats, across: Floats, cell: int) -> tuple[float, float]:
    """Where a line along one axis leaves a cell. `across` has the squared distances off it."""
    low, high = -1e300, 1e300
    for site in range(len(along)):
        gap = along[cell] - along[site]
        edge = (along[cell] + along[site] + (across[cell] - across[site]) / gap) / 2
        low = edge if gap > 0 and edge > low else low
        high = edge if gap < 0 and edge < high else high
    return low, high
