"""Classes that follow from the depth to bedrock and the average Vs above it."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.assessment.classes.codes import Bedrock, Code, settled
from swpp_qt.assessment.layering import lasting_depth, rock_head
from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Bools, Floats, Ints

_SKIN = 1e-4
"""Over no cover at all, the average is that of so thin a skin of the rock, in m."""


@dataclass(frozen=True, eq=False)
class Cover:
    """For each profile, what lies over the bedrock below `start`. In m and m/s."""

    code: Code
    rule: Bedrock
    start: float
    thickness: Floats
    """Infinite where a profile has no bedrock."""
    velocity: Floats

    @classmethod
    def of(cls, profiles: Profiles, code: Code, rule: Bedrock, start: float) -> "Cover":
        thickness = np.maximum(_bedrock_depth(profiles, code, rule, start) - start, 0.0)
        span = np.clip(thickness, _SKIN, code.depth * code.scale)
        time = profiles.travel_time(start + span) - profiles.travel_time(start)
        return cls(code, rule, start, thickness, (span / time).round(5))

    def classes(self, thickness: Floats | None = None) -> Ints:
        code = self.code
        depth = (self.thickness if thickness is None else thickness) / code.scale
        fits = [
            cell.depth.holds(depth) & cell.velocity.holds(self.velocity / code.scale)
            for cell in self.rule.cells
        ]
        return np.select(fits, [code.index(cell.name) for cell in self.rule.cells])

    def undecided(self, resolved_depth: float) -> Bools:
        """Where bedrock lies below the resolved depth, and how far below could change the class."""
        reach, scale = resolved_depth - self.start, self.code.scale
        limits = {end * scale for cell in self.rule.cells for end in cell.depth.ends}
        trials = [reach, *(limit for limit in limits if limit >= reach)]
        own, could_change = (
            self.classes(),
            np.full(len(self.thickness), reach < self.code.depth * scale),
        )
        for depth in trials:
            could_change |= self.classes(np.full(len(own), depth + _SKIN)) != own
        return could_change & (self.thickness > reach)


def _bedrock_depth(profiles: Profiles, code: Code, rule: Bedrock, start: float) -> Floats:
    vs = settled(profiles.vs / code.scale)
    is_rock = rule.velocity.holds(vs)
    if rule.nothing_slower_below:
        depth = lasting_depth(profiles, is_rock, vs >= rule.least)
    else:
        depth = rock_head(profiles, is_rock, rule.least * code.scale, start)
    if contrast := rule.contrast:
        fastest_above = np.roll(np.maximum.accumulate(vs, axis=1), 1, axis=1)
        is_deep = settled(profiles.tops / code.scale) > contrast.deeper_than
        leaps = is_deep & (vs > settled(contrast.ratio * fastest_above))
        depth = np.minimum(depth, lasting_depth(profiles, leaps, vs >= contrast.at_least))
    return depth
