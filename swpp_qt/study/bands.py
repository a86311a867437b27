"""A set of profiles seen depth by depth."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.ground.distribution import highest_density
from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Floats

_DEPTH_CELLS, _VS_CELLS = 200, 160


@dataclass(frozen=True, eq=False)
class Bands:
    """Vs in m/s at each depth in m. The highest-density bands are (low, high)."""

    depth: Floats
    mean: Floats
    median: Floats
    hpd66: Floats
    hpd95: Floats
    density: Floats
    """(depth, Vs) on even cells from 0 to `bottom` and `fastest`, scaled to 1 at each depth."""
    bottom: float
    fastest: float

    @classmethod
    def of(cls, profiles: Profiles, bottom: float, fastest: float | None = None) -> "Bands":
        depth = (np.arange(_DEPTH_CELLS) + 0.5) * bottom / _DEPTH_CELLS
        vs = np.ascontiguousarray(profiles.at_depths(depth).T)
        vs.sort(axis=1)
        hpd95 = highest_density(vs.T, 0.95)
        fastest = fastest or round_up(1.08 * float(hpd95.max()))
        edges = np.linspace(0, fastest, _VS_CELLS + 1)
        counts = np.diff([np.searchsorted(row, edges) for row in vs], axis=1)
        return cls(
            depth=depth,
            mean=vs.mean(axis=1),
            median=(vs[:, (len(profiles) - 1) // 2] + vs[:, len(profiles) // 2]) / 2,
            hpd66=highest_density(vs.T, 0.66),
            hpd95=hpd95,
            density=counts / np.maximum(counts.max(axis=1, keepdims=True), 1),
            bottom=bottom,
            fastest=fastest,
        )


def round_up(value: float) -> float:
    """The next round number, for the end of an axis."""
    decade = 10 ** np.floor(np.log10(value))
    steps = np.array([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])
    return float(decade * steps[np.searchsorted(steps, value / decade * (1 - 1e-9))])
