"""A Vs section along a line, interpolated between the soundings' own profiles."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from swpp_qt.curves.line import Line
from swpp_qt.numpy_types import Floats, Ints
from swpp_qt.site.digest import Digest
from swpp_qt.study.bands import round_up

UNCERTAINTY_LEVELS = np.arange(0.0, 81.0, 10.0)
_COLUMNS, _ROWS = 240, 120
_SHORTEST = 0.1
_STRAIGHT = 0.05
"""Soundings farther off the line than this share of its length are worth a remark."""


@dataclass(frozen=True, eq=False)
class Section:
    """In m and m/s. The grids are (depth, distance), with NaN where the ground is not resolved."""

    line: Line
    members: Ints
    """Which of the given soundings it passes, in order."""
    stations: Floats
    """Their distances along it."""
    farthest: float
    """Of any of them from the line."""
    distance: Floats
    depth: Floats
    surface: Floats | None
    """The elevation at each distance, if every sounding has one."""
    median: Floats
    low: Floats
    high: Floats
    rock: Floats
    """At each station, as in its digest. Below the resolved depth it is NaN, or else cut off."""

    @classmethod
    def of(cls, digests: Sequence[Digest], places: Floats, elevations: Floats) -> "Section | None":
        """None unless two soundings have different positions."""
        placed = np.flatnonzero(np.isfinite(places).all(axis=1))
        if len(placed) < 2 or np.ptp(places[placed], axis=0).max() < _SHORTEST:
            return None
        line = Line.through(places[placed])
        members = placed[np.argsort(line.along(places[placed]), kind="stable")]
        stations = line.along(places[members])
        reach = np.array([digests[at].resolved_depth for at in members])
        # One sounding that sees far deeper than the rest must not squeeze them all.
        bottom = round_up(max(min(reach.max(), 2 * np.median(reach)), 5.0))
        depth = (np.arange(_ROWS) + 0.5) * bottom / _ROWS
        even = np.linspace(stations[0], stations[-1], _COLUMNS)
        distance = np.unique(np.concatenate([even, stations]).round(3))
        weights = _weights(stations, distance)
        is_known = depth[:, None] <= reach
        share = is_known @ weights

        def grid(column: int) -> Floats:
            tables = (digests[at].profile for at in members)
            own = np.log([np.interp(depth, table[:, 0], table[:, column]) for table in tables]).T
            mean = (own * is_known) @ weights / np.maximum(share, 0.5)
            # A cell is drawn only where the nearer sounding resolves it.
            return np.where(share >= 0.5, np.exp(mean), np.nan)

        heights = elevations[members]
        surface = heights @ weights if np.isfinite(heights).all() else None
        farthest = float(np.abs(line.across(places[members])).max())
        rock = np.array([digests[at].rock_depth for at in members], np.float64)
        rock[:, 2] = np.minimum(rock[:, 2], reach)
        rock[rock > reach[:, None]] = np.nan
        median, low, high = map(grid, (1, 2, 3))
        return cls(
            line, members, stations, farthest, distance, depth, surface, median, low, high, rock
        )

    @property
    def bottom(self) -> float:
        return float(self.depth[-1] + self.depth[0])

    @property
    def uncertainty(self) -> Floats:
        """Half the width of the 95 % band, as a percentage of the median."""
        return 50 * (self.high - self.low) / self.median

    @property
    def is_crooked(self) -> bool:
        return self.farthest > _STRAIGHT * float(np.ptp(self.stations))

    def level(self, distance: Floats, depth: Floats) -> Floats:
        """The elevation of points at these depths, or the depths if there are no elevations."""
        if self.surface is None:
            return depth + 0 * distance
        return np.interp(distance, self.distance, self.surface) - depth


def _weights(stations: Floats, distance: Floats) -> Floats:
    """Of linear interpolation, as (station, distance). Stations at one place share equally."""
    places, which, counts = np.unique(stations.round(3), return_inverse=True, return_counts=True)
    hats = np.array([np.interp(distance, places, unit) for unit in np.eye(len(places))])
    return np.asarray(hats[which] / counts[which, None])
