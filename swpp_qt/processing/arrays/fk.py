"""Frequency-wavenumber analysis of ambient noise on two-dimensional arrays."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from swpp_qt.curves.array_picks import DispersionImage, Pick, Picking
from swpp_qt.curves.array_records import LEAST_STATIONS, Aperture, ArraySurvey
from swpp_qt.curves.curve import MOST_SUBSETS
from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats
from swpp_qt.processing.arrays import windows
from swpp_qt.processing.arrays.beam import Beamformer
from swpp_qt.processing.arrays.histogram import histogram, histogram_peaks
from swpp_qt.processing.arrays.image_grid import (
    frequency_axis,
    one_thread,
    scaled_columns,
    velocity_axis,
)
from swpp_qt.processing.arrays.response import array_limits
from swpp_qt.processing.arrays.ridge import automatic_picks
from swpp_qt.processing.arrays.settings import FkSettings
from swpp_qt.processing.arrays.station_checks import agreement, doubted_stations
from swpp_qt.progress import Progress

MOST_STATIONS = 100
_REACH = 1.5
"""The search goes this far past the aliasing limit, so that the image shows what lies there."""


@one_thread()
def process_fk(
    survey: ArraySurvey, settings: FkSettings | None = None, progress: Progress | None = None
) -> Picking:
    """An image and automatic picks for each aperture."""
    settings, progress = settings or FkSettings(), progress or Progress()
    count = len(survey.apertures)
    if not 1 <= count <= MOST_SUBSETS:
        raise InputError(f"One curve merges 1 to {MOST_SUBSETS} apertures, not {count}.")

    def step(index: int, share: float, text: str) -> None:
        progress.step((index + share) / count, f"{survey.apertures[index].name}: {text}")

    images, warnings = [], list(survey.warnings)
    picks: list[Pick] = []
    notes = [*survey.notes, _method_note(settings), settings.summary()]
    for index, aperture in enumerate(survey.apertures):
        try:
            aperture, absent = _without_absent(aperture)
            image, following = _image(aperture, settings, partial(step, index))
        except InputError as error:
            raise InputError(f"{aperture.name}: {error}") from error
        found = automatic_picks(image, index)
        images.append(image)
        picks += found
        notes.append(_aperture_note(aperture, image, index))
        columns = [image.column_at(pick.frequency) for pick in found if pick.enabled]
        warnings += absent + doubted_stations(aperture, following[columns])
        if not columns:
            warnings.append(
                f"{aperture.name} shows no ridge within its limits. Check coordinates and clocks."
            )
    warnings += _disagreements(images, picks)
    return Picking("f-k", tuple(images), tuple(picks), tuple(notes), tuple(warnings))


def _without_absent(aperture: Aperture) -> tuple[Aperture, list[str]]:
    """One flat battery should cost the array a station, not most of its time."""
    stations = aperture.stations
    if not LEAST_STATIONS <= len(stations) <= MOST_STATIONS:
        raise InputError(
            f"f-k needs {LEAST_STATIONS} to {MOST_STATIONS} stations, not {len(stations)}."
        )
    starts, ends = np.reshape(windows.shared_spans(stations, len(stations) // 2 + 1), (-1, 2)).T
    kept, warnings = [], []
    for station in stations:
        overlaps = (
            np.minimum(ends, segment.end) - np.maximum(starts, segment.start)
            for segment in station.segments
        )
        seconds = sum(overlap.clip(0).sum() for overlap in overlaps)
        if seconds > 0.5 * np.sum(ends - starts):
            kept.append(station)
        else:
            warnings.append(
                f"{station.name} was left out: it recorded for only {seconds:.0f} s of the "
                f"{np.sum(ends - starts):.0f} s in which most stations did."
            )
    if len(kept) < LEAST_STATIONS:
        raise InputError(f"fewer than {LEAST_STATIONS} stations recorded at the same time.")
    return replace(aperture, stations=tuple(kept)), warnings


def _image(
    aperture: Aperture, settings: FkSettings, step: Callable[[float, str], None]
) -> tuple[DispersionImage, Floats]:
    """The histograms of velocity, and each station's agreement with the beam by frequency."""
    stations, periods = aperture.stations, settings.window_periods
    limits = array_limits(aperture.positions)
    beam = Beamformer(aperture.positions, limits, settings.beam == "capon")
    spans = windows.shared_spans(stations, len(stations))
    frequency = frequency_axis(
        settings,
        per_octave=16,
        rate=min(segment.rate for station in stations for segment in station.segments),
        lowest=limits.resolution * settings.lowest_velocity / (4 * np.pi),
        highest=_REACH * limits.aliasing * settings.highest_velocity / (2 * np.pi),
    )
    starts = [windows.window_starts(spans, periods / value) for value in frequency]
    served = [column for column, times in enumerate(starts) if len(times) >= windows.LEAST_WINDOWS]
    if len(served) < 8:
        raise InputError(
            f"the stations share {sum(end - start for start, end in spans):.0f} s, too little "
            f"for {windows.LEAST_WINDOWS} unbroken windows of {periods:g} periods."
        )
    frequency, starts = frequency[served[0] :], starts[served[0] :]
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


def _disagreements(images: list[DispersionImage], picks: list[Pick]) -> list[str]:
    """Apertures on one site must agree where they overlap; swapped coordinates files do not."""
    deviations: dict[tuple[int, int], list[float]] = {}
    for one, other in combinations([pick for pick in picks if pick.enabled], 2):
        if one.image != other.image and abs(np.log(one.frequency / other.frequency)) < 0.05:
            deviation = np.log(one.velocity / other.velocity) / np.hypot(one.error, other.error)
            deviations.setdefault((one.image, other.image), []).append(deviation)
    return [
        f"{images[one].name} and {images[other].name} disagree where they overlap. Check that each "
        "has its own coordinates, and that both are picked on the same mode."
        for (one, other), values in deviations.items()
        if abs(np.median(values)) > 2
    ]


def _method_note(settings: FkSettings) -> str:
    beam = "Capon" if settings.beam == "capon" else "conventional"
    return (
        f"f-k analysis of vertical components with the {beam} beam, in up to "
        f"{windows.MOST_WINDOWS} half-overlapping windows at each frequency, over a band of "
        f"±{100 * windows.BAND:g} %. A pick is the median velocity of the windows on one ridge, "
        "with less weight on those from crowded directions, and its error is their spread in "
        "slowness. The automatic picks are assumed to be the "
        "fundamental Rayleigh mode. Clocks and sensors are assumed to match, and the ground to be "
        "level and layered alike under the array."
    )


def _aperture_note(aperture: Aperture, image: DispersionImage, index: int) -> str:
    stations = aperture.stations
    seconds = sum(end - start for start, end in windows.shared_spans(stations, len(stations)))
    width = np.linalg.norm(aperture.positions[:, None] - aperture.positions, axis=2).max()
    return (
        f"{aperture.name} (error subset {index + 1}): {len(stations)} stations "
        f"({', '.join(station.name for station in stations)}) over {width:.3g} m, with "
        f"{seconds / 60:.1f} min in common. Its response admits wavelengths of "
        f"{image.shortest:.3g} to {image.longest:.3g} m; picks outside them start switched off."
    )
