"""A site from a folder, with no questions asked."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import isfinite
from pathlib import Path

from swpp_qt.curves.array_records import LEAST_PASSIVE_SECONDS
from swpp_qt.engine.batch.entries import Entry, find_entries
from swpp_qt.engine.batch.table import failure_of
from swpp_qt.engine.folder_run import PROJECT_NAME
from swpp_qt.engine.new_study import as_text, check_ready, new_study
from swpp_qt.engine.threads import workers
from swpp_qt.errors import InputError, StoppedError
from swpp_qt.formats.folder import natural_order
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.positions import is_positions, read_positions
from swpp_qt.formats.records.gathers import read_line
from swpp_qt.formats.records.line_channels import is_gather
from swpp_qt.formats.records.readings import picked_reading
from swpp_qt.formats.records.traces import is_record, read_traces
from swpp_qt.processing.arrays.image_grid import one_thread
from swpp_qt.processing.arrays.masw import process_line
from swpp_qt.processing.arrays.spreads import Part, parts_of, placed
from swpp_qt.progress import Progress
from swpp_qt.site.position import Position
from swpp_qt.site.site import Site
from swpp_qt.site.sounding import Sounding, departures
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study

Positions = Path | Mapping[str, Mapping[str, float]] | None
_Reader = tuple[Sounding, Callable[[Progress], Study]]


def read_site(
    folder: Path,
    settings: Settings,
    progress: Progress,
    positions: Positions = None,
    out: Path | None = None,
) -> tuple[Site, list[str]]:
    """A sounding for each curve file, subfolder and spread of shots; and notes for the user.

    One that cannot be read has a `problem`. The folder `out` is not looked into.
    """
    readers, records = list[_Reader](), list[Path]()
    for entry in sorted(find_entries(folder, out), key=lambda each: natural_order(each.path)):
        if is_positions(entry.path):
            positions = entry.path if positions is None else positions
        elif isinstance(positions, Path) and entry.path.resolve() == positions.resolve():
            continue
        elif entry.path.is_file() and is_record(entry.path):
            records.append(entry.path)
        elif not (entry.path / PROJECT_NAME).exists():
            readers.append((Sounding(as_text(entry.name)), partial(_entry, entry, settings)))
    given = checked_positions(positions or {})
    along, unread = _along_line(records, settings, progress.part(0, 0.1))
    soundings = [*_read_all([*along, *readers], settings, progress.part(0.1, 1)), *unread]
    if not soundings:
        raise InputError(f"{folder} holds no curve file, no shots and no subfolder of data.")
    name = settings.site.name or as_text(folder.resolve().name)
    shared = Study(Inputs(settings=settings.changed(site=settings.site.changed(name=name))))
    site, strangers = Site(shared).spliced(0, soundings).with_positions(given)
    return site, [note_on(strangers)] if strangers else []


def checked_positions(positions: Path | Mapping[str, Mapping[str, float]]) -> dict[str, Position]:
    checked = {}
    rows = read_positions(positions) if isinstance(positions, Path) else positions
    for name, values in rows.items():
        try:
            checked[name] = Position.checked(dict(values))
        except InputError as error:
            raise InputError(f"The position of {name}: {error}") from error
    return checked


def note_on(strangers: Sequence[str]) -> str:
    return f"These positions match no sounding's name, and were not used: {', '.join(strangers)}."


def _entry(entry: Entry, settings: Settings, progress: Progress) -> Study:
    return entry.study(settings, progress, threads=1)


def _along_line(
    records: list[Path], settings: Settings, progress: Progress
) -> tuple[list[_Reader], list[Sounding]]:
    """Soundings from the shots among these records, and one with a problem for each other."""
    shots, unread, line = [], [], settings.line
    for done, path in enumerate(records):
        progress.step(0.5 * done / len(records), f"Sorting {path.name}")
        try:
            _check_shot(path, settings.read)
            shots.append(path)
        except InputError as error:
            unread.append(Sounding(as_text(path.name), problem=as_text(str(error))))
    if not shots:
        return [], unread
    if unread and line.move is not None:
        raise InputError(
            f"{unread[0].name}: {unread[0].problem} Without it, the records after it cannot be "
            "placed by the move between records."
        )
    survey = read_line(shots, progress.part(0.5, 1), settings.read)
    survey = placed(survey, line.spacing, line.offset, line.move)
    return [
        (_sounding_at(part), partial(_picked, part, settings))
        for part in parts_of(survey, line.window, line.step)
    ], unread


def _check_shot(path: Path, options: ReadOptions) -> None:
    traces = read_traces(path, options)
    if not (is_gather(traces) and traces[0].duration < LEAST_PASSIVE_SECONDS):
        raise InputError("It is a record of noise. Put it in the folder of its sounding.")
    read_line([path], None, options)


def _sounding_at(part: Part) -> Sounding:
    pairs = zip(("x", "y", "elevation"), part.place.round(3).tolist(), strict=True)
    position = Position.checked({key: value for key, value in pairs if isfinite(value)})
    return Sounding(f"Chainage {round(part.middle, 1):zg} m", position)


def _picked(part: Part, settings: Settings, progress: Progress) -> Study:
    reading = picked_reading(process_line(part.survey, None, progress), "MASW.csv")
    study = new_study([reading], (), settings)
    check_ready(study)
    return study


def _read_all(readers: list[_Reader], shared: Settings, progress: Progress) -> list[Sounding]:
    def read(reader: _Reader) -> Sounding:
        sounding, make = reader
        try:
            study = make(Progress(None, progress.stop))
        except StoppedError:
            raise
        except Exception as error:
            return replace(sounding, problem=as_text(failure_of(error)["problem"]))
        return replace(sounding.holding(study), own=departures(study.settings, shared) or None)

    soundings = []
    with one_thread(), workers() as mapper:
        for sounding in mapper(read, readers):
            soundings.append(sounding)
            progress.step(len(soundings) / len(readers), f"Read {sounding.name}")
    return soundings
