"""Site class probabilities under each building code, with the sentences that explain them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from swpp_qt.assessment.classes.bedrock import Cover
from swpp_qt.assessment.classes.codes import Code
from swpp_qt.assessment.classes.designation import Designation, designate
from swpp_qt.assessment.classes.rules import ProfileClasses, classes_of
from swpp_qt.assessment.settings import CodeSettings
from swpp_qt.assessment.wording import format_probability, listed
from swpp_qt.errors import InputError
from swpp_qt.ground.distribution import Distribution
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
    """With the label of a table that rests on weak sources."""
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
    needing_study: tuple[str, ...]
    provenance: str
    """What the table was checked against, and by whom against the edition in force."""
    cover: Cover | None
    """Under a code that goes by the depth to bedrock. `velocity` then ends there."""
    unreached: float
    """The share of profiles whose class rests on bedrock below the resolved depth."""
    other_reading: dict[str, float] | None
    """The probabilities under a second reading of the code, if it matters here."""
    touched: tuple[str, ...]
    """Under a code that takes the whole range of the average, its classes, the softest first."""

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
        return self.depth_range == (0.0, VS30_DEPTH) and self.cover is None

    @property
    def is_unreached(self) -> bool:
        return self.unreached >= WORTH_DESIGNING_FOR and not self.is_declared

    @property
    def design_for(self) -> tuple[str, ...]:
        """The classes to check a design for."""
        if self.touched:
            return self.touched
        rivals = [n for n in self.probable[1:] if self.probabilities[n] >= WORTH_DESIGNING_FOR]
        rivals = (rivals or list(self.probable[1:2])) if self.straddles else []
        second = self.other_reading or {}
        rivals += [name for name, share in second.items() if share >= WORTH_DESIGNING_FOR]
        return tuple(dict.fromkeys((self.likeliest, *rivals)))

    @property
    def answer(self) -> str:
        """The code's own, in a few characters: X_389, IV and V, or C."""
        if self.designation:
            return self.designation.label
        return listed(self.touched) if self.touched else self.likeliest

    @property
    def verdict(self) -> str:
        """The answer with what it is, and with the likeliest class beside it if that is not it."""
        best = f"{self.likeliest}, {self.probability_text(self.likeliest)}"
        if self.designation:
            return f"{self.answer} (class {best})"
        term = self.term.capitalize()
        return f"{term} {self.answer}" if len(self.touched) > 1 else f"{term} {best}"

    def summary(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "answer": self.answer,
            "design_for": list(self.design_for),
            "other_reading": self.other_reading,
            "bedrock_not_reached": self.unreached if self.cover else None,
        }

    def spread_text(self, shares: dict[str, float] | None = None) -> str:
        """Such as "C (70 %) or D (30 %)"."""
        shares = shares or self.probabilities
        ranked = sorted(shares, key=lambda name: shares[name])[::-1]
        names = (name for name in ranked if shares[name] >= PROBABLE)
        return listed([f"{name} ({format_probability(shares[name])})" for name in names], "or")

    @property
    def other_reading_sentence(self) -> str:
        if self.other_reading is None:
            return ""
        return (
            f"{self.title} can be read in two ways. If soil on rock is classed by its own average "
            f"only where the site would otherwise be rock, this is {self.spread_text()}. "
            f"If soil on rock always is, the {self.term} is {self.spread_text(self.other_reading)}."
        )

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
        if self.designation:
            sentence, interval = self.designation.sentence, self.designation.interval
            ends = f" Its 95 % interval is {interval[0]} to {interval[1]}." if interval else ""
            letter = f"{best}, as declared" if self.is_declared else self.spread_text()
            return f"{self.title}: t{sentence[1:]}{ends} Where a letter is needed, it is {letter}."
        named = f"{self.term} {best} ({self.descriptions[best]})"
        if self.is_declared:
            return f"{self.title}: {named}, from the soil that has been declared, not from Vs."
        chance = self.probability_text(best)
        if len(self.touched) > 1:
            return (
                f"{self.title}: the range of Vs30 touches {self.term} {self.answer}, and their "
                f"spectra must be enveloped. The likeliest is {best}, at {chance}."
            )
        if not self.straddles:
            return f"{self.title}: {named}, with a probability of {chance}."
        others = [f"{name} ({self.probability_text(name)})" for name in self.probable[1:]]
        return (
            f"{self.title}: the site straddles a boundary. The likeliest is {named}, at {chance}, "
            f"but it may be {listed(others or ['another'], 'or')}."
        )


def classify(
    profiles: Profiles, settings: CodeSettings, resolved_depth: float = np.inf
) -> dict[str, Classification]:
    """The site under every code, by the code's name."""
    return {
        name: classify_by(code, profiles, settings, resolved_depth)
        for name, code in settings.every_code.items()
    }


def classify_by(
    code: Code, profiles: Profiles, settings: CodeSettings, resolved_depth: float = np.inf
) -> Classification:
    if len(profiles) == 0:
        raise InputError("There are no sampled profiles to classify.")
    classes = classes_of(profiles, code, settings)
    changed = (classes.by_profile != classes.by_velocity) & (classes.final == classes.by_profile)
    greatest, cover, other = code.designates_up_to, classes.cover, classes.other_reading
    if other is not None and np.mean(other != classes.final) < WORTH_DESIGNING_FOR:
        other = None
    by_vs = {*code.limits, *(cell.name for cell in (code.bedrock.cells if code.bedrock else ()))}
    return Classification(
        code=code.name,
        title=code.label,
        edition=code.edition,
        term=code.term,
        probabilities=_shares(code, classes.final),
        descriptions={entry.name: entry.description for entry in code.classes},
        limits=code.limits,
        velocity=classes.velocity,
        depth_range=(classes.start, classes.start + code.depth * code.scale),
        declared=classes.declared,
        needs_soil_data=tuple(name for name in code.declared.values() if name not in by_vs),
        changed_by_rule=float(np.mean(changed)),
        rule_sentence=_rule_sentence(code, classes) if changed.any() else "",
        designation=designate(code, classes, greatest) if greatest else None,
        soil_caveat=code.soil_caveat,
        conventions=(*_depth_conventions(code, classes.start, settings), *code.conventions),
        needing_study=code.needing_study,
        provenance=_provenance(code, settings),
        cover=cover,
        unreached=float(np.mean(cover.undecided(resolved_depth))) if cover else 0.0,
        other_reading=None if other is None else _shares(code, other),
        touched=_touched(code, classes, settings) if code.takes_whole_range else (),
    )


def _provenance(code: Code, settings: CodeSettings) -> str:
    basis = f"{code.label}: {code.checked_against or 'the table was supplied by the user.'}"
    if record := settings.checks.get(code.name, "").strip():
        return f"{basis} Checked against the edition in force: {record}"
    return (
        f"{basis} Local rules may amend it, and no check against the edition in force is recorded."
    )


def _touched(code: Code, classes: ProfileClasses, settings: CodeSettings) -> tuple[str, ...]:
    spread, factor = Distribution.of(classes.velocity), settings.range_factor
    ends = (
        min(spread.hpd95[0], spread.median / factor),
        max(spread.hpd95[1], spread.median * factor),
    )
    least = code.index(classes.declared) if classes.declared else 0
    softest, stiffest = np.maximum(code.by_velocity(np.array(ends)), least)
    return tuple(entry.name for entry in code.classes[stiffest : softest + 1])[::-1]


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
    if bedrock := code.bedrock:
        sentences = [
            f"Vs is averaged by travel time from {origin} down to bedrock, over {window} at most.",
            "A profile with no bedrock counts as having it deeper than any limit.",
        ]
        if not bedrock.nothing_slower_below:
            sentences.append(
                f"Bedrock begins at the first layer of {bedrock.least:g} {code.unit} from which "
                "the average stays that fast for 30 m, so a crust is not bedrock, and a seam does "
                "not end it."
            )
    if rule := code.soil_over_rock:
        rock = rule.rock_velocity * code.scale if rule.rock_velocity else settings.rock_velocity
        top = "the ground surface"
        if not rule.from_surface:
            depth = settings.foundation_depth
            top = f"the foundation (taken as {f'{depth:g} m deep' if depth else 'at the surface'})"
        sentences.append(
            f"Rock is taken as Vs over {rock:g} m/s. The softer material is all the rest that "
            f"has rock under it, within {window} below {top}; a gradient counts down to where "
            f"it passes {rock:g} m/s. A seam that leaves the rock's average faster is not soil."
        )
        if rule.replacement is None:
            sentences.append(
                f"Where more than {rule.thickness:g} {code.length_unit} of it bars "
                f"{listed(rule.bars)}, its own travel-time average gives the class."
            )
    return sentences
