"""ReMi: the slowness-frequency transform of noise on a line, and its low-velocity envelope."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from swpp_qt.curves.array_picks import DispersionImage, Peak
from swpp_qt.curves.array_records import Gather
from swpp_qt.numpy_types import Floats, local_maxima
from swpp_qt.processing.arrays.image_grid import (
    cosine_taper,
    fourier_kernel,
    frequency_axis,
    scaled_columns,
    spectra,
    velocity_axis,
)
from swpp_qt.processing.arrays.line_geometry import layout_of, spacing
from swpp_qt.processing.arrays.settings import MaswSettings
from swpp_qt.progress import Progress

_PERIODS = 50
_MOST_WINDOWS = 600
_DIRECTION_ALLOWANCE = 0.05
REMI_NOTE = (
    "ReMi by the slowness-frequency transform, with both directions along the line summed, in "
    f"half-overlapping windows of {_PERIODS} periods. A wave that crosses the line looks faster "
    "than it is, so the picks lie on the low-velocity envelope. A pick's error combines the "
    f"envelope's width with {100 * _DIRECTION_ALLOWANCE:g} % for the direction of the noise."
)
REMI_WARNING = (
    "ReMi assumes that some noise travels along the line. If none does, the velocities are too "
    "high by more than their errors, and the records cannot show it. Check them against "
    "shots or a second line."
)


@dataclass(frozen=True, eq=False)
class _Correlation:
    """The mean coherence at one frequency, against the distance between two geophones."""

    lags: Floats
    weights: Floats
    """Each lag's share of all pairs."""
    values: Floats
    windows: int

    def power(self, wavenumber: Floats, values: Floats | None = None) -> Floats:
        """The transform, summed over both directions, of the measured values or of others."""
        values = self.values if values is None else values
        return (values * self.weights) @ np.cos(np.outer(self.lags, wavenumber))


def remi_image(
    gathers: Sequence[Gather], settings: MaswSettings, progress: Progress
) -> DispersionImage:
    lines = [gather.receivers[gather.used] for gather in gathers]
    length, interval = np.mean([(np.ptp(line), spacing(line)) for line in lines], axis=0)
    rate = min(gather.rate for gather in gathers)
    lowest = 4 / min(gather.duration for gather in gathers)
    frequency = frequency_axis(settings, 24, rate, lowest, np.inf)
    velocity = velocity_axis(settings, 0.004)
    power, peaks = np.zeros((len(velocity), len(frequency))), []
    for column, value in enumerate(frequency):
        progress.step(column / len(frequency), f"{value:.3g} Hz")
        correlation = _correlation(gathers, value)
        shown = correlation.power(2 * np.pi * value / velocity)
        power[:, column] = shown - shown.min()
        edge = _envelope(correlation, 2 * np.pi / length, np.pi / interval)
        if edge is None:
            continue
        wavenumber, strength = edge
        width = min(np.pi / length / wavenumber, 0.5)
        error = max(np.hypot(width / 4, _DIRECTION_ALLOWANCE), settings.least_error / 100)
        speed = 2 * np.pi * value / wavenumber
        if velocity[0] <= speed <= velocity[-1]:
            peaks.append(Peak(column, float(speed), float(error), strength, width))
    limits = 2 * interval, length / 2
    layout = layout_of(gathers, length)
    return DispersionImage(
        "ReMi", frequency, velocity, scaled_columns(power), tuple(peaks), *limits, layout
    )


def _correlation(gathers: Sequence[Gather], frequency: float) -> _Correlation:
    """Every window and channel counts alike, so one lorry or one loose geophone cannot rule."""
    lags, values, windows = [], [], 0
    for gather in gathers:
        total = gather.samples.shape[1]
        count = min(round(_PERIODS / frequency * gather.rate), total)
        number = min(2 * total // count - 1, max(_MOST_WINDOWS // len(gathers), 1))
        starts = np.linspace(0, total - count, number).astype(int)
        channels = np.flatnonzero(gather.used)
        rows = sliding_window_view(gather.samples, count, axis=1)[channels[:, None], starts]
        kernel = fourier_kernel(gather.rate, np.array([frequency]), cosine_taper(count, 0.5))
        found = spectra(rows, kernel)[..., 0]
        for axis in (0, 1) if number >= 5 else (0,):
            found /= np.maximum(np.linalg.norm(found, axis=axis, keepdims=True), 1e-300)
        products = (found @ found.conj().T).real
        line = gather.receivers[channels]
        lags.append(np.abs(line[:, None] - line).ravel())
        values.append(products.ravel() / max(products.diagonal().mean(), 1e-300))
        windows += number
    distinct, which, pairs = np.unique(
        np.concatenate(lags).round(2), return_inverse=True, return_counts=True
    )
    mean = np.bincount(which, np.concatenate(values)) / pairs
    return _Correlation(distinct, pairs / pairs.sum(), mean, windows)


def _envelope(correlation: _Correlation, lobe: float, nyquist: float) -> tuple[float, float] | None:
    """The wavenumber of the slowest clear edge, and the share of the power that drops there.

    `lobe` is the distance from a peak to its first null, in rad/m.
    """
    wavenumber = np.arange(0, nyquist, lobe / 20)
    power = correlation.power(wavenumber)
    past = np.maximum(*(correlation.power(wavenumber + step * lobe) for step in (1.0, 1.5)))
    # Incoherent noise leaves a ripple that falls with the root of the number of windows.
    least_fall = max(0.3, min(4 / np.sqrt(correlation.windows), 0.75))
    for row in local_maxima(power)[::-1]:
        drop = power[row] - past[row]
        if drop > least_fall * power[row] and drop > 0.15 * np.ptp(power):
            return _edge(correlation, wavenumber[row], lobe), float(drop / power[row])
    return None


def _edge(correlation: _Correlation, crest: float, lobe: float) -> float:
    """Where on the slow flank of a crest the true wavenumber is.

    It is at the crest for noise along the line, and down the flank for noise from all round. A
    fixed level would suit only one of them, so the flank is fitted with a mixture of the two.
    """
    from scipy.optimize import nnls
    from scipy.special import j0

    flank = crest + lobe * np.linspace(-0.5, 1.5, 21)
    measured = correlation.power(flank)
    trials = crest + lobe * np.linspace(0, 0.6, 25)
    phase = np.outer(trials, correlation.lags)
    along, around = correlation.power(flank, np.cos(phase)), correlation.power(flank, j0(phase))
    misfit = [
        nnls(np.column_stack([*shapes, np.ones_like(flank)]), measured)[1]
        for shapes in zip(along, around, strict=True)
    ]
    return float(trials[np.argmin(misfit)])
