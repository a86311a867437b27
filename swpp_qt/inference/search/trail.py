"""What a search has tried."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.inference.search.descent import Descent
from swpp_qt.inference.target import REPAIR, Target
from swpp_qt.numpy_types import Floats
from swpp_qt.progress import Progress

_KEPT = 20_000
_DRAWS_A_ROUND, _MOST_ROUNDS = 16, 200


def usual_budget(target: Target) -> int:
    """Enough models for one search of an ordinary curve."""
    return 500 + 45 * target.dimension**2


class Trail:
    """Counts a search's models against its budget, and keeps the best and an even sample."""

    def __init__(self, target: Target, budget: int, progress: Progress) -> None:
        self.target, self.budget, self._progress = target, budget, progress
        self.tried = 0
        self.best_point = np.full(target.dimension, 0.5)
        self.best = -np.inf
        self.history: list[tuple[int, float, float]] = []
        """Models tried, the best log-likelihood so far, and that of the latest model."""
        self._points: list[Floats] = []
        self._values: list[Floats] = []
        self._seen, self._stride = 0, 1

    @property
    def spent(self) -> bool:
        return self.tried >= self.budget

    def add(self, points: Floats, values: Floats, tried: int | None = None) -> None:
        self.tried += len(values) if tried is None else tried
        top = int(np.argmax(values))
        if values[top] > self.best:
            self.best, self.best_point = float(values[top]), points[top].copy()
        self.history.append((self.tried, self.best, float(values[-1])))
        kept = slice(-self._seen % self._stride, None, self._stride)
        self._points.append(points[kept].copy())
        self._values.append(values[kept].copy())
        self._seen += len(values)
        if self._seen > _KEPT * self._stride:
            self._points = [np.concatenate(self._points)[::2]]
            self._values = [np.concatenate(self._values)[::2]]
            self._stride *= 2
        self._progress.step(min(self.tried / self.budget, 1.0))

    def sample(self) -> tuple[Floats, Floats]:
        """The best point, then an even sample of the possible ones, with their log-likelihoods."""
        points = np.concatenate([[self.best_point], *self._points])
        values = np.concatenate([[self.best], *self._values])
        return points[values > -np.inf], values[values > -np.inf]

    def stage_bests(self, stages: int) -> list[Floats]:
        """The best point of each of so many stretches, which lengthen as the search goes on."""
        points, values = self.sample()
        edges = np.unique(1 + (len(values) - 1) * np.linspace(0, 1, stages + 1) ** 3 // 1)
        spans = pairwise(edges.astype(int))
        return [points[start + np.argmax(values[start:end])] for start, end in spans]

    def draw(self, generator: np.random.Generator, count: int) -> tuple[Floats, Floats]:
        """Random models that meet the conditions and predict every datum."""
        points, values = np.empty((0, self.target.dimension)), np.empty(0)
        for _ in range(_MOST_ROUNDS):
            drawn = generator.random((max(count, _DRAWS_A_ROUND), self.target.dimension))
            reached = self.target.evaluate(drawn, REPAIR)
            self.add(drawn, reached)
            points = np.concatenate([points, drawn[reached > -np.inf]])
            values = np.concatenate([values, reached[reached > -np.inf]])
            if len(values) >= count:
                break
        if len(values) == 0:
            raise InputError(
                "no model within its bounds meets the conditions and has every measured mode. "
                "Widen the bounds, above all the half-space's Vs."
            )
        return points[:count], values[:count]

    def descend(self, descent: Descent, steps: int, tolerance: float) -> Descent:
        """In short stretches, so that a stop is noticed."""
        stretch = max(120 // (self.target.dimension + 1), 1)
        for done in range(0, steps, stretch):
            tried = descent.advance(min(stretch, steps - done), tolerance)
            self.add(descent.point[np.newaxis], np.array([descent.log_likelihood]), tried)
            if descent.settled:
                break
        return descent


def joined_sample(trails: Sequence[Trail]) -> tuple[Floats, Floats]:
    """The `sample` of each of several searches of one target, end to end."""
    points, values = zip(*(trail.sample() for trail in trails), strict=True)
    return np.concatenate(points), np.concatenate(values)
