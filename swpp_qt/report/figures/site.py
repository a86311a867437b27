"""The profile and Vs30."""

import numpy as np
from matplotlib.axes import Axes

from swpp_qt.numpy_types import Floats
from swpp_qt.report import palette
from swpp_qt.report.figures.depth_panel import (
    depth_axes,
    draw_bands,
    draw_model,
    mark_resolved_depth,
)
from swpp_qt.report.figures.panel import FONT, INK, MUTED
from swpp_qt.report.figures.plate import Key, Plate, Row
from swpp_qt.report.figures.strip import Strip, label, tint, write
from swpp_qt.report.scene import Scene

_BINS = 50
_NEAR_A_LIMIT = 1.3


def profile(scene: Scene) -> Plate:
    (tall, keys), (low, _) = _profile_row(scene, 265), _profile_row(scene, 190)
    caption = (
        "The lines are the design profiles. The bands hold 66 % and 95 % of all profiles that fit "
        "the data. Below the resolved depth they reflect what was assumed more than the data."
    )
    return Plate([tall], keys, caption, compact=[low])


def _profile_row(scene: Scene, height: float) -> tuple[Row, list[Key]]:
    posterior, units = scene.posterior, scene.units
    views = [("", posterior.bands)]
    if posterior.bottom > 1.5 * posterior.shallow_bands.bottom:
        views = [("Near the surface", posterior.shallow_bands), ("Full depth", posterior.bands)]
    strip = Strip(height, [1] * len(views), above=14 if len(views) > 1 else 6)
    for axes, (title, bands) in zip(strip.axes, views, strict=True):
        keys = draw_bands(axes, scene, bands, with_mean=False)
        best, *cases = scene.result.design
        for case, dashes in zip(cases, ("--", "-"), strict=True):
            vs, depth = np.multiply(case.model.staircase(bands.bottom), units.scale)
            axes.plot(vs, depth, color=MUTED, lw=0.7, ls=dashes, zorder=3)
        draw_model(axes, scene, best.model, bands.bottom, INK)
        keys = [
            Key(best.title, INK),
            Key(cases[0].title, MUTED, "dashed"),
            Key(cases[1].title, MUTED),
            *keys,
        ]
        shown = scene.result.assessment.classification
        base = shown.depth_range[1]
        axes.axhline(base * units.scale, color=MUTED, lw=0.8, ls=":")
        keys.append(
            Key(
                f"{'Deepest base' if shown.cover else 'Base'} of the average, {units.depth(base)}",
                MUTED,
                "dotted",
            )
        )
        keys += mark_resolved_depth(axes, scene, bands.bottom)
        keys += depth_axes(axes, scene, bands.bottom, bands.fastest, title)
    return strip.row(), keys


def vs30(scene: Scene) -> Plate:
    units, summary = scene.units, scene.result.vs30
    shown = scene.result.assessment.classification
    samples = scene.posterior.vs30_samples * units.scale
    strip = Strip(150, above=14)
    (axes,) = strip.axes
    edges, share = histogram(samples)
    middle = (edges[1:] + edges[:-1]) / 2 / units.scale
    keys = [Key(f"Median, {units.velocity(summary.median)}", INK)]
    axes.stairs(share, edges, fill=True, color=tint(palette.GREY, 0.5))
    for name, (low, high), strength in (("95", summary.hpd95, 0.3), ("66", summary.hpd66, 0.65)):
        colour = tint(palette.BLUE, strength)
        axes.stairs(share * ((middle >= low) & (middle <= high)), edges, fill=True, color=colour)
        keys.insert(1, Key(f"{name} %: {units.velocities(low, high)}", colour, "area"))
    axes.axvline(summary.median * units.scale, color=INK, lw=1.1)
    limits = {name: np.multiply(ends, units.scale) for name, ends in shown.limits.items()}
    if _mark_classes(axes, limits, edges[0], edges[-1], shown.term):
        keys.append(Key(f"Limits of {shown.title}", palette.VERMILION, "dashed"))
    label(axes, f"Vs30 ({units.speed})", "Share of profiles (%)")
    caption = "Vs30 of every sampled profile, with its highest-density intervals."
    if shown.cover:
        caption += f" {shown.title} goes by the depth to bedrock and the average above it instead."
    elif not shown.uses_vs30:
        top, base = map(units.depth, shown.depth_range)
        caption += f" {shown.title} averages from {top} to {base}, so its limits are a guide here."
    if shown.changed_by_rule or shown.declared:
        caption += " The class here does not follow from velocity alone: see the table."
    return Plate([strip.row()], keys, caption)


def histogram(samples: Floats, bins: int = _BINS) -> tuple[Floats, Floats]:
    """Edges, and the percentage in each bin. The far tails are left off, not piled at the ends."""
    low, high = np.quantile(samples, [0.001, 0.999])
    spare = max(0.02 * (high - low), 1e-3 * abs(high), 1e-9)
    counts, edges = np.histogram(samples, bins, (low - spare, high + spare))
    return edges, 100 * counts / len(samples)


def _mark_classes(
    axes: Axes, limits: dict[str, Floats], low: float, high: float, term: str
) -> bool:
    """Widens the axis to take in limits close by. Returns whether any is in view."""
    edges = [ends[0] for ends in limits.values() if ends[0] > 0]
    near = [edge for edge in edges if low / _NEAR_A_LIMIT < edge < high * _NEAR_A_LIMIT]
    low, high = min([low, *near]), max([high, *near])
    low, high = max(low - 0.1 * (high - low), 0.0), high + 0.1 * (high - low)
    axes.set_xlim(low, high)
    seen = [edge for edge in edges if low < edge < high]
    for edge in seen:
        axes.axvline(edge, color=palette.VERMILION, lw=0.9, ls=(0, (4, 2)))
    for name, ends in limits.items():
        left, right = np.clip(ends, low, high)
        room = (right - left) / (high - low)
        if room > 0.03:
            text = f"{term.capitalize()} {name}" if room > 0.16 else name
            place = axes.get_xaxis_transform()
            style = {"ha": "center", "weight": "bold", "size": FONT, "transform": place}
            write(axes, (left + right) / 2, 1.035, text, **style)
    return bool(seen)
