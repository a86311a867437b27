"""Rayleigh roots by brute force: count the modes at every small step in velocity."""

import numpy as np

from swpp_qt.compiled.jit import kernel
from swpp_qt.compiled.lanes import WIDTH, load, spread, store
from swpp_qt.forward.modal.secular import ROW, describe, rayleigh

STEP = 1e-3


def scanned_roots(table, frequency, modes):
    """The slowest roots, frequency by mode, to `STEP`; and whether the count falls at each."""
    vs = table[:, 2]
    size = WIDTH * int(np.log(2 * vs[-1] / vs.min()) / STEP / WIDTH + 1)
    velocity = np.geomspace(0.5 * vs.min(), vs[-1], size)
    decay = np.sqrt(np.maximum(velocity**-2 - vs[-1] ** -2, 0))
    decay[-1] = 0
    roots = np.full((len(frequency), modes), np.nan)
    falls = np.zeros(roots.shape, dtype=bool)
    for point, hertz in enumerate(frequency):
        counts = np.empty(size)
        filled = _count(table, 2 * np.pi * hertz, decay, modes, np.empty(ROW * len(vs)), counts)
        changes = np.diff(counts[:filled]).astype(int)
        steps = np.repeat(np.arange(filled - 1), abs(changes))[:modes]
        roots[point, : len(steps)] = (velocity[steps] + velocity[steps + 1]) / 2
        falls[point, : len(steps)] = changes[steps] < 0
    return roots, falls


@kernel
def _count(table, omega, decay, modes, medium, counts):
    describe(table, medium)
    for first in range(0, len(decay), WIDTH):
        store(counts, first, 1, rayleigh(medium, spread(omega), load(decay, first, 1))[1])
        if counts[first] >= modes:
            break
    return first + WIDTH
