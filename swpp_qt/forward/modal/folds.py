"""Rayleigh branches that fold back, so that one frequency meets them three times.

The mode count numbers branches ω(k), and mode n is the (n + 1)-th slowest root. The two differ
only where a branch has a negative group velocity, at which the count falls. A fold hides in a
leap of wavenumber between neighbouring frequencies. Such leaps are probed, and a frequency at
which a probe finds the wrong count is scanned from the slow end.
"""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lanes import WIDTH, lane, lane_numbers, larger, load, spread, sqrt
from swpp_qt.forward.modal.roots import (
    TOLERANCE,
    fastest_decay,
    refine,
    root_tolerance,
    slowest_decay,
    softest_slowness,
)
from swpp_qt.forward.modal.secular import P_SLOWNESS2, ROW, S_SLOWNESS2, cut_off, rayleigh
from swpp_qt.numpy_types import Floats

CLEAR, DOUBTED, SCANNED = 0.0, 1.0, 2.0
"""What is known of a frequency."""

PROBE_ROOM = 3 * WIDTH

# Folds are sought above this many times the softest solid's Vs. The slowest that a search for
# such models has found is at 1.76, or at about 1 with a negative Poisson's ratio.
_TURNING_SPEED, _AUXETIC_TURNING_SPEED = 1.6, 0.7
_AUXETIC_VP_VS = 1.4
# A leap is a relative rise in wavenumber above this, or above so many times that in frequency.
_LEAP, _STEEP_LEAP = 0.3, 2.5
# Ratios of slowness between probes. A narrower fold can be missed, and higher modes fold more.
_FUNDAMENTAL_STEP, _HIGHER_STEP = 1.03, 1.015
_SCAN_STEP = 0.005


@inlined
def _turning_slowness(medium: Floats) -> float:
    speed = _TURNING_SPEED
    for row in range(0, len(medium), ROW):
        if medium[row + S_SLOWNESS2] < _AUXETIC_VP_VS**2 * medium[row + P_SLOWNESS2]:
            speed = _AUXETIC_TURNING_SPEED
    return softest_slowness(medium) / speed


@kernel
def _run_probes(medium: Floats, branch: int, probes: Floats, queued: int, status: Floats) -> None:
    """`probes` holds frequencies, slownesses, and each one's point, negated on the fast side."""
    for spare in range(queued, WIDTH):
        probes[spare], probes[WIDTH + spare] = probes[0], probes[WIDTH]
    omega, p = load(probes, 0, 1), load(probes, WIDTH, 1)
    decay = larger(sqrt(p * p - cut_off(medium)), fastest_decay(medium, omega, branch))
    count = rayleigh(medium, omega, decay)[1]
    for probe in range(queued):
        point = probes[2 * WIDTH + probe]
        if (lane(count, probe) > branch) == (point > 0):
            status[int(abs(point)) - 1] = DOUBTED


@kernel
def probe_leaps(
    medium: Floats,
    omega: Floats,
    slowness: Floats,
    branch: int,
    both_sides: bool,
    probes: Floats,
    status: Floats,
) -> None:
    """Mark the frequencies at which `branch` has a slower root too, or on either side.

    `slowness` holds one root of the branch at each frequency, or the half-space's.
    """
    points = len(status)
    turning, least = _turning_slowness(medium), math.sqrt(cut_off(medium))
    step = _HIGHER_STEP if branch > 0 or both_sides else _FUNDAMENTAL_STEP
    queued = 0
    for low in range(-1 if both_sides else 0, points):
        high = low + 1
        k_low = omega[low] * slowness[low] if low >= 0 else 0.0
        k_high = omega[high] * slowness[high] if high < points else math.inf
        if low >= 0 and high < points:
            rise = min(_LEAP * omega[low], _STEEP_LEAP * (omega[high] - omega[low]))
            if k_high < k_low / step:
                status[low] = status[high] = DOUBTED
            if (k_high - k_low) * omega[low] <= rise * k_low:
                continue
        for point in range(max(low, 0), min(high + both_sides, points)):
            p = max(k_low / omega[point], least) * (step if point == low else 1.0)
            end = min(k_high / omega[point], turning) / (1.0 if point == low else step)
            while p < end:
                probes[queued], probes[WIDTH + queued] = omega[point], p
                probes[2 * WIDTH + queued] = point + 1 if point == low else -point - 1
                queued += 1
                if queued == WIDTH:
                    _run_probes(medium, branch, probes, queued, status)
                    queued = 0
                p *= step
    if queued:
        _run_probes(medium, branch, probes, queued, status)


@kernel
def scan(medium: Floats, omega: float, mode: int) -> float:
    """The decay of the (mode + 1)-th slowest root, or 0, by adding up the count's changes."""
    omegas = spread(omega)
    fastest = fastest_decay(medium, omegas, mode)
    slow, slow_count, roots = slowest_decay(medium), 0, 0
    first = _turning_slowness(medium)
    while slow > lane(fastest, 0):
        p = first * (1 - _SCAN_STEP * lane_numbers())
        first *= 1 - _SCAN_STEP * WIDTH
        decays = larger(sqrt(p * p - cut_off(medium)), fastest)
        counts = rayleigh(medium, omegas, decays)[1]
        for index in range(WIDTH):
            fast, count = lane(decays, index), int(lane(counts, index))
            if roots + abs(count - slow_count) > mode:
                change = 1 if count > slow_count else -1
                step = (slow_count + change * (mode - roots), change)
                start = (spread(0.5 * (fast + slow)), spread(_SCAN_STEP), spread(math.nan))
                bracket = (spread(fast), spread(slow))
                tolerance = root_tolerance(medium, omegas)
                return lane(refine(medium, False, omegas, step, bracket, start, tolerance)[0], 0)
            roots += abs(count - slow_count)
            slow, slow_count = fast, count
    return 0.0


@inlined
def settle_doubts(
    medium: Floats, omega: Floats, mode: int, slowness: Floats, status: Floats
) -> None:
    """Scan each doubted frequency, and its neighbours for as long as that changes the answer."""
    point = 0
    while point < len(status):
        if status[point] != DOUBTED:
            point += 1
            continue
        status[point] = SCANNED
        found = math.sqrt(scan(medium, omega[point], mode) ** 2 + cut_off(medium))
        if not abs(found - slowness[point]) < 10 * TOLERANCE * found:
            for neighbour in range(max(point - 1, 0), min(point + 2, len(status))):
                status[neighbour] = max(status[neighbour], DOUBTED)
            slowness[point] = found
            point = max(point - 1, 0)
