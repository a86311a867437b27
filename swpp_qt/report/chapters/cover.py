"""Page one, which stands alone."""

from datetime import date
from typing import Any

from swpp_qt.assessment.wording import listed
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import counted
from swpp_qt.report.wording import capital

_LONGEST_NOTES, _MOST_NOTE_LINES = 400, 4


def cover(scene: Scene) -> dict[str, Any]:
    result, units, site = scene.result, scene.units, scene.study.settings.site
    shown, vs30 = result.assessment.classification, result.vs30
    details = {
        "Location": site.location,
        "Client": site.client,
        "Engineer": site.engineer,
        "Date": site.date or date.today().isoformat(),
    }
    best = shown.likeliest
    chance = "as declared" if shown.is_declared else f"probability {shown.probability_text(best)}"
    others = [f"{name} ({shown.probability_text(name)})" for name in shown.probable[1:]]
    warnings = [warning.message for warning in result.warnings]
    statement = [] if shown.headline in warnings else [shown.headline]
    statement += [shown.designation.sentence if shown.designation else ""]
    if not shown.declared:
        statement.append(
            "The class assumes no special soil, such as liquefiable soil or soft clay."
        )
    reservation = capital("; ".join(result.reservations))
    notes = site.notes.strip()
    return {
        "name": site.name.strip(),
        "engineer": site.engineer.strip(),
        "details": [pair for pair in details.items() if pair[1].strip()],
        "answers": [
            {
                "title": f"{shown.term.capitalize()}, {shown.title}",
                "value": best,
                "beside": chance,
                "lines": [
                    capital(shown.descriptions[best]),
                    f"Or {listed(others, 'or')}" if others else "",
                ],
                "reservation": "" if shown.is_declared else reservation,
            },
            {
                "title": "Vs30, median",
                "value": f"{vs30.median * units.scale:.0f}",
                "beside": units.speed,
                "lines": [
                    f"95 % interval: {units.velocities(*vs30.hpd95)}",
                    f"Mean {vs30.mean * units.scale:.0f} ± {units.velocity(vs30.std)}",
                ],
                "reservation": reservation,
            },
        ],
        "statement": scene.glossed(" ".join(filter(None, statement))),
        "basis": _basis(scene),
        "warnings": [scene.glossed(warning) for warning in warnings],
        "notes": notes,
        "notes_fit": len(notes) <= _LONGEST_NOTES and notes.count("\n") < _MOST_NOTE_LINES,
    }


def _basis(scene: Scene) -> str:
    posterior = scene.posterior
    kinds = dict.fromkeys(
        f"{curve.kind.title()}-wave dispersion"
        if curve.is_dispersion
        else {"hv": "H/V", "ellipticity": "Rayleigh ellipticity"}[curve.kind]
        for curve in (observation.curve for observation in scene.competition.observations)
    )
    depth = posterior.resolved_depth
    reach = f"to a depth of {scene.units.depth(depth)}" if depth else "at no depth"
    given = scene.result.settings.ground.water_table is not None
    return (
        f"The result rests on {counted(len(posterior.profiles), 'profile')} sampled by Bayesian "
        f"inversion of {listed(list(kinds))}. The data resolve Vs {reach}. "
        f"{'The water table was' if given else 'No water table was'} given."
    )
