"""The class of every sampled profile under one code."""

from dataclasses import dataclass

import numpy as np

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


def classes_of(profiles: Profiles, code: Code, settings: CodeSettings) -> ProfileClasses:
    from_foundation = code.may_start_at_foundation and settings.average_below_foundation
    start = settings.foundation_depth if from_foundation else 0.0
    depth = code.depth * code.scale
    velocity = profiles.average_vs(depth, start)
    by_velocity = code.by_velocity(velocity)

    by_profile = by_velocity.copy()
    if code.soil_over_rock:
        _bar_rock_classes(by_profile, profiles, code, code.soil_over_rock, settings)
    barred = by_profile != by_velocity
    if code.shallow_deposit:
        shallow = _is_shallow_deposit(profiles, code, code.shallow_deposit)
        by_profile[shallow] = code.index(code.shallow_deposit.name)
        barred &= ~shallow

    declared = _declared_class(code, settings)
    # A declaration never makes a class stiffer: NBCC 2020's F by velocity outranks soft clay.
    final = np.maximum(by_profile, code.index(declared)) if declared else by_profile
    return ProfileClasses(start, velocity, by_velocity, by_profile, final, barred, declared)


def _bar_rock_classes(
    classes: Ints, profiles: Profiles, code: Code, rule: SoilOverRock, settings: CodeSettings
) -> None:
    on_rock = np.flatnonzero(np.isin(classes, [code.index(name) for name in rule.bars]))
    top = 0.0 if rule.from_surface else settings.foundation_depth
    rock = rule.rock_velocity * code.scale if rule.rock_velocity else settings.rock_velocity
    thickness, velocity = soil_over_rock(
        Profiles(profiles.tables[on_rock]), rock, top, top + code.depth * code.scale
    )
    too_thick = settled(thickness / code.scale) > rule.thickness
    classes[on_rock[too_thick]] = (
        code.index(rule.replacement) if rule.replacement else code.by_velocity(velocity[too_thick])
    )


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
