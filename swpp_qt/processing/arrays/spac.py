"""Spatial autocorrelation (SPAC) of ambient noise, on any layout of two stations or more."""

from dataclasses import replace

import numpy as np

from swpp_qt.curves.array_picks import DispersionImage, Peak, Picking
from swpp_qt.curves.array_records import Aperture, ArraySurvey
from swpp_qt.numpy_types import Floats, local_maxima
from swpp_qt.processing.arrays import coherency, windows
from swpp_qt.processing.arrays.apertures import (
    Method,
    Step,
    frequencies_served,
    process_apertures,
)
from swpp_qt.processing.arrays.image_grid import velocity_axis
from swpp_qt.processing.arrays.response import is_a_line
from swpp_qt.processing.arrays.settings import FkSettings
from swpp_qt.progress import Progress

LEAST_STATIONS = 2
_LEAST_KR, _MOST_KR = 1.3, 2.8
"""The limits: of the farthest pair, and of the nearest."""
_PAIR_ERROR = 0.04
"""The least error of a coherency. Other modes and uneven ground do not average out."""
_LINE_ERROR = 0.08
"""The least error of a pick from a line, for the unknown direction of the noise."""
_LONG_WAVE_ERROR = 0.2
"""At the long limit, where a slight loss of coherency with distance reads as a slow wave."""
_LEAST_COHERENT = 0.35
_RIVAL_COST = 6.0
_MOST_ERROR, _LEAST_WIDTH = 0.3, 0.1
_NOTE = (
    "SPAC of vertical components. The coherency of every pair of stations is averaged over up to "
    f"{windows.MOST_WINDOWS} windows and a band of ±{100 * windows.BAND:g} %, and fitted by α "
    "J₀(kr), where α allows for incoherent noise. Terms in J₂ and J₄ allow for noise that comes "
    "more from some sides, and a pick's error includes them. The picks are taken for Rayleigh "
    "waves. Clocks and sensors are assumed to match, and the ground to "
    "be level and layered alike under the array."
)


def process_spac(
    survey: ArraySurvey, settings: FkSettings | None = None, progress: Progress | None = None
) -> Picking:
    """An image and automatic picks for each aperture."""
    settings = (settings or FkSettings()).changed(method="SPAC")
    method = Method("SPAC", LEAST_STATIONS, _NOTE, _image, _cautions)
    return process_apertures(survey, settings, method, progress or Progress())


def _image(aperture: Aperture, settings: FkSettings, step: Step) -> tuple[DispersionImage, Floats]:
    """How likely each velocity is, and each station's coherency with the others."""
    stations, pairs = aperture.stations, coherency.Pairs.of(aperture.positions)
    shortest = 2 * np.pi * pairs.distance.min() / _MOST_KR
    longest = 2 * np.pi * pairs.distance.max() / _LEAST_KR
    band = settings.lowest_velocity / (4 * longest), 2 * settings.highest_velocity / shortest
    frequency, starts = frequencies_served(aperture, settings, *band)
    measured = np.zeros((len(frequency), len(stations), len(stations)))
    errors = np.full(len(frequency), np.inf)
    for column, value in enumerate(frequency):
        step(0.8 * column / len(frequency), f"{value:.3g} Hz")
        each = windows.coherency(stations, starts[column], value, settings.window_periods)
        if len(each) >= windows.LEAST_WINDOWS:
            # Half-overlapping windows are worth about half their number.
            scatter = each[:, pairs.first, pairs.second].var(axis=0).mean() / (len(each) / 2)
            measured[column], errors[column] = each.mean(axis=0), np.sqrt(scatter + _PAIR_ERROR**2)

    by_pair = measured[:, pairs.first, pairs.second]
    # Long waves move near stations alike, so what they lack of 1 there is incoherent noise.
    coherent = float(by_pair[:, pairs.distance < 1.5 * pairs.distance.min()].mean(axis=1).max())
    velocity = velocity_axis(settings, 0.01)
    least_error = max(settings.least_error / 100, _LINE_ERROR * is_a_line(aperture.positions))
    power, peaks = np.zeros((len(velocity), len(frequency))), []
    for column in np.flatnonzero(np.isfinite(errors)).tolist():
        step(0.8 + 0.2 * column / len(frequency), f"{frequency[column]:.3g} Hz")
        wavenumber, error = 2 * np.pi * frequency[column] / velocity, errors[column]
        fits = coherency.fit(pairs, by_pair[column], wavenumber, coherent, error)
        if (misfit := fits.misfit[fits.cost.argmin()]) > error:
            fits = coherency.fit(pairs, by_pair[column], wavenumber, coherent, misfit)
        power[:, column] = np.exp(-(fits.cost - fits.cost.min()) / 2)
        for peak in _peaks(fits, velocity, column):
            allowance = _LONG_WAVE_ERROR * (peak.velocity / frequency[column] / longest) ** 2
            error = max(np.hypot(peak.error, min(allowance, _MOST_ERROR)), least_error)
            peaks.append(replace(peak, error=float(error)))
    image = DispersionImage(
        aperture.name, frequency, velocity, power, tuple(peaks), shortest, longest
    )
    return image, np.ones((len(frequency), len(stations)))


def _peaks(fits: coherency.Fits, velocity: Floats, column: int) -> list[Peak]:
    """Each with half the stretch over which its cost rises by under 1, which is its error."""
    cost, peaks = fits.cost, []
    for row in local_maxima(-cost):
        behind = cost[row] - cost.min()
        if behind > _RIVAL_COST or fits.coherent[row] < _LEAST_COHERENT:
            continue
        outside = np.flatnonzero(cost > cost[row] + 1)
        slower, faster = outside[outside < row], outside[outside > row]
        if not len(slower) or not len(faster):
            continue
        error = float(np.log(velocity[faster[0]] / velocity[slower[-1]]) / 2)
        if error < _MOST_ERROR:
            strength = float(min(fits.coherent[row], 1) * np.exp(-behind / 4))
            width = max(2 * error, _LEAST_WIDTH)
            peaks.append(Peak(column, float(velocity[row]), error, strength, width))
    return peaks


def _cautions(aperture: Aperture) -> list[str]:
    if not is_a_line(aperture.positions):
        return []
    return [
        f"{aperture.name} lies along one line, so SPAC must assume that the noise comes from all "
        "round. Noise from one side of the line reads too fast, and noise along it too slow. The "
        "errors allow for moderate cases only; a second arm would settle it."
    ]
