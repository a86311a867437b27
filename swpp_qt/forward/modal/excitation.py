"""The modes that a survey could see at each frequency, and how strongly.

A mode's excitation A is the residue, at its root, of k times the surface compliance: a unit force
moves the surface by A H₀(kr) / 2 at a distance r. The force and the motion are vertical for
Rayleigh waves, and transverse for Love waves. Modes are solved from the slowest up, until those
found are so strong that a faster one could hardly compete.
"""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lanes import WIDTH
from swpp_qt.forward.modal.folds import CLEAR, PROBE_ROOM, probe_leaps, settle_doubts
from swpp_qt.forward.modal.modes import follow_branch
from swpp_qt.forward.modal.secular import ROW, cut_off, describe
from swpp_qt.ground.model import DENSITY
from swpp_qt.numpy_types import Floats

MOST_MODES = 8
LOVE, ALWAYS, PATH_RADIANS, BY_FREQUENCY = range(4)
"""Places in the options. The first ALWAYS modes are solved whatever their strength."""
PATH, ALIASED, WANTED, SURVEY_FACTS = range(4)
"""Each frequency's. A wave has come PATH metres and PATH_RADIANS of the fundamental's phase. The
survey is blind beyond the ALIASED slowness. The `ALWAYS_POSSIBLE` modes are followed down to the
WANTED slowness."""
ALWAYS_POSSIBLE = 3

DAMPING = 0.015
"""A wave keeps exp(-DAMPING k r) of its amplitude. This is usual for soil at small strains."""
# In units of k / (density c²), in which a half-space's own wave has 0.09 to 0.17.
_ENOUGH, _MOST = 0.15, 1.5
_NEXT_MODE = 0.75
"""A mode's usual slowness, over that of the one before."""


def scratch_size(layers: int, points: int) -> int:
    return ROW * layers + 8 * (points + WIDTH) + PROBE_ROOM


@kernel
def predict_modes(
    layers: Floats,
    frequency: Floats,
    options: Floats,
    memory: Floats,
    found: Floats,
    scratch: Floats,
) -> None:
    """Fill `found` with a slowness and an amplitude for each (frequency, mode).

    A frequency's list ends at the first slowness of 0. The amplitude is A / √k, less damping. It
    fades for a mode that is aliased or only just needed. `memory` holds (mode, frequency) roots.
    """
    points, start = len(frequency), ROW * len(layers)
    room, medium = points + WIDTH, scratch[:start]
    waiting, strength, fade = _rows(scratch[start:], room)
    work = scratch[start + 3 * room :]
    for point in range(points):
        waiting[point], strength[point], fade[point] = point, 0.0, 1.0
        found[2 * MOST_MODES * point] = 0.0
    count = points if describe(layers, medium) else 0
    is_love, density = options[LOVE] != 0, layers[0, DENSITY]
    least = math.sqrt(cut_off(medium)) * (1 + 1e-15)

    for mode in range(MOST_MODES):
        if count == 0:
            break
        omega, slowness, residue = _rows(work, (count + WIDTH - 1) // WIDTH * WIDTH)
        for place in range(len(omega)):
            point = int(waiting[min(place, count - 1)])
            omega[place] = 2 * math.pi * frequency[point]
            slowness[place] = memory[mode * points + point]
            if mode > 0 and not slowness[place] >= 0:
                slowness[place] = _NEXT_MODE * memory[(mode - 1) * points + point]
        _solve(medium, is_love, mode, count, (omega, slowness, residue), work[3 * room :])

        solved, count = count, 0
        for place in range(solved):
            point, p = int(waiting[place]), slowness[place]
            at = 2 * (MOST_MODES * point + mode)
            found[at] = memory[mode * points + point] = p if p > least else 0.0
            if not p > least:
                continue
            k, unit = omega[place] * p, omega[place] * p * p * p / density
            excitation = omega[place] * residue[place] * (1.0 if is_love else 1 / density)
            facts = options[BY_FREQUENCY + SURVEY_FACTS * point :]
            phase = k * facts[PATH] + options[PATH_RADIANS] * p / found[at - 2 * mode]
            kept = math.exp(-DAMPING * phase)
            amplitude = min(excitation, _MOST * unit) * kept if excitation > 0 else 0.0
            amplitude /= 1 + (p / facts[ALIASED]) ** 12
            found[at + 1] = fade[point] * amplitude / math.sqrt(k)
            if mode == MOST_MODES - 1:
                continue
            found[at + 2] = 0.0
            strength[point] += amplitude
            # The next mode is faster, and so less damped.
            enough = _ENOUGH * unit * math.sqrt(kept) / (1 + mode / 2)
            if mode + 1 >= options[ALWAYS]:
                fade[point] = min(max(2 - 2 * strength[point] / enough, 0.0), fade[point])
            if fade[point] > 0 or (mode + 1 < ALWAYS_POSSIBLE and p > facts[WANTED]):
                waiting[count] = point
                count += 1


@inlined
def _rows(scratch: Floats, size: int) -> tuple[Floats, Floats, Floats]:
    return scratch[:size], scratch[size : 2 * size], scratch[2 * size : 3 * size]


@inlined
def _solve(
    medium: Floats,
    is_love: bool,
    mode: int,
    count: int,
    roots: tuple[Floats, Floats, Floats],
    scratch: Floats,
) -> None:
    """Folds are sought in the fundamental alone. Any root of a higher branch is a true wave."""
    omega, slowness, residue = roots
    status, probes = scratch[:count], scratch[count:]
    for attempt in range(2):
        follow_branch(medium, is_love, mode, omega, slowness, 1.0, residue)
        if attempt or is_love or mode > 0:
            return
        for point in range(count):
            status[point] = CLEAR
        probe_leaps(medium, omega, slowness, 0, False, probes, status)
        doubted = False
        for point in range(count):
            doubted |= status[point] != CLEAR
        if not doubted:
            return
        settle_doubts(medium, omega, 0, slowness, status)
