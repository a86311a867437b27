"""From a model's modes to the ridges that a survey would see, and the odds of picking each."""

import math

from swpp_qt.compiled.jit import inlined
from swpp_qt.forward.modal.excitation import ALWAYS_POSSIBLE, MOST_MODES
from swpp_qt.numpy_types import Floats

LEAST_ODDS = 0.005
"""Of each of the lowest modes, however weak it should be: damping and sources are not known."""
_NEGLIGIBLE = 1e-4


@inlined
def mode_count(modes: Floats) -> int:
    """`modes` holds one frequency's slownesses and amplitudes, as `predict_modes` gives them."""
    count = 0
    while count < MOST_MODES and modes[2 * count] > 0:
        count += 1
    return count


@inlined
def ridge_slowness(modes: Floats, count: int, mode: int, blur: float) -> float:
    """A survey does not part modes within `blur` in slowness. It sees their mean, by power."""
    own = modes[2 * mode]
    if count == 1 or modes[2 * mode + 1] == 0:
        return float(own)
    power, moment = 0.0, 0.0
    for other in range(count):
        apart = ((modes[2 * other] - own) / blur) ** 2
        if apart < 50:
            share = (modes[2 * other + 1] / modes[2 * mode + 1]) ** 2
            share *= 1.0 if other == mode else math.exp(-0.5 * apart)
            power, moment = power + share, moment + share * modes[2 * other]
    return moment / power if power < math.inf else float(own)


@inlined
def fill_odds(modes: Floats, count: int, odds: Floats) -> None:
    """A picker favours the strongest ridge, so the odds go as the cube of the amplitude."""
    strongest, whole = 1e-300, 1e-300
    for mode in range(count):
        strongest = max(strongest, modes[2 * mode + 1])
    for mode in range(count):
        odds[mode] = (modes[2 * mode + 1] / strongest) ** 3
        whole += odds[mode]
    for mode in range(count):
        share = odds[mode] / whole * (1 - ALWAYS_POSSIBLE * LEAST_ODDS)
        odds[mode] = share + LEAST_ODDS * (mode < ALWAYS_POSSIBLE)
        if odds[mode] < _NEGLIGIBLE:
            odds[mode] = 0.0
