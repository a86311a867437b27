"""The class of every sampled profile under one code."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.assessment.classes.bedrock import Cover
from swpp_qt.assessment.classes.codes import Code, ShallowDeposit, SoilOverRock, settled
from swpp_qt.assessment.layering import bedrock_depth, soil_over_rock
from swpp_qt.assessment.settings import CodeSettings
from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class ProfileClasses:
    """For each profile: its average Vs, and indices into the code's classes at each stage."""

    start: float
    velocity: Floats
    by_velocity: Ints
    by_profile: Ints
    final: Ints
    barred: Bools
    """Where the soil-over-rock rule gave the class."""
    declared: str | None
    """The class that the user's declaration forces."""
    cover: Cover | None = None
    other_reading: Ints | None = None
    """The classes if the soil-over-rock rule holds for every site, where the code may mean that."""


def classes_of(profiles: Profiles, code: Code, settings: CodeSettings) -> ProfileClasses:
    may_start = code.may_start_at_foundation and settings.average_below_foundation
    start = settings.foundation_depth if may_start or code.starts_at_foundation else 0.0
    cover = Cover.of(profiles, code, code.bedrock, start) if code.bedrock else None
    velocity = cover.velocity if cover else profiles.average_vs(code.depth * code.scale, start)
    by_velocity = cover.classes() if cover else code.by_velocity(velocity)

    by_profile, other = by_velocity.copy(), None
    if rule := code.soil_over_rock:
        on_rock = np.isin(by_velocity, [code.index(name) for name in rule.bars])
        everywhere = _under_soil_rule(by_velocity, profiles, code, rule, settings, on_rock)
        by_profile[on_rock] = everywhere[on_rock]
        other = everywhere if rule.may_hold_for_any_class else None
    barred = by_profile != by_velocity
    if code.shallow_deposit:
        shallow = _is_shallow_deposit(profiles, code, code.shallow_deposit)
        by_profile[shallow] = code.index(code.shallow_deposit.name)
        barred &= ~shallow

    declared = _declared_class(code, settings)
    # A declaration never makes a class stiffer: NBCC 2020's F by velocity outranks soft clay.
    least = code.index(declared) if declared else 0
    final = np.maximum(by_profile, least)
    other = None if other is None else np.maximum(other, least)
    return ProfileClasses(
        start, velocity, by_velocity, by_profile, final, barred, declared, cover, other
    )


def _under_soil_rule(
    classes: Ints,
    profiles: Profiles,
    code: Code,
    rule: SoilOverRock,
    settings: CodeSettings,
    on_rock: Bools,
) -> Ints:
    rows = np.flatnonzero(on_rock | rule.may_hold_for_any_class)
    top = 0.0 if rule.from_surface else settings.foundation_depth
    rock = rule.rock_velocity * code.scale if rule.rock_velocity else settings.rock_velocity
    thickness, velocity = soil_over_rock(
        Profiles(profiles.tables[rows]), rock, top, top + code.depth * code.scale
    )
    too_thick, changed = settled(thickness / code.scale) > rule.thickness, classes.copy()
    changed[rows[too_thick]] = (
        code.index(rule.replacement) if rule.replacement else code.by_velocity(velocity[too_thick])
    )
    return changed


def _is_shallow_deposit(profiles: Profiles, code: Code, rule: ShallowDeposit) -> Bools:
    is_rock = profiles.vs > rule.rock_velocity * code.scale
    depth = bedrock_depth(profiles, is_rock, code.depth * code.scale)
    thickness = settled(depth / code.scale)
    fits = (thickness > rule.thicker_than) & (thickness <= rule.at_most)
    velocity = depth[fits] / Profiles(profiles.tables[fits]).travel_time(depth[fits])
    fits[fits] = settled(velocity / code.scale) <= rule.greatest_velocity
    return fits


def _declared_class(code: Code, settings: CodeSettings) -> str | None:
    made = {
        "class_f_soil": settings.class_f_soil,
        "soft_clay": settings.soft_clay,
        settings.special_ground: True,
    }
    return next((name for key, name in code.declared.items() if made.get(key)), None)
