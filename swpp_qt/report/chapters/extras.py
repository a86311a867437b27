"""What was computed beside the posterior."""

from math import isfinite

from swpp_qt.ground.distribution import Distribution
from swpp_qt.ground.profiles import Profiles
from swpp_qt.report.chapters.blocks import (
    SPREAD_HEADINGS,
    Block,
    Blocks,
    banner,
    figure,
    heading,
    paragraph,
    spread_cells,
    table,
)
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import counted, fixed, number
from swpp_qt.report.wording import SEARCHES
from swpp_qt.study.extras import NOT_A_POSTERIOR


def comparison(scene: Scene) -> Blocks:
    found = scene.study.comparison
    if found is None:
        return
    yield heading("What each kind of data adds")
    yield from map(banner, scene.flags_of(found))
    sets = {
        branch.title + ("" if branch.converged else ", not converged"): branch.profiles
        for branch in found.branches
    }
    yield _vs30_table(scene, sets)
    rows = (
        (name, *spread_cells(Distribution.of(profiles.tops[:, -1]), scene.units.scale))
        for name, profiles in sets.items()
    )
    title = f"Depth to the half-space ({scene.units.length})"
    yield table("Lrrrr", (title, *SPREAD_HEADINGS), rows)
    yield figure("comparison")


def ensemble(scene: Scene) -> Blocks:
    found = scene.study.ensemble
    if found is None:
        return
    yield heading("AICc ensemble from a search")
    yield from map(banner, scene.flags_of(found))
    method = SEARCHES[found.inputs.settings.extras.ensemble_method]
    yield paragraph(NOT_A_POSTERIOR, f"The search used {method}.", found.sentence)
    yield figure("sweep")
    if len(found.profiles):
        yield figure("ensemble")
        yield _vs30_table(
            scene, {"Ensemble": found.profiles, "Posterior": scene.posterior.profiles}
        )
    yield paragraph(
        f"The ceiling is an AICc of {fixed(found.ceiling, 1)}. These scores come from the misfit "
        "alone, so they cannot be compared with those of the candidates.",
        leads=True,
    )
    yield table(
        "Lrrrrrr",
        (
            "Parameterization",
            "Parameters",
            "Least misfit",
            "AICc",
            "BIC",
            "Tried",
            "Kept under ceiling",
        ),
        (
            (
                entry.name,
                str(entry.parameters),
                number(entry.misfit),
                "undefined" if entry.aicc is None else fixed(entry.aicc, 1),
                fixed(entry.bic, 1),
                f"{entry.tried:,}",
                f"{entry.members:,}",
            )
            for entry in found.entries
        ),
        bold=[found.entries.index(found.best)],
    )


def repeats(scene: Scene) -> Blocks:
    found = scene.study.repeats
    if found is None:
        return
    yield heading("Ensemble from repeated annealing")
    yield from map(banner, scene.flags_of(found))
    yield paragraph(
        NOT_A_POSTERIOR,
        f"{counted(len(found.history), 'run')} of very fast simulated annealing tried "
        f"{found.tried:,} models within narrowed bounds around the best fit of "
        f"“{found.prior.name}”. The models that they visited are weighted by their likelihood.",
        leads=True,
    )
    yield _vs30_table(scene, {"Ensemble": found.profiles, "Posterior": scene.posterior.profiles})
    yield figure("annealing")
    yield figure("annealing-parameters")


def hand_model(scene: Scene) -> Blocks:
    fit, units = scene.result.hand_fit, scene.units
    if fit is None:
        return
    model = fit.model
    yield heading("Model made by hand")
    yield paragraph(
        f"This model has a Vs30 of {units.velocity(model.average_vs())}.",
        f"Its misfit is {number(fit.misfit)}, against {number(scene.competition.winner.misfit)} "
        "for the winning candidate."
        if isfinite(fit.misfit)
        else "It has no misfit, as it does not predict every measured point.",
        leads=True,
    )
    rows = []
    for index, (top, (thickness, vp, vs, density)) in enumerate(
        zip(model.tops, model.table(), strict=True)
    ):
        cells = [number(value * units.scale) for value in (top, thickness, vs, vp)]
        cells[1] = cells[1] if thickness else "–"
        rows.append([str(index + 1) if thickness else "Half-space", *cells, number(density)])
    lengths = [f"{name} ({units.length})" for name in ("Top", "Thickness")]
    speeds = [f"{name} ({units.speed})" for name in ("Vs", "Vp")]
    yield table("Lrrrrr", ("Layer", *lengths, *speeds, "Density (kg/m³)"), rows)
    yield figure("hand-model")


def _vs30_table(scene: Scene, sets: dict[str, Profiles]) -> Block:
    rows = (
        (name, *spread_cells(Distribution.of(profiles.average_vs()), scene.units.scale))
        for name, profiles in sets.items()
    )
    return table("Lrrrr", (f"Vs30 ({scene.units.speed})", *SPREAD_HEADINGS), rows)
