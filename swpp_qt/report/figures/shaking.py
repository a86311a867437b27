"""Amplification and design spectra."""

import numpy as np
from matplotlib.axes import Axes

from swpp_qt.assessment.shaking.transfer import TransferFunction
from swpp_qt.report import palette
from swpp_qt.report.figures.curve_panel import FREQUENCY, line_style
from swpp_qt.report.figures.panel import INK, MUTED
from swpp_qt.report.figures.plate import Key, Plate
from swpp_qt.report.figures.site import histogram
from swpp_qt.report.figures.strip import Strip, label, logarithmic, tint
from swpp_qt.report.scene import Scene
from swpp_qt.report.wording import FACTORS

_SHORTEST_PERIOD = 0.03


def amplification(scene: Scene) -> Plate:
    models = list(scene.result.assessment.amplification.values())
    strip = Strip(115, [1] * len(FACTORS))
    for axes, (name, title) in zip(strip.axes, FACTORS.items(), strict=True):
        for index, model in enumerate(models):
            edges, share = histogram(getattr(model, name), 30)
            colour = palette.series_colour(index)
            axes.stairs(share / share.max(), edges, fill=True, color=colour, alpha=0.5)
        axes.set_yticks([])
        label(axes, f"{title} factor", "")
    keys = [Key(m.title, tint(palette.series_colour(i), 0.5), "area") for i, m in enumerate(models)]
    return Plate([strip.row()], keys, "The linear factor of every sampled Vs30, as histograms.")


def transfer(scene: Scene) -> Plate:
    function = scene.result.assessment.transfer_function
    strip = Strip(160)
    (axes,) = strip.axes
    keys = [Key("Median", INK)]
    for name, band, strength in (("95 %", function.band95, 0.22), ("66 %", function.band66, 0.52)):
        axes.fill_between(function.frequency, *band, color=tint(palette.BLUE, strength), lw=0)
        keys.insert(1, Key(f"Central {name}", tint(palette.BLUE, strength), "area"))
    axes.plot(function.frequency, function.median, color=INK, lw=1.2)
    transfer_axes(axes, function)
    lowest, highest = axes.get_xlim()
    if function.resolved_above > function.frequency[0]:
        axes.axvspan(lowest, min(function.resolved_above, highest), color=MUTED, alpha=0.17, lw=0)
        keys.append(Key("Depends on ground below the resolved depth", tint(MUTED, 0.17), "area"))
    caption = "The linear response of the sampled profiles to vertically travelling SH waves."
    return Plate([strip.row()], keys, caption)


def transfer_axes(axes: Axes, function: TransferFunction, title: str = "") -> None:
    logarithmic(axes, "x", function.frequency[0], function.frequency[-1])
    axes.set_ylim(bottom=0)
    label(axes, FREQUENCY, "Amplification", title)


def spectra(scene: Scene) -> Plate:
    designs = scene.result.assessment.design_spectra.values()
    drawn = {d.title: [each for each in d.spectra if not each.study_required] for d in designs}
    drawn = {title: found for title, found in drawn.items() if found}
    classes = sorted({each.title for found in drawn.values() for each in found})
    styles = {name: line_style(index, name) for index, name in enumerate(classes)}
    highest = max(each.acceleration.max() for found in drawn.values() for each in found)
    counts = np.array_split(np.ones(len(drawn)), -(-len(drawn) // 3))
    strips = [Strip(165, each.tolist(), above=14) for each in counts]
    panels = [axes for strip in strips for axes in strip.axes]
    for axes, (title, found) in zip(panels, drawn.items(), strict=True):
        for each in found:
            on = each.period >= _SHORTEST_PERIOD
            axes.plot(each.period[on], each.acceleration[on], lw=1.3, **styles[each.title][0])
        logarithmic(axes, "x", _SHORTEST_PERIOD, np.max([10.0, *(e.period[-1] for e in found)]))
        axes.set_ylim(0, 1.08 * highest)
        label(axes, "Period (s)", "Spectral acceleration (g)", title)
    caption = (
        "For each class with a probability of 1 % or more, unless it needs a site-specific study. "
        "The notes in the report are conditions of their use."
    )
    return Plate([strip.row() for strip in strips], [key for _, key in styles.values()], caption)
