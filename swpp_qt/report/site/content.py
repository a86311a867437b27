"""What a site's report says, in the blocks that the PDF and the Word document both take."""

from dataclasses import asdict, dataclass, field
from typing import Any

from swpp_qt.progress import Progress
from swpp_qt.report.chapters import assumptions, design, method, record
from swpp_qt.report.chapters.blocks import Block, Blocks, figure, heading, paragraph, picture, table
from swpp_qt.report.content import framed
from swpp_qt.report.design_tables import design_rows
from swpp_qt.report.figures.registry import Drawn, draw
from swpp_qt.report.scene import Scene
from swpp_qt.report.site import figures, section_figure, wording
from swpp_qt.report.site.cover import cover
from swpp_qt.report.units import Units
from swpp_qt.site.result import Finding, SiteResult
from swpp_qt.study.caution import without_advice

FIGURES = {
    "soundings": ("Vs30 by sounding", figures.vs30),
    "plan": ("Plan of the soundings", figures.plan),
    "profiles": ("The soundings' profiles", figures.profiles),
    "section": ("Vs section", section_figure.section),
}


@dataclass
class Details:
    """What is made from each sounding's whole result, which is in memory for a moment only."""

    blocks: list[Block] = field(default_factory=list)
    figures: dict[str, Drawn] = field(default_factory=dict)
    design_rows: list[list[str | float]] = field(default_factory=list)

    @classmethod
    def of(cls, result: SiteResult, progress: Progress) -> "Details":
        details = cls()
        for done, finding in enumerate(result.findings):
            progress.step(done / len(result.findings), f"Drawing {finding.name}")
            details._add(finding, Scene(result.result(finding.name)))
        return details

    def _add(self, finding: Finding, scene: Scene) -> None:
        reach, units, (best, *_) = finding.digest.resolved_depth, scene.units, scene.result.design
        for case in scene.result.design:
            self.design_rows += [[finding.name, case.key, *row] for row in design_rows(case, reach)]
        if not scene.study.settings.report.appendix_soundings:
            return
        self.blocks.append(heading(f"{finding.index + 1}. {finding.name}", 2, bool(self.blocks)))
        for key in ("profile", "design-fit"):
            drawn = self.figures[f"{key}-{finding.index}"] = draw(scene, key)
            drawn["rows"] = drawn["compact"] or drawn["rows"]
            self.blocks.append(figure(f"{key}-{finding.index}"))
        caption = f"{best.title}, for a Vs30 of {units.velocity(best.vs30)}; * is not resolved"
        rows = design.layer_rows(best, units, reach)
        self.blocks.append(table("LRRrRR", design.layer_headings(units), rows, caption=caption))


def site_figures(result: SiteResult) -> dict[str, Drawn]:
    units, drawn = Scene(result.site.shared).units, {}
    for key, (title, drawer) in FIGURES.items():
        if (plate := drawer(result, units)) is not None:
            drawn[key] = asdict(plate) | {"title": title, "flags": wording.flags(result)}
    return drawn


def site_content(result: SiteResult, drawn: dict[str, Drawn], details: Details) -> dict[str, Any]:
    job, governing = Scene(result.site.shared), Scene(result.result(result.under().at[0]))
    blocks = [
        *design.own_conclusion(job),
        *_soundings(result, job.units),
        *([picture("site-plan", "Site plan")] if job.study.site_plan else []),
        *(figure(key) for key in ("plan", "profiles") if key in drawn),
        *([heading("Section along the line"), figure("section")] if "section" in drawn else []),
        *_warnings(result, job.units),
        *assumptions.assumptions(governing),
        paragraph(_as_at(result)),
        *method.limits(governing),
        *method.references(governing),
    ]
    letters = iter("AB")
    if details.blocks:
        blocks += [heading(f"Appendix {next(letters)}. Each sounding", 1, True), *details.blocks]
    if job.study.settings.report.appendix_method:
        title = f"Appendix {next(letters)}. Method and settings, as at {result.under().at[0]}"
        own = (*method.method(governing), *record.repeating(governing))
        blocks += [heading(title, 1, True), *(b | {"level": 2} if "level" in b else b for b in own)]
    front = cover(result, job.units) | {"figure": "soundings"}
    return framed(job.study, wording.flags(result), front, drawn | details.figures, blocks)


def _soundings(result: SiteResult, units: Units) -> Blocks:
    settings, chosen = result.site.settings, result.under()
    headings = (
        *("No.", "Sounding", f"Vs30 ({units.speed})", "95 % interval"),
        *(chosen.code.term.capitalize(), f"Resolved ({units.length})", f"Rock ({units.length})"),
    )
    rows = [
        (str(at), name, "–", "–", "no result", "–", "–") for at, name in enumerate(result.names, 1)
    ]
    for each in result.findings:
        digest = each.digest
        median, low, high = (v * units.scale for v in (digest.vs30.median, *digest.vs30.hpd95))
        rows[each.index] = (
            str(each.index + 1),
            each.name,
            f"{median:.0f}{' †' * bool(digest.reservations)}",
            f"{low:.0f} to {high:.0f}",
            wording.class_cell(digest, chosen.code.name),
            f"{digest.resolved_depth * units.scale:.0f}",
            wording.rock_cell(digest, units),
        )
    yield heading("The soundings")
    yield paragraph(
        f"Rock is Vs of {units.rough_velocity(settings.codes.rock_velocity)} or more; its depth is "
        "the median, with the 95 % interval.",
        "The soundings in bold govern." if chosen.others else "",
        "A Vs30 marked † has a reservation: see the warnings."
        if any(each.digest.reservations for each in result.findings)
        else "",
        leads=True,
    )
    bold = [each.index for each in result.findings if chosen.others and each.name in chosen.at]
    yield table("rLrrlrr", headings, rows, bold, caption=f"Results under {chosen.code.label}")
    if others := [code for code in settings.report.other_codes if code != chosen.code.name]:
        lines = (
            (
                settings.codes.every_code[code].label,
                (own := result.under(code)).name,
                wording.some_of(own.at),
            )
            for code in dict.fromkeys(others)
        )
        yield table("llL", ("Code", "Governing", "Found at"), lines, caption="Under other codes")


def _warnings(result: SiteResult, units: Units) -> Blocks:
    where: dict[str, list[str]] = {}
    for name, cause in result.failed.items():
        number = str(result.names.index(name) + 1)
        where.setdefault(f"No result. {without_advice(cause)}", []).append(number)
    for each in result.findings:
        for warning in each.digest.warnings:
            where.setdefault(units.glossed(warning.limitation), []).append(str(each.index + 1))
    if where:
        yield heading("Warnings by sounding")
        rows = ((", ".join(dict.fromkeys(numbers)), text) for text, numbers in where.items())
        yield table("tL", ("Soundings", "Limitation"), rows, caption="Every warning")


def _as_at(result: SiteResult) -> str:
    site = result.site
    apart = [name for name, each in zip(site.names, site.soundings, strict=True) if each.own]
    return (
        f"The depths and velocities in this list are those of {result.under().at[0]}; they follow "
        "each sounding's data."
        + (f" Some settings are their own at {wording.some_of(apart)}." if apart else "")
    )
