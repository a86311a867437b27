"""Page one, which stands alone."""

from datetime import date
from typing import Any

import numpy as np

from swpp_qt.assessment.settings import SiteDetails
from swpp_qt.assessment.wording import listed
from swpp_qt.ground.distribution import Distribution
from swpp_qt.report.chapters.blocks import paragraphs
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import counted
from swpp_qt.report.wording import capital

_LONGEST_OWN_TEXT, _MOST_OWN_PARAGRAPHS = 400, 3
_LONGEST_NAME = 60
_KIND = "Shear-wave velocity and site class"


def own_text_fits(site: SiteDetails) -> bool:
    """Whether the engineer's conclusion and notes are short enough for page one."""
    text = f"{site.conclusion}\n{site.notes}"
    return len(text) <= _LONGEST_OWN_TEXT and len(paragraphs(text)) <= _MOST_OWN_PARAGRAPHS


def cover(scene: Scene) -> dict[str, Any]:
    result = scene.result
    shown = result.assessment.classification
    limitations = [warning.limitation for warning in result.warnings]
    statement = [] if shown.headline in limitations else [shown.headline]
    if not shown.declared:
        statement.append(
            "The class assumes no special soil, such as liquefiable soil or soft clay."
        )
    return job_details(scene.study.settings.site) | {
        "conclusion": conclusion(scene),
        "answers": [_class_card(scene), _velocity_card(scene)],
        "statement": scene.glossed(" ".join(filter(None, statement))),
        "basis": _basis(scene),
        "warnings": _warnings(scene),
    }


def job_details(site: SiteDetails) -> dict[str, Any]:
    """The part of page one that the engineer wrote."""
    name = site.name.strip()
    details = {
        "Client": site.client,
        "Job number": site.job_number,
        "Location": site.location,
        "Revision": site.revision,
        "Coordinates": site.coordinates,
        "Date": site.date or date.today().isoformat(),
        "Engineer": site.engineer,
        "Surveyed": site.survey_date,
    }
    own = (("The engineer’s conclusion", site.conclusion), ("Notes", site.notes))
    signers = (("prepared by", site.prepared_by or site.engineer), ("checked by", site.checked_by))
    revision = site.revision.strip() and f"revision {site.revision.strip()}"
    return {
        "name": name,
        "title": name or _KIND,
        "subtitle": " · ".join(filter(None, (site.firm.strip(), _KIND if name else ""))),
        "footer": " · ".join(filter(None, map(_short, (name, site.job_number, revision)))),
        "engineer": site.engineer.strip(),
        "details": [pair for pair in details.items() if pair[1].strip()],
        "own_texts": [
            (title, paragraphs(text)) for title, text in own if text.strip() and own_text_fits(site)
        ],
        "signatures": [f"Signature, {role} {_short(who)}".strip() for role, who in signers],
    }


def conclusion(scene: Scene) -> str:
    result, units = scene.result, scene.units
    shown = result.assessment.classification
    if not result.converged:
        return "Do not design from this report: the sampling has not converged."
    names = shown.design_for
    which = f"{shown.term} {names[0]}"
    if shown.designation:
        which = f"site designation {shown.answer}"
    elif len(names) > 1:
        which = f"whichever of {shown.term} {listed(names)} governs"
        if shown.touched:
            which = f"the envelope of {shown.term} {listed(names)}"
    sentence = f"Design for {which} under {shown.title}"
    if not shown.is_declared:
        median = units.velocity(float(np.median(shown.velocity)))
        average = units.code_average(shown)
        sentence += f", with {'a Vs30' if shown.uses_vs30 else f'an a{average[1:]}'} of {median}"
    if result.reservations and not shown.is_declared:
        return f"{sentence}, subject to the warnings below."
    is_special = bool(set(shown.needing_study) & set(names))
    return f"{sentence}. A site-specific study is required." if is_special else f"{sentence}."


def with_subscript(value: str, is_designation: bool) -> dict[str, Any]:
    """A card's value."""
    main, _, subscript = value.partition("_") if is_designation else (value, "", "")
    return {"value": main, "subscript": subscript}


def _short(text: str) -> str:
    words = " ".join(text.split())
    return words if len(words) <= _LONGEST_NAME else f"{words[: _LONGEST_NAME - 2]}…"


def _class_card(scene: Scene) -> dict[str, Any]:
    shown = scene.result.assessment.classification
    best = shown.likeliest
    others = [f"{name} ({shown.probability_text(name)})" for name in shown.probable[1:]]
    title, chance = shown.term.capitalize(), f"probability {shown.probability_text(best)}"
    beside = "as declared" if shown.is_declared else chance
    lines = [capital(shown.descriptions[best]), f"Or {listed(others, 'or')}" if others else ""]
    if shown.designation:
        ends = shown.designation.interval
        title, beside = "Site designation", f"class {best}, {beside}"
        lines[0] = f"95 % interval: {ends[0]} to {ends[1]}" if ends else lines[0]
        lines[1] = lines[1].replace("Or", "Or class")
    elif len(shown.touched) > 1:
        beside, lines = "", [f"Likeliest: {best}, {chance}"]
    value = ", ".join(shown.touched) or shown.answer
    return with_subscript(value, shown.designation is not None) | {
        "title": f"{title}, {shown.title}",
        "beside": beside,
        "lines": lines,
        "reservation": "" if shown.is_declared else capital("; ".join(scene.result.reservations)),
    }


def _velocity_card(scene: Scene) -> dict[str, Any]:
    """The average that the chosen code classifies by, with Vs30 under it if that is another."""
    result, units = scene.result, scene.units
    shown = result.assessment.classification
    lead = result.vs30 if shown.uses_vs30 else Distribution.of(shown.velocity)
    vs30 = f"Vs30, over 30 m: {units.velocity(result.vs30.median)}"
    return {
        "title": f"{units.code_average(shown)}, median",
        "value": f"{lead.median * units.scale:.0f}",
        "beside": units.speed,
        "lines": [
            f"95 % interval: {units.velocities(*lead.hpd95)}",
            "" if shown.uses_vs30 else vs30,
        ],
        "reservation": capital("; ".join(result.reservations)),
    }


def _warnings(scene: Scene) -> list[dict[str, str]]:
    """A response stands under the last of the warnings with its code."""
    warnings, responses = scene.result.warnings, scene.study.settings.site.responses
    last = {warning.code: warning for warning in warnings}
    return [
        {
            "text": scene.glossed(warning.limitation),
            "response": responses.get(warning.code, "").strip() * (last[warning.code] is warning),
        }
        for warning in warnings
    ]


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
