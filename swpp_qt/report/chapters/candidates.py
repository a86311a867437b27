"""The competition between parameterizations."""

from swpp_qt.assessment.wording import format_probability
from swpp_qt.ground.distribution import Distribution
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.inference.fit import normalised_misfit
from swpp_qt.report.chapters.blocks import Blocks, figure, heading, paragraph, points, table
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import Units, counted, fixed, number
from swpp_qt.report.wording import SEARCHES, SELECTORS
from swpp_qt.study.extras import AICC_UNDEFINED
from swpp_qt.study.posterior import Part

_FREE = (
    "Free layering does not compete: it tries any number of layers, and so gives the intervals "
    "that hold best on real ground."
)


def candidates(scene: Scene) -> Blocks:
    competition, units = scene.competition, scene.units
    parts = {part.run.name: part for part in scene.posterior.parts}
    ranked, search = competition.ranked, competition.inputs.settings.search
    selector = SELECTORS[competition.selector]
    rows = [
        (
            fit.name,
            str(fit.parameters),
            number(fit.misfit),
            fixed(fit.bic, 1),
            "undefined" if fit.aicc is None else fixed(fit.aicc, 1),
            *_own_result(parts.get(fit.name), units),
        )
        for fit in ranked
    ]
    lead = scene.posterior.lead
    if scene.posterior.is_free:
        predicted = [curve.predicted for curve in scene.posterior.best.curves]
        misfit = number(normalised_misfit(competition.observations, predicted))
        rows.append((lead.run.name, "any", misfit, "–", "–", *_own_result(lead, units)))
    yield heading("Candidates")
    yield paragraph(
        f"A candidate is one way of describing the ground. “{competition.winner.name}” has the "
        f"lowest {selector}, which weighs the fit to the {counted(ranked[0].points, 'point')} "
        "against the number of free parameters. Those in bold were sampled, and make up the result "
        "in the shares given.",
        _FREE if scene.posterior.is_free else "",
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
        rows,
        bold=(index for index, row in enumerate(rows) if row[0] in parts),
    )
    yield paragraph(
        "Misfit is the RMS of the residuals over the file's errors, or over 5 % where it has none.",
        *(
            f"The sampling of “{part.run.name}” did not converge, so its own Vs30 is only a guide."
            for part in parts.values()
            if not part.weight and not part.run.converged
        ),
        AICC_UNDEFINED if any(fit.aicc is None for fit in ranked) else "",
        f"The best fits were sought by {SEARCHES[search.method]}"
        f"{', with a final refinement' if search.refine else ''};",
        f"{sum(fit.tried for fit in ranked):,} models were tried.",
    )
    yield points(competition.failures)
    yield figure("candidates")
    yield figure("search")
    for part in parts.values():
        if isinstance(part.prior, Parameterization):
            yield from _bounds(scene, part, part.prior)


def _own_result(part: Part | None, units: Units) -> tuple[str, str]:
    if part is None:
        return "–", "–"
    median, low, high = (value * units.scale for value in (part.vs30.median, *part.vs30.hpd95))
    weight = {0.0: "none", 1.0: "all"}.get(part.weight, format_probability(part.weight))
    return weight, f"{median:.0f} ({low:.0f} to {high:.0f})"


def _bounds(scene: Scene, part: Part, prior: Parameterization) -> Blocks:
    units, rows, held = scene.units, [], []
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
