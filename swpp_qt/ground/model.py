"""A stack of uniform elastic layers over a half-space."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats, frozen_vector

THICKNESS, VP, VS, DENSITY = range(4)
"""Columns of a layer table."""

LEAST_VP_VS = float(np.sqrt(4 / 3))
"""At or below this ratio the bulk modulus is not positive."""


@dataclass(frozen=True, eq=False, init=False)
class LayeredModel:
    """Layers from the surface down, in m, m/s and kg/m³. `thickness` leaves out the half-space."""

    thickness: Floats
    vp: Floats
    vs: Floats
    density: Floats

    def __init__(self, thickness: ArrayLike, vp: ArrayLike, vs: ArrayLike, density: ArrayLike):
        columns = {"thickness": thickness, "vp": vp, "vs": vs, "density": density}
        for name, values in columns.items():
            object.__setattr__(self, name, frozen_vector(values, name))
        self._check()

    @classmethod
    def from_table(cls, table: Floats) -> "LayeredModel":
        """The inverse of `table`."""
        return cls(table[:-1, THICKNESS], table[:, VP], table[:, VS], table[:, DENSITY])

    def table(self) -> Floats:
        """A row a layer: thickness (0 for the half-space), Vp, Vs and density."""
        table = np.zeros((len(self.vs), 4))
        table[:-1, THICKNESS] = self.thickness
        table[:, VP], table[:, VS], table[:, DENSITY] = self.vp, self.vs, self.density
        return table

    @property
    def tops(self) -> Floats:
        """Depth of the top of each layer and of the half-space, in m."""
        return np.concatenate([[0.0], np.cumsum(self.thickness)])

    def staircase(self, bottom: float) -> tuple[Floats, Floats]:
        """Vs and depth of the corners of the profile's outline, down to at least `bottom` m."""
        edges = np.append(self.tops, max(bottom, self.tops[-1]))
        return np.repeat(self.vs, 2), np.repeat(edges, 2)[1:-1]

    def average_vs(self, depth: float = 30.0) -> float:
        """Travel-time average of Vs over the top `depth` m; Vs30 by default."""
        inside = np.diff(np.minimum(np.append(self.tops, np.inf), depth))
        return float(depth / np.sum(inside / self.vs))

    def _check(self) -> None:
        count = len(self.vs)
        if count == 0 or len(self.vp) != count or len(self.density) != count:
            raise InputError(
                "vp, vs and density need one value for each layer and one for the half-space, "
                f"but have {len(self.vp)}, {count} and {len(self.density)}."
            )
        if len(self.thickness) != count - 1:
            raise InputError(
                f"thickness needs {count - 1} values, as it leaves out the half-space, "
                f"but has {len(self.thickness)}."
            )
        for layer in np.flatnonzero(self.vs == 0):
            raise InputError(f"Layer {layer + 1} has Vs = 0: water layers are not supported.")
        for name in ("thickness", "vp", "vs", "density"):
            values = getattr(self, name)
            for layer in np.flatnonzero(~(np.isfinite(values) & (values > 0))):
                raise InputError(
                    f"Layer {layer + 1}: {name} must be positive and finite, not {values[layer]:g}."
                )
        for layer in np.flatnonzero(self.vp <= LEAST_VP_VS * self.vs):
            raise InputError(
                f"Layer {layer + 1}: Vp = {self.vp[layer]:g} m/s is too low for Vs = "
                f"{self.vs[layer]:g} m/s. A solid needs Vp above {LEAST_VP_VS:.3f} times Vs."
            )
