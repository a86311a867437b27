"""What is assumed of the ground, and which parameterizations compete."""

from itertools import pairwise
from typing import Literal, Self

from pydantic import PositiveFloat, model_validator

from swpp_qt.ground.bounds import Bounds
from swpp_qt.settings_table import SettingsTable, setting

MOST_LAYERS = 9


class GroundSettings(SettingsTable):
    """Holds for every candidate, and for free layering."""

    max_decrease: float = setting(
        75.0,
        "Vs may drop by",
        "How far Vs may fall below the fastest material above it. 0 means that Vs never "
        "decreases with depth; 100 allows any buried soft layer.",
        "%",
        ge=0,
        le=100,
    )
    max_depth: float | None = setting(
        None,
        "Deepest interface",
        "No interface lies below this. Automatic follows the longest wavelength, "
        "or is deep enough for the H/V peak.",
        "m",
        gt=0,
        le=1e6,
    )
    interfaces: tuple[PositiveFloat, ...] = setting(
        (),
        "Known interfaces",
        "Depths of layer boundaries from a borehole log, from the top down. Every candidate "
        "gets a boundary at each.",
        "m",
        max_length=MOST_LAYERS,
    )
    interface_tolerance: float = setting(
        0.0,
        "Interface tolerance",
        "How far a known interface may move, for a borehole that is not at the array's centre.",
        "%",
        ge=0,
        le=50,
    )
    top_vs: Bounds | None = setting(
        None,
        "Vs at the surface",
        "A known Vs of the top layer: one value, or the lowest and the highest.",
        "m/s",
    )
    vs_range: Bounds | None = setting(
        None,
        "Vs lies between",
        "The lowest and the highest Vs of any layer. Automatic is wide.",
        "m/s",
    )
    water_table: Bounds | None = setting(
        None,
        "Water table",
        "Its depth: one value, or the shallowest and the deepest. Below it Vp is at least "
        "1500 m/s. If none is given it is an unknown, most likely 2 to 20 m deep.",
        "m",
    )
    vp: Literal["typical", "poisson", "velocity"] | None = setting(
        None,
        "Vp from",
        "typical: Vp follows Vs and the water table, with the scatter of borehole logs. Otherwise "
        "each layer has Poisson's ratio, or Vp itself, as its unknown. Automatic is typical, or "
        "poisson for named candidates. Free layering is always typical.",
    )
    density: Literal["from-vs", "fixed", "free", "from-vp"] | None = setting(
        None,
        "Density",
        "Rising with Vs, fixed at the values in the table, free within bounds, or tied to Vp by "
        "Gardner's relation. Automatic is from-vs, or fixed for named candidates. Dispersion "
        "hardly depends on it; H/V amplitudes do.",
    )
    prior: Literal["log-uniform", "uniform"] = setting(
        "log-uniform",
        "Prior",
        "log-uniform makes equal ratios of thickness or velocity equally likely; uniform, equal "
        "differences.",
    )
    hidden_layer: bool = setting(
        True,
        "Allow for unseen ground above 30 m",
        "When the longest wavelength is under 50 m, add an interface between half of it and "
        "30 m, so that the Vs30 interval includes what the data cannot see.",
    )

    def of_real_ground(self) -> Self:
        """With the relations of borehole logs, where the choice is left open."""
        return self.changed(vp=self.vp or "typical", density=self.density or "from-vs")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if any(upper >= lower for upper, lower in pairwise(self.interfaces)):
            raise ValueError("known interfaces must be listed from the top down, each once")
        if self.top_vs is not None and self.top_vs.low <= 0:
            raise ValueError("Vs at the surface must be positive")
        every, top = self.vs_range, self.top_vs
        if every is not None and (every.low <= 0 or every.fixed):
            raise ValueError("the range of Vs is a positive lowest value, then a higher one")
        if every and top and not every.low <= top.low <= top.high <= every.high:
            raise ValueError("Vs at the surface must lie within the range of Vs")
        return self


class CandidateSettings(SettingsTable):
    """One parameterization. What it leaves out comes from the data."""

    family: str = setting(
        "uniform", "Family", "uniform, power-law, linear, layering-ratio or bernstein."
    )
    layers: int | None = setting(
        None,
        "Uniform layers",
        "How many lie above the half-space: 1 to 9, or 0 to 8 under a gradient layer. For the "
        "layering-ratio family it replaces the ratio.",
        ge=0,
        le=MOST_LAYERS,
    )
    ratio: float | None = setting(
        None,
        "Layering ratio",
        "Each layer's depth range is this many times as wide as the one above.",
        gt=1,
        le=100,
    )
    order: int | None = setting(
        None,
        "Polynomial order",
        "Of a Bernstein profile. Automatic lets orders 2 to 5 compete by BIC.",
        ge=2,
        le=12,
    )
    sublayers: int | None = setting(
        None,
        "Sublayers",
        "How many uniform slices stand for a gradient layer. Automatic follows the wavelengths.",
        ge=2,
        le=100,
    )
    name: str | None = setting(None, "Name", "Shown in tables and in the report.", min_length=1)
    bounds: dict[str, Bounds] = setting(
        {},
        "Bounds",
        "Bounds, starting values or fixed values by parameter key, such as vs1.",
        max_length=200,
    )
    limit_vp: bool | None = setting(
        None,
        "Limit Vp",
        "Allow a high Poisson's ratio only where water could explain the Vp. Automatic does, "
        "unless Poisson's ratio has bounds of its own.",
    )
