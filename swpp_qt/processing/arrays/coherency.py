"""The coherency of vertical noise between two sensors, and the velocities that explain it.

For sensors r apart in the direction θ, and waves of wavenumber k, the real part of the coherency is

    α J₀(kr) + J₂(kr) (a₂ cos 2θ + b₂ sin 2θ) + J₄(kr) (a₄ cos 4θ + b₄ sin 4θ) + ...

α is the share of the noise that is coherent. The other coefficients vanish if the waves come
evenly from all round. All five are integrated out, so a layout that cannot tell one-sided noise
from a change of velocity gets wide errors.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from swpp_qt.numpy_types import Floats
from swpp_qt.processing.arrays.windows import BAND

_SPREADS = np.array([0.1, 0.4, 0.4, 0.3, 0.3])
"""Prior deviations of the five coefficients."""
_TABLE_STEP, _TABLE_END = 0.01, 60.0
_MOST_PAIRS = 300


@dataclass(frozen=True, eq=False)
class Pairs:
    first: np.ndarray
    second: np.ndarray
    distance: Floats
    """m."""
    azimuth: Floats

    @classmethod
    def of(cls, positions: Floats) -> "Pairs":
        """Of very many, a selection that is even in the order of distance."""
        first, second = np.triu_indices(len(positions), 1)
        offset = positions[second] - positions[first]
        order = np.argsort(np.hypot(*offset.T), kind="stable")
        kept = order[np.linspace(0, len(order) - 1, min(len(order), _MOST_PAIRS)).astype(int)]
        return cls(
            first[kept], second[kept], np.hypot(*offset[kept].T), np.arctan2(*offset[kept].T)
        )


@dataclass(frozen=True, eq=False)
class Fits:
    """One value for each trial wavenumber."""

    cost: Floats
    """-2 ln of the likelihood, up to a constant."""
    coherent: Floats
    """α."""
    misfit: Floats
    """The RMS of what is left unexplained."""


def band_bessel(kr: Floats) -> Floats:
    """J₀, J₂ and J₄ along a new last axis, averaged over the band of a window's spectra."""
    return _table()[np.minimum(np.rint(kr / _TABLE_STEP), _TABLE_END / _TABLE_STEP).astype(int)]


def fit(pairs: Pairs, measured: Floats, wavenumber: Floats, coherent: float, error: float) -> Fits:
    """`coherent` is the likeliest α before these data, and `error` that of one pair's coherency."""
    turns = [wave(order * pairs.azimuth) for order in (2, 4) for wave in (np.cos, np.sin)]
    terms = band_bessel(np.outer(wavenumber, pairs.distance))[..., [0, 1, 1, 2, 2]]
    residual = measured - coherent * terms[..., 0]
    terms = terms * np.column_stack([np.ones(len(measured)), *turns]) * _SPREADS / error
    normal = np.eye(len(_SPREADS)) + terms.transpose(0, 2, 1) @ terms
    pull = np.einsum("kpt,kp->kt", terms, residual / error)
    shift = np.linalg.solve(normal, pull[..., np.newaxis])[..., 0]
    cost = np.sum((residual / error) ** 2, axis=1) - np.sum(pull * shift, axis=1)
    left = residual - error * np.einsum("kpt,kt->kp", terms, shift)
    return Fits(
        cost + np.linalg.slogdet(normal)[1],
        coherent + _SPREADS[0] * shift[:, 0],
        np.sqrt(np.mean(left**2, axis=1)),
    )


@cache
def _table() -> Floats:
    from scipy.special import jv

    kr = np.arange(0, _TABLE_END + _TABLE_STEP, _TABLE_STEP)
    band = 1 + BAND * np.linspace(-1, 1, 5)
    return np.column_stack([jv(order, np.outer(kr, band)).mean(axis=1) for order in (0, 2, 4)])
