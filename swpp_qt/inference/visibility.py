"""Whether a survey at the surface could have measured a model's mode.

A soft layer under a thick, stiff cover guides a wave of its own. That wave can mimic the short
wavelengths of almost any curve, but it hardly moves the surface.
"""

import math
from collections.abc import Sequence

import numpy as np

from swpp_qt.compiled.jit import inlined
from swpp_qt.ground.model import THICKNESS, VS
from swpp_qt.inference.observations import Observation
from swpp_qt.numpy_types import Floats, Ints

BURIED_ODDS = 0.05
"""Against a mode that reaches the surface. Not 0, since a curve may come from theory."""
_SLOWEST_RAYLEIGH = 0.85
"""A layer's own surface wave is always faster than this share of its Vs."""
_HARMLESS_DECAY = 2.5


def highest_points(observations: Sequence[Observation]) -> Ints:
    """Where each phase-velocity curve ends, among the points of all curves."""
    ends = np.cumsum([len(each.curve.value) for each in observations], dtype=np.int64) - 1
    return ends[np.array([each.theory == "phase-velocity" for each in observations], np.bool_)]


@inlined
def log_visibility(table: Floats, frequency: float, velocity: float) -> float:
    """0 for a mode that reaches the surface, and down to ln BURIED_ODDS as its cover thickens."""
    decay = 0.0
    for layer in table:
        ratio = velocity / (_SLOWEST_RAYLEIGH * layer[VS])
        if ratio >= 1:
            break
        decay += layer[THICKNESS] * math.sqrt(1 - ratio * ratio)
    decay *= 2 * math.pi * frequency / velocity
    if decay <= _HARMLESS_DECAY:
        return 0.0
    return math.log(BURIED_ODDS + (1 - BURIED_ODDS) * math.exp(2 * (_HARMLESS_DECAY - decay)))
