"""What was assumed of the ground before the data, in plain words."""

from swpp_qt.assessment.wording import listed
from swpp_qt.ground.bounds import Bounds
from swpp_qt.ground.free.prior import FreeLayering
from swpp_qt.ground.interfaces import hides_a_layer
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.ground.typical import WATER_TABLE_MEDIAN, WATER_VP, saturated_vp, water_table_at
from swpp_qt.report.chapters.blocks import Blocks, heading, points
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import Units

_DENSITY = {
    "from-vs": "rises with Vs, as is usual in soil and rock",
    "fixed": "is fixed",
    "free": "is free within bounds",
    "from-vp": "is tied to Vp",
}
_SOFT_SOIL_VS = 150.0


def assumptions(scene: Scene) -> Blocks:
    prior = scene.posterior.lead.prior
    layers = _free(scene, prior) if isinstance(prior, FreeLayering) else _fixed(scene)
    yield heading("What was assumed of the ground")
    yield points([*layers, *_known(scene), _water(scene), _materials(scene, prior)])


def _free(scene: Scene, prior: FreeLayering) -> list[str]:
    units, deepest = scene.units, float(f"{prior.max_depth:.3g}")
    winner = scene.posterior.parts[0]
    return [
        f"There may be any number of uniform layers, down to {units.depth(deepest)}. They "
        "tend to thicken with depth, and Vs tends to rise from one to the next, by steps like "
        "those in borehole logs from California and Japan. Gradients, buried soft layers and a "
        "sudden change to rock are all allowed.",
        f"Vs lies between {units.rough_velocity(round(prior.vs.low))} and "
        f"{units.rough_velocity(round(prior.vs.high))}. {_drop(scene)}",
        f"As the data end well above 30 m, {100 * winner.weight:.0f} % of the profiles have the "
        f"form of “{winner.run.name}” instead, with a wide range of Vs below their reach."
        if winner.weight and winner.prior is not prior
        else "",
    ]


def _fixed(scene: Scene) -> list[str]:
    ground = scene.result.settings.ground
    hidden = "An extra interface allows for ground within Vs30 that the waves miss."
    return [
        f"Before the data, thicknesses and velocities are {ground.prior} within the bounds of "
        f"each candidate. {_drop(scene)}",
        hidden if hides_a_layer(scene.competition.scales, ground) else "",
    ]


def _drop(scene: Scene) -> str:
    most = scene.result.settings.ground.max_decrease
    ends = {0.0: "Vs never decreases with depth.", 100.0: "Vs may decrease freely with depth."}
    return ends.get(most, f"Vs may fall by at most {most:g} % below the fastest material above it.")


def _known(scene: Scene) -> list[str]:
    ground, units, sentences = scene.result.settings.ground, scene.units, []
    if ground.interfaces:
        play = f", within {ground.interface_tolerance:g} %" if ground.interface_tolerance else ""
        depths = listed(
            [f"{round(each * units.scale, 1):g} {units.length}" for each in ground.interfaces]
        )
        sentences.append(f"An interface is taken as known at {depths}{play}.")
    if ground.top_vs:
        sentences.append(f"Vs at the surface is {_span(ground.top_vs, units)} {units.speed}.")
    return sentences


def _water(scene: Scene) -> str:
    given, units = scene.result.settings.ground.water_table, scene.units
    if given:
        return f"The water table was given: it is {_span(given, units)} {units.length} deep."
    if not any(each.key == "water_table" for each in scene.posterior.lead.prior.free):
        return "No water table was given, so any layer may be saturated."
    low, high = (units.depth(round(water_table_at(share))) for share in (0.05, 0.95))
    return (
        f"No water table was given, so its depth is an unknown: about "
        f"{units.depth(WATER_TABLE_MEDIAN)}, and between {low} and {high} at nine sites in ten."
    )


def _materials(scene: Scene, prior: Parameterization | FreeLayering) -> str:
    units = scene.units
    usual = units.rough_velocity(round(saturated_vp(_SOFT_SOIL_VS, 0.0), -2))
    vp = (
        "Vp follows Vs, with the scatter of borehole logs. Above the water table it is about twice "
        f"Vs. Below it, Vp is at least {units.rough_velocity(WATER_VP)}: about {usual} in soft "
        "soil, and more in stiffer ground."
    )
    if isinstance(prior, FreeLayering):
        return f"{vp} Density {_DENSITY[prior.density]}."
    every, free = ({each.quantity for each in some} for some in (prior.parameters, prior.free))
    if "vp_percentile" not in every:
        vp = (
            f"Vp is {'set by Poisson’s ratio' if 'poisson' in every else 'a parameter of its own'}."
        )
    tied = "from-vs" if prior.density_from_vs else "from-vp"
    density = "free" if "density" in free else "fixed" if "density" in every else tied
    return f"{vp} Density {_DENSITY[density]}."


def _span(bounds: Bounds, units: Units) -> str:
    ends = dict.fromkeys(f"{round(end * units.scale, 1):g}" for end in (bounds.low, bounds.high))
    return " to ".join(ends)
