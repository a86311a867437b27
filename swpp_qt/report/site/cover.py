"""Page one of a site's report."""

from typing import Any

from swpp_qt.report.chapters.cover import job_details, with_subscript
from swpp_qt.report.site import wording
from swpp_qt.report.units import Units, counted
from swpp_qt.report.wording import capital
from swpp_qt.site.result import SiteResult


def cover(result: SiteResult, units: Units) -> dict[str, Any]:
    chosen = result.under()
    lowest = result.findings[int(result.medians.argmin())]
    governing = next(each for each in result.findings if each.name == chosen.at[0])
    total = counted(len(result.names), "sounding")
    term, letter = chosen.code.term, ""
    if chosen.designation:
        term, letter = "designation", f"class {chosen.name} "
    answers = [
        with_subscript(chosen.designation or chosen.name, bool(chosen.designation))
        | {
            "title": f"Governing {term}, {chosen.code.label}",
            "beside": f"{letter}at {len(chosen.at)} of {total}",
            "lines": [f"Elsewhere: {', '.join(chosen.others)}" if chosen.others else ""],
            "reservation": capital("; ".join(governing.digest.reservations)),
        },
        {
            "title": "Lowest Vs30, median",
            "value": f"{lowest.digest.vs30.median * units.scale:.0f}",
            "beside": units.speed,
            "lines": [f"95 % interval: {units.velocities(*lowest.digest.vs30.hpd95)}", lowest.name],
            "reservation": capital("; ".join(lowest.digest.reservations)),
        },
    ]
    return job_details(result.site.settings.site) | {
        "conclusion": wording.conclusion(result),
        "answers": answers,
        "statement": f"{chosen.rule} {wording.rivals(result)}".strip(),
        "basis": wording.spread(result, units),
        "warnings": _warnings(result, units),
    }


def _warnings(result: SiteResult, units: Units) -> list[dict[str, str]]:
    """One for each kind. The table of warnings has every sounding's own words."""
    kinds: dict[str, dict[str, str]] = {}
    for finding in sorted(result.findings, key=lambda each: each.digest.vs30.median):
        for warning in finding.digest.warnings:
            kinds.setdefault(warning.code, {}).setdefault(finding.name, warning.limitation)
    responses, found = result.site.settings.site.responses, []
    if result.failed:
        text = f"There is no result at {wording.some_of(list(result.failed))}, which may be softer."
        found.append({"text": text, "response": ""})
    for code, texts in kinds.items():
        (name, text), more = next(iter(texts.items())), len(texts) - 1
        where = f"{name}, and likewise {counted(more, 'other sounding')}" if more else name
        response = responses.get(code, "").strip()
        found.append({"text": f"{where}: {units.glossed(text)}", "response": response})
    return found
