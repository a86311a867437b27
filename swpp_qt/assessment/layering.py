"""Where the rock is in each profile, and what lies over it. Depths in m, velocities in m/s."""

import numpy as np

from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Bools, Floats


def thickness_between(profiles: Profiles, top: float, bottom: float) -> Floats:
    """How much of every layer, the half-space included, lies between two depths."""
    return np.diff(np.clip(profiles.tops, top, bottom), axis=1, append=bottom)


def soil_over_rock(
    profiles: Profiles, rock_velocity: float, top: float, bottom: float
) -> tuple[Floats, Floats]:
    """Total thickness and travel-time average Vs (NaN if none) of the soil that lies on rock.

    Soil is whatever between the two depths is no faster than `rock_velocity` and has faster
    material under it, above `bottom`. So a stiff crust does not hide the soil below it, and a
    slow layer that only starts under the rock is not counted.
    """
    thickness = thickness_between(profiles, top, bottom)
    is_rock = (profiles.vs > rock_velocity) & (thickness > 0)
    soil = np.where(_at_or_above_last(is_rock) & ~is_rock, thickness, 0.0)
    total, time = soil.sum(axis=1), (soil / profiles.vs).sum(axis=1)
    return total, np.divide(total, time, out=np.full(len(total), np.nan), where=total > 0)


def first_depth(profiles: Profiles, wanted: Bools) -> Floats:
    """The top of the first layer that is `wanted`, or infinity where there is none."""
    present = profiles.thickness > 0
    present[:, -1] = True
    return np.asarray(np.where(wanted & present, profiles.tops, np.inf).min(axis=1))


def bedrock_depth(profiles: Profiles, is_rock: Bools, bottom: float) -> Floats:
    """The depth from which all is rock down to `bottom`, or infinity if soil reaches `bottom`."""
    is_soil = ~is_rock & (thickness_between(profiles, 0.0, bottom) > 0)
    depth = first_depth(profiles, is_rock & ~_at_or_above_last(is_soil))
    return np.where(depth <= bottom, depth, np.inf)


def _at_or_above_last(marked: Bools) -> Bools:
    return np.logical_or.accumulate(marked[:, ::-1], axis=1)[:, ::-1]
