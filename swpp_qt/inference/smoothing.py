"""Telling how far a curve has been smoothed, and thinning it to what it really holds."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from swpp_qt.curves.curve import Curve
from swpp_qt.numpy_types import Floats

# Raw picks scatter by a percent or more. Much less than that is left only by smoothing.
_SMOOTH, _ROUGH = 0.005, 0.01
_FEWEST_TO_JUDGE = 8
_STRAY_RATIO, _STRAY_GAPS, _MOST_STRAYS = 1.8, 3.0, 3
_MEDIAN_TO_STD = 1.4826


def scatter(curve: Curve) -> float:
    """Relative point-to-point noise, from third differences, which cancel the trend."""
    third = np.diff(np.log(curve.value), 3)
    return float(_MEDIAN_TO_STD * np.median(np.abs(third)) / np.sqrt(20))


def smoothness(curve: Curve) -> float:
    """0 for raw picks, 1 for a curve that is smoothed or too short to show its own error."""
    if len(curve.value) < _FEWEST_TO_JUDGE:
        return 1.0
    return float(np.interp(scatter(curve), [_SMOOTH, _ROUGH], [1.0, 0.0]))


def steady_wavelength(curve: Curve) -> Floats:
    """Wavelengths, made to fall with frequency as the true ones do."""
    wavelength = curve.wavelength
    return np.sqrt(
        np.minimum.accumulate(wavelength) * np.maximum.accumulate(wavelength[::-1])[::-1]
    )


def resampled(curve: Curve, count: int) -> Curve:
    """Geometric means in `count` even steps of log wavelength, subset by subset."""
    if len(curve.value) <= count:
        return curve
    position = np.log(steady_wavelength(curve))
    share = (position - position.min()) / max(np.ptp(position), 1e-12)
    _, cell = np.unique(curve.subset * count + np.rint(share * (count - 1)), return_inverse=True)

    def mean(values: np.ndarray) -> Floats:
        return np.bincount(cell, values) / np.bincount(cell)

    value = np.exp(mean(np.log(curve.value)))
    return replace(
        curve,
        frequency=np.exp(mean(np.log(curve.frequency))),
        value=value,
        # Neighbours share their errors, so averaging them does not shrink these.
        std=None if curve.std is None else value * mean(curve.std / curve.value),
        enabled=np.ones(len(value), np.bool_),
        subset=np.rint(mean(curve.subset)).astype(np.int64),
    )


def longest_supported(curves: Sequence[Curve]) -> float:
    """The longest wavelength in m, leaving out a stray few that lie far beyond the rest."""
    longest = 0.0
    for curve in curves:
        ordered = np.sort(curve.wavelength)
        gaps = np.diff(np.log(ordered))
        usual = float(np.median(gaps)) if len(gaps) else 0.0
        breaks = np.flatnonzero(gaps > max(np.log(_STRAY_RATIO), _STRAY_GAPS * usual))
        breaks = breaks[breaks >= max(len(gaps) - _MOST_STRAYS, len(gaps) // 2)]
        longest = max(longest, float(ordered[breaks[0] if len(breaks) else -1]))
    return longest
