"""What the report, the window and the terminal all say of a site, and its colours."""

from collections.abc import Sequence
from math import isfinite

import numpy as np

from swpp_qt.assessment.wording import format_probability, listed
from swpp_qt.report import palette
from swpp_qt.report.units import Units, counted
from swpp_qt.site.digest import Digest
from swpp_qt.site.result import SiteResult
from swpp_qt.site.section import Section

INTERPOLATED = (
    "The section is interpolated between one-dimensional results, each an average over its own "
    "spread. What lies between two soundings was not measured, and the uncertainty shown does not "
    "include that."
)
_MOST_NAMED = 4


def some_of(names: Sequence[str]) -> str:
    if len(names) <= _MOST_NAMED:
        return listed(names)
    return f"{', '.join(names[: _MOST_NAMED - 1])} and {len(names) - _MOST_NAMED + 1} more"


def conclusion(result: SiteResult) -> str:
    chosen = result.under()
    code, which = chosen.code, f"{chosen.code.term} {chosen.name}"
    found = f"{code.term.capitalize()} {chosen.name} is found at {some_of(chosen.at)}."
    if chosen.designation:
        which = f"site designation {chosen.designation} (class {chosen.name})"
        at = [
            each.name for each in result.findings if each.digest.designation == chosen.designation
        ]
        found = f"It is found at {some_of(at)}."
    elif len(chosen.design_for) > 1:
        which = f"whichever of {code.term} {listed(chosen.design_for)} governs"
    sentence = f"Design for {which} under {code.label}"
    if result.failed or any(each.digest.reservations for each in result.findings):
        sentence += ", subject to the warnings"
    return f"{sentence}. {found}"


def rivals(result: SiteResult) -> str:
    chosen = result.under()
    return " ".join(
        f"{chosen.code.term.capitalize()} {name} has a probability of "
        f"{format_probability(chance)} at {where}."
        for name, (where, chance) in chosen.rivals.items()
    )


def spread(result: SiteResult, units: Units) -> str:
    medians = result.medians
    if len(medians) == 1:
        return f"Only one sounding has a result, with a Vs30 of {units.velocity(medians[0])}."
    verdict = (
        "The soundings differ by more than their uncertainty, so the ground varies."
        if result.differs
        else "Their 95 % intervals all overlap, so the differences may be uncertainty alone."
    )
    return (
        f"Vs30 runs from {units.velocities(medians.min(), medians.max())} over "
        f"{counted(len(medians), 'sounding')}, with a median of "
        f"{units.velocity(float(np.median(medians)))} and a standard deviation of "
        f"{100 * np.log(medians).std(ddof=1):.0f} %. {verdict}"
    )


def flags(result: SiteResult) -> list[str]:
    """What must be said wherever the site's result appears."""
    unconverged = [each.name for each in result.findings if not each.digest.converged]
    stale = [each.name for each in result.findings if not each.digest.current]
    total = len(result.names)
    texts = (
        (unconverged, "NOT CONVERGED at {} of {} soundings: do not rely on their results."),
        (stale, "NOT CURRENT at {} of {} soundings: their data or settings were changed since."),
        (list(result.failed), "INCOMPLETE: there is no result at {} of {} soundings."),
    )
    return [text.format(len(names), total) for names, text in texts if names]


def class_cell(digest: Digest, code: str) -> str:
    name = digest.likeliest[code]
    letter = f"{name}, {format_probability(digest.site_class[code][name])}"
    return f"{digest.designation} ({letter})" if digest.designation else letter


def rock_cell(digest: Digest, units: Units) -> str:
    """No depth below the resolved one is quoted: it would be the prior's."""
    reach = digest.resolved_depth
    low, median, high, limit = (
        f"{value * units.scale:.0f}" if isfinite(value) else ""
        for value in (*digest.rock_depth, reach)
    )
    if digest.rock_depth[0] > reach:
        return f"over {limit}" if reach else "not resolved"
    if digest.rock_depth[1] > reach:
        return f"over {low}"
    return f"{median} ({low} {f'to {high}' if digest.rock_depth[2] <= reach else 'or more'})"


def section_notes(result: SiteResult, section: Section, units: Units) -> str:
    notes = [INTERPOLATED]
    if section.is_crooked:
        notes.append(
            f"The soundings lie up to {units.depth(round(section.farthest))} off the line, and "
            "were projected on it."
        )
    if unplaced := len(result.findings) - len(section.members):
        notes.append(f"It leaves out {counted(unplaced, 'sounding')} with no position.")
    if section.surface is None and any(f.position.elevation is not None for f in result.findings):
        notes.append("Not every sounding has an elevation, so it is drawn against depth.")
    return " ".join(notes)


def class_colours(result: SiteResult) -> dict[str, str]:
    """Of the classes that were found, the governing one first."""
    chosen = result.under()
    colours = (palette.VERMILION, palette.BLUE, palette.GREEN, palette.PURPLE, palette.ORANGE)
    found = (chosen.name, *chosen.others[::-1])
    return {
        name: colours[at] if at < len(colours) else palette.GREY for at, name in enumerate(found)
    }


def colours_by_class(result: SiteResult) -> list[str]:
    colours, code = class_colours(result), result.site.settings.codes.code
    return [colours[each.digest.likeliest[code]] for each in result.findings]
