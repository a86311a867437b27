"""From a candidate's settings and the data's scales to its bounded parameters."""

import re
from dataclasses import replace
from math import ceil, log

from swpp_qt.errors import InputError
from swpp_qt.ground.bounds import Bounds
from swpp_qt.ground.families.plan import LayerPlan, Plan
from swpp_qt.ground.families.registry import FAMILIES
from swpp_qt.ground.interfaces import hides_a_layer, with_hidden_layer, with_known_interfaces
from swpp_qt.ground.parameterization import Parameter, Parameterization, Quantity
from swpp_qt.ground.scales import Scales
from swpp_qt.ground.settings import CandidateSettings, GroundSettings
from swpp_qt.ground.typical import HALF_SPACE_DENSITY, SOIL_DENSITY, WATER_TABLE_RANGE

_SUBLAYER_GROWTH = 1.45
_LEAST_POISSON = 0.15
_LEAST_VP_VS = 1.5
_DRY_VP_VS = 2.5
_SATURATED_VP_VS = 10.0
_SATURATED_VP = 2000.0
_ROCK_VS = 1500.0
_PERCENTILES = Bounds(low=1, high=99)


def parameterize(
    candidate: CandidateSettings, scales: Scales, ground: GroundSettings
) -> list[Parameterization]:
    """Usually one; several where the candidate leaves a choice to the BIC."""
    if candidate.family not in FAMILIES:
        raise InputError(f"No family is called {candidate.family!r}; use {', '.join(FAMILIES)}.")
    family = FAMILIES[candidate.family]
    for option in ("layers", "ratio", "order", "sublayers"):
        if getattr(candidate, option) is not None and option not in family.options:
            raise InputError(f"The {candidate.family} family takes no {option}.")
    ground = _as_bounded(ground, candidate)
    hidden = hides_a_layer(scales, ground)
    scales = replace(scales, deepest=scales.reach if hidden else ground.max_depth or scales.deepest)
    plans = family.plans(candidate, scales)
    if candidate.name and len(plans) == 1:
        plans = [replace(plans[0], name=candidate.name)]
    plans = [with_known_interfaces(plan, scales, ground) for plan in plans]
    if hidden:
        plans = [with_hidden_layer(plan, scales) for plan in plans]
        # Slow, shallow data do not rule out rock below them.
        scales = replace(scales, stiffest=max(scales.stiffest, _ROCK_VS))
    return [_bounded(plan, candidate, scales, ground) for plan in plans]


def _as_bounded(ground: GroundSettings, candidate: CandidateSettings) -> GroundSettings:
    """A bound on Poisson's ratio, Vp or density makes that the candidate's parameter."""
    named = {re.split(r"\d|_halfspace", key)[0] for key in candidate.bounds}
    vp = "poisson" if "poisson" in named else "velocity" if "vp" in named else ground.vp
    if "vp_percentile" in named:
        vp = "typical"
    density = None if "density" in named and ground.density == "from-vs" else ground.density
    return ground.changed(vp=vp or "poisson", density=density or "fixed")


def _bounded(
    plan: Plan, candidate: CandidateSettings, scales: Scales, ground: GroundSettings
) -> Parameterization:
    layers = (*plan.layers, LayerPlan())
    parameters = []
    for index, layer in enumerate(layers):
        half_space = index == len(plan.layers)
        if not half_space:
            by_depth = f"depth{index + 1}" in candidate.bounds
            quantity: Quantity = "depth" if layer.base_depth or by_depth else "thickness"
            extent = layer.base_depth or Bounds.of(scales.thinnest, scales.deepest)
            parameters += _named(quantity, index, False, [extent])
        for quantity, bounds in _materials(layer, index, half_space, scales, ground).items():
            parameters += _named(quantity, index, half_space, bounds)
    unknown = Bounds.of(*WATER_TABLE_RANGE) if ground.vp == "typical" else None
    if water := ground.water_table or unknown:
        parameters.append(Parameter("water_table", "water_table", -1, "Water table", water))
    parameters = _overridden(parameters, candidate.bounds, plan.name)

    # The depth limit yields to bounds that were chosen on purpose.
    chosen = [p for p in parameters if p.quantity == "thickness" and p.key in candidate.bounds]
    stacked = sum(p.bounds.high for p in chosen) + 2 * scales.thinnest * len(plan.layers)
    depths = [p.bounds.high for p in parameters if p.quantity == "depth"]
    slices = ceil(log(1 + scales.deepest / scales.thinnest) / log(_SUBLAYER_GROWTH))
    is_bounded = any(key.startswith("poisson") for key in candidate.bounds)
    return Parameterization(
        name=plan.name,
        family=candidate.family,
        shapes=tuple(layer.shape for layer in layers),
        parameters=tuple(parameters),
        max_depth=max(scales.deepest, stacked if chosen else 0.0, *depths),
        least_vs_ratio=1 - ground.max_decrease / 100,
        sublayers=candidate.sublayers or slices + 2 * max(layers[0].vs_values - 2, 0),
        sublayer_scale=scales.thinnest,
        logarithmic=ground.prior == "log-uniform",
        limits_vp=not is_bounded if candidate.limit_vp is None else candidate.limit_vp,
        typical_water_table=ground.water_table is None,
        density_from_vs=ground.density == "from-vs",
    )


def _materials(
    layer: LayerPlan, index: int, half_space: bool, scales: Scales, ground: GroundSettings
) -> dict[Quantity, list[Bounds]]:
    ends = min(layer.vs_values, 2)
    softest = 0.6 * (scales.fastest if half_space else scales.slowest)
    vs = [ground.vs_range or Bounds.of(softest, scales.stiffest)] * layer.vs_values
    if index == 0:
        # A gradient's value at the very surface lies well under any measured velocity.
        vs[0] = ground.top_vs or ground.vs_range or Bounds.of(softest / ends, scales.stiffest)
    materials: dict[Quantity, list[Bounds]] = {"vs": vs}

    # Water raises Vp to about 1500-2000 m/s, so high ratios belong to soft soil alone.
    wet_ratio = _SATURATED_VP / (scales.fastest if half_space else scales.slowest)
    ratio = _DRY_VP_VS if ground.water_table else min(max(wet_ratio, _DRY_VP_VS), _SATURATED_VP_VS)
    if ground.vp == "typical":
        materials["vp_percentile"] = [_PERCENTILES]
    elif ground.vp == "poisson":
        materials["poisson"] = [Bounds.of(_LEAST_POISSON, poisson_ratio(ratio))] * ends
    else:
        highest = max(2 * vs[-1].high, 2 * scales.stiffest, _SATURATED_VP)
        materials["vp"] = [Bounds.of(_LEAST_VP_VS * vs[0].low, highest)] * ends

    usual = HALF_SPACE_DENSITY if half_space else SOIL_DENSITY
    if ground.density == "fixed":
        materials["density"] = [Bounds.of(usual, usual)] * ends
    elif ground.density == "free":
        materials["density"] = [Bounds.of(1500, 2700 if half_space else 2300)] * ends
    return materials


def _named(
    quantity: Quantity, index: int, half_space: bool, bounds: list[Bounds]
) -> list[Parameter]:
    key = f"{quantity}_halfspace" if half_space else f"{quantity}{index + 1}"
    place = "Half-space" if half_space else f"Layer {index + 1}"
    if len(bounds) == 1:
        return [Parameter(key, quantity, index, place, bounds[0])]
    parts = ["top", *(f"c{term}" for term in range(1, len(bounds) - 1)), "base"]
    return [
        Parameter(f"{key}_{part}", quantity, index, f"{place} {part}", limits)
        for part, limits in zip(parts, bounds, strict=True)
    ]


def _overridden(
    parameters: list[Parameter], chosen: dict[str, Bounds], name: str
) -> list[Parameter]:
    by_key = {parameter.key: parameter for parameter in parameters}
    for key, bounds in chosen.items():
        if key not in by_key:
            raise InputError(f"{name} has no parameter {key!r}. It has {', '.join(by_key)}.")
        parameter = by_key[key] = replace(by_key[key], bounds=bounds)
        if parameter.quantity == "poisson" and bounds.high >= 0.5:
            raise InputError(f"{name}: {parameter.label} must be under 0.5.")
        if parameter.quantity == "vp_percentile" and bounds.high >= 100:
            raise InputError(f"{name}: {parameter.label} must be under 100.")
        if parameter.quantity not in ("poisson", "water_table") and bounds.low <= 0:
            raise InputError(f"{name}: {parameter.label} must be positive.")
    return list(by_key.values())


def poisson_ratio(vp_vs: float) -> float:
    return (vp_vs**2 - 2) / (2 * vp_vs**2 - 2)
