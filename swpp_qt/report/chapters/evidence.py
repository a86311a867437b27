"""What was measured in the field, and how the design profile fits it."""

from swpp_qt.assessment.wording import listed
from swpp_qt.curves.hv_stations import STATION_HEADINGS, station_table, uniformity
from swpp_qt.processing.hv.sesame import Verdict, verdicts_in
from swpp_qt.report.chapters.blocks import Block, Blocks, figure, heading, paragraph, picture, table
from swpp_qt.report.scene import Scene
from swpp_qt.study.mode_checks import mode_sentences

MOST_STATIONS = 10
"""Of more, the table is left to the appendix."""


def field_evidence(scene: Scene) -> Blocks:
    site = scene.study.settings.site
    yield heading("Field evidence")
    yield paragraph(
        f"The survey was made on {site.survey_date.strip()}." if site.survey_date.strip() else "",
        f"Equipment: {site.equipment.strip().rstrip('.')}." if site.equipment.strip() else "",
        _measured(scene),
        *mode_sentences(scene.posterior),
        leads=True,
    )
    if scene.study.site_plan:
        yield picture("site-plan", "Site plan")
    for key in ("survey", "images", "design-fit", "hv"):
        yield figure(key)
    if stations := station_table(scene.ratios):
        is_fitted = any(each.curve.kind == "hv" for each in scene.competition.observations)
        yield paragraph(
            uniformity(scene.ratios).statement if len(stations) > 1 else "",
            _sesame_sentence(scene),
            "" if is_fitted else "H/V is shown for information, and was not inverted.",
        )
        if len(stations) <= MOST_STATIONS:
            yield stations_table(scene)


def stations_table(scene: Scene) -> Block:
    verdicts = _verdicts(scene)
    rows = (
        (*station.cells, *(verdicts[station.name].cells if station.name in verdicts else "––"))
        for station in station_table(scene.ratios)
    )
    headings = (*STATION_HEADINGS, "Reliable curve", "Clear peak")
    return table("Lrrrrll", headings, rows, caption="H/V peaks, and the SESAME (2004) criteria met")


def _verdicts(scene: Scene) -> dict[str, Verdict]:
    return verdicts_in(note for source in scene.inputs.sources for note in source.notes)


def _sesame_sentence(scene: Scene) -> str:
    verdicts = list(_verdicts(scene).values())
    if not verdicts:
        return "The SESAME criteria need the records, and were not applied to this curve."
    reliable, clear = (sum(each) for each in zip(*(v.passes for v in verdicts), strict=True))
    return (
        f"By the SESAME criteria, {reliable} of {len(verdicts)} curves are reliable, and the peak "
        f"is clear in {clear or 'none'}."
        if len(verdicts) > 1
        else ""
    )


def _measured(scene: Scene) -> str:
    curves = [each.measured for each in scene.competition.observations if each.curve.is_dispersion]
    if not curves:
        return "No dispersion curve was measured."
    units = scene.units
    shortest = min(float(curve.wavelength.min()) for curve in curves)
    longest = max(float(curve.wavelength.max()) for curve in curves)
    methods = [source.picking.method for source in scene.inputs.sources if source.picking]
    how = f"was measured by {listed(list(dict.fromkeys(methods)))}" if methods else "was supplied"
    if methods and not all(curve.spreads for curve in curves):
        how += ", and supplied as curves,"
    return (
        f"Dispersion {how} at wavelengths of {units.depth(shortest)} to "
        f"{units.depth(round(longest))}."
    )
