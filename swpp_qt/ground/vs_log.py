"""A shear-wave velocity profile from elsewhere, to draw over a result."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats, frozen_vector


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

    def __post_init__(self) -> None:
        depth, vs = frozen_vector(self.depth, "depth"), frozen_vector(self.vs, "vs")
        if len(depth) != len(vs) or len(depth) < 2:
            raise InputError(f"{self.name}: a log needs two depths or more, each with its Vs.")
        if not (np.isfinite(depth).all() and depth[0] >= 0 and np.all(np.diff(depth) >= 0)):
            raise InputError(f"{self.name}: depths must run down from the surface.")
        if not np.all(np.isfinite(vs) & (vs > 0)):
            raise InputError(f"{self.name}: every Vs must be positive and finite.")
        object.__setattr__(self, "depth", depth)
        object.__setattr__(self, "vs", vs)
