"""Where the rock is in each profile, and what lies over it. Depths in m, velocities in m/s."""

import numpy as np

from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Bools, Floats

_ROCK_RUN = 30.0


def thickness_between(profiles: Profiles, top: float, bottom: float) -> Floats:
    """How much of every layer, the half-space included, lies between two depths."""
    return np.diff(np.clip(profiles.tops, top, bottom), axis=1, append=bottom)


def soil_over_rock(
    profiles: Profiles, rock_velocity: float, top: float, bottom: float
) -> tuple[Floats, Floats]:
    """Total thickness and travel-time average Vs (NaN if none) of the soil that lies on rock.

    Soil is whatever between the two depths is no faster than `rock_velocity` and has faster
    material under it, above `bottom`, but lies above the `rock_head`. So a stiff crust does not
    hide the soil below it, and a slow layer inside or under the rock is not counted.
    """
    thickness = thickness_between(profiles, top, bottom)
    is_rock = (profiles.vs > rock_velocity) & (thickness > 0)
    is_cover = profiles.tops < rock_head(profiles, is_rock, rock_velocity, top)[:, None]
    soil = np.where(_at_or_above_last(is_rock) & ~is_rock & is_cover, thickness, 0.0)
    total, time = soil.sum(axis=1), (soil / profiles.vs).sum(axis=1)
    return total, np.divide(total, time, out=np.full(len(total), np.nan), where=total > 0)


def rock_head(profiles: Profiles, is_rock: Bools, velocity: float, top: float = 0.0) -> Floats:
    """Where rock begins, at or below `top`; infinity if nowhere.

    That is the first layer of rock from which the travel-time average stays at `velocity` or more
    for the next 30 m. A crust on soil fails that test, and a seam inside rock does not.
    """
    tops = np.maximum(profiles.tops, top)
    thickness = np.diff(tops, axis=1, append=np.inf)
    head = np.full(len(profiles), np.inf)
    for layer in range(tops.shape[1]):
        rows = np.flatnonzero(np.isinf(head) & is_rock[:, layer] & (thickness[:, layer] > 0))
        start = tops[rows, layer]
        below = np.minimum(tops[rows, layer:] - start[:, None], _ROCK_RUN)
        spans = np.diff(below, axis=1, append=_ROCK_RUN)
        lead = np.cumsum(spans * (1 / velocity - 1 / profiles.vs[rows, layer:]), axis=1)
        head[rows] = np.where(lead.min(axis=1) > -1e-12, start, np.inf)
    return head


def lasting_depth(profiles: Profiles, is_top: Bools, is_firm: Bools) -> Floats:
    """The top of the first `is_top` layer with only `is_firm` ground under it; or infinity."""
    return first_depth(profiles, is_top & ~_at_or_above_last(~is_firm & _present(profiles)))


def first_depth(profiles: Profiles, wanted: Bools) -> Floats:
    """The top of the first layer that is `wanted`, or infinity where there is none."""
    return np.asarray(np.where(wanted & _present(profiles), profiles.tops, np.inf).min(axis=1))


def bedrock_depth(profiles: Profiles, is_rock: Bools, bottom: float) -> Floats:
    """The depth from which all is rock down to `bottom`, or infinity if soil reaches `bottom`."""
    is_soil = ~is_rock & (thickness_between(profiles, 0.0, bottom) > 0)
    depth = first_depth(profiles, is_rock & ~_at_or_above_last(is_soil))
    return np.where(depth <= bottom, depth, np.inf)


def _present(profiles: Profiles) -> Bools:
    present = profiles.thickness > 0
    present[:, -1] = True
    return present


def _at_or_above_last(marked: Bools) -> Bools:
    return np.logical_or.accumulate(marked[:, ::-1], axis=1)[:, ::-1]
