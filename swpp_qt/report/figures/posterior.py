"""Views of the posterior and of its chains."""

import numpy as np
from matplotlib.ticker import MaxNLocator

from swpp_qt.errors import InputError
from swpp_qt.report import palette
from swpp_qt.report.figures.depth_panel import (
    depth_axes,
    draw_density,
    draw_model,
    mark_resolved_depth,
)
from swpp_qt.report.figures.panel import INK
from swpp_qt.report.figures.parameter_panels import CORRELATION_KEYS, correlation_row, marginal_rows
from swpp_qt.report.figures.plate import Key, Plate
from swpp_qt.report.figures.strip import Strip, label, tint
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import number
from swpp_qt.study.bands import Bands
from swpp_qt.study.extras import mean_correlation
from swpp_qt.study.interfaces import STRONG_RISE
from swpp_qt.study.posterior import RESOLVED_SPREAD

_MOST_CHAINS = 6
_TRACE_POINTS = 200


def density(scene: Scene) -> Plate:
    posterior = scene.posterior
    bands, best = posterior.bands, scene.result.design[0]
    strip = Strip(230)
    (axes,) = strip.axes
    keys = draw_density(axes, scene, bands)
    draw_model(axes, scene, best.model, bands.bottom, INK)
    keys += [Key(best.title, INK), *mark_resolved_depth(axes, scene, bands.bottom)]
    keys += depth_axes(axes, scene, bands.bottom, bands.fastest)
    caption = (
        "How often the sampled profiles have each Vs, scaled to the commonest at each depth. Two "
        "dark zones at one depth mean that a boundary may lie above it or below it."
    )
    return Plate([strip.row()], keys, caption)


def interfaces(scene: Scene) -> Plate:
    posterior, units = scene.posterior, scene.units
    found, lead = posterior.interfaces, posterior.lead
    if found is None:
        raise InputError("Only free layering gives the probability of an interface.")
    strip = Strip(190, (3, 2))
    axes, counts = strip.axes
    keys = []
    for name, shares, strength in (
        ("Any interface", found.any_size, 0.3),
        (f"Vs rises {STRONG_RISE:g} times or more", found.strong, 0.85),
    ):
        percent, depth = found.outline(shares)
        axes.fill(percent, depth * units.scale, color=tint(palette.BLUE, strength), lw=0)
        keys.append(Key(name, tint(palette.BLUE, strength), "area"))
    percent, depth = found.outline(found.prior)
    axes.plot(percent, depth * units.scale, color=palette.ORANGE, lw=1)
    keys.append(Key("Without the data", palette.ORANGE))
    keys += mark_resolved_depth(axes, scene, posterior.bottom)
    axes.set(xlim=(0, None), ylim=(posterior.bottom * units.scale, 0))
    label(axes, "Probability (%)", f"Depth ({units.length})")

    after, before = (
        np.bincount(1 + np.count_nonzero(each.steps, axis=1))[1:] / len(each)
        for each in (lead.profiles, posterior.prior_profiles)
    )
    counts.stairs(100 * after, np.arange(len(after) + 1) + 0.5, fill=True, color=keys[0].colour)
    counts.stairs(100 * before, np.arange(len(before) + 1) + 0.5, color=palette.ORANGE, lw=1)
    counts.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    label(counts, "Layers, with the half-space", "Probability (%)")
    caption = (
        f"The share of profiles with an interface in each {units.depth(found.edges[1])} of depth, "
        "and with each number of layers. The data call for an interface only where it is well "
        "above its share without them."
    )
    return Plate([strip.row()], keys, caption)


def resolution(scene: Scene) -> Plate:
    posterior, units = scene.posterior, scene.units
    bottom, kernels = posterior.bottom, posterior.sensitivity
    strip = Strip(200, [1.2, 1] + [1] * (kernels is not None), above=14)
    both, ratio = strip.axes[:2]
    before, keys = Bands.of(posterior.prior_profiles, bottom), []
    for name, bands, colour in (
        ("Prior, 95 %", before, tint(palette.ORANGE, 0.35)),
        ("Posterior, 95 %", posterior.bands, tint(palette.BLUE, 0.52)),
    ):
        both.fill_betweenx(bands.depth * units.scale, *bands.hpd95 * units.scale, fc=colour, lw=0)
        keys.append(Key(name, colour, "area"))
    fastest = max(before.fastest, posterior.bands.fastest)
    keys += mark_resolved_depth(both, scene, bottom)
    keys += depth_axes(both, scene, bottom, fastest, "Posterior and prior")

    depth, share = posterior.spread_ratio
    ratio.plot(share, depth * units.scale, color=INK, lw=1.2)
    ratio.axvline(RESOLVED_SPREAD, color=INK, lw=0.8, ls=":")
    keys.append(Key("Greatest spread that is resolved", INK, "dotted"))
    ratio.set_xlim(0, max(1.05, 1.05 * share.max()))
    label(ratio, "Posterior over prior", "", "Spread of ln Vs")
    caption = (
        "The prior is what was assumed without any data. The resolved depth is the deepest "
        "that the waves reach, at which the data have narrowed that spread enough, and above which "
        "the average Vs is known to 20 %."
    )
    if kernels is not None:
        frequency, depth, values = kernels
        for index, (hertz, kernel) in enumerate(zip(frequency, values, strict=True)):
            peak = np.fmax.reduce(np.abs(kernel))
            if peak > 0:
                colour = palette.series_colour(index)
                strip.axes[2].plot(kernel / peak, depth * units.scale, color=colour, lw=1)
                keys.append(Key(f"{number(hertz)} Hz", colour))
        label(strip.axes[2], "Share of its peak", "", "Sensitivity to Vs")
        caption += " The kernels show where a typical profile's phase velocity feels Vs."
    for axes in strip.axes[1:]:
        mark_resolved_depth(axes, scene, bottom)
        axes.set_ylim(bottom * units.scale, 0)
    return Plate([strip.row()], keys, caption)


def marginals(scene: Scene) -> Plate:
    part = scene.posterior.parts[0]
    rows, keys = marginal_rows(part.prior.free, part.values, scene.units, palette.BLUE)
    caption = (
        f"Each free parameter of “{part.run.name}”. A histogram that fills the space between its "
        "bounds is not fixed by the data; one piled against a bound is limited by it."
    )
    return Plate(rows, keys, caption)


def correlation(scene: Scene) -> Plate:
    part = scene.posterior.parts[0]
    caption = (
        f"Between the parameters of “{part.run.name}”. Strong colours mark pairs that the data "
        f"cannot fix separately. The mean size is {mean_correlation(part.correlation):.2f}."
    )
    return Plate([correlation_row(part.prior.free, part.correlation)], CORRELATION_KEYS, caption)


def traces(scene: Scene) -> Plate:
    units, rows, chains = scene.units, [], 0
    for part in scene.posterior.parts:
        strip = Strip(95, (1, 1))
        run, (drawn, vs30) = part.run, part.vs30_traces
        series = (
            (drawn, vs30 * units.scale, f"Vs30 ({units.speed})"),
            (np.arange(run.draws.shape[1]) * run.stride, run.log_likelihood, "Log-likelihood"),
        )
        chains = len(vs30)
        for axes, (draw, values, title) in zip(strip.axes, series, strict=True):
            some = slice(None, None, -(-len(draw) // _TRACE_POINTS))
            for index, chain in enumerate(values[:_MOST_CHAINS]):
                colour = palette.series_colour(index)
                axes.plot(draw[some], chain[some], color=colour, lw=0.4, alpha=0.85)
            axes.set_xlim(0, draw[-1])
            label(axes, "Draw after burn-in", title)
        rows.append(strip.row(run.name))
    keys = [Key(f"Chain {n + 1}", palette.series_colour(n)) for n in range(chains)][:_MOST_CHAINS]
    caption = "Chains that have converged overlap, with no trend and no long flat stretch."
    if chains > _MOST_CHAINS:
        caption += f" The first {_MOST_CHAINS} of {chains} are drawn."
    return Plate(rows, keys, caption)
