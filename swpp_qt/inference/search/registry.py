"""The searches by the name that the settings file uses, and one run of any of them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from swpp_qt.inference.search.annealing import annealing, very_fast_annealing
from swpp_qt.inference.search.descent import Descent
from swpp_qt.inference.search.multistart import multistart
from swpp_qt.inference.search.neighbourhood import neighbourhood
from swpp_qt.inference.search.trail import Trail, usual_budget
from swpp_qt.inference.settings import SearchSettings
from swpp_qt.inference.target import Target
from swpp_qt.numpy_types import Floats
from swpp_qt.progress import Progress

_COSTLY_EFFORT = 0.6
_NUDGES = (0.0, 0.03, 0.01, 0.03, 0.0)


@dataclass(frozen=True)
class Search:
    run: Callable[[Trail, np.random.Generator, Floats | None], None]
    seeds: int
    effort: float
    """Multiplies the automatic number of models."""
    stages: int
    """From how many stretches of the search the best model is refined."""


SEARCHES = {
    "multistart": Search(multistart, seeds=1, effort=4, stages=0),
    "neighbourhood": Search(neighbourhood, seeds=8, effort=0.5, stages=12),
    "vfsa": Search(very_fast_annealing, seeds=16, effort=0.4, stages=12),
    "annealing": Search(annealing, seeds=16, effort=0.4, stages=12),
}


def seed_count(settings: SearchSettings) -> int:
    return settings.seeds or SEARCHES[settings.method].seeds


def run_search(
    target: Target,
    settings: SearchSettings,
    generator: np.random.Generator,
    progress: Progress,
    start: Floats | None = None,
) -> Trail:
    search, size = SEARCHES[settings.method], target.dimension
    effort = min(search.effort, _COSTLY_EFFORT) if target.is_costly else search.effort
    trail = Trail(target, settings.models or int(effort * usual_budget(target)), progress)
    search.run(trail, generator, start)
    if settings.refine:
        # A search passes through several basins, and its last is not always the deepest.
        for point in trail.stage_bests(search.stages):
            trail.descend(Descent(target, point), 30, 0.02)
        # A descent can stall at a kink, where two modes touch; a nudge frees it.
        for nudge in _NUDGES:
            point = np.clip(trail.best_point + generator.normal(0, nudge, size), 0, 1)
            trail.descend(Descent(target, point), 60, 3e-3)
    return trail
