"""Group velocity, from the slopes of the secular function at a root."""

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lanes import (
    WIDTH,
    Lanes,
    anywhere,
    larger,
    load,
    smaller,
    spread,
    sqrt,
    store,
    where,
)
from swpp_qt.forward.modal.modes import LOVE, solve, workspace
from swpp_qt.forward.modal.secular import HEIGHT, ROW, S_SLOWNESS2, cut_off, scaled_like, secular
from swpp_qt.numpy_types import Floats

_STEP = 2e-5


@inlined
def decay_slope(
    medium: Floats, is_love: bool, omega: Lanes, p: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    """The decay of slowness `p`, the secular function's slope there, and the relative step used.

    The step shortens near the Vs of a layer many wavelengths thick, where roots crowd together.
    """
    step = spread(_STEP)
    for row in range(0, len(medium) - ROW, ROW):
        phase = omega * medium[row + HEIGHT] * p
        spacing = 1 / (phase * phase) + abs(1 - medium[row + S_SLOWNESS2] / (p * p))
        step = smaller(1e-3 * spacing, step)
    step = larger(step, 1e-13)
    decay = sqrt(larger(p * p - cut_off(medium), 0.0))
    slower = secular(medium, is_love, omega, decay + step * p)[0]
    faster = secular(medium, is_love, omega, decay - step * p)[0]
    return decay, (slower - scaled_like(faster, slower)) / (2 * step * p), step


@kernel
def predict_group(
    layers: Floats,
    frequency: Floats,
    options: Floats,
    memory: Floats,
    predicted: Floats,
    scratch: Floats,
) -> None:
    solve(layers, frequency, options, memory, scratch)
    medium, omegas, results = workspace(layers, len(frequency), scratch)
    is_love = options[LOVE] != 0
    for first in range(0, len(frequency), WIDTH):
        omega, p = load(omegas, first, 1), load(results, first, 1)
        if anywhere(p > 0):
            # Untrapped lanes idle at a frequency of 0, where no layer needs cutting.
            omega = where(p > 0, omega, 0.0)
            decay, slope, step = decay_slope(medium, is_love, omega, p)
            higher = secular(medium, is_love, omega * (1 + step), decay)[0]
            lower = secular(medium, is_love, omega * (1 - step), decay)[0]
            change = scaled_like(lower, step * p * slope) - scaled_like(higher, step * p * slope)
            decay_per_log_omega = change / (2 * step * slope)
            store(results, first, 1, p / (p * p + decay * decay_per_log_omega))
    for point in range(len(frequency)):
        predicted[point] = results[point]
