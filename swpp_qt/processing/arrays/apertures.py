"""What f-k and SPAC share: from a survey's apertures to their images, picks and notes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

import numpy as np

from swpp_qt.curves.array_picks import DispersionImage, Layout, Pick, Picking
from swpp_qt.curves.array_records import Aperture, ArraySurvey
from swpp_qt.curves.curve import MOST_SUBSETS
from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats
from swpp_qt.processing.arrays import excerpts, windows
from swpp_qt.processing.arrays.image_grid import frequency_axis, one_thread
from swpp_qt.processing.arrays.ridge import automatic_picks
from swpp_qt.processing.arrays.settings import FkSettings
from swpp_qt.processing.arrays.station_checks import doubted_stations
from swpp_qt.progress import Progress

MOST_STATIONS = 100

Step = Callable[[float, str], None]


@dataclass(frozen=True)
class Method:
    name: str
    least_stations: int
    note: str
    image: Callable[[Aperture, FkSettings, Step], tuple[DispersionImage, Floats]]
    """It also gives how well each station follows the waves: (frequency, station)."""
    cautions: Callable[[Aperture], list[str]] = lambda _aperture: []


@one_thread()
def process_apertures(
    survey: ArraySurvey, settings: FkSettings, method: Method, progress: Progress
) -> Picking:
    count = len(survey.apertures)
    if not 1 <= count <= MOST_SUBSETS:
        raise InputError(f"One curve merges 1 to {MOST_SUBSETS} apertures, not {count}.")

    def step(index: int, share: float, text: str) -> None:
        progress.step((index + share) / count, f"{survey.apertures[index].name}: {text}")

    images, warnings, excerpt = [], list(survey.warnings), None
    picks: list[Pick] = []
    notes = [*survey.notes, method.note, settings.summary()]
    for index, aperture in enumerate(survey.apertures):
        try:
            aperture, absent = _without_absent(aperture, method)
            image, following = method.image(aperture, settings, partial(step, index))
        except InputError as error:
            raise InputError(f"{aperture.name}: {error}") from error
        found, doubts = automatic_picks(image, index)
        excerpt = excerpt or excerpts.of_aperture(aperture)
        images.append(replace(image, layout=_layout(aperture)))
        picks += found
        notes.append(_aperture_note(aperture, image, index))
        columns = [image.column_at(pick.frequency) for pick in found if pick.enabled]
        warnings += absent + doubted_stations(aperture, following[columns])
        warnings += method.cautions(aperture) + doubts
        if not columns:
            warnings.append(
                f"{aperture.name} shows no ridge within its limits. Check coordinates and clocks."
            )
    warnings += _disagreements(images, picks)
    found_all = tuple(images), tuple(picks), tuple(notes), tuple(warnings)
    return Picking(method.name, *found_all, survey.records, excerpt)


def frequencies_served(
    aperture: Aperture, settings: FkSettings, lowest: float, highest: float
) -> tuple[Floats, list[Floats]]:
    """The frequencies for which the records are long enough, and the windows' starts at each."""
    stations, periods = aperture.stations, settings.window_periods
    spans = windows.shared_spans(stations, len(stations))
    rate = min(segment.rate for station in stations for segment in station.segments)
    frequency = frequency_axis(settings, 16, rate, lowest, highest)
    starts = [windows.window_starts(spans, periods / value) for value in frequency]
    served = [column for column, times in enumerate(starts) if len(times) >= windows.LEAST_WINDOWS]
    if len(served) < 8:
        raise InputError(
            f"the stations share {sum(end - start for start, end in spans):.0f} s, too little "
            f"for {windows.LEAST_WINDOWS} unbroken windows of {periods:g} periods."
        )
    return frequency[served[0] :], starts[served[0] :]


def _without_absent(aperture: Aperture, method: Method) -> tuple[Aperture, list[str]]:
    """One flat battery should cost the array a station, not most of its time."""
    stations, least = aperture.stations, method.least_stations
    if not least <= len(stations) <= MOST_STATIONS:
        raise InputError(
            f"{method.name} needs {least} to {MOST_STATIONS} stations, not {len(stations)}."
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
    if len(kept) < least:
        raise InputError(f"fewer than {least} stations recorded at the same time.")
    return replace(aperture, stations=tuple(kept)), warnings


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


def _layout(aperture: Aperture) -> Layout:
    width = np.linalg.norm(aperture.positions[:, None] - aperture.positions, axis=2).max()
    return Layout(tuple(station.position for station in aperture.stations), float(width))


def _aperture_note(aperture: Aperture, image: DispersionImage, index: int) -> str:
    stations = aperture.stations
    seconds = sum(end - start for start, end in windows.shared_spans(stations, len(stations)))
    width = _layout(aperture).aperture
    return (
        f"{aperture.name} (error subset {index + 1}): {len(stations)} stations "
        f"({', '.join(station.name for station in stations)}) over {width:.3g} m, with "
        f"{seconds / 60:.1f} min in common. Its response admits wavelengths of "
        f"{image.shortest:.3g} to {image.longest:.3g} m; picks outside them start switched off."
    )
