"""Station files and their coordinates, as the apertures of a two-dimensional array."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import combinations
from math import dist
from pathlib import Path

import numpy as np

from swpp_qt.curves.array_records import LEAST_STATIONS, Aperture, ArraySurvey, Segment, Station
from swpp_qt.curves.assumptions import assumed
from swpp_qt.errors import InputError
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.records.alignment import true_runs
from swpp_qt.formats.records.components import (
    ask_components,
    component_of,
    is_vertical,
    labels_of,
    station_of,
    with_components,
)
from swpp_qt.formats.records.coordinates import Coordinates, read_coordinates
from swpp_qt.formats.records.line_channels import is_gather
from swpp_qt.formats.records.trace import Trace
from swpp_qt.formats.records.traces import fingerprints, read_traces
from swpp_qt.progress import Progress

_SAME_PLACE = 0.01


@dataclass(frozen=True, eq=False)
class _Vertical:
    path: Path
    trace: Trace
    names: tuple[str, ...]
    """What a coordinates file might call it, most specific first."""
    label: str

    def listed_as(self, coordinates: Coordinates) -> str | None:
        listed = {_key(name): name for name in coordinates.positions}
        exact = next((listed[key] for key in map(_key, self.names) if key in listed), None)
        if exact is not None or not self.trace.station:
            return exact
        # SAC files often lack the network that the table puts before the station.
        ending = [key for key in listed if key.endswith("." + _key(self.trace.station))]
        return listed[ending[0]] if len(ending) == 1 else None


def read_array(
    paths: Sequence[str | Path],
    coordinates: Sequence[str | Path],
    progress: Progress | None = None,
    least: int = LEAST_STATIONS,
    options: ReadOptions | None = None,
) -> ArraySurvey:
    """The vertical components that have a position, grouped into apertures of `least` or more.

    Several coordinates files claim their records by folder, or else by station name, or else in
    the order of recording.
    """
    progress, options = progress or Progress(), options or ReadOptions()
    if not paths or not coordinates:
        raise InputError("An array needs the stations' records and a file of their coordinates.")
    tables = [read_coordinates(path) for path in coordinates]
    notes = [note for table in tables for note in table.notes]
    traces: dict[Path, Sequence[Trace]] = {}
    files = list(dict.fromkeys(map(Path, paths)))
    for index, path in enumerate(files):
        progress.step(index / len(files), f"Reading {path.name}")
        traces[path] = read_traces(path, options)
    verticals = _verticals(traces, options.components, notes)
    layouts: list[list[Station]] = []
    warnings: list[str] = []
    for table, claimed in zip(tables, _share_out(verticals, tables, notes, least), strict=True):
        layouts += _layouts(claimed, table, notes, warnings, least)
    layouts.sort(key=lambda stations: min(station.segments[0].start for station in stations))
    apertures = (
        Aperture(f"Aperture {number}" if len(layouts) > 1 else "The array", tuple(stations))
        for number, stations in enumerate(layouts, 1)
    )
    remarks = tuple(dict.fromkeys(notes)), tuple(dict.fromkeys(warnings))
    has_others = any(component_of(t) and not is_vertical(t) for own in traces.values() for t in own)
    return ArraySurvey(tuple(apertures), *remarks, fingerprints([*files, *coordinates]), has_others)


def _key(name: str) -> str:
    """UT_STN01, ut.stn01 and UT-STN01 are one name, and so are 7 and 007."""
    return ".".join(part.lstrip("0") or "0" for part in re.findall(r"[^\W_]+", name.lower()))


def _verticals(
    files: dict[Path, Sequence[Trace]], components: str | None, notes: list[str]
) -> list[_Vertical]:
    found: list[_Vertical] = []
    stations: dict[tuple[Path, str], list[Trace]] = defaultdict(list)
    for path, traces in files.items():
        if traces[0].damaged:
            notes.append(f"Part of {path.name} could not be decoded; the rest was used.")
        notes += [f"{path.name}: {note}" for note in traces[0].notes]
        is_cable = len(files) == 1 and len(traces) > 1 and not traces[0].station
        if is_cable or is_gather(traces):
            found += _on_a_cable(path, with_components(path.name, traces, components), notes)
            continue
        if traces[0].format == "TEXT" and not traces[0].start:
            notes.append(assumed("the text records, which state no time, began together."))
        for trace in traces:
            stations[path.parent, station_of(trace)].append(trace)
    for (folder, name), own in stations.items():
        for trace in _upright(name, with_components(name, own, components), notes):
            path = folder / trace.file
            found.append(_Vertical(path, trace, _names(path, trace), trace.station or path.name))
    return found


def _on_a_cable(path: Path, traces: list[Trace], notes: list[str]) -> list[_Vertical]:
    if not any(map(is_vertical, traces)):
        if any(trace.axis for trace in traces):
            raise InputError(f"{path.name} has horizontal geophones, and an array needs vertical.")
        notes.append(f"{path.name}: " + assumed("its channels, named by number, are vertical."))
    elif any(component_of(trace) and not is_vertical(trace) for trace in traces):
        traces = list(filter(is_vertical, traces))
    return [
        _Vertical(path, trace, (trace.channel or str(number), str(number)), f"channel {number}")
        for number, trace in enumerate(traces, 1)
        if trace.purpose == "ground"
    ]


def _upright(name: str, traces: list[Trace], notes: list[str]) -> list[Trace]:
    """Of one station's traces, the vertical ones."""
    if chosen := [trace for trace in traces if is_vertical(trace) and trace.purpose == "ground"]:
        return chosen
    labels = set(labels_of(traces))
    unknown = [
        t for t in traces if not t.axis and (not component_of(t) or t.channel[-1:].isdigit())
    ]
    if unknown and (
        len(labels) == 1 or not any(trace.channel or trace.number > 1 for trace in traces)
    ):
        notes.append(assumed("a station's only channel, which has no direction, is vertical."))
        return unknown
    if unknown and len(labels) >= 3:
        raise ask_components(name, traces)
    notes.append(f"{name} has no vertical channel and was left out.")
    return []


def _names(path: Path, trace: Trace) -> tuple[str, ...]:
    network, station, location = trace.network, trace.station, trace.location
    codes = f"{network}.{station}.{location}", f"{station}.{location}", f"{network}.{station}"
    return (path.name, *((*codes, station) if station else ()), path.stem, station_of(trace))


def _share_out(
    verticals: list[_Vertical], tables: list[Coordinates], notes: list[str], least: int
) -> list[list[_Vertical]]:
    if len(tables) == 1:
        return [verticals]
    folders = [table.path.resolve().parent for table in tables]
    homes = [vertical.path.resolve().parent for vertical in verticals]
    if len(set(folders)) == len(tables) and set(homes) == set(folders):
        notes.append("Each coordinates file was applied to the records in its own folder.")
        pairs = list(zip(verticals, homes, strict=True))
        return [[vertical for vertical, home in pairs if home == folder] for folder in folders]
    claims = [[each for each in verticals if each.listed_as(table)] for table in tables]
    if not any(set(one) & set(other) for one, other in combinations(claims, 2)):
        claimed = {vertical for claim in claims for vertical in claim}
        claims[0] += [vertical for vertical in verticals if vertical not in claimed]
        return claims
    sessions = [
        session
        for session in _sessions(verticals)
        if len({vertical.path for vertical in session}) >= least
        or len({vertical.label for vertical in session}) >= least
    ]
    if len(sessions) != len(tables):
        raise InputError(
            f"There are {len(tables)} coordinates files for {len(sessions)} periods of recording. "
            "Put each aperture's records in a folder with its coordinates file."
        )
    for table, session in zip(tables, sessions, strict=True):
        notes.append(f"{table.path.name} was applied to the records from {_began(session)}.")
    return sessions


def _sessions(verticals: list[_Vertical]) -> list[list[_Vertical]]:
    """Records that overlap in time, in the order of recording."""
    sessions: list[list[_Vertical]] = []
    end = -np.inf
    for vertical in sorted(verticals, key=lambda vertical: vertical.trace.start):
        if vertical.trace.start >= end:
            sessions.append([])
        sessions[-1].append(vertical)
        end = max(end, vertical.trace.start + vertical.trace.duration)
    return sessions


def _began(session: list[_Vertical]) -> str:
    moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=round(session[0].trace.start))
    return f"{moment:%Y-%m-%d %H:%M:%S} UTC"


def _layouts(
    verticals: list[_Vertical],
    table: Coordinates,
    notes: list[str],
    warnings: list[str],
    least: int,
) -> list[list[Station]]:
    """One list of stations for each set that recorded together."""
    names = {vertical: vertical.listed_as(table) or "" for vertical in verticals}
    problems = []
    if unplaced := sorted({vertical.label for vertical, name in names.items() if not name}):
        problems.append(f"Left out, with no row in {table.path.name}: {', '.join(unplaced)}.")
    if unheard := [name for name in table.positions if name not in names.values()]:
        problems.append(f"In {table.path.name}, with no vertical record: {', '.join(unheard)}.")
    groups: list[dict[str, list[Trace]]] = []
    for session in _sessions([vertical for vertical in verticals if names[vertical]]):
        present = {names[vertical] for vertical in session}
        group = next((old for old in groups if present <= set(old) or present > set(old)), None)
        if group is None:
            groups.append(group := {})
        elif len(present) >= least:
            notes.append(
                f"The stations of {table.path.name} are assumed not to move between records."
            )
        for vertical in session:
            group.setdefault(names[vertical], []).append(vertical.trace)
    layouts = []
    for group in groups:
        stations = []
        for name, position in table.positions.items():
            if name in group and (segments := _segments(name, group[name], problems)):
                stations.append(Station(name, position, segments))
        if len(stations) >= least:
            _check_places(stations, table)
            layouts.append(stations)
        elif stations:
            few = ", ".join(station.name for station in stations)
            problems.append(f"Left out, with too few others recording at the same time: {few}.")
    if not layouts:
        cause = f"The array needs {least} stations with a position and a vertical record."
        cause += " SPAC can do with two." if least > 2 else ""
        raise InputError(" ".join([cause, *problems]))
    warnings += problems
    return layouts


def _check_places(stations: list[Station], table: Coordinates) -> None:
    for one, other in combinations(stations, 2):
        if dist(one.position, other.position) < _SAME_PLACE:
            raise InputError(f"{table.path.name} puts {one.name} and {other.name} at one place.")


def _segments(name: str, traces: list[Trace], problems: list[str]) -> tuple[Segment, ...]:
    """One channel's live samples, joined across files and parted at gaps."""
    best = max(traces, key=lambda trace: trace.rate)
    channel = [t for t in traces if (t.location, t.channel) == (best.location, best.channel)]
    if len(channel) < len(traces):
        problems.append(f"{name} has several vertical channels; {best.channel} was used.")
    segments: list[Segment] = []
    for trace in channel:
        for segment in _live_runs(trace):
            last = segments[-1] if segments else None
            overlap = round((last.end - segment.start) * segment.rate) if last else -1
            if overlap > segment.rate:
                problems.append(f"{name} has records of the same time; the first was used.")
            if last is None or overlap < 0:
                segments.append(segment)
            elif overlap < len(segment.samples):
                rest = segment.samples[overlap:]
                step = abs(segment.start + overlap / segment.rate - last.end) * segment.rate
                if last.rate == segment.rate and step < 0.1:
                    segments[-1] = Segment(np.append(last.samples, rest), last.rate, last.start)
                else:
                    segments.append(
                        Segment(rest, segment.rate, segment.start + overlap / segment.rate)
                    )
    if not segments:
        problems.append(f"{name} was left out: its vertical channel is dead.")
    elif len(segments) > 1:
        problems.append(f"{name} has gaps ({len(segments) - 1}); no window spans one.")
    return tuple(segments)


def _live_runs(trace: Trace) -> list[Segment]:
    return [
        Segment(trace.samples[first:end], trace.rate, trace.start + first / trace.rate)
        for first, end in true_runs(np.isfinite(trace.samples))
        if np.ptp(trace.samples[first:end]) > 0
    ]
