"""Vs, its uncertainty, the depth to rock and Vs30 along the line."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from swpp_qt.numpy_types import Floats
from swpp_qt.report import palette
from swpp_qt.report.figures.panel import INK
from swpp_qt.report.figures.plate import Key, Plate, Row
from swpp_qt.report.figures.strip import Strip, label
from swpp_qt.report.site.figures import draw_vs30
from swpp_qt.report.site.wording import section_notes
from swpp_qt.report.units import Units
from swpp_qt.site.result import SiteResult
from swpp_qt.site.section import UNCERTAINTY_LEVELS, Section

_WIDTHS = (424, 58)


def section(result: SiteResult, units: Units) -> Plate | None:
    found = result.section
    if found is None:
        return None
    rows, keys = [], [Key("Sounding", INK, "dot")]
    if np.isfinite(found.median).any():
        ends = np.nanpercentile(found.median, [0, 99]) * units.scale
        levels = np.asarray(MaxNLocator(14, steps=[1, 2, 2.5, 5, 10]).tick_values(*ends))
        velocity = _coloured(found, units, found.median * units.scale, levels, "viridis", 165)
        label(velocity.axes[1], "", f"Vs ({units.speed})")
        keys += _draw_rock(velocity.axes[0], result, found, units)
        doubt = _coloured(found, units, found.uncertainty, UNCERTAINTY_LEVELS, "OrRd", 125)
        label(doubt.axes[1], "", "± %")
        rows += [velocity.row("Median Vs"), doubt.row("Half the width of its 95 % band")]
    along, more = _vs30_row(result, found, units)
    caption = f"{section_notes(result, found, units)} Ground that is not resolved is left blank."
    return Plate([*rows, along], [*keys, *more], caption)


def _coloured(
    found: Section, units: Units, values: Floats, levels: Floats, colours: str, height: float
) -> Strip:
    strip = Strip(height, _WIDTHS)
    axes, bar = strip.axes
    depth = np.concatenate([[0], found.depth[1:-1], [found.bottom]])
    x, down = np.meshgrid(found.distance, depth)
    y = found.level(x, down) * units.scale
    shades = colormaps[colours](np.linspace(0.05, 1, len(levels) - 1))
    inside = np.clip(values, levels[0], levels[-1] - 1e-6)
    axes.contourf(x * units.scale, y, inside, levels, colors=shades)
    top = found.level(found.stations, np.zeros(1)) * units.scale
    axes.plot(found.stations * units.scale, top, "o", color=INK, ms=2.6, mew=0, clip_on=False)
    is_level = found.surface is None
    axes.set(xlim=_span(found, units), ylim=(y.max(), 0) if is_level else (y.min(), y.max()))
    label(axes, "", f"{'Depth' if is_level else 'Elevation'} ({units.length})")
    bar.contourf([0, 1], levels, np.column_stack([levels, levels]), levels, colors=shades)
    bar.set_xticks([])
    return strip


def _draw_rock(axes: Axes, result: SiteResult, found: Section, units: Units) -> list[Key]:
    low, median, high = found.rock.T
    if np.isnan(low).all():
        return []
    x, colour = found.stations, palette.VERMILION
    axes.plot(x * units.scale, found.level(x, median) * units.scale, ".-", color=colour, lw=1.3)
    ends = found.level(np.tile(x, (2, 1)), np.array([low, high])) * units.scale
    axes.plot(np.tile(x, (2, 1)) * units.scale, ends, color=colour, lw=0.7)
    axes.plot(x * units.scale, ends[0], color=colour, lw=0.9, ls=":")
    rock = units.rough_velocity(result.site.settings.codes.rock_velocity)
    return [
        Key(f"Rock of {rock}: its median depth, where resolved", colour),
        Key("The top of its 95 % interval", colour, "dotted"),
    ]


def _vs30_row(result: SiteResult, found: Section, units: Units) -> tuple[Row, list[Key]]:
    strip = Strip(105, _WIDTHS)
    axes, spare = strip.axes
    spare.remove()
    places = dict(zip(found.members.tolist(), found.stations * units.scale, strict=True))
    keys = draw_vs30(axes, result, units, places)
    axes.set_xlim(_span(found, units))
    label(axes, f"Distance along the line ({units.length})", f"Vs30 ({units.speed})")
    return strip.row("Vs30, with its 95 % interval"), keys


def _span(found: Section, units: Units) -> tuple[float, float]:
    first, last = found.stations[[0, -1]] * units.scale
    return first - 0.015 * (last - first), last + 0.015 * (last - first)
