"""Single models against the data: each candidate's best, and the one made by hand."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from swpp_qt.ground.model import LayeredModel
from swpp_qt.inference.observations import Observation
from swpp_qt.numpy_types import Floats
from swpp_qt.report import palette
from swpp_qt.report.figures.curve_panel import (
    curve_axes,
    draw_observed,
    draw_points,
    draw_predicted,
    line_style,
    residual_axes,
)
from swpp_qt.report.figures.depth_panel import depth_axes, draw_model
from swpp_qt.report.figures.panel import INK
from swpp_qt.report.figures.plate import Key, Plate, Row
from swpp_qt.report.figures.strip import Strip, label, logarithmic, tint
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import fixed, number
from swpp_qt.report.wording import SELECTORS
from swpp_qt.study.bands import round_up
from swpp_qt.study.hand_fit import HandFit

_MOST_DRAWN = 12
_LEAST_SHORTFALL = 0.1
_ANY_RUN: tuple[dict[str, Any], Key] = {"color": palette.GREEN}, Key("Best so far", palette.GREEN)

_Case = tuple[str, LayeredModel, Sequence[Floats]]
"""A heading, a model, and its prediction of each observation."""


def best_fits(scene: Scene) -> Plate:
    competition = scene.competition
    selector, cases = competition.selector, []
    for fit in competition.ranked[:_MOST_DRAWN]:
        score = fit.score(selector)
        value = fixed(score, 1) if np.isfinite(score) else "undefined"
        heading = f"{fit.name} · {SELECTORS[selector]} {value}"
        cases.append((heading, fit.model, [curve.predicted for curve in fit.curves]))
    rows, keys = _compared(scene, competition.observations, cases, 108)
    caption = (
        "The best model of each, the winner first. Bars are the file's standard deviation, or 5 % "
        "where it has none. A residual is the measurement less the prediction."
    )
    if len(competition.fits) > _MOST_DRAWN:
        caption += f" Only the best {_MOST_DRAWN} of {len(competition.fits)} are drawn."
    return Plate(rows, keys, caption, scene.flags_of(competition))


def hand_model(scene: Scene) -> Plate:
    observations, model = scene.inputs.observations, scene.study.settings.hand_model.model
    assert model is not None
    fit = HandFit.of(model, observations)
    misfit = f"Misfit {number(fit.misfit)}" if np.isfinite(fit.misfit) else "No misfit"
    heading = f"{misfit} · Vs30 {scene.units.velocity(model.average_vs())}"
    rows, keys = _compared(scene, observations, [(heading, model, fit.predicted)], 150)
    return Plate(rows, keys, "One model chosen by the user. It has no part in the posterior.")


def search(scene: Scene) -> Plate:
    competition = scene.competition
    fits = competition.ranked[:_MOST_DRAWN]
    strip = Strip(140)
    (axes,) = strip.axes
    keys = shortfalls(axes, [fit.history for fit in fits], [fit.name for fit in fits])
    caption = (
        "How far each candidate's best model so far lay below the best log-likelihood that any "
        "candidate reached. A line that ends level shows a search that had stopped improving."
    )
    return Plate([strip.row()], keys, caption, scene.flags_of(competition))


def shortfalls(axes: Axes, histories: Sequence[Floats], names: Sequence[str] = ()) -> list[Key]:
    """Searches' convergence. Without names they are runs of one search, all drawn alike."""
    top = max(history[:, 1].max() for history in histories)
    keys, lines = [], []
    for index, history in enumerate(histories):
        tried, best, present = history[np.isfinite(history[:, 1])].T
        lines.append((np.maximum(tried, 1), np.maximum(top - best, _LEAST_SHORTFALL)))
        style, key = line_style(index, names[index]) if names else _ANY_RUN
        if not names and index == 0:
            faint = tint(palette.GREY, 0.8)
            now = np.maximum(top - present, _LEAST_SHORTFALL)
            axes.plot(tried, now, "o", color=faint, ms=1.6, mew=0, zorder=1)
            keys.append(Key("Present model of the first run", faint, "dot"))
        axes.plot(*lines[-1], lw=1.1 if names else 0.6, drawstyle="steps-post", **style)
        keys.append(key)
    tried, behind = (np.concatenate(each) for each in zip(*lines, strict=True))
    logarithmic(axes, "x", tried.min(), tried.max())
    logarithmic(axes, "y", _LEAST_SHORTFALL, float(np.clip(behind.max(), 1, 1e4)))
    label(axes, "Models tried", "Log-likelihood short of best")
    return list(dict.fromkeys(keys))


def _compared(
    scene: Scene, observations: Sequence[Observation], cases: Sequence[_Case], height: float
) -> tuple[list[Row], list[Key]]:
    """A row for each case, all on the same scales."""
    groups = [
        [index for index, each in enumerate(observations) if each.curve.is_dispersion == wanted]
        for wanted in (True, False)
    ]
    groups = [group for group in groups if group]
    bottom = round_up(max(40.0, 1.15 * max(model.tops[-1] for _, model, _ in cases)))
    fastest = 1.08 * max(model.vs.max() for _, model, _ in cases)
    misses = [
        [100 * (1 - values / o.curve.value) for o, values in zip(observations, each, strict=True)]
        for _, _, each in cases
    ]
    extent = np.fmax.reduce(np.abs(np.concatenate([*map(np.concatenate, misses), [1.0]])))
    rows = []
    for (heading, model, predicted), missed in zip(cases, misses, strict=True):
        strip = Strip(height, [1.15] * len(groups) + [1, 1])
        *panels, residuals, ground = strip.axes
        for axes, group in zip(panels, groups, strict=True):
            for index in group:
                observation, colour = observations[index], palette.series_colour(index)
                draw_observed(axes, scene, observation, observation.stated_std, colour)
                draw_predicted(axes, scene, observation, predicted[index])
                draw_points(residuals, observation.curve.frequency, missed[index], None, colour)
            curve_axes(axes, scene, [observations[index].measured for index in group])
        residual_axes(residuals, [each.measured for each in observations], "Residual (%)", extent)
        draw_model(ground, scene, model, bottom, INK)
        overlays = depth_axes(ground, scene, bottom, fastest)
        rows.append(strip.row(heading))
    keys = [Key(o.curve.label, palette.series_colour(i), "dot") for i, o in enumerate(observations)]
    return rows, [*keys, Key("Model", INK), *overlays]
