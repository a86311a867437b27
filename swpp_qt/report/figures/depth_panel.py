"""What every plot of Vs against depth has in common."""

import textwrap

import numpy as np
from matplotlib.axes import Axes

from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.vs_log import VsLog
from swpp_qt.report import palette
from swpp_qt.report.figures.panel import INK, MUTED
from swpp_qt.report.figures.plate import Key
from swpp_qt.report.figures.strip import label, tint
from swpp_qt.report.scene import Scene
from swpp_qt.study.bands import Bands

_OVERLAY_COLOURS = (palette.VERMILION, palette.PURPLE, palette.ORANGE)
_THINNEST_NAMED = 0.028
_DENSITY_LEVELS = (0.02, 0.08, 0.16, 0.28, 0.42, 0.56, 0.7, 0.85, 1.01)


def depth_axes(
    axes: Axes, scene: Scene, bottom: float, fastest: float, title: str = ""
) -> list[Key]:
    """Limits, labels and the user's overlays, with the legend of those."""
    units, keys = scene.units, []
    for index, log in enumerate(scene.study.overlays):
        turn, place = divmod(index, len(_OVERLAY_COLOURS))
        colour, dashed = _OVERLAY_COLOURS[place], turn % 2 == 1
        if log.strata:
            _draw_strata(axes, log, bottom, units.scale, colour)
            keys.append(Key(f"Soils in {log.name}", tint(colour, 0.35), "area"))
        if not len(log.vs):
            continue
        vs, depth = log.vs * units.scale, log.depth * units.scale
        axes.plot(vs, depth, color=colour, lw=1.1, ls="--" if dashed else "-", zorder=4)
        own = f", Vs30 {units.velocity(log.vs30)}" if log.vs30 else ""
        keys.append(Key(log.name + own, colour, "dashed" if dashed else "line"))
        fastest = max(fastest, 1.05 * log.vs[log.depth <= bottom].max(initial=0.0))
    axes.set(xlim=(0, fastest * units.scale), ylim=(bottom * units.scale, 0))
    label(axes, f"Vs ({units.speed})", f"Depth ({units.length})", title)
    return keys


def _draw_strata(axes: Axes, log: VsLog, bottom: float, scale: float, colour: str) -> None:
    """A column at the right edge. A stratum that is too thin for its name goes without."""
    for index, stratum in enumerate(each for each in log.strata if each.top < bottom):
        top, base = stratum.top * scale, min(stratum.base, bottom) * scale
        axes.axhspan(top, base, 0.975, 1, color=tint(colour, 0.35 + 0.35 * (index % 2)), lw=0)
        axes.axhline(top, color=colour, lw=0.4, alpha=0.6)
        if base - top > _THINNEST_NAMED * bottom * scale:
            axes.text(
                *(
                    0.965,
                    (top + base) / 2,
                    textwrap.shorten(stratum.description, 28, placeholder="…"),
                ),
                transform=axes.get_yaxis_transform(),
                ha="right",
                va="center",
                size=6,
                color=colour,
                parse_math=False,
            )


def draw_model(axes: Axes, scene: Scene, model: LayeredModel, bottom: float, colour: str) -> None:
    vs, depth = model.staircase(bottom)
    axes.plot(vs * scene.units.scale, depth * scene.units.scale, color=colour, lw=1.3, zorder=3)


def draw_bands(
    axes: Axes, scene: Scene, bands: Bands, colour: str = palette.BLUE, with_mean: bool = True
) -> list[Key]:
    scale = scene.units.scale
    depth = np.concatenate([[0], bands.depth[1:-1], [bands.bottom]]) * scale
    keys = [Key("Mean", INK)]
    for name, band, strength in (("95 %", bands.hpd95, 0.22), ("66 %", bands.hpd66, 0.52)):
        low, high = band * scale
        axes.fill_betweenx(depth, low, high, color=tint(colour, strength), lw=0)
        keys.insert(1, Key(f"{name} band", tint(colour, strength), "area"))
    if not with_mean:
        return keys[1:]
    axes.plot(bands.mean * scale, depth, color=INK, lw=1.3, zorder=3)
    return keys


def draw_density(axes: Axes, scene: Scene, bands: Bands, colour: str = palette.BLUE) -> list[Key]:
    scale, cells = scene.units.scale, bands.density.shape[1]
    vs = (np.arange(cells) + 0.5) * bands.fastest / cells * scale
    depth = np.concatenate([[0], bands.depth[1:-1], [bands.bottom]]) * scale
    shades = [tint(colour, part) for part in np.linspace(0.1, 1, len(_DENSITY_LEVELS) - 1)]
    axes.contourf(vs, depth, bands.density, _DENSITY_LEVELS, colors=shades)
    return [Key("Most probable", shades[-1], "area"), Key("Less probable", shades[1], "area")]


def mark_resolved_depth(axes: Axes, scene: Scene, bottom: float) -> list[Key]:
    resolved, scale = scene.posterior.resolved_depth, scene.units.scale
    if resolved >= bottom:
        return []
    axes.axhspan(resolved * scale, bottom * scale, color=MUTED, alpha=0.17, lw=0, zorder=2)
    axes.axhline(resolved * scale, color=INK, lw=0.8, ls=(0, (4, 2)), zorder=3)
    return [
        Key(f"Resolved depth, {scene.units.depth(resolved)}", INK, "dashed"),
        Key("Not resolved", tint(MUTED, 0.17), "area"),
    ]
