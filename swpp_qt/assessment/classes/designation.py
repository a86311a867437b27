"""The site designation of NBCC 2020 and 2025: X_V for a measured Vs30, or one of its exceptions."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.assessment.classes.codes import Code, settled
from swpp_qt.assessment.classes.rules import ProfileClasses
from swpp_qt.ground.distribution import Distribution


@dataclass(frozen=True)
class Designation:
    """`label` is such as X_450, X_760, X_E or X_F; `velocity` is its V in m/s, if it has one.

    `probabilities` is keyed X_V, X_760, X_E and X_F, and sums to 1.
    """

    label: str
    velocity: int | None
    probabilities: dict[str, float]
    sentence: str
    interval: tuple[str, str] | None = None
    """The designations at the ends of the 95 % interval, if they differ."""


def designate(code: Code, classes: ProfileClasses, greatest: float) -> Designation:
    """The designation of the median profile, with V no more than `greatest` m/s."""
    is_f = classes.final == code.index("F")
    is_e = ~is_f & (classes.declared == "E")
    is_760 = ~is_f & ~is_e & classes.barred
    kinds = {"X_V": ~(is_f | is_e | is_760), "X_760": is_760, "X_E": is_e, "X_F": is_f}
    shares = {kind: float(np.mean(members)) for kind, members in kinds.items()}
    lowest, rock = code.limits["F"][1], code.limits["B"][0]

    if shares["X_F"] >= 0.5:
        cause = (
            "class F soil has been declared"
            if classes.declared == "F"
            else f"the median Vs30 is {lowest:g} m/s or less"
        )
        sentence = f"The site designation is X_F, as {cause}: site-specific study required."
        return Designation("X_F", None, shares, sentence)
    if classes.declared:
        sentence = "The site designation is X_E, as soft clay has been declared."
        return Designation("X_E", None, shares, sentence)

    usable = settled(np.where(is_760, rock, classes.velocity))
    median = float(np.median(usable))
    velocity = _whole(min(median, greatest), code)
    low, high = (
        f"X_{_whole(min(end, greatest), code)}" if end > lowest else "X_F"
        for end in Distribution.of(usable).hpd95
    )
    sentence = f"The site designation is X_{velocity}"
    if median == rock and is_760.any():
        sentence += ", as more than 3 m of softer material lies between the foundation and rock."
    elif median > greatest:
        sentence += ", the stiffest for which hazard values are published."
    elif is_760.any():
        sentence += ", from the median Vs30, with profiles that have soil over rock taken as 760."
    else:
        sentence += ", from the median Vs30."
    return Designation(
        f"X_{velocity}", velocity, shares, sentence, (low, high) if low != high else None
    )


def _whole(velocity: float, code: Code) -> int:
    """To the nearest m/s that is in the same letter class, whose lower limit is not."""
    floor = max(low for low, _ in code.limits.values() if low < velocity)
    return max(round(velocity), int(floor) + 1)
