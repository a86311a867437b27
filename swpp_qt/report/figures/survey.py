"""The sensors' layout with a sample of their records, and the design profile's fit."""

import numpy as np
from matplotlib.axes import Axes

from swpp_qt.curves.array_picks import Excerpt
from swpp_qt.report import palette
from swpp_qt.report.figures.curve_panel import curve_axes, draw_observed, draw_predicted
from swpp_qt.report.figures.panel import INK
from swpp_qt.report.figures.plate import Key, Plate
from swpp_qt.report.figures.strip import Strip, label, tint
from swpp_qt.report.scene import Scene

_PLAN_SHAPE = 1.45
"""The width of the plan's panel over its height."""
_MOST_NAMED = 6


def survey(scene: Scene) -> Plate:
    units, keys = scene.units, []
    sources = [(source.name, source.picking) for source in scene.inputs.sources if source.picking]
    strip = Strip(140, (2, 3))
    plan, traces = strip.axes
    reach = np.zeros(2)
    for index, (name, picking) in enumerate(sources):
        colour = palette.series_colour(index)
        keys.append(Key(name.removesuffix(".csv"), colour, "dot"))
        for layout in (image.layout for image in picking.images if image.layout):
            centre = np.mean(layout.sensors, axis=0)
            for places, mark, size in ((layout.sensors, "o", 2.6), (layout.shots, "x", 4.0)):
                x, y = ((np.reshape(places, (-1, 2)) - centre) * units.scale).T
                plan.plot(x, y, mark, color=colour, ms=size, mew=0.9 * (mark == "x"))
                reach = np.maximum(reach, np.abs([x, y]).max(axis=1, initial=0.0))
            keys += [Key("Shot", colour, "cross")] * bool(layout.shots)
    half = 1.1 * max(reach[0], _PLAN_SHAPE * reach[1])
    plan.set(xlim=(-half, half), ylim=(-half / _PLAN_SHAPE, half / _PLAN_SHAPE))
    label(plan, f"x ({units.length})", f"y ({units.length})")

    excerpt = next(filter(None, (picking.excerpt for _, picking in sources)))
    _draw_traces(traces, excerpt)
    caption = (
        "Left: the sensors, with each layout about its own centre. Right: the start of "
        f"{excerpt.name}, each channel to its own scale."
    )
    return Plate([strip.row()], keys, caption)


def _draw_traces(axes: Axes, excerpt: Excerpt) -> None:
    rows = excerpt.samples
    times = excerpt.start + np.arange(rows.shape[1]) / excerpt.rate
    axes.plot(times, (0.8 * rows + np.arange(1, len(rows) + 1)[:, None]).T, color=INK, lw=0.35)
    axes.set(xlim=times[[0, -1]], ylim=(0, len(rows) + 1))
    label(axes, "Time (s)", "Channel")


def design_fit(scene: Scene) -> Plate:
    observations, (best, *others) = scene.competition.observations, scene.result.design
    kinds = list(dict.fromkeys(each.curve.is_dispersion for each in observations))
    strip, faint = Strip(150, (1,) * len(kinds)), tint(palette.GREY, 0.8)
    keys = [Key(best.title, INK), Key("Soft and stiff cases", faint)]
    for axes, kind in zip(strip.axes, kinds, strict=True):
        own = [at for at, each in enumerate(observations) if each.curve.is_dispersion == kind]
        for at in own:
            observation, colour = observations[at], palette.series_colour(at)
            draw_observed(axes, scene, observation, scene.posterior.best.curves[at].std, colour)
            for case in others:
                draw_predicted(axes, scene, observation, case.predicted[at], faint)
            draw_predicted(axes, scene, observation, best.predicted[at])
            curve = observation.curve
            keys += [Key(curve.name or curve.label, colour, "dot")] * (at < _MOST_NAMED)
        curve_axes(axes, scene, [observations[at].measured for at in own])
    return Plate([strip.row()], keys, "Bars are one standard deviation of the data's errors.")
