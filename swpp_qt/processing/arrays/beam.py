"""The strongest plane wave in each window: conventional and Capon beams."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.numpy_types import Floats
from swpp_qt.processing.arrays.image_grid import Complexes
from swpp_qt.processing.arrays.response import ArrayLimits

_LOADING = 0.05
"""Added to the diagonal, so that Capon's inverse exists and forgives small errors in position."""
_MOST_STEPS = 80
_CHUNK = 4_000_000
_ALIAS_HANDICAP = 0.8
"""A regular array answers a wave and its aliases equally; the tie goes to the longer wave."""


@dataclass(frozen=True, eq=False)
class Beamformer:
    positions: Floats
    limits: ArrayLimits
    capon: bool

    def peaks(self, coherence: Complexes, reach: float) -> Floats:
        """Each window's wavenumber vector in rad/m, searched out to `reach`.

        `coherence` is (window, station, station), with a unit diagonal.
        """
        matrix = coherence
        if self.capon:
            matrix = np.linalg.inv(coherence + _LOADING * np.eye(len(self.positions))).astype(
                complex
            )
        step = max(min(self.limits.resolution / 3, reach / 10), reach / _MOST_STEPS)
        best = self._search(matrix, reach, step)
        around = np.mgrid[-1:2, -1:2].reshape(2, -1).T
        for _ in range(6):
            step /= 2
            trials = best[:, None] + step * around
            steering = self.steering(trials)
            form = np.sum((steering.conj() @ matrix) * steering, axis=-1).real
            best = trials[np.arange(len(best)), self._power(form).argmax(axis=1)]
        return best

    def steering(self, wavenumber: Floats) -> Complexes:
        """The phase at each station of plane waves; the last axis goes from 2 to stations."""
        return np.exp(-1j * (wavenumber @ self.positions.T))

    def _power(self, form: Floats) -> Floats:
        return 1 / form if self.capon else form

    def _search(self, matrix: Complexes, reach: float, step: float) -> Floats:
        """The quadratic form is a sum over station pairs: one real product serves all windows."""
        axis = step * np.arange(-int(reach / step), int(reach / step) + 1)
        grid = np.stack(np.meshgrid(axis, axis), axis=-1).reshape(-1, 2)
        grid = grid[np.hypot(*grid.T) <= reach]
        first, second = np.triu_indices(len(self.positions), 1)
        lags = self.positions[first] - self.positions[second]
        pairs = 2 * matrix[:, first, second]
        terms = np.hstack([pairs.real, -pairs.imag]).astype(np.float32)
        diagonal = np.trace(matrix, axis1=1, axis2=2).real.astype(np.float32)[:, None]
        best, most = np.zeros((len(matrix), 2)), np.full(len(matrix), -np.inf)
        for part in np.array_split(grid, 1 + len(grid) * max(terms.shape) // _CHUNK):
            phase = (lags @ part.T).astype(np.float32)
            power = self._power(diagonal + terms @ np.vstack([np.cos(phase), np.sin(phase)]))
            aliased = np.hypot(*part.T) > self.limits.aliasing + self.limits.resolution
            power *= np.where(aliased, _ALIAS_HANDICAP, 1).astype(np.float32)
            top = power.max(axis=1)
            best[top > most] = part[power.argmax(axis=1)[top > most]]
            most = np.maximum(most, top)
        return best
