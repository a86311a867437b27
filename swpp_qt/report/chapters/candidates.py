"""The competition between parameterizations."""

from swpp_qt.assessment.wording import format_probability
from swpp_qt.ground.distribution import Distribution
from swpp_qt.report.chapters.blocks import Blocks, figure, heading, paragraph, points, table
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import Units, counted, fixed, number
from swpp_qt.report.wording import SEARCHES, SELECTORS
from swpp_qt.study.extras import AICC_UNDEFINED
from swpp_qt.study.posterior import Part


def candidates(scene: Scene) -> Blocks:
    competition, units = scene.competition, scene.units
    parts = {part.run.name: part for part in scene.posterior.parts}
    ranked, search = competition.ranked, competition.inputs.settings.search
    selector = SELECTORS[competition.selector]
    yield heading("Candidates")
    yield paragraph(
        f"A candidate is one way of describing the ground. “{competition.winner.name}” has the "
        f"lowest {selector}, which weighs the fit to the {counted(ranked[0].points, 'point')} "
        "against the number of free parameters. Those in bold were sampled, and make up the result "
        "in the shares given.",
        leads=True,
    )
    yield table(
        "Lrrrrrr",
        (
            "Candidate",
            "Parameters",
            "Misfit",
            "BIC",
            "AICc",
            "Weight",
            f"Vs30, 95 % ({units.speed})",
        ),
        (
            (
                fit.name,
                str(fit.parameters),
                number(fit.misfit),
                fixed(fit.bic, 1),
                "undefined" if fit.aicc is None else fixed(fit.aicc, 1),
                *_own_result(parts.get(fit.name), len(parts), units),
            )
            for fit in ranked
        ),
        bold=(index for index, fit in enumerate(ranked) if fit.name in parts),
    )
    yield paragraph(
        "Misfit is the RMS of the residuals over the file's errors, or over 5 % where it has none.",
        AICC_UNDEFINED if any(fit.aicc is None for fit in ranked) else "",
        f"The best fits were sought by {SEARCHES[search.method]}"
        f"{', with a final refinement' if search.refine else ''};",
        f"{sum(fit.tried for fit in ranked):,} models were tried.",
    )
    yield points(competition.failures)
    yield figure("candidates")
    yield figure("search")
    for part in parts.values():
        yield from _bounds(scene, part)


def _own_result(part: Part | None, sampled: int, units: Units) -> tuple[str, str]:
    if part is None:
        return "–", "–"
    median, low, high = (value * units.scale for value in (part.vs30.median, *part.vs30.hpd95))
    weight = format_probability(part.weight) if sampled > 1 else "all"
    return weight, f"{median:.0f} ({low:.0f} to {high:.0f})"


def _bounds(scene: Scene, part: Part) -> Blocks:
    prior, units, rows, held = part.prior, scene.units, [], []
    best = scene.competition.fit(part.run.name).values
    for parameter, value, samples in zip(prior.free, best, part.values.T, strict=True):
        scale, unit = units.converted(parameter.unit)
        spread, bounds = Distribution.of(samples), parameter.bounds
        values = (bounds.low, bounds.high, value, spread.median, *spread.hpd95)
        *cells, low, high = (number(each * scale) for each in values)
        rows.append([parameter.label + (f" ({unit})" if unit else ""), *cells, f"{low} to {high}"])
    for parameter in prior.parameters:
        if parameter.bounds.fixed:
            scale, unit = units.converted(parameter.unit)
            held.append(f"{parameter.label}, {number(parameter.bounds.low * scale)} {unit}".strip())
    yield heading(f"Bounds: {prior.name}", 2)
    headings = ("Parameter", "Lower bound", "Upper bound", "Best fit", "Median", "95 % interval")
    yield table("Lrrrrr", headings, rows)
    yield paragraph(
        f"No interface lies below {units.depth(prior.max_depth)}.",
        f"Fixed: {'; '.join(held)}." if held else "",
    )
