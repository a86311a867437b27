"""The soundings side by side. They go by their numbers in the table."""

import numpy as np
from matplotlib.axes import Axes

from swpp_qt.numpy_types import Floats
from swpp_qt.report import palette
from swpp_qt.report.figures.panel import INK
from swpp_qt.report.figures.plate import Key, Plate
from swpp_qt.report.figures.strip import Strip, label, tint, write
from swpp_qt.report.site.wording import class_colours, colours_by_class
from swpp_qt.report.units import Units
from swpp_qt.site.result import SiteResult
from swpp_qt.study.bands import round_up

_MOST_NAMED, _MOST_NUMBERED = 6, 25


def class_keys(result: SiteResult) -> list[Key]:
    term = result.under().code.term.capitalize()
    return [Key(f"{term} {name}", colour, "dot") for name, colour in class_colours(result).items()]


def draw_vs30(axes: Axes, result: SiteResult, units: Units, places: dict[int, float]) -> list[Key]:
    """`places` gives the abscissa of each finding that is drawn."""
    colours, code = colours_by_class(result), result.under().code
    ends = np.array([result.findings[at].digest.vs30.hpd95 for at in places]) * units.scale
    for (at, x), interval in zip(places.items(), ends, strict=True):
        axes.plot([x, x], interval, color=tint(colours[at], 0.6), lw=1.3)
        axes.plot(x, result.medians[at] * units.scale, "o", color=colours[at], ms=3.6, mew=0)
    low, high = 0.9 * ends.min(), 1.06 * ends.max()
    axes.set_ylim(low, high)
    limits = [v for floor, _ in code.limits.values() if low < (v := floor * units.scale) < high]
    for limit in limits:
        axes.axhline(limit, color=INK, lw=0.7, ls=(0, (4, 2)))
    return class_keys(result) + [Key(f"Limits of {code.label}", INK, "dashed")] * bool(limits)


def vs30(result: SiteResult, units: Units) -> Plate:
    rows, count = [], len(result.names)
    for height in (170, 130):
        strip = Strip(height)
        (axes,) = strip.axes
        places = {at: each.index + 1.0 for at, each in enumerate(result.findings)}
        keys = draw_vs30(axes, result, units, places)
        axes.set_xlim(0.4, count + 0.6)
        every = 1 if count <= _MOST_NUMBERED else int(round_up(count / 12) // 5 * 5 or 5)
        axes.set_xticks(range(every, count + 1, every))
        label(axes, "Sounding, by its number in Table 1", f"Vs30 ({units.speed})")
        rows.append(strip.row())
    return Plate(rows[:1], keys, "Medians, with their 95 % intervals.", compact=rows[1:])


def profiles(result: SiteResult, units: Units) -> Plate:
    findings, strip = result.findings, Strip(210, (1, 1), above=14)
    is_few = len(findings) <= _MOST_NAMED
    colours, keys = colours_by_class(result), class_keys(result)
    if is_few:
        colours = [palette.series_colour(at) for at in range(len(findings))]
        keys = [Key(each.name, colour) for each, colour in zip(findings, colours, strict=True)]
    resolved = [
        f.digest.profile[f.digest.profile[:, 0] <= f.digest.resolved_depth] for f in findings
    ]
    deepest = round_up(max(*(each.digest.resolved_depth for each in findings), 1.0))
    views = ("Near the surface", min(deepest / 2, 30.0)), ("As far as resolved", deepest)
    for axes, (title, bottom) in zip(strip.axes, views, strict=True):
        fastest = 100.0
        for table, colour in zip(resolved, colours, strict=True):
            depth, median, low, high = table.T * units.scale
            axes.plot(median, depth, color=colour, lw=1.2 if is_few else 0.7)
            if is_few:
                axes.fill_betweenx(depth, low, high, color=colour, alpha=0.13, lw=0)
            fastest = max(fastest, table[table[:, 0] <= bottom, 1].max(initial=0.0))
        axes.set(xlim=(0, round_up(1.2 * fastest) * units.scale), ylim=(bottom * units.scale, 0))
        label(axes, f"Vs ({units.speed})", f"Depth ({units.length})", title)
    bands = " with its 95 % band," * is_few
    caption = f"The median at each depth,{bands} down to each sounding's resolved depth."
    return Plate([strip.row()], keys, caption)


def plan(result: SiteResult, units: Units) -> Plate | None:
    places = result.places
    is_placed = np.isfinite(places).all(axis=1)
    if is_placed.sum() < 2:
        return None
    lowest, size = places[is_placed].min(axis=0), np.ptp(places[is_placed], axis=0)
    # Map coordinates are too long for ticks.
    origin = np.where(np.abs(lowest) > 1e4, np.floor(lowest / 100) * 100, 0.0)
    shown: Floats = (places - origin) * units.scale
    strip = Strip(float(np.clip(60 + 400 * size[1] / max(size[0], 1e-9), 85, 210)))
    (axes,) = strip.axes
    box = np.array(axes.bbox.size)
    half = 0.5 * box * max(*(size * units.scale / (box - 30)), 1e-3)
    centre = (lowest + size / 2 - origin) * units.scale
    axes.set(xlim=centre[0] + half[0] * np.array([-1, 1]), ylim=centre[1] + [-half[1], half[1]])
    colours = dict(
        zip((each.index for each in result.findings), colours_by_class(result), strict=True)
    )
    every = -(-int(is_placed.sum()) // _MOST_NUMBERED)
    for count, index in enumerate(np.flatnonzero(is_placed).tolist()):
        x, y = shown[index]
        mark = "o" if index in colours else "x"
        axes.plot(x, y, mark, color=colours.get(index, palette.GREY), ms=4.5)
        if count % every == 0:
            write(axes, x, y + 10 * half[1] / box[1], str(index + 1), ha="center", size=7)
    label(axes, f"x ({units.length})", f"y ({units.length})")
    keys = class_keys(result)
    if set(np.flatnonzero(is_placed).tolist()) - set(colours):
        keys.append(Key("No result", palette.GREY, "cross"))
    caption = "Numbers are those of Table 1."
    if origin.any():
        caption += f" The origin is at x {origin[0]:.0f} m, y {origin[1]:.0f} m."
    elif any(each.position.latitude is not None for each in result.site.soundings):
        caption += " North is up."
    return Plate([strip.row()], keys, caption)
