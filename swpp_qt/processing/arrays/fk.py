"""Frequency-wavenumber analysis of ambient noise on two-dimensional arrays."""

from dataclasses import replace

import numpy as np

from swpp_qt.curves.array_picks import DispersionImage, Picking
from swpp_qt.curves.array_records import LEAST_STATIONS, Aperture, ArraySurvey
from swpp_qt.curves.window_peaks import histogram, histogram_peaks
from swpp_qt.numpy_types import Floats
from swpp_qt.processing.arrays import windows
from swpp_qt.processing.arrays.apertures import Method, Step, frequencies_served, process_apertures
from swpp_qt.processing.arrays.beam import Beamformer
from swpp_qt.processing.arrays.image_grid import (
    scaled_columns,
    velocity_axis,
)
from swpp_qt.processing.arrays.response import array_limits
from swpp_qt.processing.arrays.settings import FkSettings
from swpp_qt.processing.arrays.station_checks import agreement
from swpp_qt.progress import Progress

_REACH = 1.5
"""The search goes this far past the aliasing limit, so that the image shows what lies there."""


def process_fk(
    survey: ArraySurvey, settings: FkSettings | None = None, progress: Progress | None = None
) -> Picking:
    """An image and automatic picks for each aperture."""
    settings = settings or FkSettings()
    method = Method("f-k", LEAST_STATIONS, _method_note(settings), _image)
    return process_apertures(survey, settings, method, progress or Progress())


def _image(aperture: Aperture, settings: FkSettings, step: Step) -> tuple[DispersionImage, Floats]:
    """The histograms of velocity, and each station's agreement with the beam by frequency."""
    stations, periods = aperture.stations, settings.window_periods
    limits = array_limits(aperture.positions)
    beam = Beamformer(aperture.positions, limits, settings.beam == "capon")
    frequency, starts = frequencies_served(
        aperture,
        settings,
        lowest=limits.resolution * settings.lowest_velocity / (4 * np.pi),
        highest=_REACH * limits.aliasing * settings.highest_velocity / (2 * np.pi),
    )
    velocity = velocity_axis(settings, 0.01)
    power = np.zeros((len(velocity), len(frequency)))
    following = np.zeros((len(frequency), len(stations)))
    peaks = []
    for column, value in enumerate(frequency):
        step(column / len(frequency), f"{value:.3g} Hz")
        coherence = windows.coherence(stations, starts[column], value, periods)
        if len(coherence) < windows.LEAST_WINDOWS:
            continue
        angular = 2 * np.pi * value
        reach = min(angular / settings.lowest_velocity, _REACH * limits.aliasing)
        vectors = beam.peaks(coherence, reach)
        found = angular / np.maximum(np.hypot(*vectors.T), 1e-9)
        power[:, column] = histogram(found, velocity)
        peaks += histogram_peaks(found, np.arctan2(*vectors.T), velocity, angular / reach, column)
        following[column] = agreement(coherence, beam.steering(vectors))
    peaks = [replace(peak, error=max(peak.error, settings.least_error / 100)) for peak in peaks]
    wavelengths = 2 * np.pi / limits.aliasing, 2 * np.pi / limits.resolution
    image = DispersionImage(
        aperture.name, frequency, velocity, scaled_columns(power), tuple(peaks), *wavelengths
    )
    return image, following


def _method_note(settings: FkSettings) -> str:
    beam = "Capon" if settings.beam == "capon" else "conventional"
    return (
        f"f-k analysis of vertical components with the {beam} beam, in up to "
        f"{windows.MOST_WINDOWS} half-overlapping windows at each frequency, over a band of "
        f"±{100 * windows.BAND:g} %. A pick is the median velocity of the windows on one ridge, "
        "with less weight on those from crowded directions, and its error is their spread in "
        "slowness. The picks are taken for Rayleigh waves. "
        "Clocks and sensors are assumed to match, and the ground to be "
        "level and layered alike under the array."
    )
