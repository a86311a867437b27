"""Least-squares descents from random models, then from shaken copies of the best ones."""

import numpy as np

from swpp_qt.inference.search.descent import Descent
from swpp_qt.inference.search.trail import Trail, usual_budget
from swpp_qt.numpy_types import Floats

_WITNESSES = 3
"""Random starts end before the budget does once so many agree on the best fit."""
_STRETCH_STEPS, _MOST_STRETCHES = 6, 7
_PROMISING = 6.0
"""A descent goes on while, at its present pace, it could come this close to the best."""
_KEPT = 8


def multistart(trail: Trail, generator: np.random.Generator, start: Floats | None) -> None:
    ends: list[Descent] = []
    stint = min(usual_budget(trail.target) / 2, trail.budget / 3)

    def descend_from(point: Floats) -> None:
        descent = Descent(trail.target, point, ends[0].state if ends else None)
        trail.tried += 1
        if not descent.settled:
            ends.append(_while_promising(trail, descent))
            ends.sort(key=lambda end: -end.log_likelihood)
            del ends[_KEPT:]

    def is_confirmed() -> bool:
        agreeing = sum(end.log_likelihood > trail.best - 1 for end in ends)
        return agreeing >= _WITNESSES and trail.tried >= stint

    if start is not None:
        descend_from(start)
    while not ends or (trail.tried < trail.budget - stint and not is_confirmed()):
        points, values = trail.draw(generator, 8)
        descend_from(points[np.argmax(values)])
    end = min(trail.tried + stint, trail.budget)
    while trail.tried < end:
        point = ends[min(generator.geometric(0.5), len(ends)) - 1].point.copy()
        if generator.random() < 0.5:
            point += generator.normal(0, generator.uniform(0.03, 0.2), len(point))
        else:
            count = min(int(generator.integers(1, 5)), len(point))
            point[generator.choice(len(point), count, replace=False)] = generator.random(count)
        descend_from(np.clip(point, 0, 1))


def _while_promising(trail: Trail, descent: Descent) -> Descent:
    for _ in range(_MOST_STRETCHES):
        before = descent.log_likelihood
        reached = trail.descend(descent, _STRETCH_STEPS, 0.02).log_likelihood
        if descent.settled or reached + 2 * (reached - before) < trail.best - _PROMISING:
            break
    return descent
