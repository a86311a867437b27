"""How probable an interface is at each depth."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Floats

STRONG_RISE = 1.5
"""Vs rises by this factor or more at a strong interface."""
_CELLS = 50


@dataclass(frozen=True, eq=False)
class Interfaces:
    """The share of profiles that have an interface in each cell between the `edges`, in m."""

    edges: Floats
    any_size: Floats
    strong: Floats
    prior: Floats
    """Of any size, without the data."""

    @classmethod
    def of(cls, profiles: Profiles, prior: Profiles, bottom: float) -> "Interfaces":
        edges = np.linspace(0, bottom, _CELLS + 1)
        return cls(
            edges,
            _shares(profiles, profiles.steps != 0, edges),
            _shares(profiles, profiles.steps >= np.log(STRONG_RISE), edges),
            _shares(prior, prior.steps != 0, edges),
        )

    def outline(self, shares: Floats) -> tuple[Floats, Floats]:
        """Percentages and depths of the corners of a histogram."""
        return np.pad(np.repeat(100 * shares, 2), 1), np.repeat(self.edges, 2)


def _shares(profiles: Profiles, counts: np.ndarray, edges: Floats) -> Floats:
    rows, layers = np.nonzero(counts & (profiles.tops < edges[-1]))
    has_one = np.zeros((len(profiles), len(edges) - 1), np.bool_)
    has_one[rows, np.searchsorted(edges, profiles.tops[rows, layers], side="right") - 1] = True
    return np.asarray(has_one.mean(axis=0))
