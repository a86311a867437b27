"""Average velocities, depths to rock and the site period."""

from swpp_qt.assessment.classes.codes import FOOT
from swpp_qt.assessment.depths import DepthToVelocity, SitePeriod
from swpp_qt.assessment.settings import CodeSettings
from swpp_qt.ground.distribution import Distribution
from swpp_qt.ground.profiles import VS30_DEPTH
from swpp_qt.report.chapters.blocks import (
    SPREAD_HEADINGS,
    Blocks,
    heading,
    paragraph,
    points,
    spread_cells,
    table,
)
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import fixed, number
from swpp_qt.study.checks import RULE_FACTOR, RULE_TOLERANCE, RULE_WAVELENGTH

_ROUND_FEET = (15, 30, 50, 100, 150, 300)


def averages_and_depths(scene: Scene) -> Blocks:
    assessment, units = scene.result.assessment, scene.units
    chosen = assessment.code_settings.average_depths
    if units.feet and chosen == CodeSettings().average_depths:
        chosen = tuple(depth * FOOT for depth in _ROUND_FEET)
    depths, rows = sorted({VS30_DEPTH, *chosen}), []
    for each in map(assessment.average_velocity, depths):
        name = units.average_name(0.0, each.depth)
        name += ", over 30 m" * (units.feet and each.depth == VS30_DEPTH)
        cells = spread_cells(Distribution.of(each.samples), units.scale)
        rows.append([f"{name} ({units.speed})", *cells, "yes" if each.resolved else "no"])
    period = assessment.site_period
    others: list[tuple[str, DepthToVelocity | SitePeriod, float]] = [
        (f"Depth to {units.rough_velocity(each.velocity)} ({units.length})", each, units.scale)
        for each in assessment.depths_to_velocity
    ]
    others.append(("Site period, modelled (s)", period, 1.0))
    for name, found, scale in others:
        if len(found.samples):
            cells = spread_cells(Distribution.of(found.samples), scale)
            rows.append([name, *cells, "yes" if found.resolved else "partly"])
        else:
            rows.append([name, *"–" * len(SPREAD_HEADINGS), "no"])
    if period.measured is not None:
        rows.append(["Site period, measured by H/V (s)", number(period.measured), *"––––"])

    yield heading("Average velocities, rock and site period")
    yield paragraph(
        "Averages are by travel time, from the surface down."
        if units.feet
        else "VsZ is the travel-time average of Vs over the top Z metres.",
        "A value that is not resolved depends on ground that the data do not fix.",
        leads=True,
    )
    headings = ("Quantity", *SPREAD_HEADINGS, "Resolved")
    yield table("Lrrrrr", headings, rows, bold=[depths.index(VS30_DEPTH)])
    sentences = [each.sentence(units.feet) for each in assessment.depths_to_velocity]
    sentences += [f"{period.sentence(units.feet)} {period.definition}", _cross_check(scene)]
    yield points(map(scene.glossed, sentences))


def _cross_check(scene: Scene) -> str:
    rule, vs30 = scene.result.vs30_by_rule, scene.result.vs30
    if rule is None:
        return (
            f"The {RULE_WAVELENGTH:g} m wavelength rule cannot check Vs30 here, as no fundamental "
            "Rayleigh curve spans that wavelength."
        )
    difference = 100 * (rule / vs30.median - 1)
    return (
        f"As a cross-check, {RULE_FACTOR:g} times the Rayleigh velocity at a wavelength of "
        f"{RULE_WAVELENGTH:g} m gives a Vs30 of {scene.units.velocity(rule)}, which is "
        f"{fixed(abs(difference), 1)} % {'above' if difference > 0 else 'below'} the median. That "
        f"rule is usually within {100 * RULE_TOLERANCE:g} %, and worse over strong contrasts."
    )
