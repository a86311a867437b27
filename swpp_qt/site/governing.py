"""Which class governs a site whose soundings differ."""

from collections.abc import Mapping
from dataclasses import dataclass

from swpp_qt.assessment.classes.classification import WORTH_DESIGNING_FOR
from swpp_qt.assessment.classes.codes import Code
from swpp_qt.site.digest import Digest


@dataclass(frozen=True, eq=False)
class Governing:
    code: Code
    name: str
    at: tuple[str, ...]
    """The soundings whose likeliest class it is, the one with the lowest Vs30 first."""
    others: tuple[str, ...]
    """The likeliest classes of the other soundings."""
    rivals: dict[str, tuple[str, float]]
    """Less favourable classes worth designing for, each with where it is likeliest, and how."""
    designation: str
    """The lowest of any sounding, under the chosen code."""
    design_for: tuple[str, ...]

    @property
    def answer(self) -> str:
        return self.designation or f"{self.code.term.capitalize()} {self.name}"

    @property
    def rule(self) -> str:
        term = self.code.term
        lowest = "The lowest designation of any sounding governs. " * bool(self.designation)
        return lowest + (
            f"Each sounding has its likeliest {term}. Of those, the one that stands lowest in the "
            f"table of {self.code.label} governs; Vs30 is not averaged across the site. A stiffer "
            f"{term} can still give the higher demand at short periods, so each that was found "
            "needs checking."
        )


def governing(code: Code, digests: Mapping[str, Digest], is_chosen: bool) -> Governing:
    code_name = code.name
    softest_first = sorted(digests, key=lambda name: digests[name].vs30.median)
    classes = {name: digests[name].likeliest[code_name] for name in softest_first}
    *others, worst = sorted(set(classes.values()), key=code.index)
    rivals = {}
    for entry in code.classes[code.index(worst) + 1 :]:
        chances = {name: each.site_class[code_name][entry.name] for name, each in digests.items()}
        where = max(chances, key=lambda name: chances[name])
        if chances[where] >= WORTH_DESIGNING_FOR:
            rivals[entry.name] = where, chances[where]
    at = tuple(name for name, own in classes.items() if own == worst)
    designation = min((each.designation for each in digests.values()), key=_velocity_of)
    # Only classes that follow from velocity alone are in an order of severity.
    is_ranked = {*others, worst} <= {*code.limits, *code.declared.values()}
    own = {name for each in digests.values() for name in each.design_for if is_chosen}
    lower = sorted(
        (n for n in {*own, *rivals} if code.index(n) > code.index(worst)), key=code.index
    )
    design_for = (worst, *lower, *(() if is_ranked else others))
    return Governing(code, worst, at, tuple(others), rivals, designation * is_chosen, design_for)


def _velocity_of(designation: str) -> float:
    """X_F and X_E are exceptions, which govern over any velocity."""
    subscript = designation.removeprefix("X_")
    return float(subscript) if subscript.isdigit() else {"F": -2.0}.get(subscript, -1.0)
