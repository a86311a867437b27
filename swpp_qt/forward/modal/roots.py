"""Roots of the secular function, steered by the mode count. All are decays (see `secular`)."""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lanes import Lanes, anywhere, larger, smaller, spread, sqrt, where
from swpp_qt.forward.modal.secular import HEIGHT, RIGIDITY, ROW, S_SLOWNESS2, cut_off, secular
from swpp_qt.numpy_types import Floats

TOLERANCE = 1e-6
"""Relative error of the last secant estimate of a velocity. The root returned is closer still."""

_MOST_STEPS = 120


@inlined
def softest_slowness(medium: Floats) -> float:
    """The S slowness of a solid with the least rigidity and the greatest density of any layer."""
    rigidity, density = math.inf, 0.0
    for row in range(0, len(medium), ROW):
        rigidity = min(rigidity, medium[row + RIGIDITY])
        density = max(density, medium[row + RIGIDITY] * medium[row + S_SLOWNESS2])
    return math.sqrt(density / rigidity)


@inlined
def slowest_decay(medium: Floats) -> float:
    """A decay that no mode exceeds: a solid's Rayleigh speed is always above 0.68 of its Vs."""
    return math.sqrt((softest_slowness(medium) / 0.68) ** 2 - cut_off(medium))


@inlined
def fastest_decay(medium: Floats, omega: Lanes, mode: int) -> Lanes:
    """A decay at which the count exceeds `mode`, or 0 where none is known.

    A layer that holds mode + 2 vertical S half-wavelengths has that many modes even if clamped.
    """
    phase = (mode + 2) * math.pi / omega
    phase2 = phase * phase
    p2 = spread(cut_off(medium))
    for row in range(0, len(medium) - ROW, ROW):
        height = medium[row + HEIGHT]
        p2 = larger(medium[row + S_SLOWNESS2] - phase2 * (1 / (height * height)), p2)
    return sqrt(p2 - cut_off(medium))


@inlined
def root_tolerance(medium: Floats, omega: Lanes) -> Lanes:
    """`TOLERANCE`, or less where a layer many wavelengths thick may crowd the roots together."""
    time2 = 0.0
    for row in range(0, len(medium) - ROW, ROW):
        time2 = max(time2, medium[row + HEIGHT] ** 2 * medium[row + S_SLOWNESS2])
    return larger(smaller(1e-3 / (time2 * omega * omega), TOLERANCE), 1e-12)


@kernel
def refine(
    medium: Floats,
    is_love: bool,
    omega: Lanes,
    step_in_count: tuple[int, int],
    bracket: tuple[Lanes, Lanes],
    start: tuple[Lanes, Lanes, Lanes],
    tolerance: Lanes,
) -> tuple[Lanes, Lanes, Lanes]:
    """A root in each lane, or 0; and there the secular function's slope, and motion over slope.

    `step_in_count` is the count on the root's slow side, and its change there (1 or −1).
    `bracket` is a fast and a slow decay on either side; the fast one may be 0 and untested.
    `start` is a guess, its likely relative error, and the slope there or NaN.

    Each step is Halley's, from a parabola through the last three points whose counts put them
    next to the wanted root. Where that fails, steps grow until they pass the root, then bisect.
    """
    slow_count, change = step_in_count
    fast, slow = bracket
    guess, reach, slope = start
    least_p2 = cut_off(medium)
    trial = smaller(larger(guess, fast), slow)
    # Bisecting towards an untested end then tries 0 first.
    fast = where(fast > 0, fast, -slow)
    nan = spread(math.nan)
    newest, newest_value, older, chord = nan, nan, nan, nan
    last_move, move_before = spread(math.inf), spread(math.inf)
    root, root_slope, residue, newest_motion = nan, nan, nan, nan
    searching = omega > 0
    for _ in range(_MOST_STEPS):
        value, count, motion = secular(medium, is_love, omega, trial)
        passed = (count - slow_count) * change
        too_slow = passed <= 0
        adjacent = (passed >= 0) & (passed <= 1)
        slow, fast = where(too_slow, trial, slow), where(too_slow, fast, trial)

        # Whatever needs more points than there are so far is NaN.
        new_chord = (value - newest_value) / (trial - newest)
        bend = (new_chord - chord) / (trial - older)
        bend = where(abs(bend) >= 0, bend, 0.0)
        turn = bend * (trial - newest)
        tangent = where(abs(new_chord) >= 0, new_chord + turn, slope)
        move = value * tangent / (value * bend - tangent * tangent)
        estimate = trial + move

        # A change d in the decay changes the velocity by at most d/p of itself.
        p2 = trial * trial + least_p2
        p = sqrt(p2)
        allowed = tolerance * p
        inside = adjacent & (estimate >= fast) & (estimate <= slow)
        # Distant points can agree by chance, so all three must be near, and closing in.
        converged = (
            inside
            & (abs(turn) < 0.1 * abs(tangent))
            & (abs(value * bend) < 0.1 * tangent * tangent)
            & (abs(move * turn) <= allowed * abs(tangent))
            & (move * move <= allowed * last_move)
            & (last_move < 1e3 * allowed)
            & (abs(trial - older) < 0.03 * p)
        )
        closed = (slow <= 0) | ((slow - fast) * slow < 1e-14 * p2)
        finished = searching & (converged | closed)
        root = where(finished, where(converged, larger(estimate, 0.0), trial), root)
        root_slope = where(finished & converged, tangent, root_slope)
        at_root = motion + move * (motion - newest_motion) / (trial - newest)
        residue = where(finished, at_root / (tangent + 2 * bend * move), residue)
        searching &= ~finished
        if not anywhere(searching):
            break

        older, chord = where(adjacent, newest, older), where(adjacent, new_chord, chord)
        newest, newest_value = where(adjacent, trial, newest), where(adjacent, value, newest_value)
        newest_motion = where(adjacent, motion, newest_motion)
        trusted = inside & (abs(move) < 0.5 * move_before) & (abs(move) * trial < 16 * reach * p2)
        # Too short a move would leave the next chord to rounding.
        least = 1e-3 * smaller(allowed, slow - fast)
        estimate = where(abs(move) < least, trial + where(too_slow, -least, least), estimate)
        if anywhere(searching & ~trusted):
            stretch = 1 + 2 * reach
            stride = sqrt(larger(where(too_slow, p2 / stretch, p2 * stretch) - least_p2, 0.0))
            middle = 0.5 * (fast + slow)
            fallback = where(too_slow, larger(stride, middle), smaller(stride, middle))
            estimate = where(trusted, estimate, fallback)
            reach = where(trusted, reach, smaller(3 * reach, 0.5))
        estimate = larger(estimate, 0.0)
        move_before, last_move = last_move, where(trusted, abs(estimate - trial), math.inf)
        trial = where(searching, estimate, trial)
    return root, root_slope, residue
