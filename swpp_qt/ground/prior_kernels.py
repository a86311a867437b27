"""From a point of the unit cube to parameter values, and the conditions that they must meet."""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.ground.layer_kernels import LEAST_VP_VS
from swpp_qt.ground.layout import (
    BY_DEPTH,
    DENSITY_AT,
    EXTENT,
    FIXED,
    LOGARITHMIC,
    PERCENTILE,
    POISSON,
    VP_AT,
    VP_FROM,
    VS_AT,
    VS_OVER_VP,
    WATER_SHARE,
    Layout,
)
from swpp_qt.ground.materials import water_table_at
from swpp_qt.numpy_types import Floats, Ints

# A repaired value sits this far inside its condition, clear of rounding.
_MARGIN = 1e-6
_GAP = 1.01


@kernel
def fill_values(layout: Layout, unit: Floats, values: Floats) -> None:
    for index in range(len(values)):
        scale, value = layout.scale[index], layout.origin[index]
        if scale != FIXED:
            value += unit[layout.axis[index]] * layout.span[index]
        values[index] = _from_scale(value, scale)


@kernel
def meets_conditions(layout: Layout, values: Floats) -> bool:
    """Interfaces are in order and within the depth limit; Vs drops and Vp are as allowed."""
    depth, fastest = 0.0, 0.0
    for layer in layout.layers:
        if layer[EXTENT] >= 0:
            base = values[layer[EXTENT]] + (0.0 if layer[BY_DEPTH] else depth)
            if base <= depth:
                return False
            depth = base
        for index in range(layer[VS_AT], layer[VP_AT]):
            if values[index] < layout.least_vs_ratio * fastest:
                return False
            fastest = max(fastest, values[index])
        for index, vs in _ends(layer, values):
            if layer[VP_FROM] == POISSON and values[index] > _most_poisson(layout, vs):
                return False
    return depth <= layout.max_depth * (1 + _MARGIN)


@kernel
def repair(layout: Layout, unit: Floats, values: Floats) -> None:
    """Move a point onto the conditions that it breaks, so that a search can slide along them."""
    depth, fastest = 0.0, 0.0
    last = len(layout.layers) - 1
    for position in range(last + 1):
        layer = layout.layers[position]
        at = layer[EXTENT]
        if at >= 0:
            room = layout.max_depth - (last - 1 - position) * layout.sublayer_scale * _GAP
            if layer[BY_DEPTH]:
                _move(layout, at, max(values[at], depth * _GAP), unit, values)
                depth = values[at]
            else:
                _move(layout, at, min(values[at], max(room - depth, _MARGIN)), unit, values)
                depth += values[at]
        for index in range(layer[VS_AT], layer[VP_AT]):
            least = layout.least_vs_ratio * fastest * (1 + _MARGIN)
            _move(layout, index, max(values[index], least), unit, values)
            fastest = max(fastest, values[index])
        for index, vs in _ends(layer, values):
            if layer[VP_FROM] == PERCENTILE:
                break
            if layer[VP_FROM] == POISSON:
                wanted = min(values[index], _most_poisson(layout, vs) - _MARGIN)
            else:
                wanted = max(values[index], _GAP * LEAST_VP_VS * vs)
            _move(layout, index, wanted, unit, values)


@inlined
def _ends(layer: Ints, values: Floats) -> tuple[tuple[int, float], tuple[int, float]]:
    """For a layer's top and base: where its Vp or Poisson's ratio is kept, and its Vs."""
    top = layer[VP_AT]
    return (top, values[layer[VS_AT]]), (layer[DENSITY_AT] - 1, values[top - 1])


@inlined
def _most_poisson(layout: Layout, vs: float) -> float:
    return _poisson(min(vs / layout.wettest_vp, 1 / 3))


@inlined
def _poisson(vs_over_vp: float) -> float:
    return (1 - 2 * vs_over_vp**2) / (2 - 2 * vs_over_vp**2)


@inlined
def _from_scale(position: float, scale: int) -> float:
    if scale == LOGARITHMIC:
        return math.exp(position)
    if scale == WATER_SHARE:
        return water_table_at(position)
    return _poisson(position) if scale == VS_OVER_VP else position


@inlined
def _move(layout: Layout, index: int, wanted: float, unit: Floats, values: Floats) -> None:
    if wanted == values[index] or layout.scale[index] == FIXED:
        return
    scale = layout.scale[index]
    position = math.log(wanted) if scale == LOGARITHMIC else wanted
    if scale == VS_OVER_VP:
        position = math.sqrt((1 - 2 * wanted) / (2 - 2 * wanted))
    share = min(max((position - layout.origin[index]) / layout.span[index], 0.0), 1.0)
    position = layout.origin[index] + share * layout.span[index]
    unit[layout.axis[index]] = share
    values[index] = _from_scale(position, scale)
