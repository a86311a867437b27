"""A parameterization as flat tables that kernels can read."""

from typing import NamedTuple

import numpy as np

from swpp_qt.ground.parameterization import WETTEST_VP, Parameter, Parameterization, Quantity
from swpp_qt.ground.typical import water_table_share
from swpp_qt.numpy_types import Floats, Ints

FIXED, LINEAR, LOGARITHMIC, VS_OVER_VP, WATER_SHARE = range(5)
"""How a value follows from its share of the prior."""

POWER_LAW, SLICES, EXTENT, BY_DEPTH, VP_FROM, VS_AT, VP_AT, DENSITY_AT, END_AT = range(9)
"""Columns of `Layout.layers`. A quantity's values run from its own position to the next one's."""

VP_ITSELF, POISSON, PERCENTILE = range(3)
"""What the values from VP_AT on are."""

_VP_FROM: dict[Quantity, int] = {"vp": VP_ITSELF, "poisson": POISSON, "vp_percentile": PERCENTILE}


class Layout(NamedTuple):
    scale: Ints
    """For each parameter: FIXED, LINEAR, LOGARITHMIC, VS_OVER_VP or WATER_SHARE."""
    axis: Ints
    """Its coordinate in the unit cube, or -1."""
    origin: Floats
    """Its lower bound, on its scale."""
    span: Floats
    layers: Ints
    water_table: int
    """Position of that parameter, or -1."""
    max_depth: float
    least_vs_ratio: float
    sublayer_scale: float
    wettest_vp: float
    """The highest Vp that Poisson's ratio may give, unless Vp/Vs is 3 or less."""
    density_from_vs: int


def lay_out(prior: Parameterization) -> Layout:
    scale = [_scale(parameter, prior) for parameter in prior.parameters]
    ends = np.array(
        [
            [_on_scale(parameter.bounds.low, how), _on_scale(parameter.bounds.high, how)]
            for parameter, how in zip(prior.parameters, scale, strict=True)
        ]
    )
    free = np.array(scale) != FIXED
    return Layout(
        scale=np.array(scale, np.int64),
        axis=np.where(free, np.cumsum(free) - 1, -1).astype(np.int64),
        origin=ends[:, 0].copy(),
        span=ends[:, 1] - ends[:, 0],
        layers=np.array([_row(prior, layer) for layer in range(len(prior.shapes))], np.int64),
        water_table=next(iter(prior.of_layer(-1, "water_table")), -1),
        max_depth=float(prior.max_depth),
        least_vs_ratio=float(prior.least_vs_ratio),
        sublayer_scale=float(prior.sublayer_scale),
        wettest_vp=WETTEST_VP if prior.limits_vp else np.inf,
        density_from_vs=int(prior.density_from_vs),
    )


def row_count(layout: Layout) -> int:
    """Rows of the layer table of any model of this layout."""
    return int(layout.layers[:, SLICES].sum()) + (layout.water_table >= 0)


def to_unit(layout: Layout, free_values: Floats) -> Floats:
    """Where values of the free parameters, along the last axis, lie within their bounds."""
    free = np.flatnonzero(layout.axis >= 0)
    shares = [
        (_on_scale(free_values[..., axis], layout.scale[at]) - layout.origin[at]) / layout.span[at]
        for axis, at in enumerate(free)
    ]
    return np.clip(np.stack(shares, axis=-1), 0.0, 1.0)


def _scale(parameter: Parameter, prior: Parameterization) -> int:
    if parameter.bounds.fixed:
        return FIXED
    if parameter.quantity == "water_table" and prior.typical_water_table:
        return WATER_SHARE
    if not prior.logarithmic or parameter.quantity in ("density", "water_table", "vp_percentile"):
        return LINEAR
    # Even odds in Vs/Vp give dry and saturated soil about half of the prior each.
    return VS_OVER_VP if parameter.quantity == "poisson" else LOGARITHMIC


def _on_scale(value: float | Floats, scale: int) -> float | Floats:
    if scale == WATER_SHARE:
        return water_table_share(value)
    if scale == VS_OVER_VP:
        return np.sqrt((1 - 2 * value) / (2 - 2 * value))
    return np.log(value) if scale == LOGARITHMIC else value


def _row(prior: Parameterization, layer: int) -> list[int]:
    extent = prior.of_layer(layer, "thickness", "depth")
    vs, vp = prior.of_layer(layer, "vs"), prior.of_layer(layer, *_VP_FROM)
    density_at = vp[-1] + 1
    return [
        prior.shapes[layer] == "power-law",
        prior.sublayers if len(vs) > 1 else 1,
        extent[0] if extent else -1,
        bool(prior.of_layer(layer, "depth")),
        _VP_FROM[prior.parameters[vp[0]].quantity],
        vs[0],
        vp[0],
        density_at,
        density_at + len(prior.of_layer(layer, "density")),
    ]
