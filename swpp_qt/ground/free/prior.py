"""The prior of free layering, and the layout of one of its models.

Interfaces fall evenly in ln(z + offset), for depth z. A model is a table with one row for the
site, then one for each layer from the top, the half-space last.

It gives depths as *positions*, ln(1 + s / offset), where s is the vertical travel time times a
fixed pace. The data depend far more simply on times: scaling every Vs at fixed times scales the
dispersion curve and leaves H/V alone. With known interfaces, which stay at their depths, s is z.
"""

from dataclasses import astuple, dataclass
from math import ceil, inf, log, log1p, sqrt
from typing import ClassVar, NamedTuple

import numpy as np

from swpp_qt.ground.bounds import Bounds
from swpp_qt.ground.parameterization import Parameter
from swpp_qt.ground.scales import Scales
from swpp_qt.ground.settings import GroundSettings
from swpp_qt.ground.typical import WATER_TABLE_POWER, WATER_TABLE_RANGE
from swpp_qt.numpy_types import Floats

FREE_LAYERING = "Free layering"

LAYERS, WATER, DRY_SCORE, WET_SCORE = range(4)
"""The site's row. WATER runs from 0 to 1 over the given depths, or else over `Limits.span`."""
POSITION, STEP, SCORE, KNOWN = range(4)
"""A layer's row: the position of its top, the rise of ln Vs there (ln Vs itself in the first
layer), its own Vp score, and which known interface its top is, from 1, or 0."""

WEIGHT, RATE, MEAN_STEP, STEP_SCALE, ROCK_CHANCE, WATER_MEDIAN, MEAN_DRY_SCORE = range(7)
"""The quantities of a style."""
MOST_LAYERS = 60
"""Moves keep one bit for each row."""
MOST_STYLES = 8
"""Kernels take them as the lanes of a vector."""
FIXED_DENSITY, DENSITY_FROM_VP, DENSITY_FROM_VS = range(3)

TOP_VS, TOP_SCALE = 200.0, 0.5
"""The median Vs of the top layer in m/s, and the scale of its logarithm."""
ROCK_VS, ROCK_SCALE, LEAST_LEAP = 1200.0, 0.5, 0.6
"""A leap lands about this Vs, with this scale in ln Vs, unless that is less than the least."""
CEILING, TAPER, LEAST_TAPER = 4000.0, 1.2, 0.2
"""Steps shrink in proportion as ln Vs comes within TAPER of the ceiling, which is in m/s."""
DRY_SCALE = 0.85
"""Of the site's dry score."""
DEGREES = 5
"""Of every Student distribution here, whose density then falls as a cube."""

_OFFSET = 3.0
_LEAST_DEPTH_RANGE = 40.0
_SHALLOWEST = 0.5
_SOFTEST, _HARDEST = 40.0, 3500.0
_DENSITIES = {"fixed": FIXED_DENSITY, "from-vp": DENSITY_FROM_VP}


@dataclass(frozen=True)
class Style:
    """One way in which ground is layered. The data decide among them."""

    weight: float
    rate: float
    """Interfaces for each unit of ln(z + offset)."""
    mean_step: float
    step_scale: float
    """Of a Student distribution of the rise in ln Vs at an interface."""
    rock_chance: float
    """That an interface is instead a leap to rock."""
    water_median: float
    """Of an unknown water table, in m."""
    mean_dry_score: float
    """Ground with a high water table is also damper above it."""


STYLES = (
    Style(0.15, 2.3, 0.14, 0.15, 0.04, 8.0, 0.0),  # A gradient, in many small steps.
    Style(0.32, 1.35, 0.26, 0.31, 0.03, 11.0, 0.35),  # Alluvium, as in Californian logs.
    Style(0.39, 1.27, 0.49, 0.31, 0.05, 4.5, 0.75),  # Quickly stiffening, as in Japanese logs.
    Style(0.14, 1.2, 0.2, 0.22, 0.35, 7.0, 0.0),  # Soil on rock.
)


class Limits(NamedTuple):
    """The prior as kernels read it. Depths are in m, and the limits of Vs are logarithms."""

    styles: Floats
    """(quantity, style), flat. Each weight includes the chance of having no interface, and
    each median is raised to the power -WATER_TABLE_POWER."""
    known: Floats
    """The least and greatest depth of each known interface."""
    offset: float
    shallowest: float
    deepest: float
    pace: float
    """In m/s; 0 where positions follow depth."""
    span: float
    """The position down to which interfaces usually lie."""
    softest: float
    hardest: float
    top_softest: float
    top_hardest: float
    top_is_given: bool
    most_fall: float
    water_low: float
    water_high: float
    water_is_given: bool
    density: int


@dataclass(frozen=True)
class FreeLayering:
    """Depths in m and velocities in m/s."""

    name: ClassVar[str] = FREE_LAYERING

    styles: tuple[Style, ...]
    offset: float
    min_depth: float
    max_depth: float
    vs: Bounds
    top_vs: Bounds | None
    least_vs_ratio: float
    interfaces: tuple[Bounds, ...]
    water_table: Bounds | None
    density: str
    pace: float
    span: float
    """See `Limits` for these two."""
    most_layers: int
    """With the half-space. The prior all but never asks for so many."""

    @classmethod
    def of(cls, scales: Scales, ground: GroundSettings) -> "FreeLayering":
        # Only data far beyond a site's usual size stretch the pattern of the logs.
        offset = max(_OFFSET, scales.shortest / 10)
        deepest = ground.max_depth or max(scales.longest, _LEAST_DEPTH_RANGE)
        # A known Vs at the surface would say nothing if it could be that of a mere skin.
        shallowest = scales.thinnest if ground.top_vs else min(_SHALLOWEST, scales.thinnest)
        play = ground.interface_tolerance / 100
        top = ground.top_vs or Bounds.of(_SOFTEST, _HARDEST)
        usual = Bounds(
            low=min(_SOFTEST, scales.slowest / 2, top.low),
            high=max(_HARDEST, scales.stiffest, top.high),
        )
        # Travel time grows more slowly than depth where the ground stiffens.
        shrink = 1.0 if ground.interfaces else min(1.5 * scales.slowest / scales.fastest, 1.2)
        expected = log1p(deepest / offset) * max(style.rate for style in STYLES)
        return cls(
            styles=STYLES,
            offset=offset,
            min_depth=min(shallowest, deepest / 2),
            max_depth=deepest,
            vs=ground.vs_range or usual,
            top_vs=ground.top_vs,
            least_vs_ratio=1 - ground.max_decrease / 100,
            interfaces=tuple(
                Bounds(low=depth * (1 - play), high=depth * (1 + play))
                for depth in ground.interfaces
            ),
            water_table=ground.water_table,
            density=str(ground.density) if ground.density in _DENSITIES else "from-vs",
            pace=0.0 if ground.interfaces else scales.slowest,
            span=log1p(max(deepest * shrink, *ground.interfaces, 0) / offset),
            most_layers=min(
                len(ground.interfaces) + ceil(expected + 3 * sqrt(expected)) + 2, MOST_LAYERS
            ),
        )

    @property
    def style_table(self) -> Floats:
        return np.array([astuple(style) for style in self.styles])

    @property
    def extent(self) -> float:
        return log((self.max_depth + self.offset) / (self.min_depth + self.offset))

    @property
    def columns(self) -> list[tuple[str, str]]:
        """The name and unit of each value of a draw. Layers that a draw lacks are zeros."""
        quantities = (("top", "m"), ("vs", "m/s"), ("vp_score", ""))
        return [
            *(("layers", ""), ("water_table", "m"), ("dry_vp_score", ""), ("wet_vp_score", "")),
            *(
                (f"{name}{layer + 1}", unit)
                for layer in range(self.most_layers)
                for name, unit in quantities
            ),
        ]

    @property
    def free(self) -> tuple[Parameter, ...]:
        """What every draw has, whatever its layers. `shown` gives their values."""
        water = self.water_table or Bounds.of(*WATER_TABLE_RANGE)
        every = (
            Parameter("layers", "layers", -1, "Number of", Bounds.of(1, self.most_layers)),
            Parameter("water_table", "water_table", -1, "Water table", water),
            Parameter("vs1", "vs", 0, "Layer 1", self.top_vs or self.vs),
        )
        return tuple(each for each in every if not each.bounds.fixed)

    def shown(self, draws: Floats) -> Floats:
        names = [name for name, _ in self.columns]
        return draws[..., [names.index(each.key) for each in self.free]]

    def limits(self) -> Limits:
        styles = np.pad(self.style_table, ((0, MOST_STYLES - len(self.styles)), (0, 0)), "edge")
        styles[len(self.styles) :, WEIGHT] = 0.0
        styles[:, WEIGHT] *= np.exp(-styles[:, RATE] * self.extent)
        styles[:, WATER_MEDIAN] **= -WATER_TABLE_POWER
        known = [[each.low, each.high] for each in self.interfaces]
        top, water = self.top_vs or self.vs, self.water_table
        low, high = (water.low, water.high) if water else WATER_TABLE_RANGE
        return Limits(
            styles=styles.T.ravel(),
            known=np.array(known, np.float64).reshape(-1, 2),
            offset=float(self.offset),
            shallowest=float(self.min_depth),
            deepest=float(self.max_depth),
            pace=float(self.pace),
            span=float(self.span),
            softest=log(self.vs.low),
            hardest=log(self.vs.high),
            top_softest=log(top.low),
            top_hardest=log(top.high),
            top_is_given=self.top_vs is not None,
            most_fall=-log(self.least_vs_ratio) if self.least_vs_ratio > 0 else inf,
            water_low=float(low),
            water_high=float(high),
            water_is_given=water is not None,
            density=_DENSITIES.get(self.density, DENSITY_FROM_VS),
        )
