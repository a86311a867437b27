"""Konno and Ohmachi's (1998) smoothing, whose window has one width on a logarithmic axis."""

import numpy as np

from swpp_qt.numpy_types import Floats

_BLOCK = 32


def half_width(b: float) -> float:
    """The factor from the window's centre to its first zero."""
    return float(10 ** (np.pi / b))


def smoothed(spectra: Floats, frequency: Floats, centres: Floats, b: float) -> Floats:
    """Means along the last axis with weights (sin x / x)⁴, x = b log10(f / centre), for |x| < π.

    Both sets of frequencies ascend, and each window must hold at least one of `frequency`.
    """
    result = np.empty((*spectra.shape[:-1], len(centres)))
    for start in range(0, len(centres), _BLOCK):
        block = centres[start : start + _BLOCK]
        reach = slice(
            *np.searchsorted(frequency, [block[0] / half_width(b), block[-1] * half_width(b)])
        )
        x = b / np.pi * (np.log10(frequency[reach, np.newaxis]) - np.log10(block))
        weights = np.zeros(x.shape)
        inside = np.abs(x) < 1
        weights[inside] = np.square(np.square(np.sinc(x[inside])))
        result[..., start : start + _BLOCK] = spectra[..., reach] @ weights / weights.sum(axis=0)
    return result
