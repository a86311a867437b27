"""A family of profiles with bounds on its parameters: the prior of one candidate."""

from dataclasses import dataclass
from typing import Literal

from swpp_qt.ground.bounds import Bounds

Shape = Literal["polynomial", "power-law"]
WETTEST_VP = 2500.0
"""In m/s. A faster Vp is allowed only up to three times Vs."""

Quantity = Literal[
    "thickness", "depth", "vs", "vp", "poisson", "vp_percentile", "density", "water_table", "layers"
]

_WORDS: dict[Quantity, tuple[str, str]] = {
    "thickness": ("thickness", "m"),
    "depth": ("base depth", "m"),
    "vs": ("Vs", "m/s"),
    "vp": ("Vp", "m/s"),
    "poisson": ("Poisson's ratio", ""),
    "vp_percentile": ("Vp percentile", "%"),
    "density": ("density", "kg/m³"),
    "layers": ("layers", ""),
    "water_table": ("depth", "m"),
}


@dataclass(frozen=True)
class Parameter:
    key: str
    """Its name in the settings file and in exports, such as vs1_top."""
    quantity: Quantity
    layer: int
    """From 0; the half-space is the last, and the water table has -1."""
    place: str
    """Such as "Layer 1 top"."""
    bounds: Bounds

    @property
    def label(self) -> str:
        return f"{self.place} {_WORDS[self.quantity][0]}"

    @property
    def unit(self) -> str:
        return _WORDS[self.quantity][1]


@dataclass(frozen=True)
class Parameterization:
    """Within a layer, one value of a quantity is uniform; several are a gradient's top and base,
    or the coefficients of a Bernstein polynomial.
    """

    name: str
    family: str
    shapes: tuple[Shape, ...]
    """One for each layer and the half-space."""
    parameters: tuple[Parameter, ...]
    max_depth: float
    least_vs_ratio: float
    """Vs is at least this share of the highest Vs above it."""
    sublayers: int
    sublayer_scale: float
    """Sublayer boundaries are evenly spaced in log(depth + this), in m."""
    logarithmic: bool
    """Whether lengths and velocities have log-uniform priors."""
    limits_vp: bool
    """Whether a high Poisson's ratio is allowed only where water could explain the Vp."""
    typical_water_table: bool = False
    """Whether the water table's prior is that of borehole logs, and not even."""
    density_from_vs: bool = False
    """Where density is no parameter, whether it follows Vs, and not Vp."""

    @property
    def free(self) -> tuple[Parameter, ...]:
        return tuple(parameter for parameter in self.parameters if not parameter.bounds.fixed)

    @property
    def columns(self) -> list[tuple[str, str]]:
        """The name and unit of each value of a draw."""
        return [(parameter.key, parameter.unit) for parameter in self.free]

    def of_layer(self, layer: int, *quantities: Quantity) -> list[int]:
        """Positions in `parameters` of one layer's values of these quantities."""
        return [
            index
            for index, parameter in enumerate(self.parameters)
            if parameter.layer == layer and parameter.quantity in quantities
        ]
