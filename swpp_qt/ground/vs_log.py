"""A log of Vs or of soils from elsewhere, to draw over a result."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats, frozen_vector

MOST_STRATA_DRAWN = 60


@dataclass(frozen=True)
class Stratum:
    top: float
    base: float
    description: str


@dataclass(frozen=True, eq=False)
class VsLog:
    """The corners of a line from the top down. A step has two corners at one depth."""

    name: str
    depth: Floats
    """m."""
    vs: Floats
    """m/s."""
    notes: tuple[str, ...] = ()
    """Each assumption made in reading it."""
    strata: tuple[Stratum, ...] = ()
    """With these, it may have no Vs."""

    @property
    def boundaries(self) -> tuple[float, ...]:
        """The depths at which the soil changes."""
        pairs = pairwise(self.strata)
        changes = (b.top for a, b in pairs if a.description != b.description and b.top > 0)
        return tuple(sorted({round(depth, 2) for depth in changes}))

    @property
    def vs30(self) -> float | None:
        """None unless it reaches 30 m. Its first value holds up to the surface."""
        if not len(self.depth) or self.depth[-1] < 30:
            return None
        middles = np.arange(0.005, 30, 0.01)
        return float(1 / np.mean(1 / np.interp(middles, self.depth, self.vs)))

    def __post_init__(self) -> None:
        depth, vs = frozen_vector(self.depth, "depth"), frozen_vector(self.vs, "vs")
        if len(depth) != len(vs) or (len(depth) < 2 and not self.strata):
            raise InputError(f"{self.name}: a log needs two depths or more, each with its Vs.")
        if not (np.isfinite(depth).all() and np.all(np.diff(depth, prepend=0) >= 0)):
            raise InputError(f"{self.name}: depths must run down from the surface.")
        if not np.all(np.isfinite(vs) & (vs > 0)):
            raise InputError(f"{self.name}: every Vs must be positive and finite.")
        object.__setattr__(self, "depth", depth)
        object.__setattr__(self, "vs", vs)
