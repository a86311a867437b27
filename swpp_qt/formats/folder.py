"""What each file in one sounding's folder is, judged by its content."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from swpp_qt.curves.array_records import LEAST_CHANNELS, LEAST_PASSIVE_SECONDS
from swpp_qt.curves.record import VERTICAL
from swpp_qt.errors import InputError
from swpp_qt.files import SETTINGS_NAME
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.reader import read_curves
from swpp_qt.formats.records.components import component_of, labels_of, natural_key
from swpp_qt.formats.records.coordinates import read_coordinates
from swpp_qt.formats.records.line_channels import is_gather
from swpp_qt.formats.records.traces import is_record, read_traces
from swpp_qt.progress import Progress

MOST_FILES, _DEEPEST = 2000, 4

# Anything else that cannot be read is named: it may be data that were meant to count.
_NOT_DATA = re.compile(
    r"[.~].*|__macosx|(?:readme|licen[cs]e|notes?)(?:\.txt)?"
    r"|.*\.(?:toml|md|pdf|docx?|odt|rtf|png|jpe?g|gif|tiff?|heic|svg|km[lz]|h5|log|ini|db|bak)"
)
_HV_WORD = re.compile(r"(?<![a-z])hv(?:sr)?(?![a-z])")
_COORDINATES_WORD = re.compile(r"coord|geometr|position|location|station|layout")
_RESULT_FILES = ("project.h5", "summary.json")


@dataclass
class Place:
    """The noise records in one folder."""

    folder: Path
    records: list[Path] = field(default_factory=list)
    coordinates: list[Path] = field(default_factory=list)
    """With any, the records are an array's."""
    has_horizontals: bool = False
    duration: float = 0.0
    """Of the longest record, in s."""


@dataclass
class Contents:
    shots: list[Path] = field(default_factory=list)
    noise_lines: list[Path] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)
    tables: list[Path] = field(default_factory=list)
    """What should be curves."""
    damaged: dict[Path, str] = field(default_factory=dict)
    passed_over: dict[Path, str] = field(default_factory=dict)


def entries(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir(), key=lambda path: (path.name.casefold(), path.name))
    except OSError as error:
        raise InputError(f"{folder} cannot be read: {error.strerror}.") from error


def natural_order(path: Path) -> list[str]:
    return natural_key(path.name)


def may_be_data(path: Path) -> bool:
    return not _NOT_DATA.fullmatch(path.name.lower())


def settings_in(folder: Path) -> Path | None:
    return next((each for each in entries(folder) if each.name.lower() == SETTINGS_NAME), None)


def holds_ratio(file: Path) -> bool:
    try:
        if not any(curve.is_dispersion for curve in read_curves(file).curves):
            return True
    except InputError:
        pass
    return bool(_HV_WORD.search(file.name.lower()))


def sort_folder(folder: Path, progress: Progress, options: ReadOptions | None = None) -> Contents:
    """Of the folder and those in it, but for folders of earlier results."""
    contents = Contents()
    listing = _listing(folder, contents, 0, set())
    count, done = sum(len(files) for _, files in listing), 0
    if count > MOST_FILES:
        raise InputError(
            f"{folder} holds {count} files, and one sounding has at most {MOST_FILES}. Choose the "
            "folder of a single sounding."
        )
    for own, files in listing:
        progress.step(done / max(count, 1), f"Sorting {own.name}")
        _sort_files(Place(own), files, contents, progress, options)
        done += len(files)
    return contents


def _listing(
    folder: Path, contents: Contents, depth: int, seen: set[Path]
) -> list[tuple[Path, list[Path]]]:
    files, below = [], []
    seen.add(folder.resolve())
    for path in entries(folder):
        if path.name.startswith(".") or (depth == 0 and path.name.lower() == SETTINGS_NAME):
            continue
        if not may_be_data(path):
            contents.passed_over[path] = "it is not data"
        elif path.resolve() in seen:
            contents.passed_over[path] = "it is a link to something that is already listed"
        elif not path.is_dir():
            seen.add(path.resolve())
            files.append(path)
        elif any((path / name).exists() for name in _RESULT_FILES):
            contents.passed_over[path] = "it holds earlier results"
        elif depth == _DEEPEST:
            contents.damaged[path] = f"It lies more than {_DEEPEST} folders deep."
        else:
            below += _listing(path, contents, depth + 1, seen)
    return [(folder, files), *below]


def _sort_files(
    place: Place,
    files: list[Path],
    contents: Contents,
    progress: Progress,
    options: ReadOptions | None,
) -> None:
    others, noise_lines = [], []
    for path in files:
        progress.check()
        if not is_record(path):
            others.append(path)
        else:
            try:
                traces = read_traces(path, options)
            except InputError as error:
                contents.damaged[path] = str(error)
                continue
            if not is_gather(traces):
                place.records.append(path)
                found = filter(None, map(component_of, traces))
                place.has_horizontals |= any(component != VERTICAL for _, component in found)
                place.has_horizontals |= (
                    len(set(labels_of(traces))) >= 3 > len({t.station for t in traces})
                )
                place.duration = max(place.duration, traces[0].duration)
            elif traces[0].duration < LEAST_PASSIVE_SECONDS:
                contents.shots.append(path)
            else:
                noise_lines.append(path)
    if place.records or noise_lines:
        place.coordinates = [path for path in others if _is_coordinates(path)]
    contents.tables += [path for path in others if path not in place.coordinates]
    # Geophones on a seismograph's cable may be laid out as an L or a ring.
    if place.coordinates and not place.records:
        place.records = noise_lines
    else:
        contents.noise_lines += noise_lines
    # So many files, with no table to spread them over an area, are a line's: one a geophone.
    is_line = len(place.records) >= LEAST_CHANNELS and not place.coordinates
    if is_line and place.duration < LEAST_PASSIVE_SECONDS:
        contents.shots += place.records
    elif place.records:
        contents.places.append(place)


def _is_coordinates(path: Path) -> bool:
    """A curve's three columns can pass for a number, x and y, so those need a telling name."""
    if _COORDINATES_WORD.search(path.name.lower()) and not _HV_WORD.search(path.name.lower()):
        return True
    try:
        names = read_coordinates(path).positions
    except InputError:
        return False
    if not all(name.isdigit() for name in names):
        return True
    try:
        read_curves(path)
    except InputError:
        return True
    return False
