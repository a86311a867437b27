"""Noise records of any format, grouped into stations by their headers."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath
from types import ModuleType

import numpy as np

from swpp_qt.curves.record import COMPONENTS, Record, Survey
from swpp_qt.errors import InputError
from swpp_qt.formats.limits import read_bytes
from swpp_qt.formats.records import saf, tromino
from swpp_qt.formats.records.alignment import aligned
from swpp_qt.formats.records.components import component_of, station_of
from swpp_qt.formats.records.traces import MOST_BYTES, Trace, read_traces, record_format
from swpp_qt.formats.tables.cells.text import decode
from swpp_qt.progress import Progress

TEXT_FORMATS = (saf, tromino)
"""Modules with `recognises(head)` and `read(file, lines)`. ObsPy reads everything else."""

_HEAD_BYTES = 16384
_MINISEED_OR_SEG2 = re.compile(
    rb"[\d \0]{6}[DRQM][ \0][\w \0-]{12}.{4}[\0-\x17]|U:.\0|:U\0", re.DOTALL
)
_CURVE_CONTAINERS = (b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x89HDF")
_OBSPY_TEXT = re.compile(r"^(TIMESERIES |WID[12] |Origin Time |DELTA: )|-12345 +-12345", re.M)
_MOVING_SECONDS = 120.0
"""After a longer pause between its files, an instrument may stand somewhere else."""


def is_record(path: str | Path) -> bool:
    """Whether a file is a field record and not a curve. ObsPy loads only for the rarer formats."""
    head = _head(Path(path))
    if not head or head.startswith(_CURVE_CONTAINERS):
        return False
    if _MINISEED_OR_SEG2.match(head) or _text_format(head):
        return True
    text = _as_text(head)
    if text and not _OBSPY_TEXT.search(text):
        return False
    try:
        return record_format(path) is not None
    except InputError:
        return False


def is_text_record(path: Path) -> bool:
    """Whether it is in one of the `TEXT_FORMATS`, which all hold three components."""
    return _text_format(_head(path)) is not None


def read_survey(paths: Sequence[str | Path], progress: Progress | None = None) -> Survey:
    """The stations in these files. One that cannot be used is named in the notes if others can."""
    files = list({Path(path).resolve(): Path(path) for path in paths}.values())
    if not files:
        raise InputError("Name at least one noise record.")
    records: list[Record] = []
    stations: dict[str, list[Sequence[Trace]]] = defaultdict(list)
    for done, path in enumerate(files):
        if progress:
            progress.step(done / len(files), f"Reading {path.name}")
        if module := _text_format(_head(path)):
            text, _ = decode(path.name, read_bytes(path, MOST_BYTES))
            records.append(module.read(path.name, text.split("\n")))
            continue
        in_file = defaultdict(list)
        for trace in read_traces(path):
            in_file[station_of(trace)].append(trace)
        for name, traces in in_file.items():
            stations[name].append(traces)

    notes, problems = [], []
    for name, parts in stations.items():
        recordings = _recordings(parts)
        if len(recordings) > 1:
            notes.append(
                f"The files of {name} are {len(recordings)} separate recordings. Each is taken "
                "as a station, because the instrument may have been moved."
            )
        for recording in recordings:
            try:
                records.append(_record(name, recording))
            except InputError as error:
                problems.append(str(error))
    if not records:
        raise InputError(" ".join(problems[:3]))
    notes += [f"Warning: a station was left out. {problem}" for problem in problems]
    return Survey(_named_apart(records), tuple(notes))


def _head(path: Path) -> bytes:
    """Empty if the file cannot be read: the reader proper will say why."""
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(_HEAD_BYTES)
    except OSError:
        return b""


def _as_text(head: bytes) -> str:
    if b"\0" not in head:
        return head.decode("utf-8-sig", "replace").replace("\r", "\n").replace("\u00a0", " ")
    try:
        return decode("", head)[0]
    except InputError:
        return ""


def _text_format(head: bytes) -> ModuleType | None:
    text = "" if _MINISEED_OR_SEG2.match(head) else _as_text(head)
    return next((module for module in TEXT_FORMATS if module.recognises(text)), None)


def _recordings(files: list[Sequence[Trace]]) -> list[list[Trace]]:
    """Join the files of one station name that complete or continue each other."""
    recordings: list[list[Trace]] = []
    for traces in sorted(files, key=lambda traces: min(trace.start for trace in traces)):
        start = min(trace.start for trace in traces)
        for recording in recordings:
            pause = start - max(trace.start + trace.duration for trace in recording)
            if pause < _MOVING_SECONDS and not _are_rivals(recording, traces):
                recording += traces
                break
        else:
            recordings.append(list(traces))
    return recordings


def _are_rivals(known: Sequence[Trace], new: Sequence[Trace]) -> bool:
    """Whether a channel has other samples for much the same time, as two instruments would."""
    for trace in new:
        for other in known:
            shared = min(t.start + t.duration for t in (trace, other)) - max(
                trace.start, other.start
            )
            if shared > 0.5 * trace.duration and component_of(trace) == component_of(other):
                count = min(round(shared * trace.rate) - 1, 100)
                lag = round((trace.start - other.start) * trace.rate)
                mine, theirs = trace.samples[max(-lag, 0) :], other.samples[max(lag, 0) :]
                if component_of(trace) and not np.array_equal(mine[:count], theirs[:count], True):
                    return True
    return False


def _record(name: str, traces: Sequence[Trace]) -> Record:
    sensors: dict[str, list[list[Trace]]] = defaultdict(lambda: [[], [], []])
    for trace in traces:
        if found := component_of(trace):
            sensors[found[0]][found[1]].append(trace)
    if not sensors:
        raise InputError(
            f"{name}: its channels ({_channels(traces)}) do not say which way they point. "
            "H/V needs names that end in Z, N and E, or Z, 1 and 2."
        )
    chosen = max(sensors.values(), key=_merit)
    if not all(chosen):
        missing = [word for word, found in zip(COMPONENTS, chosen, strict=True) if not found]
        raise InputError(
            f"{name} has no {' or '.join(missing)} component (found: {_channels(traces)}). "
            "H/V needs three from one sensor, with names that end in Z, N and E, or Z, 1 and 2."
        )
    used = [trace for component in chosen for trace in component]
    others = [trace for trace in traces if trace not in used]
    notes = [f"Channels {_channels(used)} are used, not {_channels(others)}."] if others else []
    return aligned(name, chosen, notes)


def _merit(components: list[list[Trace]]) -> tuple[int, bool, bool, float]:
    """Complete first; then quick enough for soils; then a seismometer over an accelerometer."""
    trace = next(trace for component in components for trace in component)
    return sum(map(bool, components)), trace.rate >= 20, trace.channel[1:2] != "N", trace.rate


def _channels(traces: Sequence[Trace]) -> str:
    return ", ".join(sorted({trace.channel or "unnamed" for trace in traces}))


def _named_apart(records: list[Record]) -> tuple[Record, ...]:
    repeats = Counter(record.name for record in records)
    names = [
        f"{r.name} ({PurePath(r.files[0]).stem})" if repeats[r.name] > 1 else r.name
        for r in records
    ]
    return tuple(
        replace(record, name=f"{name} {at + 1}" if names.count(name) > 1 else name)
        for at, (record, name) in enumerate(zip(records, names, strict=True))
    )
