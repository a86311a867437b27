"""Site class probabilities under each building code, with the sentences that explain them."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.assessment.classes.codes import Code, building_codes
from swpp_qt.assessment.classes.designation import Designation, designate
from swpp_qt.assessment.classes.rules import ProfileClasses, classes_of
from swpp_qt.assessment.settings import CodeSettings
from swpp_qt.assessment.wording import format_probability, listed
from swpp_qt.errors import InputError
from swpp_qt.ground.profiles import VS30_DEPTH, Profiles
from swpp_qt.numpy_types import Floats, Ints

CLEAR = 0.95
"""A site whose likeliest class is less probable than this straddles a boundary."""

PROBABLE = 0.01
"""A class at least this probable is named, and gets a design spectrum."""

WORTH_DESIGNING_FOR = 0.05


@dataclass(frozen=True, eq=False)
class Classification:
    """A site under one code. Classes run from stiff to soft; lengths in m, velocities in m/s."""

    code: str
    title: str
    edition: str
    term: str
    """What the code calls a class: "site class" or "ground type"."""
    probabilities: dict[str, float]
    descriptions: dict[str, str]
    limits: dict[str, tuple[float, float]]
    """The velocity range of each class that has one; the stiffest ends at infinity."""
    velocity: Floats
    """Each profile's average Vs over `depth_range`, which is not always Vs30."""
    depth_range: tuple[float, float]
    declared: str | None
    """The class that the user's declaration of the soil forces."""
    needs_soil_data: tuple[str, ...]
    """The classes that only a declaration can give."""
    changed_by_rule: float
    """The share of profiles whose class a profile rule changed."""
    rule_sentence: str
    """What those rules did; empty if nothing."""
    designation: Designation | None
    soil_caveat: str
    conventions: tuple[str, ...]

    @property
    def probable(self) -> tuple[str, ...]:
        """The classes worth naming, likeliest first. A tie goes to the softer."""
        ranked = sorted(self.probabilities, key=lambda name: self.probabilities[name])[::-1]
        return tuple(name for name in ranked if self.probabilities[name] >= PROBABLE)

    @property
    def likeliest(self) -> str:
        return self.probable[0]

    @property
    def uses_vs30(self) -> bool:
        return self.depth_range == (0.0, VS30_DEPTH)

    @property
    def straddles(self) -> bool:
        return self.probabilities[self.likeliest] < CLEAR

    @property
    def is_declared(self) -> bool:
        """Whether the class rests wholly on the user's declaration, and so has no probability."""
        return self.declared is not None and self.probabilities[self.declared] == 1

    def probability_text(self, name: str) -> str:
        """A class's entry in a table of probabilities."""
        if self.is_declared and name == self.declared:
            return "declared"
        if name in self.needs_soil_data:
            return "needs soil data"
        return "overridden" if self.is_declared else format_probability(self.probabilities[name])

    @property
    def headline(self) -> str:
        best = self.likeliest
        named = f"{self.term} {best} ({self.descriptions[best]})"
        if self.is_declared:
            return f"{self.title}: {named}, from the soil that has been declared, not from Vs."
        chance = self.probability_text(best)
        if not self.straddles:
            return f"{self.title}: {named}, with a probability of {chance}."
        others = [f"{name} ({self.probability_text(name)})" for name in self.probable[1:]]
        return (
            f"{self.title}: the site straddles a boundary. The likeliest is {named}, at {chance}, "
            f"but it may be {listed(others or ['another'], 'or')}."
        )


def classify(profiles: Profiles, settings: CodeSettings) -> dict[str, Classification]:
    """The site under every bundled code, by the code's name."""
    return {name: classify_by(code, profiles, settings) for name, code in building_codes().items()}


def classify_by(code: Code, profiles: Profiles, settings: CodeSettings) -> Classification:
    if len(profiles) == 0:
        raise InputError("There are no sampled profiles to classify.")
    classes = classes_of(profiles, code, settings)
    changed = (classes.by_profile != classes.by_velocity) & (classes.final == classes.by_profile)
    greatest = code.designates_up_to
    return Classification(
        code=code.name,
        title=code.title,
        edition=code.edition,
        term=code.term,
        probabilities=_shares(code, classes.final),
        descriptions={entry.name: entry.description for entry in code.classes},
        limits=code.limits,
        velocity=classes.velocity,
        depth_range=(classes.start, classes.start + code.depth * code.scale),
        declared=classes.declared,
        needs_soil_data=tuple(name for name in code.declared.values() if name not in code.limits),
        changed_by_rule=float(np.mean(changed)),
        rule_sentence=_rule_sentence(code, classes) if changed.any() else "",
        designation=designate(code, classes, greatest) if greatest else None,
        soil_caveat=code.soil_caveat,
        conventions=(*_depth_conventions(code, classes.start, settings), *code.conventions),
    )


def _shares(code: Code, indices: Ints) -> dict[str, float]:
    shares = np.bincount(indices, minlength=len(code.classes)) / len(indices)
    return {entry.name: float(share) for entry, share in zip(code.classes, shares, strict=True)}


def _rule_sentence(code: Code, classes: ProfileClasses) -> str:
    def names(indices: Ints) -> str:
        return listed([code.classes[index].name for index in np.unique(indices)], "or")

    sentences = []
    if code.soil_over_rock and classes.barred.any():
        rule, barred = code.soil_over_rock, classes.barred
        sentences.append(
            f"In {format_probability(barred.mean())} of the profiles, more than "
            f"{rule.thickness:g} {code.length_unit} of softer material over rock changes the "
            f"{code.term} from {names(classes.by_velocity[barred])} to "
            f"{names(classes.by_profile[barred])}."
        )
    shallow = (classes.by_profile != classes.by_velocity) & ~classes.barred
    if shallow.any():
        sentences.append(
            f"In {format_probability(shallow.mean())} of the profiles, a shallow soft deposit on "
            f"rock changes the {code.term} from {names(classes.by_velocity[shallow])} to "
            f"{names(classes.by_profile[shallow])}."
        )
    return " ".join(sentences)


def _depth_conventions(code: Code, start: float, settings: CodeSettings) -> list[str]:
    window = f"{code.depth:g} {code.length_unit}"
    origin = f"the foundation, {start:g} m deep" if start else "the ground surface"
    sentences = [f"Vs is averaged by travel time over the {window} below {origin}."]
    if rule := code.soil_over_rock:
        rock = rule.rock_velocity * code.scale if rule.rock_velocity else settings.rock_velocity
        top = "the ground surface"
        if not rule.from_surface:
            top = f"the foundation (taken as {settings.foundation_depth:g} m deep)"
        sentences.append(
            f"Rock is taken as Vs over {rock:g} m/s. The softer material is all the rest that "
            f"has rock under it, within {window} below {top}; a gradient counts down to where "
            f"it passes {rock:g} m/s."
        )
        if rule.replacement is None:
            sentences.append(
                f"Where more than {rule.thickness:g} {code.length_unit} of it bars "
                f"{listed(rule.bars)}, its own travel-time average gives the class."
            )
    return sentences
