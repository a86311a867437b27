"""Windows of time that all stations of an array share, and the coherence in each."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from swpp_qt.curves.array_records import Station
from swpp_qt.numpy_types import Floats
from swpp_qt.processing.arrays.image_grid import Complexes, cosine_taper, fourier_kernel, spectra

BAND = 0.06
"""A window's spectra are averaged over this share of the frequency, on each side."""
LEAST_WINDOWS = 10
MOST_WINDOWS = 600
_MOST_SAMPLES = 8_000_000

Spans = list[tuple[float, float]]


def shared_spans(stations: Sequence[Station], least: int) -> Spans:
    """The stretches of time in which at least `least` stations were recording."""
    starts = np.sort([segment.start for station in stations for segment in station.segments])
    ends = np.sort([segment.end for station in stations for segment in station.segments])
    edges = np.union1d(starts, ends)
    running = np.searchsorted(starts, edges, "right") - np.searchsorted(ends, edges, "right")
    return [(edges[index], edges[index + 1]) for index in np.flatnonzero(running >= least)]


def window_starts(spans: Spans, duration: float) -> Floats:
    """Windows overlap by half; of very many, an even selection is kept."""
    starts = np.concatenate(
        [np.empty(0), *(np.arange(start, end - duration, duration / 2) for start, end in spans)]
    )
    if len(starts) > MOST_WINDOWS:
        return starts[np.linspace(0, len(starts) - 1, MOST_WINDOWS).round().astype(int)]
    return starts


def coherence(
    stations: Sequence[Station], starts: Floats, frequency: float, periods: float
) -> Complexes:
    """As (window, station, station).

    Each station is scaled to the same power, so neither a gain nor a footstep beside one sensor
    takes over. So is each frequency, or a sloping spectrum would shift the band's centre.
    """
    values = _band_spectra(stations, starts, frequency, periods)
    for axis in (2, 1, 2):
        values /= np.maximum(np.linalg.norm(values, axis=axis, keepdims=True), 1e-300)
    return values @ values.conj().transpose(0, 2, 1)


def coherency(
    stations: Sequence[Station], starts: Floats, frequency: float, periods: float
) -> Floats:
    """Each window's part in the real coherency, as (window, station, station); the mean is it.

    Scaling single stations or frequencies within a window, as `coherence` does, would lower the
    coherency of long waves, which would then read up to 25 % slow.
    """
    values = _band_spectra(stations, starts, frequency, periods)
    if not len(values):
        return np.empty((0, len(stations), len(stations)))
    values /= np.median(np.linalg.norm(values, axis=2, keepdims=True), axis=0)
    for axes in ((1, 2), (0, 1), (0, 2)):
        values /= np.sqrt(np.mean(np.abs(values) ** 2, axis=axes, keepdims=True))
    return np.asarray((values @ values.conj().transpose(0, 2, 1)).real / values.shape[2])


def _band_spectra(
    stations: Sequence[Station], starts: Floats, frequency: float, periods: float
) -> Complexes:
    """As (window, station, frequency), without the windows in which a station is flat."""
    side = int(BAND * periods)
    band = frequency * (1 + np.arange(-side, side + 1) / periods)

    @cache
    def kernel(count: int, rate: float) -> Floats:
        return fourier_kernel(rate, band, cosine_taper(count, 0.1))

    duration = periods / frequency
    values = np.stack([_window_spectra(s, starts, duration, band, kernel) for s in stations], 1)
    return values[np.all(np.any(values != 0, axis=2), axis=1)]


def _window_spectra(
    station: Station,
    starts: Floats,
    duration: float,
    band: Floats,
    kernel: Callable[[int, float], Floats],
) -> Complexes:
    """Phases refer to each window's exact start, so no rate or clock offset needs resampling."""
    values = np.zeros((len(starts), len(band)), np.complex128)
    for segment in station.segments:
        inside = np.flatnonzero((starts >= segment.start) & (starts + duration <= segment.end))
        if not len(inside):
            continue
        count = min(round(duration * segment.rate), len(segment.samples))
        windows = sliding_window_view(segment.samples, count)
        for part in np.array_split(inside, 1 + len(inside) * count // _MOST_SAMPLES):
            wanted = (starts[part] - segment.start) * segment.rate
            first = np.minimum(wanted.round().astype(int), len(windows) - 1)
            rows, late = windows[first], (first - wanted) / segment.rate
            shift = np.exp(-2j * np.pi * np.outer(late, band))
            moving = np.ptp(rows, axis=1, keepdims=True) > 0
            values[part] = spectra(rows, kernel(count, segment.rate)) * shift * moving
    return values
