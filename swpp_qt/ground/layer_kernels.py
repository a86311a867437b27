"""From parameter values to a table of uniform layers."""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.ground.layout import (
    BY_DEPTH,
    BY_POISSON,
    DENSITY_AT,
    END_AT,
    EXTENT,
    POWER_LAW,
    SLICES,
    VP_AT,
    VS_AT,
    Layout,
)
from swpp_qt.ground.model import DENSITY, THICKNESS, VP, VS
from swpp_qt.numpy_types import Floats, Ints

WATER_VP = 1500.0
LEAST_VP_VS = 1.41
"""Poisson's ratio is then about 0, which no soil or rock goes under."""
_GAUSS_POINT = 0.5 - 0.5 / math.sqrt(3)


@kernel
def fill_layers(layout: Layout, values: Floats, table: Floats) -> int:
    """Returns the rows used, or 0 if some Vp is too low for its Vs."""
    rows, depth = 0, 0.0
    for layer in layout.layers:
        thickness = 0.0
        if layer[EXTENT] >= 0:
            thickness = values[layer[EXTENT]] - (depth if layer[BY_DEPTH] else 0.0)
        _fill_slices(layer, values, thickness, layout.sublayer_scale, table[rows:])
        rows += layer[SLICES]
        depth += thickness
    if layout.water_table >= 0:
        rows = _saturate(table, rows, values[layout.water_table])
    tied = layout.layers[0, DENSITY_AT] == layout.layers[0, END_AT]
    for row in table[:rows]:
        if row[VP] < LEAST_VP_VS * row[VS]:
            return 0
        if tied:
            # Gardner's relation is for rock, and would make dry soil too light.
            row[DENSITY] = max(310.0 * row[VP] ** 0.25, 1600.0)
    return rows


@inlined
def _fill_slices(
    layer: Ints, values: Floats, thickness: float, scale: float, table: Floats
) -> None:
    """Slices grow geometrically with depth, and each keeps the gradient's travel time."""
    vs = values[layer[VS_AT] : layer[VP_AT]]
    vp = values[layer[VP_AT] : layer[DENSITY_AT]]
    density = values[layer[DENSITY_AT] : layer[END_AT]]
    slices, power_law = layer[SLICES], layer[POWER_LAW]
    vp_top, vp_base = vp[0], vp[-1]
    if layer[BY_POISSON]:
        vp_top, vp_base = _vp_vs(vp_top), _vp_vs(vp_base)
    growth = (1 + thickness / scale) ** (1 / slices)
    full = math.log1p(thickness) if power_law else thickness
    top = 0.0
    for index in range(slices):
        base = (top + scale) * growth - scale if index < slices - 1 else thickness
        upper, lower = 0.0, 0.0
        if slices > 1:
            inset = _GAUSS_POINT * (base - top)
            upper = (math.log1p(top + inset) if power_law else top + inset) / full
            lower = (math.log1p(base - inset) if power_law else base - inset) / full
        row, middle = table[index], (upper + lower) / 2
        row[THICKNESS] = base - top
        if power_law:
            rise = math.log(vs[-1] / vs[0])
            row[VS] = 2 * vs[0] / (math.exp(-rise * upper) + math.exp(-rise * lower))
            row[VP] = vp_top * (vp_base / vp_top) ** middle
        else:
            row[VS] = 2 / (1 / _bernstein(vs, upper) + 1 / _bernstein(vs, lower))
            row[VP] = vp_top + (vp_base - vp_top) * middle
        if layer[BY_POISSON]:
            row[VP] *= row[VS]
        if len(density):
            row[DENSITY] = density[0] + (density[-1] - density[0]) * middle
        top = base


@inlined
def _vp_vs(poisson: float) -> float:
    return math.sqrt((2 - 2 * poisson) / (1 - 2 * poisson))


@inlined
def _bernstein(coefficients: Floats, position: float) -> float:
    order = len(coefficients) - 1
    total, weight = coefficients[0], 1.0
    for term in range(1, order + 1):
        weight *= position * (order - term + 1) / term
        total = total * (1 - position) + weight * coefficients[term]
    return float(total)


@inlined
def _saturate(table: Floats, rows: int, water_table: float) -> int:
    """Split the layer that holds the water table, and raise Vp below it."""
    wet, top = 0, 0.0
    while wet < rows - 1 and top + table[wet, THICKNESS] <= water_table:
        top += table[wet, THICKNESS]
        wet += 1
    if water_table > top:
        for row in range(rows, wet, -1):
            for column in range(4):
                table[row, column] = table[row - 1, column]
        table[wet, THICKNESS] = water_table - top
        table[wet + 1, THICKNESS] = max(table[wet + 1, THICKNESS] - (water_table - top), 0.0)
        rows, wet = rows + 1, wet + 1
    for row in range(wet, rows):
        table[row, VP] = max(table[row, VP], WATER_VP)
    return rows
