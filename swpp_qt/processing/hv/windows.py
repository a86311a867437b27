"""A record cut into windows, and the H/V of each."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.curves.record import EAST, NORTH, VERTICAL, Record
from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Bools, Floats
from swpp_qt.processing.hv.konno_ohmachi import half_width, smoothed
from swpp_qt.processing.hv.settings import HvSettings
from swpp_qt.progress import Progress

_POINTS_PER_DECADE = 100
_USUAL_CYCLES, _FEWEST_CYCLES = 12.0, 2.0
_USUAL_HIGHEST = 40.0
_FEWEST_LINES = 4
"""Spectral lines under the narrowest smoothing window; zeros are appended until there are."""
_BATCH_SAMPLES = 1_000_000


@dataclass(frozen=True, eq=False)
class Windows:
    frequency: Floats
    ratio: Floats
    """H/V: (window, frequency)."""
    start: Floats
    """Seconds from the start of the record."""
    length: float
    """Seconds."""
    burst: Floats
    """STA/LTA: the loudest second over the average second, on the worst component."""
    clipped: Bools


def window_ratios(record: Record, settings: HvSettings, progress: Progress) -> Windows:
    size = round(settings.window * record.rate)
    frequency = _frequencies(record, settings)
    cuts = [
        (stretch, first)
        for stretch in record.stretches
        for first in range(0, stretch.samples.shape[1] - size + 1, size)
    ]
    if not cuts:
        longest = max(stretch.samples.shape[1] for stretch in record.stretches) / record.rate
        raise InputError(
            f"{record.name}: its longest unbroken stretch, {longest:.4g} s, is shorter than one "
            f"window of {settings.window:g} s. Shorten the window."
        )
    floor, ceiling = _clipping_levels(record)
    ratio, burst, clipped = [], [], []
    batch = max(_BATCH_SAMPLES // size, 1)
    for done in range(0, len(cuts), batch):
        progress.step(done / len(cuts), f"Computing H/V of {record.name}")
        motion = np.stack(
            [
                stretch.samples[:, first : first + size]
                for stretch, first in cuts[done : done + batch]
            ]
        )
        clipped.append(
            ((motion.min(axis=2) <= floor) | (motion.max(axis=2) >= ceiling)).any(axis=1)
        )
        with np.errstate(all="ignore"):
            motion = _detrended(motion)
            burst.append(_burst(motion, record.rate))
            ratio.append(_ratio(motion, record.rate, frequency, settings))
    ratios = np.concatenate(ratio)
    alive = np.all(np.isfinite(ratios) & (ratios > 0), axis=1)
    if not alive.any():
        raise InputError(f"{record.name}: no window has a signal on all three components.")
    start = np.array([stretch.start + first / record.rate for stretch, first in cuts])
    return Windows(
        frequency,
        ratios[alive],
        start[alive],
        size / record.rate,
        np.concatenate(burst)[alive],
        np.concatenate(clipped)[alive],
    )


def _frequencies(record: Record, settings: HvSettings) -> Floats:
    low = settings.lowest or _USUAL_CYCLES / settings.window
    high = settings.highest or min(_USUAL_HIGHEST, 0.4 * record.rate)
    if low * settings.window < _FEWEST_CYCLES:
        raise InputError(
            f"A curve from {low:g} Hz needs windows of at least {_FEWEST_CYCLES / low:.4g} s."
        )
    if high > record.rate / 2:
        raise InputError(
            f"{record.name} is sampled at {record.rate:g} Hz, so its curve cannot reach "
            f"{high:g} Hz. The limit is {record.rate / 2:g} Hz."
        )
    if low >= high:
        raise InputError(
            f"{record.name} (sampled at {record.rate:g} Hz): the curve would run from {low:.4g} "
            f"down to {high:.4g} Hz. Lengthen the window or set the curve's band."
        )
    # Narrower smoothing needs closer points.
    density = _POINTS_PER_DECADE * max(settings.smoothing / 40, 1)
    return np.geomspace(low, high, max(round(density * np.log10(high / low)), 8) + 1)


def _clipping_levels(record: Record) -> tuple[Floats, Floats]:
    """Each component's lowest and highest value if samples pile up there, else infinity."""
    levels = np.full((2, 3), np.inf)
    for component in range(3):
        samples = np.concatenate([stretch.samples[component] for stretch in record.stretches])
        for side, values in enumerate((-samples, samples)):
            at_top = values == values.max()
            at_next = values == values.max(where=~at_top, initial=-np.inf)
            if at_top.sum() >= max(4, 2 * at_next.sum()):
                levels[side, component] = values.max()
    return -levels[0], levels[1]


def _detrended(motion: Floats) -> Floats:
    time = np.arange(motion.shape[-1]) - (motion.shape[-1] - 1) / 2
    centred = motion - motion.mean(axis=-1, keepdims=True)
    return np.asarray(centred - (centred @ time / (time @ time))[..., np.newaxis] * time)


def _burst(motion: Floats, rate: float) -> Floats:
    size = motion.shape[-1]
    edges = np.linspace(0, size, min(max(round(size / rate), 1), size) + 1).astype(np.int64)
    level = np.sqrt(np.add.reduceat(motion**2, edges[:-1], axis=-1) / np.diff(edges))
    return np.asarray((level.max(axis=-1) / level.mean(axis=-1)).max(axis=-1))


def _taper(size: int, share: float) -> Floats:
    from_end = np.minimum(np.arange(size), np.arange(size)[::-1]) / (size - 1)
    return np.sin(np.pi / 2 * np.minimum(2 * from_end / share, 1)) ** 2 if share else np.ones(size)


def _ratio(motion: Floats, rate: float, centres: Floats, settings: HvSettings) -> Floats:
    size, b = motion.shape[-1], settings.smoothing
    lines = centres[0] * (half_width(b) - 1 / half_width(b)) * size / rate
    padded = size * int(np.ceil(_FEWEST_LINES / lines))
    frequency = np.fft.rfftfreq(padded, 1 / rate).astype(np.float64)
    amplitude = np.abs(np.fft.rfft(motion * _taper(size, settings.taper / 100), padded))
    if settings.smooth_energy:
        amplitude = np.sqrt(smoothed(amplitude**2, frequency, centres, b))
    north, east = amplitude[:, NORTH], amplitude[:, EAST]
    if settings.horizontal == "geometric-mean":
        horizontal = np.sqrt(north * east)
    else:
        horizontal = np.sqrt(
            (north**2 + east**2) / (1 if settings.horizontal == "total-energy" else 2)
        )
    both = np.stack([horizontal, amplitude[:, VERTICAL]])
    if not settings.smooth_energy:
        both = smoothed(both, frequency, centres, b)
    return np.asarray(both[0] / both[1])
