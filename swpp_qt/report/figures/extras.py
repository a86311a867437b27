"""The ensembles from searches, and the comparison of data sets."""

from typing import Any

import numpy as np

from swpp_qt.assessment.shaking.transfer import transfer_function
from swpp_qt.assessment.wording import listed
from swpp_qt.ground.profiles import Profiles
from swpp_qt.report import palette
from swpp_qt.report.figures.candidates import shortfalls
from swpp_qt.report.figures.depth_panel import depth_axes, draw_density
from swpp_qt.report.figures.panel import INK
from swpp_qt.report.figures.parameter_panels import (
    CORRELATION_KEYS,
    correlation_row,
    draw_correlation,
    marginal_rows,
)
from swpp_qt.report.figures.plate import Key, Plate
from swpp_qt.report.figures.shaking import transfer_axes
from swpp_qt.report.figures.site import histogram
from swpp_qt.report.figures.strip import WIDTH, Strip, label, logarithmic, write
from swpp_qt.report.scene import Scene, result_flags
from swpp_qt.study.bands import Bands, round_up
from swpp_qt.study.extras import NOT_A_POSTERIOR, mean_correlation

_ENSEMBLE = palette.GREEN
"""Never the posterior's blue."""


def sweep(scene: Scene) -> Plate:
    ensemble = scene.study.ensemble
    assert ensemble is not None
    strip = Strip(160, (1, 1))
    misfit, aicc = strip.axes
    keys = []
    for index, family in enumerate(dict.fromkeys(entry.family for entry in ensemble.entries)):
        entries = [entry for entry in ensemble.entries if entry.family == family]
        entries.sort(key=lambda entry: entry.parameters)
        style: dict[str, Any] = {
            "color": palette.series_colour(index),
            "lw": 0.8,
            "marker": "o",
            "ms": 2.5,
        }
        sizes = [entry.parameters for entry in entries]
        misfit.plot(sizes, [entry.misfit for entry in entries], **style)
        aicc.plot(sizes, [np.nan if e.aicc is None else e.aicc for e in entries], **style)
        keys.append(Key(family.capitalize(), palette.series_colour(index)))
    closest, best = ensemble.closest, ensemble.best
    ring: dict[str, Any] = {"marker": "o", "mfc": "none", "color": INK, "ms": 8}
    misfit.plot([closest.parameters], [closest.misfit], **ring)
    aicc.plot([best.parameters], np.array([best.aicc], np.float64), **ring)
    aicc.axhline(ensemble.ceiling, color=INK, lw=0.8, ls=(0, (4, 2)))
    worst = max(entry.misfit for entry in ensemble.entries)
    logarithmic(misfit, "y", closest.misfit / 1.1, worst * 1.1)
    for axes, title in ((misfit, "Least misfit"), (aicc, "AICc")):
        axes.locator_params("x", integer=True, steps=[1, 2, 5, 10])
        label(axes, "Degrees of freedom", title)
    keys += [Key("Lowest", INK, "ring"), Key("Ceiling", INK, "dashed")]
    caption = (
        "The best model of each parameterization in the search. The ceiling is the AICc that the "
        "best one would have at a misfit of 1; every model under it joins the ensemble."
    )
    return Plate([strip.row()], keys, caption, scene.flags_of(ensemble))


def ensemble(scene: Scene) -> Plate:
    found, units = scene.study.ensemble, scene.units
    assert found is not None
    damping = scene.study.settings.codes.damping / 100
    sets = [("Ensemble from a search", found.profiles, _ENSEMBLE)]
    functions = [transfer_function(found.profiles, damping, 0.0)]
    flags = scene.flags_of(found)
    if scene.has_result:
        sets.append(("Posterior", scene.posterior.profiles, palette.BLUE))
        functions.append(scene.result.assessment.transfer_function)
        flags += result_flags(scene.result)
    strip = Strip(180, (1, 1, 1.15), above=14)
    ground, vs30, response = strip.axes
    bottom, fastest, keys = _bottom(scene, found.profiles), 0.0, []
    for (name, profiles, colour), function in zip(sets, functions, strict=True):
        shade: dict[str, Any] = {"color": colour, "alpha": 0.3, "lw": 0}
        line: dict[str, Any] = {"color": colour, "lw": 1.1}
        if colour == _ENSEMBLE:
            line |= {"ls": "--", "zorder": 3}
        bands = Bands.of(profiles.thinned(4000), bottom)
        fastest = max(fastest, bands.fastest)
        ground.fill_betweenx(bands.depth * units.scale, *bands.hpd95 * units.scale, **shade)
        ground.plot(bands.median * units.scale, bands.depth * units.scale, **line)
        edges, share = histogram(profiles.average_vs() * units.scale, 30)
        vs30.stairs(share / share.max(), edges, fill=True, **shade)
        vs30.stairs(share / share.max(), edges, **line)
        response.fill_between(function.frequency, *function.band95, **shade)
        response.plot(function.frequency, function.median, **line)
        keys.append(Key(name, colour, "dashed" if "ls" in line else "line"))
    keys += depth_axes(ground, scene, bottom, fastest, "Profile")
    vs30.set_yticks([])
    label(vs30, f"Vs30 ({units.speed})", "", "Vs30")
    transfer_axes(response, functions[0], "SH response")
    caption = f"Lines are medians, and bands hold 95 % of the models. {NOT_A_POSTERIOR}"
    return Plate([strip.row()], keys, caption, flags)


def repeats(scene: Scene) -> Plate:
    found = scene.study.repeats
    assert found is not None
    strip = Strip(180, (3, 2))
    keys = shortfalls(strip.axes[0], list(found.history))
    bands = Bands.of(found.profiles, _bottom(scene, found.profiles))
    dense, _ = draw_density(strip.axes[1], scene, bands, _ENSEMBLE)
    keys.append(Key("Most visited", dense.colour, "area"))
    keys += depth_axes(strip.axes[1], scene, bands.bottom, bands.fastest)
    caption = f"The convergence of each run, and the profiles that they visited. {NOT_A_POSTERIOR}"
    return Plate([strip.row()], keys, caption, scene.flags_of(found))


def repeat_parameters(scene: Scene) -> Plate:
    found = scene.study.repeats
    assert found is not None
    free, matrix = found.prior.free, found.correlation
    rows, keys = marginal_rows(free, found.values, scene.units, _ENSEMBLE, "Marginals")
    rows.append(correlation_row(free, matrix, f"Correlation, mean {mean_correlation(matrix):.2f}"))
    caption = f"Of “{found.prior.name}”, within the narrowed bounds. {NOT_A_POSTERIOR}"
    return Plate(rows, [*keys, *CORRELATION_KEYS], caption, scene.flags_of(found))


def comparison(scene: Scene) -> Plate:
    found = scene.study.comparison
    assert found is not None
    branches, free = found.branches, found.prior.free
    bottom = _bottom(scene, branches[-1].profiles)
    fastest = max(Bands.of(each.profiles.thinned(500), bottom).fastest for each in branches)
    above = Strip(190, [1] * len(branches), above=14)
    span = WIDTH / len(branches)
    side = span - 46
    below = Strip(side + 26, ())
    canvas, numbers = below.canvas(), [str(index + 1) for index in range(len(free))]
    for index, (axes, branch) in enumerate(zip(above.axes, branches, strict=True)):
        keys = draw_density(axes, scene, Bands.of(branch.profiles, bottom, fastest))
        keys += depth_axes(axes, scene, bottom, fastest, branch.title)
        left, matrix = index * span + 36, branch.correlation
        draw_correlation(canvas, (left, 14), side, matrix, numbers, numbers)
        write(canvas, left, 10, f"Mean correlation {mean_correlation(matrix):.2f}", weight="bold")
    flags = scene.flags_of(found)
    if unsettled := [branch.title for branch in branches if not branch.converged]:
        flags.append(f"NOT CONVERGED: {listed(unsettled)}.")
    names = "; ".join(f"{n}, {each.label}" for n, each in zip(numbers, free, strict=True))
    caption = (
        f"The posterior of “{found.prior.name}” from each choice of data, with the same bounds: "
        f"its density, and the correlations of its parameters. These are: {names}."
    )
    return Plate([above.row(), below.row()], [*keys, *CORRELATION_KEYS], caption, flags)


def _bottom(scene: Scene, profiles: Profiles) -> float:
    if scene.has_result:
        return scene.posterior.bottom
    return round_up(max(40.0, 1.25 * float(np.median(profiles.tops[:, -1]))))
