"""The axes, spectra and peaks that f-k, MASW and ReMi have in common."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats
from swpp_qt.processing.arrays.settings import ImageSettings

Complexes = NDArray[np.complex128]

_USABLE_SHARE_OF_RATE = 0.4
"""Above this, recorders' anti-alias filters turn the phase, each in its own way."""


@contextmanager
def one_thread() -> Iterator[None]:
    """On a busy machine, sharing these small matrix products among threads triples their time."""
    from threadpoolctl import threadpool_limits

    with threadpool_limits(limits=1, user_api="blas"):
        yield


def frequency_axis(
    settings: ImageSettings, per_octave: int, rate: float, lowest: float, highest: float
) -> Floats:
    """Steps from 10 Hz within the settings, the sampling rate and what the array can serve."""
    low = max(settings.lowest_frequency, lowest)
    high = min(settings.highest_frequency, highest, _USABLE_SHARE_OF_RATE * rate)
    if high < 1.5 * low:
        raise InputError(
            f"The records' length, sampling rate and geometry allow {lowest:.3g} to "
            f"{min(highest, _USABLE_SHARE_OF_RATE * rate):.3g} Hz, which leaves too little of "
            f"{settings.lowest_frequency:g} to {settings.highest_frequency:g} Hz to work with."
        )
    first, last = per_octave * np.log2([low / 10, high / 10])
    return 10 * 2 ** (np.arange(np.ceil(first), np.floor(last) + 1) / per_octave)


def velocity_axis(settings: ImageSettings, step: float) -> Floats:
    """`step` is in the natural logarithm of velocity."""
    low, high = settings.lowest_velocity, settings.highest_velocity
    return np.geomspace(low, high, round(np.log(high / low) / step) + 1)


def fourier_kernel(rate: float, frequency: Floats, taper: Floats) -> Floats:
    """For `spectra` at any frequencies, with time 0 at the first sample."""
    phase = np.outer(np.arange(len(taper)) / rate, 2 * np.pi * frequency)
    kernel = taper[:, None] * np.exp(-1j * phase)
    # A kernel without a mean ignores the rows' means, which saves a pass over the samples.
    kernel -= kernel.mean(axis=0)
    return np.asarray(kernel.view(np.float64))


def spectra(rows: Floats, kernel: Floats) -> Complexes:
    """Fourier coefficients of the last axis."""
    return (rows @ kernel).view(np.complex128)


def cosine_taper(count: int, share: float) -> Floats:
    """Flat, but for a `share` of its length at each end; 0.5 is a Hann window."""
    from_end = np.minimum(np.arange(count), np.arange(count)[::-1]) + 0.5
    return np.sin(np.pi / 2 * np.minimum(from_end / (share * count), 1)) ** 2


def scaled_columns(power: Floats) -> Floats:
    """Each frequency relative to its own maximum."""
    return power / np.maximum(power.max(axis=0), 1e-30)
