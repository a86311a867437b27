"""What is done to a measured H/V curve before a model is compared with it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from swpp_qt.curves.curve import Curve, Horizontal
from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Bools, Floats, Ints, local_maxima

# In a diffuse field the two horizontals carry equal energy, so either mean equals one of them.
_TO_TOTAL_ENERGY = {"quadratic-mean": 2**0.5, "geometric-mean": 2**0.5, "total-energy": 1.0}

# Of Gaussian noise, against the ratio of its energies.
_SMOOTHING_BIAS = {"quadratic-mean": 1.06, "geometric-mean": 0.93, "total-energy": 1.06}

AVERAGE_NAME = "Average of "
"""How the name of an average begins, which tells it from a station in a file read back."""

DISTINCT_HEIGHT = 2.0
"""SESAME's least height of a clear peak, for the mean of the horizontals."""
SURFACE_HZ = 20.0
"""A peak above this comes from the top two metres or so, and may hide the site's own."""

SAME_PEAK = 0.25
"""Two values of f0 this close, in their logarithms, are of one peak."""

SHORT_CURVE = 48

_BELOW_PEAK, _ABOVE_PEAK, _ABOVE_LAST_PEAK = 2.0, 5.0, 2.0
_FEWEST_IN_BAND = 8
_NEARLY_AS_HIGH = 0.8
_FEWEST_REDUCED = 12
_POINTS_PER_DECADE = 10
_TURNS_PER_DECADE = 4
_LEAST_SWING = 0.15
"""A peak or trough counts if ln(H/V) moves this far on both sides of it."""
_LEAST_PEAK_SPREAD = 0.02
"""Share of f0. Smoothing alone moves a lopsided peak by about this much."""
_ASSUMED_LOG_SPREAD = 0.1


def converted(curve: Curve, horizontal: Horizontal) -> Curve:
    """The curve as it would be with the horizontals combined another way."""
    if curve.horizontal == horizontal:
        return curve
    factor = _TO_TOTAL_ENERGY[curve.horizontal] / _TO_TOTAL_ENERGY[horizontal]
    std = None if curve.std is None else curve.std * factor
    return replace(curve, value=curve.value * factor, std=std, horizontal=horizontal)


def smoothing_bias(curve: Curve) -> float:
    """The factor by which smoothing amplitudes has raised a curve.

    Programs that give a mean of the horizontals smooth amplitudes. Total energy of unknown origin
    is more often from theory.
    """
    is_exact = curve.smoothing == "unknown" and curve.horizontal == "total-energy"
    return 1.0 if is_exact or curve.smoothing == "energy" else _SMOOTHING_BIAS[curve.horizontal]


def unbiased(curve: Curve) -> Curve:
    bias = smoothing_bias(curve)
    std = None if curve.std is None else curve.std / bias
    return replace(curve, value=curve.value / bias, std=std, smoothing="energy")


def resonant_band(curve: Curve) -> tuple[float, float] | None:
    """The frequencies that level layers explain: the flanks of the peak, and the trough after it.

    Below them wind and tilt take over; above them, damping, local sources and the top metre.
    None for a curve that has no peak, or too few points near it.
    """
    on = np.flatnonzero(curve.enabled)
    top = site_peak(curve, curve.enabled)
    if top is None:
        return None
    value = converted(curve, "quadratic-mean").value
    turns = on[_turns(np.log(value[on]), _LEAST_SWING)[1:]]
    peaks = [at for at in turns if value[at] > max(DISTINCT_HEIGHT, value[at - 1])]
    first = min(lowest_resonance(curve), *curve.frequency[[top, *peaks]])
    low = first / _BELOW_PEAK
    high = max(_ABOVE_PEAK * first, _ABOVE_LAST_PEAK * curve.frequency[top])
    inside = curve.frequency[curve.enabled & (curve.frequency >= low) & (curve.frequency <= high)]
    return (float(inside[0]), float(inside[-1])) if len(inside) >= _FEWEST_IN_BAND else None


def lowest_resonance(curve: Curve) -> float:
    """The peak, or a lower frequency that is nearly as high: the true peak may be off the band."""
    frequency, value = curve.frequency[curve.enabled], curve.value[curve.enabled]
    try:
        f0 = peak_of(curve)[0]
    except InputError:
        f0 = np.inf
    height = np.interp(f0, frequency, value) if f0 < np.inf else value.max()
    return float(min(f0, frequency[np.argmax(value >= _NEARLY_AS_HIGH * height)]))


def reduced(curve: Curve, short: int = SHORT_CURVE) -> Curve:
    """About ten of the switched-on points a decade, among them the significant peaks and troughs.

    A curve that is already `short`, in points, comes back as it is.
    """
    on = np.flatnonzero(curve.enabled)
    if len(on) <= short:
        return curve
    position = np.log10(curve.frequency[on])
    count = max(round((position[-1] - position[0]) * _POINTS_PER_DECADE) + 1, _FEWEST_REDUCED)
    if len(on) <= count:
        return curve
    targets, step = np.linspace(position[0], position[-1], count, retstep=True)
    nearest = np.abs(position - targets[:, np.newaxis]).argmin(axis=1)
    regular = nearest[np.abs(position[nearest] - targets) <= step / 2]
    turns = _significant_turns(
        np.log(curve.value[on]), max(_TURNS_PER_DECADE * np.ptp(position), 3)
    )
    crowded = (np.abs(position[regular, np.newaxis] - position[turns]) < step / 3).any(axis=1)
    kept = on[np.unique(np.concatenate([regular[~crowded], turns, [0, len(on) - 1]]))]
    return replace(
        curve,
        frequency=curve.frequency[kept],
        value=curve.value[kept],
        std=None if curve.std is None else curve.std[kept],
        enabled=curve.enabled[kept],
        subset=curve.subset[kept],
    )


def highest_peak(value: Floats, allowed: Bools) -> int | None:
    """Index of the highest local maximum among the allowed points. An end is not a peak."""
    peaks = local_maxima(value)
    peaks = peaks[allowed[peaks]]
    return int(peaks[np.argmax(value[peaks])]) if len(peaks) else None


def distinct_peaks(curve: Curve, allowed: Bools) -> Ints:
    """Indices of the peaks that are high enough and no ripples on a slope, the highest first."""
    value = converted(curve, "quadratic-mean").value
    turns = np.array(_turns(np.log(value), _LEAST_SWING)[1:], np.int64)
    peaks = np.intersect1d(turns, local_maxima(value))
    peaks = peaks[allowed[peaks] & (value[peaks] > DISTINCT_HEIGHT)]
    return peaks[np.argsort(-value[peaks], kind="stable")]


def contenders(curve: Curve, allowed: Bools, *, prefer_deep: bool = True) -> Ints:
    """With `prefer_deep`, a distinct peak under SURFACE_HZ rules out those above it."""
    peaks = distinct_peaks(curve, allowed)
    deep = peaks[curve.frequency[peaks] <= SURFACE_HZ]
    return deep if prefer_deep and len(deep) else peaks


def site_peak(curve: Curve, allowed: Bools, *, prefer_deep: bool = True) -> int | None:
    """Index of f0 among the allowed points: the highest peak that has SESAME's clear flanks."""
    peaks = contenders(curve, allowed, prefer_deep=prefer_deep).tolist()
    if not peaks:
        return highest_peak(curve.value, allowed)
    return int(next((top for top in peaks if _has_clear_flanks(curve, top)), peaks[0]))


def _has_clear_flanks(curve: Curve, top: int) -> bool:
    """It falls to half within a factor of 4 on each side."""
    octaves = np.log2(curve.frequency / curve.frequency[top])
    low = octaves[(np.abs(octaves) <= 2) & (curve.value < curve.value[top] / 2)]
    return bool(np.any(low < 0) and np.any(low > 0))


def refined_peak(frequency: Floats, value: Floats, index: int) -> float:
    """Frequency of the vertex of the log-log parabola through a peak and its neighbours."""
    x = np.log(frequency[index - 1 : index + 2] / frequency[index])
    y = np.log(value[index - 1 : index + 2] / value[index])
    bend = y[0] * x[2] - y[2] * x[0]
    if bend >= 0 or x[0] == 0 or x[2] == 0:
        return float(frequency[index])
    return float(frequency[index] * np.exp((y[0] * x[2] ** 2 - y[2] * x[0] ** 2) / (2 * bend)))


def peak_of(curve: Curve) -> tuple[float, float]:
    """f0 and its standard deviation, in Hz, within the switched-on points.

    Without a stated peak, the spread is half the width over which the curve stays within its
    own uncertainty of the top, so a broad or noisy peak counts for little. InputError if the
    curve has no peak.
    """
    if curve.peak is not None and _is_switched_on(curve, curve.peak[0]):
        f0, std = curve.peak
        return f0, max(std, _LEAST_PEAK_SPREAD * f0)
    top = site_peak(curve, curve.enabled)
    if top is None:
        raise InputError(f"{curve.label} has no peak among its switched-on points.")
    f0 = refined_peak(curve.frequency, curve.value, top)
    level = np.log(curve.value / curve.value[top])
    drop = _ASSUMED_LOG_SPREAD if curve.std is None else curve.std[top] / curve.value[top]
    low = _where_it_falls(curve.frequency[top::-1], level[top::-1], drop)
    high = _where_it_falls(curve.frequency[top:], level[top:], drop)
    spacing = (curve.frequency[top + 1] - curve.frequency[top - 1]) / 2
    return f0, float(max((high - low) / 2, spacing / 12**0.5, _LEAST_PEAK_SPREAD * f0))


def distinct_f0(curve: Curve) -> float | None:
    """f0 in Hz, if the curve has a peak that is high enough to be the site's."""
    try:
        f0 = peak_of(curve)[0]
    except InputError:
        return None
    height = np.interp(f0, curve.frequency, converted(curve, "quadratic-mean").value)
    return f0 if height > DISTINCT_HEIGHT else None


def average(curves: Sequence[Curve]) -> Curve:
    """The geometric mean of several stations, over the band that all have switched on.

    Its spread holds both each station's own and that between stations.
    """
    if not curves:
        raise InputError("There is no H/V curve to average.")
    if len(curves) == 1:
        return curves[0]
    horizontal = curves[0].horizontal
    curves = [converted(curve, horizontal) for curve in curves]
    frequency = _shared_frequencies(curves)

    def resampled(curve: Curve, values: Floats) -> Floats:
        return np.interp(np.log(frequency), np.log(curve.frequency), values)

    levels = np.array([resampled(curve, np.log(curve.value)) for curve in curves])
    own = [resampled(c, c.std / c.value) ** 2 for c in curves if c.std is not None]
    variance = levels.var(axis=0, ddof=1) + (np.mean(own, axis=0) if own else 0.0)
    value = np.exp(levels.mean(axis=0))
    return Curve(
        frequency,
        value,
        value * np.sqrt(variance) if np.all(variance > 0) else None,
        kind="hv",
        horizontal=horizontal,
        peak=_pooled_peak(curves, frequency, value),
        name=f"{AVERAGE_NAME}{len(curves)} stations",
        smoothing=curves[0].smoothing if len({c.smoothing for c in curves}) == 1 else "unknown",
    )


def _is_switched_on(curve: Curve, frequency: float) -> bool:
    nearest = np.abs(curve.frequency - frequency).argmin()
    return bool(curve.frequency[0] <= frequency <= curve.frequency[-1] and curve.enabled[nearest])


def _where_it_falls(frequency: Floats, level: Floats, drop: float) -> float:
    """The first frequency at which `level`, which starts at 0, reaches -`drop`; else the last."""
    below = np.flatnonzero(level < -drop)
    if len(below) == 0:
        return float(frequency[-1])
    pair = slice(below[0] - 1, below[0] + 1)
    return float(np.interp(drop, -level[pair], frequency[pair]))


def _shared_frequencies(curves: Sequence[Curve]) -> Floats:
    frequency = np.unique(max(curves, key=lambda curve: len(curve.frequency)).frequency)
    for curve in curves:
        on = np.interp(frequency, curve.frequency, curve.enabled, left=0.0, right=0.0)
        frequency = frequency[on > 0.5]
    if len(frequency) == 0:
        raise InputError("The H/V curves share no switched-on frequencies, so have no average.")
    return frequency


def _pooled_peak(
    curves: Sequence[Curve], frequency: Floats, value: Floats
) -> tuple[float, float] | None:
    """The average's own peak in the range of the stations' peaks, and their spread about it."""
    peaks = np.array([curve.peak for curve in curves if curve.peak is not None])
    if len(peaks) == 0:
        return None
    each, std = peaks.T
    top = highest_peak(value, (frequency > each.min() / 1.1) & (frequency < each.max() * 1.1))
    if top is None:
        return None
    f0 = refined_peak(frequency, value, top)
    return f0, float(f0 * np.sqrt(np.mean(np.log(each / f0) ** 2 + (std / each) ** 2)))


def _significant_turns(level: Floats, most: float) -> Ints:
    """The highest peak and the largest swings; few enough that noise cannot crowd the curve."""
    swing = _LEAST_SWING
    while len(turns := _turns(level, swing)) > most:
        swing *= 1.2
    top = highest_peak(level, np.ones(len(level), np.bool_))
    return np.array(turns if top is None else [*turns, top], np.int64)


def _turns(level: Floats, swing: float) -> list[int]:
    """Each extreme from which the curve comes back by more than `swing`.

    The first has no such swing before it.
    """
    turns: list[int] = []
    values = level.tolist()
    lowest = highest = direction = 0
    for index, value in enumerate(values):
        lowest = index if value < values[lowest] else lowest
        highest = index if value > values[highest] else highest
        if direction >= 0 and value < values[highest] - swing:
            turns.append(highest)
            lowest, direction = index, -1
        elif direction <= 0 and value > values[lowest] + swing:
            turns.append(lowest)
            highest, direction = index, 1
    return turns
