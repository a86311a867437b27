"""Measured curves, and predictions of them, in a panel."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from swpp_qt.curves.curve import Curve
from swpp_qt.inference.observations import Observation
from swpp_qt.numpy_types import Floats
from swpp_qt.report.figures.panel import INK, MUTED
from swpp_qt.report.figures.plate import Key, Mark
from swpp_qt.report.figures.strip import label, logarithmic, tint
from swpp_qt.report.palette import series_colour
from swpp_qt.report.scene import Scene

FREQUENCY = "Frequency (Hz)"
_COLOURS = 6
_MOST_BARS = 150
_DASHES: tuple[tuple[Mark, str], ...] = (("line", "-"), ("dashed", "--"), ("dotted", ":"))


def line_style(index: int, name: str) -> tuple[dict[str, Any], Key]:
    """Dashes tell lines apart once the colours have run out."""
    mark, dash = _DASHES[index // _COLOURS % len(_DASHES)]
    return {"color": series_colour(index), "ls": dash}, Key(name, series_colour(index), mark)


def scale_of(scene: Scene, curve: Curve) -> float:
    return scene.units.scale if curve.is_dispersion else 1.0


def draw_points(axes: Axes, x: Floats, y: Floats, std: Floats | None, colour: str) -> None:
    crowded = len(x) > _MOST_BARS
    if std is not None:
        some = slice(None, None, len(x) // _MOST_BARS + 1)
        # One broken line is much quicker to draw than a line for each bar.
        ends = np.column_stack([y - std, y + std, np.full(len(x), np.nan)])[some]
        axes.plot(np.repeat(x[some], 3), ends.ravel(), color=tint(colour, 0.6), lw=0.6)
    axes.plot(x, y, "o", color=colour, ms=1.3 if crowded else 2.8, mew=0)


def curve_axes(axes: Axes, scene: Scene, curves: Sequence[Curve]) -> None:
    """For curves that are all velocities or all ratios. Call it after drawing them."""
    frequency = np.concatenate([curve.frequency for curve in curves])
    logarithmic(axes, "x", frequency.min(), frequency.max())
    label(axes, FREQUENCY, value_title(scene, curves))
    if any(curve.kind == "ellipticity" for curve in curves):
        values = np.concatenate([curve.value for curve in curves])
        logarithmic(axes, "y", values.min() / 1.3, values.max() * 1.3)
    elif not curves[0].is_dispersion:
        axes.set_ylim(bottom=0)


def value_title(scene: Scene, curves: Sequence[Curve]) -> str:
    if curves[0].is_dispersion:
        types = {curve.velocity_type for curve in curves}
        name = f"{types.pop().title()} velocity" if len(types) == 1 else "Velocity"
        return f"{name} ({scene.units.speed})"
    return "Ellipticity" if all(curve.kind == "ellipticity" for curve in curves) else "H/V"


def draw_observed(
    axes: Axes, scene: Scene, observation: Observation, std: Floats, colour: str
) -> None:
    curve, scale = observation.curve, scale_of(scene, observation.curve)
    if observation.theory == "peak":
        measured, f0 = observation.measured, curve.value[0]
        axes.plot(measured.frequency, measured.value, color=tint(MUTED, 0.5), lw=0.8)
        height = np.interp(curve.value, measured.frequency, measured.value)
        axes.plot([f0 - std[0], f0 + std[0]], np.repeat(height, 2), color=colour, lw=0.8)
        draw_points(axes, curve.value, height, None, colour)
    else:
        draw_points(axes, curve.frequency, curve.value * scale, std * scale, colour)


def draw_predicted(
    axes: Axes, scene: Scene, observation: Observation, predicted: Floats, colour: str = INK
) -> None:
    curve = observation.curve
    if observation.theory == "peak":
        axes.axvline(predicted[0], color=colour, lw=1)
    else:
        lone = "_" if len(predicted) == 1 else ""
        values = predicted * scale_of(scene, curve)
        axes.plot(curve.frequency, values, color=colour, lw=1, marker=lone, zorder=3)


def residual_axes(axes: Axes, curves: Sequence[Curve], title: str, extent: float) -> None:
    frequency = np.concatenate([curve.frequency for curve in curves])
    axes.axhline(0, color=MUTED, lw=0.6)
    logarithmic(axes, "x", frequency.min(), frequency.max())
    axes.set_ylim(-1.15 * extent, 1.15 * extent)
    label(axes, FREQUENCY, title)
