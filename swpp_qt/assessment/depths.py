"""VsZ, the depth to a velocity, and the site period, each as far as the data resolve it."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.assessment.layering import bedrock_depth, first_depth
from swpp_qt.assessment.shaking.transfer import resonant_period
from swpp_qt.assessment.wording import format_depth, format_probability
from swpp_qt.errors import InputError
from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Floats

ROCK_VELOCITY = 760.0

_PERIODS = 400
_RESONANT_TIME = 0.45
"""In periods: all ground that takes part in a resonance lies within this travel time."""

RESOLVED = 0.95
"""The share of profiles that must reach a velocity for its depth to count as resolved."""

WORTH_QUOTING = 0.5
"""Below this share, the profiles that reach it are too few to stand for the site."""


@dataclass(frozen=True, eq=False)
class AverageVelocity:
    """VsZ: each profile's travel-time average, in m/s, from the surface to `depth` m."""

    depth: float
    samples: Floats
    resolved: bool

    @property
    def label(self) -> str:
        return f"Vs{self.depth:g}"


@dataclass(frozen=True, eq=False)
class DepthToVelocity:
    """The depth, in m, at which Vs first reaches `velocity`.

    `probability` is that it does so within `resolved_depth`. `samples` holds the depths of only
    those profiles, and is empty if they are under half of all.
    """

    velocity: float
    resolved_depth: float
    probability: float
    samples: Floats

    @property
    def resolved(self) -> bool:
        return self.probability >= RESOLVED

    def sentence(self, feet: bool = False) -> str:
        subject = f"The depth to Vs = {self.velocity:g} m/s"
        reach = (
            f"the probability that it lies within the resolved "
            f"{format_depth(self.resolved_depth, feet)} is {format_probability(self.probability)}"
        )
        if self.resolved_depth == 0:
            return f"{subject} is not resolved, as the data fix no depth."
        if len(self.samples) == 0:
            return f"{subject} is not resolved: {reach}."
        median = format_depth(float(np.median(self.samples)), feet)
        if self.resolved:
            return f"{subject} has a median of {median}; {reach}."
        return f"{subject} is partly resolved: {reach}. If it does, its median is {median}."


@dataclass(frozen=True, eq=False)
class SitePeriod:
    """The period, in s, at which the resolved ground first resonates.

    `probability` is that what resonates lies within `resolved_depth`. `samples` holds the periods
    of only those profiles, and is empty if they are under half of all. `at_least` is exceeded by
    95 % of all profiles even if rock began right at the resolved depth.
    """

    resolved_depth: float
    probability: float
    samples: Floats
    at_least: float
    measured: float | None = None
    """The period of the H/V peak."""

    definition = (
        "The modelled site period is that of the first clear resonance of vertical shear waves in "
        "each profile, down to the resolved depth or as deep as the H/V peak reaches."
    )

    @property
    def resolved(self) -> bool:
        return self.probability >= RESOLVED

    def sentence(self, feet: bool = False) -> str:
        modelled = self._modelled(feet)
        if self.measured is None:
            return modelled
        return f"The site period measured by H/V is {self.measured:.2g} s. {modelled}"

    def _modelled(self, feet: bool) -> str:
        subject = "The site period" if self.measured is None else "That of the profiles"
        if self.resolved_depth == 0:
            return f"{subject} is not resolved, as the data fix no depth."
        reach = (
            f"the probability of rock within the resolved "
            f"{format_depth(self.resolved_depth, feet)} is {format_probability(self.probability)}"
        )
        if len(self.samples) == 0:
            least = (
                f" It is probably at least {self.at_least:.2f} s." if self.at_least > 0.01 else ""
            )
            return f"{subject} is not resolved: {reach}.{least}"
        median = float(np.median(self.samples))
        if median == 0:
            return "Most profiles have rock at the surface, or no clear resonance."
        if self.resolved:
            return f"{subject} has a median of {median:.2g} s."
        return (
            f"{subject} is partly resolved: {reach}. With rock there its median is "
            f"{median:.2g} s; with deeper rock it is longer."
        )


def average_velocity(profiles: Profiles, depth: float, resolved_depth: float) -> AverageVelocity:
    if not 0 < depth < np.inf:
        raise InputError(f"The depth for VsZ must be positive and finite, not {depth:g}.")
    return AverageVelocity(depth, profiles.average_vs(depth), bool(depth <= resolved_depth))


def depth_to_velocity(
    profiles: Profiles, velocity: float, resolved_depth: float
) -> DepthToVelocity:
    depth = first_depth(profiles, profiles.vs >= velocity)
    return DepthToVelocity(velocity, resolved_depth, *_within(depth, depth, resolved_depth))


def site_period(profiles: Profiles, resolved_depth: float, f0: float | None = None) -> SitePeriod:
    """`f0` is the measured H/V peak, in Hz. It shows that there is a contrast, rock or not."""
    profiles = profiles.thinned(_PERIODS)
    depth = bedrock_depth(profiles, profiles.vs >= ROCK_VELOCITY, resolved_depth)
    bottom = resolved_depth
    if f0 is not None and resolved_depth > 0:
        bottom = max(bottom, float(np.median(profiles.depth_at_time(_RESONANT_TIME / f0))))
        depth = np.where(4 * f0 * profiles.travel_time(resolved_depth) >= 1, 0.0, depth)
    cut = profiles.cut_at(bottom)
    cut.vs[:, -1] = np.maximum(cut.vs[:, -1], np.where(depth > resolved_depth, ROCK_VELOCITY, 0.0))
    period = resonant_period(cut)
    probability, samples = _within(period, depth, resolved_depth)
    least = float(np.quantile(period, 0.05))
    return SitePeriod(resolved_depth, probability, samples, least, f0 and 1 / f0)


def _within(values: Floats, depth: Floats, resolved_depth: float) -> tuple[float, Floats]:
    reached = (depth <= resolved_depth) & (resolved_depth > 0)
    probability = float(np.mean(reached))
    return probability, values[reached] if probability >= WORTH_QUOTING else np.empty(0)
