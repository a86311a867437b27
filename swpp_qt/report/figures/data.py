"""The data, and how the posterior predicts them."""

from typing import Any

import numpy as np

from swpp_qt.curves.hv import converted
from swpp_qt.curves.hv_stations import station_table
from swpp_qt.report import palette
from swpp_qt.report.figures.curve_panel import (
    curve_axes,
    draw_observed,
    draw_points,
    draw_predicted,
    line_style,
    residual_axes,
    scale_of,
    value_title,
)
from swpp_qt.report.figures.panel import INK, MUTED
from swpp_qt.report.figures.plate import Key, Plate
from swpp_qt.report.figures.strip import Strip, label, logarithmic, tint
from swpp_qt.report.scene import Scene

_SPREADS_SHOWN = 2


def dispersion(scene: Scene) -> Plate:
    curves, units = scene.dispersion, scene.units
    strip = Strip(175, (1, 1))
    by_frequency, by_wavelength = strip.axes
    keys = []
    for index, curve in enumerate(curves):
        colour, on = palette.series_colour(index), curve.enabled
        value = curve.value * units.scale
        std = None if curve.std is None else curve.std[on] * units.scale
        for axes, x in ((by_frequency, curve.frequency), (by_wavelength, value / curve.frequency)):
            axes.plot(x[~on], value[~on], "x", color=palette.GREY, ms=3.2, mew=0.7)
            if curve.used:
                draw_points(axes, x[on], value[on], std, colour)
            else:
                axes.plot(x[on], value[on], "o", color=colour, mfc="none", ms=2.8, mew=0.6)
        name = curve.label if curve.used else f"{curve.label}, not inverted"
        keys.append(Key(name, colour, "dot" if curve.used else "ring"))
    if not all(curve.enabled.all() for curve in curves):
        keys.append(Key("Switched off", palette.GREY, "cross"))
    curve_axes(by_frequency, scene, curves)
    wavelength = np.concatenate([curve.wavelength for curve in curves]) * units.scale
    logarithmic(by_wavelength, "x", wavelength.min(), wavelength.max())
    label(by_wavelength, f"Wavelength ({units.length})", value_title(scene, curves))
    caption = "As read. Bars are one standard deviation, where the file gives it."
    return Plate([strip.row()], keys, caption)


def ratios(scene: Scene) -> Plate:
    curves = scene.ratios
    horizontal = next((curve.horizontal for curve in curves if curve.kind == "hv"), None)
    curves = [converted(c, horizontal) if horizontal and c.kind == "hv" else c for c in curves]
    strip = Strip(135)
    (axes,) = strip.axes
    keys, inverted = [], sum(curve.used for curve in curves)
    for index, curve in enumerate(curves):
        style, key = line_style(index, curve.label + ("" if curve.used else ", not inverted"))
        keys.append(key)
        frequency, value = curve.frequency, curve.value
        if curve.std is not None and curve.used and inverted <= _SPREADS_SHOWN:
            factor = np.exp(curve.std / value)
            shade: dict[str, Any] = {"color": key.colour, "alpha": 0.15}
            axes.fill_between(frequency, value / factor, value * factor, lw=0, **shade)
        if not curve.enabled.all():
            axes.plot(frequency, value, color=tint(palette.GREY, 0.6), lw=0.6)
        shown = np.where(curve.enabled, value, np.nan)
        axes.plot(frequency, shown, lw=1.5 if curve.used else 0.8, **style)
        for peak in station_table([curve]):
            if peak.f0 and peak.height:
                axes.plot(peak.f0, peak.height, "o", color=key.colour, mfc="white", ms=4, zorder=4)
    if not all(curve.enabled.all() for curve in curves):
        keys.append(Key("Switched off", tint(palette.GREY, 0.6)))
    curve_axes(axes, scene, curves)
    if horizontal:
        # Switched-off points can climb far above the peak.
        axes.set_ylim(top=1.25 * max(c.value[c.enabled].max(initial=1.0) for c in curves))
    caption = "Shading is one standard deviation, where the file gives it."
    if horizontal:
        keys.append(Key("Peak", INK, "ring"))
        caption += f" H/V is shown with the {horizontal.replace('-', ' ')} of the horizontals."
    return Plate([strip.row()], keys, caption)


def fit(scene: Scene) -> Plate:
    posterior, competition = scene.posterior, scene.result.competition
    best = posterior.best
    band, faint = tint(palette.SKY, 0.45), tint(palette.GREY, 0.6)
    keys = [
        Key("Likeliest model", INK),
        Key("Central 95 % of the posterior's predictions", band, "area"),
    ]
    rows = []
    for observation, fitted, (low, _, high) in zip(
        competition.observations, best.curves, posterior.predicted, strict=True
    ):
        curve, measured = observation.curve, observation.measured
        strip, scale = Strip(150, (3, 2)), scale_of(scene, curve)
        axes, residuals = strip.axes
        if observation.theory == "peak":
            axes.axvspan(low[0], high[0], color=band, lw=0)
        else:
            axes.fill_between(curve.frequency, low * scale, high * scale, color=band, lw=0)
            if len(measured.value) != len(curve.value):
                draw_points(axes, measured.frequency, measured.value * scale, None, faint)
                keys.append(Key("Before resampling", faint, "dot"))
        draw_observed(axes, scene, observation, fitted.std, palette.BLUE)
        draw_predicted(axes, scene, observation, fitted.predicted)
        curve_axes(axes, scene, [measured])

        residuals.axhspan(-2, 2, color=MUTED, alpha=0.08, lw=0)
        draw_points(residuals, curve.frequency, fitted.whitened, None, palette.BLUE)
        extent = max(2.5, np.abs(fitted.whitened).max())
        residual_axes(residuals, [measured], "Standardised residual", extent)
        rows.append(strip.row(curve.label))
    keys.insert(0, Key("Fitted points", palette.BLUE, "dot"))
    caption = (
        f"The likeliest model of “{posterior.lead.run.name}” tests the error model, and is not for "
        "design. Bars are one standard deviation. Residuals have their level and correlation taken "
        "out, so about 95 % of them should lie in the shaded strip, with no pattern."
    )
    return Plate(rows, list(dict.fromkeys(keys)), caption)
