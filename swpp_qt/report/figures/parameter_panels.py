"""Marginals and correlations of many parameters, drawn on one canvas: axes for each are slow."""

from collections.abc import Sequence
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from swpp_qt.ground.parameterization import Parameter
from swpp_qt.numpy_types import Floats
from swpp_qt.report import palette
from swpp_qt.report.figures.panel import INK, MUTED
from swpp_qt.report.figures.plate import Key, Row
from swpp_qt.report.figures.site import histogram
from swpp_qt.report.figures.strip import WIDTH, Strip, tint, write
from swpp_qt.report.units import Units, fixed, number

_COLUMNS, _ROWS_A_STRIP = 4, 3
_CELL_HEIGHT, _BAR_HEIGHT, _GAP = 60.0, 32.0, 14.0
_SHADES = LinearSegmentedColormap.from_list("", [palette.BLUE, "#F4F4F4", palette.VERMILION])
_ROOM_FOR_A_NUMBER = 19.0

CORRELATION_KEYS = (
    Key("Rise together (+1)", palette.VERMILION, "area"),
    Key("Unrelated (0)", "#EBEBEB", "area"),
    Key("Trade off (−1)", palette.BLUE, "area"),
)


def marginal_rows(
    parameters: Sequence[Parameter], values: Floats, units: Units, colour: str, heading: str = ""
) -> tuple[list[Row], list[Key]]:
    rows, count = [], _COLUMNS * _ROWS_A_STRIP
    for start in range(0, len(parameters), count):
        some = parameters[start : start + count]
        strip = Strip(_CELL_HEIGHT * ceil(len(some) / _COLUMNS), ())
        canvas = strip.canvas()
        for place, parameter in enumerate(some):
            down, across = divmod(place, _COLUMNS)
            corner = (across * WIDTH / _COLUMNS + _GAP / 2, down * _CELL_HEIGHT)
            _marginal(canvas, corner, parameter, values[:, start + place], units, colour)
        rows.append(strip.row("" if start else heading))
    return rows, [Key("Median", INK), Key("Bound", palette.VERMILION)]


def _marginal(
    canvas: Axes,
    corner: tuple[float, float],
    parameter: Parameter,
    values: Floats,
    units: Units,
    colour: str,
) -> None:
    (left, top), width = corner, WIDTH / _COLUMNS - _GAP
    base, bounds = top + 14 + _BAR_HEIGHT, parameter.bounds
    edges, _ = histogram(values, 30)
    edges = np.linspace(max(edges[0], bounds.low), min(edges[-1], bounds.high), len(edges))
    counts, _ = np.histogram(values, edges)
    heights = base - _BAR_HEIGHT * counts / max(counts.max(), 1)
    x = np.linspace(left, left + width, len(edges))
    canvas.fill(
        np.repeat(x, 2), [base, *np.repeat(heights, 2), base], color=tint(colour, 0.5), lw=0
    )
    canvas.plot(x[[0, -1]], [base, base], color=MUTED, lw=0.5)
    median = float(np.median(values))
    marks = [(median, INK)]
    marks += [(end, palette.VERMILION) for end in (bounds.low, bounds.high) if end in edges]
    for value, paint in marks:
        canvas.plot([np.interp(value, edges, x)] * 2, [base, base - _BAR_HEIGHT], c=paint, lw=0.9)
    scale, unit = units.converted(parameter.unit)
    title = f"{parameter.label} ({unit})" if unit else parameter.label
    write(canvas, left, top + 10, title, size=7.8)
    for place, value, side in ((x[0], edges[0], "left"), (x[-1], edges[-1], "right")):
        write(canvas, place, base + 8, number(value * scale), ha=side, color=MUTED, size=7.5)
    middle = f"median {number(median * scale)}"
    write(canvas, left + width / 2, base + 8, middle, ha="center", size=7.5)


def draw_correlation(
    canvas: Axes,
    corner: tuple[float, float],
    side: float,
    matrix: Floats,
    down: Sequence[str],
    across: Sequence[str],
) -> None:
    """A square `side` points wide, with labels to its left and below it."""
    (left, top), count = corner, len(matrix)
    cell = side / count
    edges = cell * np.arange(count + 1)
    style: dict[str, Any] = {
        "edgecolors": "white",
        "linewidth": min(0.6, cell / 15),
        "vmin": -1,
        "vmax": 1,
    }
    canvas.pcolormesh(left + edges, top + edges, matrix, cmap=_SHADES, **style)
    size = min(8.0, 0.95 * cell)
    for middle, name in zip(edges + cell / 2, down, strict=False):
        write(canvas, left - 3, top + middle + size / 3, name, ha="right", size=size)
    for middle, name in zip(edges + cell / 2, across, strict=False):
        small = min(size, 1.8 * cell / len(across[-1]))
        write(canvas, left + middle, top + side + 8, name, ha="center", size=small, color=MUTED)
    if cell >= _ROOM_FOR_A_NUMBER:
        for row, column in zip(*np.tril_indices(count, -1), strict=True):
            value = matrix[row, column]
            place = (left + (column + 0.5) * cell, top + (row + 0.5) * cell + 2.3)
            paint = "white" if abs(value) > 0.7 else INK
            write(canvas, *place, fixed(value, 2), ha="center", size=7, color=paint)


def correlation_row(parameters: Sequence[Parameter], matrix: Floats, heading: str = "") -> Row:
    side = min(22.0 * len(parameters), 300.0)
    strip = Strip(side + 14, ())
    numbers = [str(index + 1) for index in range(len(parameters))]
    names = [f"{each.label} ({n})" for each, n in zip(parameters, numbers, strict=True)]
    draw_correlation(strip.canvas(), ((WIDTH - side) / 2 + 45, 2), side, matrix, names, numbers)
    return strip.row(heading)
