"""From one sounding's folder of field records and curves to its inputs, with no questions asked."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from swpp_qt.curves.source import FileUse, Reading
from swpp_qt.engine.new_study import as_text, read_file
from swpp_qt.engine.threads import workers
from swpp_qt.errors import InputError
from swpp_qt.formats.folder import Contents, holds_ratio, sort_folder
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.records.gathers import read_line
from swpp_qt.formats.records.readings import hv_reading, picked_reading
from swpp_qt.formats.records.stations import read_array
from swpp_qt.formats.records.three_component import read_survey
from swpp_qt.processing.arrays import spac
from swpp_qt.processing.arrays.image_grid import one_thread
from swpp_qt.processing.arrays.masw import process_line
from swpp_qt.processing.arrays.noise import automatic_pickings
from swpp_qt.processing.arrays.settings import MaswSettings
from swpp_qt.processing.arrays.spreads import placed
from swpp_qt.processing.hv.survey import process_hv
from swpp_qt.progress import Progress
from swpp_qt.study.settings import Settings

_SORTING_SHARE = 0.1


@dataclass(frozen=True)
class FolderReading:
    readings: tuple[Reading, ...]
    files: tuple[FileUse, ...]


@dataclass(frozen=True)
class _Job:
    paths: list[Path]
    taken_for: str
    make: Callable[[Progress], list[Reading]]


def read_sounding(
    folder: Path, settings: Settings, progress: Progress, threads: int | None = None
) -> FolderReading:
    """Whatever gives no curve is named, and the rest go on."""
    contents = sort_folder(folder, progress.part(0, _SORTING_SHARE), settings.read)
    jobs, done = _jobs(folder, contents, settings), {}

    def run(index: int) -> list[Reading] | InputError:
        def on_step(share: float, message: str) -> None:
            done[index] = share
            rest.step(sum(list(done.values())) / len(jobs), message)

        try:
            return jobs[index].make(Progress(on_step, progress.stop))
        except InputError as error:
            return error

    rest = progress.part(_SORTING_SHARE, 1)
    with one_thread(), workers(threads) as mapper:
        outcomes = list(mapper(run, range(len(jobs))))

    readings: list[Reading] = []
    uses = []
    for job, outcome in zip(jobs, outcomes, strict=True):
        names = _names(folder, job.paths)
        if isinstance(outcome, InputError):
            uses.append(FileUse(names, job.taken_for, as_text(str(outcome))))
        elif any(r.source.content == outcome[0].source.content for r in readings):
            uses.append(FileUse(names, "a copy of other data, so not used"))
        else:
            readings += outcome
            made = "; ".join(filter(None, map(_described, outcome)))
            has_picks = any(each.source.picking for each in readings)
            doubts = tuple(text for each in outcome for text in _doubts(each, has_picks))
            uses.append(FileUse(names, f"{job.taken_for}: {made}", doubts=doubts))
    for path, cause in contents.damaged.items():
        uses.append(FileUse(_names(folder, [path]), "data", as_text(cause)))
    for path, reason in contents.passed_over.items():
        uses.append(FileUse(_names(folder, [path]), f"nothing, as {reason}"))
    if not readings:
        causes = [use.sentence for use in uses if use.problem]
        raise InputError(
            " ".join([f"{folder} holds no records or curves that can be used.", *causes])
        )
    return FolderReading(tuple(readings), tuple(uses))


def _jobs(folder: Path, contents: Contents, settings: Settings) -> list[_Job]:
    jobs, options = [], settings.read
    for paths, taken_for, method in (
        (contents.shots, "shots on one line", "MASW"),
        (contents.noise_lines, "noise on one line", "ReMi"),
    ):
        if paths:
            jobs.append(_Job(paths, taken_for, partial(_line, paths, method, settings)))
    for place in contents.places:
        name = as_text((place.folder if place.folder != folder else folder.resolve()).name)
        if place.coordinates:
            make = partial(_array, place.records, place.coordinates, name, options)
            jobs.append(_Job([*place.records, *place.coordinates], "an array", make))
        if place.has_horizontals:
            make = partial(_ratios, place.records, name, options)
            jobs.append(_Job(place.records, "three-component noise", make))
        elif not place.coordinates and settings.line.spacing:
            make = partial(_line, place.records, "ReMi", settings)
            jobs.append(_Job(place.records, "noise on one line", make))
        elif not place.coordinates:
            jobs.append(_Job(place.records, "an array", _without_coordinates))
    is_ratio = {path: holds_ratio(path) for path in contents.tables}
    for path, own in is_ratio.items():
        make = partial(_table, path, options, own, len(set(is_ratio.values())) == 1)
        jobs.append(_Job([path], "a curve file", make))
    return jobs


def _line(paths: list[Path], method: str, settings: Settings, progress: Progress) -> list[Reading]:
    survey = read_line(paths, progress.part(0, 0.2), settings.read)
    survey = placed(survey, settings.line.spacing, settings.line.offset, None)
    try:
        picking = process_line(
            survey, MaswSettings.checked({"method": method}), progress.part(0.2, 1)
        )
    except InputError as error:
        # A folder's commands have no such flags.
        cause = str(error).replace("--spacing", "line.spacing").replace("--source", "line.offset")
        raise InputError(cause.replace(" (--passive)", "")) from error
    return [picked_reading(picking, f"{method}.csv")]


def _array(
    records: list[Path],
    coordinates: list[Path],
    name: str,
    options: ReadOptions,
    progress: Progress,
) -> list[Reading]:
    survey = read_array(records, coordinates, progress.part(0, 0.1), spac.LEAST_STATIONS, options)
    return [
        picked_reading(picking, f"{picking.method} {name}.csv", f"{picking.method} {name}")
        for picking in automatic_pickings(survey, progress.part(0.1, 1))
    ]


def _ratios(
    records: list[Path], name: str, options: ReadOptions, progress: Progress
) -> list[Reading]:
    survey = read_survey(records, progress.part(0, 0.2), options)
    result = process_hv(survey, None, progress.part(0.2, 1))
    return [hv_reading(result.curves, result.notes, f"HV {name}.csv", records)]


def _without_coordinates(_progress: Progress) -> list[Reading]:
    raise InputError(
        "Its folder has no table of the stations' names, x and y. "
        "If they stood in a line, give their spacing (line.spacing)."
    )


def _table(
    path: Path, options: ReadOptions, is_ratio: bool, alone: bool, _progress: Progress
) -> list[Reading]:
    return [read_file(path, options, is_ratio=is_ratio, alone=alone)]


def _names(folder: Path, paths: list[Path]) -> tuple[str, ...]:
    return tuple(as_text(path.relative_to(folder).as_posix()) for path in paths)


def _described(reading: Reading) -> str:
    return "; ".join(
        f"{curve.label}, {len(on)} points from {on[0]:.3g} to {on[-1]:.3g} Hz"
        for curve in reading.curves
        if curve.used and len(on := curve.frequency[curve.enabled])
    )


def _doubts(reading: Reading, has_picks: bool) -> tuple[str, ...]:
    """`has_picks` says whether the folder's records gave a dispersion curve."""
    if reading.source.picking is not None:
        return reading.source.picking.warnings
    is_rival = has_picks and any(curve.is_dispersion for curve in reading.curves)
    return ("If it was made from the records in this folder, they count twice.",) * is_rival
