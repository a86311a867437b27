"""A short stretch of the records, which the project keeps for the report to show."""

import numpy as np

from swpp_qt.curves.array_picks import Excerpt
from swpp_qt.curves.array_records import Aperture, Gather
from swpp_qt.numpy_types import Floats
from swpp_qt.processing.arrays.windows import shared_spans

_SHOT_SECONDS, _NOISE_SECONDS = 1.0, 10.0
_MOST_CHANNELS, _MOST_SAMPLES = 48, 500


def of_gather(gather: Gather, is_shot: bool) -> Excerpt:
    first = max(round((-0.05 - gather.delay) * gather.rate), 0) if is_shot else 0
    count = round((_SHOT_SECONDS if is_shot else _NOISE_SECONDS) * gather.rate)
    rows = gather.samples[:_MOST_CHANNELS, first : first + count]
    live = np.where(gather.used[:_MOST_CHANNELS, None], rows, 0.0)
    return _small(gather.name, live, gather.rate, gather.delay + first / gather.rate)


def of_aperture(aperture: Aperture) -> Excerpt:
    stations = aperture.stations
    start, end = max(shared_spans(stations, len(stations)), key=lambda span: span[1] - span[0])
    rate = min(segment.rate for station in stations for segment in station.segments)
    times = start + np.arange(0, min(end - start, _NOISE_SECONDS), 1 / rate)
    rows = []
    for station in stations[:_MOST_CHANNELS]:
        segment = next(each for each in station.segments if each.start <= start < each.end)
        at = np.rint((times - segment.start) * segment.rate).astype(int)
        rows.append(np.take(segment.samples, at, mode="clip"))
    return _small("the array’s noise", np.array(rows), rate, 0.0)


def _small(name: str, rows: Floats, rate: float, start: float) -> Excerpt:
    """Means of blocks of samples, scaled to at most 1."""
    block = -(-rows.shape[1] // _MOST_SAMPLES)
    rows = rows[:, : rows.shape[1] // block * block].reshape(len(rows), -1, block).mean(axis=2)
    rows -= rows.mean(axis=1, keepdims=True)
    rows /= np.maximum(np.abs(rows).max(axis=1, keepdims=True), 1e-300)
    return Excerpt(name, rows, rate / block, start)
