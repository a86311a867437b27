"""What the client designs with."""

import numpy as np

from swpp_qt.assessment.depths import RESOLVED, WORTH_QUOTING
from swpp_qt.ground.distribution import Distribution
from swpp_qt.report.chapters.blocks import Blocks, heading, paragraph, paragraphs, table
from swpp_qt.report.chapters.cover import own_text_fits
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import Units, fixed, number
from swpp_qt.study.design import DesignProfile

_PARTLY = "Partly resolved: may be more"
_POUNDS_A_CUBIC_FOOT, _KIPS_A_SQUARE_FOOT = 6.36588, 20.8854
"""In one kN/m³, and in one MPa."""


def own_conclusion(scene: Scene) -> Blocks:
    site = scene.study.settings.site
    if not own_text_fits(site):
        for title, text in (("The engineer’s conclusion", site.conclusion), ("Notes", site.notes)):
            if text.strip():
                yield heading(title)
                yield from map(paragraph, paragraphs(text))


def design_values(scene: Scene) -> Blocks:
    result, units = scene.result, scene.units
    assessment, shown = result.assessment, result.assessment.classification
    reach = scene.posterior.resolved_depth
    rows = []

    def add(name: str, samples: np.ndarray, scale: float, condition: str) -> None:
        spread = Distribution.of(samples)
        low, high, median = (each * scale for each in (*spread.hpd95, spread.median))
        shape = number if name.endswith("(s)") else lambda value, _figures: f"{value:.0f}"
        rows.append((name, shape(median, 2), f"{shape(low, 2)} to {shape(high, 2)}", condition))

    def as_far_as(depth: float) -> str:
        if scene.posterior.shallowest > depth or not reach:
            return "Not resolved"
        return "Resolved" if depth <= reach else f"Extrapolated below {units.depth(reach)}"

    if not shown.uses_vs30:
        name = f"{units.code_average(shown)}, for {shown.title} ({units.speed})"
        base = shown.depth_range[1]
        if cover := shown.cover:
            base = min(
                base, cover.start + float(np.quantile(cover.thickness, 0.95, method="higher"))
            )
        add(name, shown.velocity, units.scale, as_far_as(base))
    if cover := shown.cover:
        name = f"Depth to bedrock, for {shown.title} ({units.length})"
        is_reached = cover.start + cover.thickness <= reach
        if is_reached.mean() >= WORTH_QUOTING:
            condition = "Resolved" if is_reached.mean() >= RESOLVED else _PARTLY
            add(name, cover.thickness[is_reached], units.scale, condition)
        else:
            rows.append((name, "–", "–", f"Not reached by {units.depth(reach)}"))
    add(f"Vs30, over the top 30 m ({units.speed})", assessment.vs30, units.scale, as_far_as(30))
    rock, period = assessment.depths_to_velocity[0], assessment.site_period
    name = f"Depth to rock, Vs of {units.rough_velocity(rock.velocity)} ({units.length})"
    for title, found, scale in (
        (name, rock, units.scale),
        ("Site period, modelled (s)", period, 1.0),
    ):
        if len(found.samples):
            add(
                title,
                found.samples,
                scale,
                "Resolved" if found.resolved else _PARTLY,
            )
        else:
            rows.append((title, "–", "–", "Not resolved"))
    if period.measured is not None:
        rows.append(
            ("Site period, measured by H/V (s)", number(period.measured, 2), "–", "Measured")
        )
    yield heading("Design values")
    headings = ("Quantity", "Median", "95 % interval", "Condition")
    yield table("Lrrl", headings, rows, bold=[0], caption="Design values")


def design_profiles(scene: Scene) -> Blocks:
    units, reach = scene.units, scene.posterior.resolved_depth
    yield heading("Design profile")
    yield paragraph(
        "Each case is one whole profile that fits the data. The best estimate has the median Vs30, "
        "and the soft and stiff cases have the ends of its 95 % interval. Other layerings fit as "
        "well, so a single boundary is less certain than the average. Only Vs is measured: Vp and "
        "unit weight mostly follow from it and from the water table.",
        f"Layers marked * lie wholly below the resolved depth of {units.depth(reach)}."
        if any(each.model.tops[-1] >= reach for each in scene.result.design)
        else "",
        leads=True,
    )
    for each in scene.result.design:
        caption = f"{each.title}, for a Vs30 of {units.velocity(each.vs30)}"
        yield table(
            "LRRrRR", layer_headings(units), layer_rows(each, units, reach), caption=caption
        )


def layer_headings(units: Units) -> tuple[str, ...]:
    weight, modulus = ("pcf", "ksf") if units.feet else ("kN/m³", "MPa")
    return (
        f"Depth ({units.length})",
        f"Vs ({units.speed})",
        f"Vp ({units.speed})",
        f"Unit weight ({weight})",
        f"Gmax ({modulus})",
        "Poisson’s ratio",
    )


def layer_rows(profile: DesignProfile, units: Units, reach: float) -> list[tuple[str, ...]]:
    model, rows = profile.model, []
    tops = [f"{round(top * units.scale, 1):g}" for top in model.tops]
    for at, top in enumerate(tops):
        span = f"{top} to {tops[at + 1]}" if at + 1 < len(tops) else f"Below {top}"
        weight, gmax = profile.unit_weight[at], profile.gmax[at]
        if units.feet:
            weight, gmax = weight * _POUNDS_A_CUBIC_FOOT, gmax * _KIPS_A_SQUARE_FOOT
        rows.append(
            (
                span + " *" * bool(model.tops[at] >= reach),
                *(f"{each[at] * units.scale:.0f}" for each in (model.vs, model.vp)),
                fixed(weight, 0 if units.feet else 1),
                number(float(f"{gmax:.3g}")),
                fixed(profile.poisson[at], 3 if profile.poisson[at] > 0.485 else 2),
            )
        )
    return rows
