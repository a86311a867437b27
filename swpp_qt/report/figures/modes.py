"""Picks among the modes, and on the images that they came from."""

import numpy as np
from matplotlib.axes import Axes

from swpp_qt.curves.array_picks import DispersionImage, Pick
from swpp_qt.curves.array_records import Wave
from swpp_qt.report import palette
from swpp_qt.report.figures.curve_panel import FREQUENCY, draw_points
from swpp_qt.report.figures.panel import INK
from swpp_qt.report.figures.plate import Key, Plate
from swpp_qt.report.figures.strip import Strip, label, logarithmic, tint
from swpp_qt.report.scene import Scene
from swpp_qt.study.images import ModeLines, present_picks
from swpp_qt.study.modes import STRAY, agreeing_model, modal_lines, mode_name

_LEVELS = (0.3, 0.5, 0.7, 0.85, 1.01)
_MOST_ROWS = 160
_IMAGES_A_ROW = 3


def pick_modes(scene: Scene) -> Plate:
    found = [each for each in scene.posterior.pick_modes if each]
    scale, rows, seen = scene.units.scale, [], set()
    for wave in dict.fromkeys(each.observation.curve.kind for each in found):
        own = [each for each in found if each.observation.curve.kind == wave]
        curves = [each.observation.curve for each in own]
        across = np.concatenate([curve.frequency for curve in curves])
        up = np.concatenate([curve.value for curve in curves]) * scale
        strip = Strip(190, (3, 2))
        axes, odds = strip.axes
        frequency = np.geomspace(across.min() / 1.2, across.max() * 1.2, 120)
        highest = max(int(each.likeliest.max()) for each in own)
        for mode, line in enumerate(modal_lines(agreeing_model(found), frequency, wave, highest)):
            axes.plot(frequency, line * scale, color=tint(palette.mode_colour(mode), 0.6), lw=0.9)
        for each, curve in zip(own, curves, strict=True):
            for mode in np.unique(each.likeliest).tolist():
                on, colour = each.likeliest == mode, palette.mode_colour(mode)
                std = None if curve.std is None else curve.std[on] * scale
                draw_points(axes, curve.frequency[on], curve.value[on] * scale, std, colour)
                draw_points(odds, curve.frequency[on], 100 * each.certainty[on], None, colour)
                seen.add(mode)
        for panel in (axes, odds):
            logarithmic(panel, "x", frequency[0], frequency[-1])
        logarithmic(axes, "y", up.min() / 1.2, up.max() * 1.4)
        odds.set_ylim(0, 104)
        label(axes, FREQUENCY, f"{wave.title()} phase velocity ({scene.units.speed})")
        label(odds, FREQUENCY, "Probability of that mode (%)")
        rows.append(strip.row())
    keys = [
        Key(mode_name(mode), palette.mode_colour(mode), "dot")
        for mode in sorted(seen, key=lambda mode: (mode == STRAY, mode))
    ]
    caption = (
        "The mode of these picks was left free, and each has the colour of its likeliest one. The "
        "lines are the modes of one sampled profile that reads them so. A pick may lie between "
        "two modes that the survey could not part."
    )
    return Plate(rows, keys, caption)


def images(scene: Scene) -> Plate:
    shown = [
        (
            source.name.removesuffix(".csv"),
            image,
            [p for p in every if p.image == index],
            source.picking.wave,
        )
        for source in scene.inputs.sources
        if source.picking and (every := present_picks(source, scene.inputs))
        for index, image in enumerate(source.picking.images)
    ]
    rows, across = [], min(len(shown), _IMAGES_A_ROW)
    for start in range(0, len(shown), across):
        strip, part = Strip(150, (1,) * across), shown[start : start + across]
        for axes, (_, image, picks, wave) in zip(strip.axes, part, strict=False):
            _draw_image(axes, scene, image, picks, wave)
        for axes in strip.axes[len(part) :]:
            axes.remove()
        names = [
            f"{name}, {image.name}" if image.name.startswith("Aperture") else name
            for name, image, *_ in part
        ]
        rows.append(strip.row(f"From the left: {'; '.join(names)}" if names[1:] else names[0]))
    keys = [
        Key("Pick", palette.VERMILION, "dot"),
        Key("Switched off", palette.GREY, "cross"),
        Key("Limits of the array", palette.GREY, "dashed"),
        *([Key("Median of each mode in the posterior", INK)] if scene.has_result else []),
    ]
    return Plate(rows, keys, "The darker the shade, the more of the wavefield has that velocity.")


def _draw_image(
    axes: Axes, scene: Scene, image: DispersionImage, picks: list[Pick], wave: Wave
) -> None:
    scale, frequency = scene.units.scale, image.frequency
    some = slice(None, None, len(image.velocity) // _MOST_ROWS + 1)
    shades = [tint(palette.BLUE, strength) for strength in (0.12, 0.28, 0.48, 0.7)]
    axes.contourf(
        frequency, image.velocity[some] * scale, image.power[some], _LEVELS, colors=shades
    )
    for wavelength in (image.shortest, image.longest):
        axes.plot(frequency, wavelength * frequency * scale, color=palette.GREY, lw=0.7, ls="--")
    if scene.has_result:
        lines = ModeLines.over(image, scene.posterior.profiles, wave)
        axes.plot(lines.frequency, lines.velocity[:, 1].T * scale, color=INK, lw=0.6)
    at = np.reshape([(p.frequency, p.velocity * scale, p.enabled) for p in picks], (-1, 3))
    on = at[:, 2] > 0
    axes.plot(at[~on, 0], at[~on, 1], "x", color=palette.GREY, ms=3.2, mew=0.7)
    draw_points(axes, at[on, 0], at[on, 1], None, palette.VERMILION)
    low, high = image.velocity[[0, -1]] * scale
    left, right = frequency[[0, -1]]
    if on.any():
        low, high = max(low, at[on, 1].min() / 2), min(high, at[on, 1].max() * 3)
        left, right = max(left, at[on, 0].min() / 2), min(right, at[on, 0].max() * 2)
    logarithmic(axes, "x", left, right)
    logarithmic(axes, "y", low, high)
    label(axes, FREQUENCY, f"Phase velocity ({scene.units.speed})")
