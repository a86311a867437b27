"""One mode's slowness at every frequency, from a warm or a cold start."""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lanes import WIDTH, larger, load, smaller, spread, sqrt, store, where
from swpp_qt.forward.modal.folds import CLEAR, PROBE_ROOM, probe_leaps, settle_doubts
from swpp_qt.forward.modal.roots import fastest_decay, refine, root_tolerance, slowest_decay
from swpp_qt.forward.modal.secular import ROW, cut_off, describe
from swpp_qt.numpy_types import Floats

LOVE, MODE = range(2)
"""Places in a predictor's options."""

# Lower branches are followed only to find their leaps.
_LAXITY = 100.0
# Likely relative errors of a guess with and without a memory.
_NEAR, _FAR = 0.02, 0.3


def scratch_size(layers: int, points: int) -> int:
    return ROW * layers + 3 * (points + WIDTH) + PROBE_ROOM


@inlined
def workspace(layers: Floats, points: int, scratch: Floats) -> tuple[Floats, Floats, Floats]:
    """The medium, and the angular frequencies and slownesses in whole blocks of lanes."""
    start, padded = ROW * len(layers), (points + WIDTH - 1) // WIDTH * WIDTH
    middle = start + padded
    return scratch[:start], scratch[start:middle], scratch[middle : middle + padded]


@inlined
def follow_branch(
    medium: Floats,
    is_love: bool,
    branch: int,
    omega: Floats,
    slowness: Floats,
    laxity: float,
    residues: Floats,
) -> None:
    """Replace guesses of `slowness`, or NaN, by roots at which the count passes `branch`.

    Unless `residues` is empty, it gets those in slowness of p × motion / secular function.

    Each block of lanes spans the whole band, one frequency above the block before it. So only
    the first starts from the guesses alone: the rest know how far off their neighbours' were.
    """
    slowest = spread(slowest_decay(medium))
    least_p2 = cut_off(medium)
    least = math.sqrt(least_p2)
    blocks = len(omega) // WIDTH
    correction, trend = spread(1.0), spread(1.0)
    slope, slope_trend = spread(math.nan), spread(1.0)
    for block in range(blocks):
        omegas, remembered = load(omega, block, blocks), load(slowness, block, blocks)
        fastest = fastest_decay(medium, omegas, branch)
        p = larger(remembered, least) * correction * trend
        guess, reach = sqrt(larger(p * p - least_p2, 0.0)), spread(_NEAR)
        if block == 0:
            warm = remembered >= 0
            guess, reach = where(warm, guess, 0.5 * (fastest + slowest)), where(warm, _NEAR, _FAR)
        start = (guess, reach, slope * slope_trend)
        tolerance = laxity * root_tolerance(medium, omegas)
        decay, new_slope, residue = refine(
            medium, is_love, omegas, (branch, 1), (fastest, slowest), start, tolerance
        )
        p = sqrt(decay * decay + least_p2)
        store(slowness, block, blocks, p)
        if len(residues):
            store(residues, block, blocks, decay * abs(residue))
        new_correction = p / larger(remembered, least)
        if block > 0:
            trend = smaller(larger(new_correction / correction, 0.85), 1.15)
            slope_trend = new_slope / slope
            slope_trend = where((slope_trend > 0.5) & (slope_trend < 2), slope_trend, 1.0)
        correction, slope = new_correction, new_slope


@kernel
def solve(
    layers: Floats, frequency: Floats, options: Floats, memory: Floats, scratch: Floats
) -> None:
    """Fill the `workspace`, with NaN for the slowness where the mode is not trapped.

    `memory` holds the slownesses of each branch that is followed, and 0 where it is not trapped.
    """
    points = len(frequency)
    is_love, mode = options[LOVE] != 0, int(options[MODE])
    medium, omega, slowness = workspace(layers, points, scratch)
    used = len(medium) + 2 * len(omega)
    status, probes = scratch[used : used + points], scratch[used + points :]
    for point in range(len(omega)):
        omega[point] = 2 * math.pi * frequency[min(point, points - 1)]
        slowness[point] = math.nan
    if not describe(layers, medium):
        return
    for point in range(points):
        status[point] = CLEAR
    least = math.sqrt(cut_off(medium)) * (1 + 1e-15)

    # Love branches never fold. A fold of a lower Rayleigh branch renumbers the modes above it.
    lowest = mode if is_love else 0
    for branch in range(lowest, mode + 1):
        kept = (branch - lowest) * points
        for point in range(len(omega)):
            slowness[point] = memory[kept + min(point, points - 1)]
        laxity = 1.0 if branch == mode else _LAXITY
        follow_branch(medium, is_love, branch, omega, slowness, laxity, scratch[:0])
        if not is_love:
            probe_leaps(medium, omega, slowness, branch, branch < mode, probes, status)
            if branch == mode:
                settle_doubts(medium, omega, mode, slowness, status)
        for point in range(points):
            memory[kept + point] = slowness[point] if slowness[point] > least else 0.0
    for point in range(len(omega)):
        if not slowness[point] > least:
            slowness[point] = math.nan


@kernel
def predict_phase(
    layers: Floats,
    frequency: Floats,
    options: Floats,
    memory: Floats,
    predicted: Floats,
    scratch: Floats,
) -> None:
    solve(layers, frequency, options, memory, scratch)
    slowness = workspace(layers, len(frequency), scratch)[2]
    for point in range(len(frequency)):
        predicted[point] = 1 / slowness[point]
