"""From parameter values to a table of uniform layers."""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.ground.layout import (
    BY_DEPTH,
    DENSITY_AT,
    END_AT,
    EXTENT,
    PERCENTILE,
    POISSON,
    POWER_LAW,
    SLICES,
    VP_AT,
    VP_FROM,
    VS_AT,
    Layout,
)
from swpp_qt.ground.materials import dry_vp, gardner_density, saturated_vp, typical_density
from swpp_qt.ground.model import DENSITY, THICKNESS, VP, VS
from swpp_qt.ground.typical import WATER_VP
from swpp_qt.numpy_types import Floats, Ints

LEAST_VP_VS = 1.41
"""Poisson's ratio is then about 0, which no soil or rock goes under."""
_LOGISTIC_SCALE = math.sqrt(3) / math.pi
"""Gives a logistic distribution a variance of 1."""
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
    wet = rows
    if layout.water_table >= 0:
        rows, wet = _split_at(table, rows, values[layout.water_table])
    by_score = layout.layers[0, VP_FROM] == PERCENTILE
    tied = layout.layers[0, DENSITY_AT] == layout.layers[0, END_AT]
    for index in range(rows):
        row = table[index]
        if by_score:
            row[VP] = dry_vp(row[VS], row[VP]) if index < wet else saturated_vp(row[VS], row[VP])
        elif index >= wet:
            row[VP] = max(row[VP], WATER_VP)
        if row[VP] < LEAST_VP_VS * row[VS]:
            return 0
        if tied:
            by_vs = layout.density_from_vs
            row[DENSITY] = typical_density(row[VS]) if by_vs else gardner_density(row[VP])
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
    if layer[VP_FROM] == POISSON:
        vp_top, vp_base = _vp_vs(vp_top), _vp_vs(vp_base)
    elif layer[VP_FROM] == PERCENTILE:
        # The score waits in Vp's place until the water table is known.
        vp_top = vp_base = _LOGISTIC_SCALE * math.log(vp_top / (100 - vp_top))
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
            row[VP] = vp_top if vp_top == vp_base else vp_top * (vp_base / vp_top) ** middle
        else:
            row[VS] = 2 / (1 / _bernstein(vs, upper) + 1 / _bernstein(vs, lower))
            row[VP] = vp_top + (vp_base - vp_top) * middle
        if layer[VP_FROM] == POISSON:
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
def _split_at(table: Floats, rows: int, water_table: float) -> tuple[int, int]:
    """Split the layer that holds the water table. Returns the rows, and the first wet one."""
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
    return rows, wet
