"""Noise records of any format, grouped into stations by their headers."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath

import numpy as np

from swpp_qt.curves.record import COMPONENTS, VERTICAL, Record, Survey
from swpp_qt.errors import InputError
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.records.alignment import aligned
from swpp_qt.formats.records.components import (
    ask_components,
    component_of,
    is_vertical,
    labels_of,
    station_of,
    with_components,
)
from swpp_qt.formats.records.trace import Trace
from swpp_qt.formats.records.traces import read_traces
from swpp_qt.progress import Progress

_MOVING_SECONDS = 120.0
"""After a longer pause between its files, an instrument may stand somewhere else."""


def read_survey(
    paths: Sequence[str | Path],
    progress: Progress | None = None,
    options: ReadOptions | None = None,
) -> Survey:
    """The stations in these files. One that cannot be used is named in the notes if others can."""
    files = list({Path(path).resolve(): Path(path) for path in paths}.values())
    if not files:
        raise InputError("Name at least one noise record.")
    options, each = options or ReadOptions(), []
    for done, path in enumerate(files):
        if progress:
            progress.step(done / len(files), f"Reading {path.name}")
        each.append(read_traces(path, options))
    records, notes, problems = list[Record](), list[str](), list[InputError]()
    for name, parts in _stations(each).items():
        recordings = _recordings(parts)
        if len(recordings) > 1:
            notes.append(
                f"The files of {name} are {len(recordings)} separate recordings. Each is taken "
                "as a station, because the instrument may have been moved."
            )
        for recording in recordings:
            try:
                turned = with_components(name, recording, options.components)
                records += [_record(*sensor) for sensor in _sensors(name, turned).items()]
            except InputError as error:
                problems.append(error)
    if not records:
        is_one = len({type(problem) for problem in problems} - {InputError}) or len(problems) == 1
        raise problems[0] if is_one else InputError(" ".join(map(str, problems[:3])))
    notes += [f"Warning: a station was left out. {problem}" for problem in problems]
    return Survey(_named_apart(records), tuple(notes))


def _stations(files: list[tuple[Trace, ...]]) -> dict[str, list[Sequence[Trace]]]:
    every = [trace for traces in files for trace in traces]
    names = [station_of(trace) for trace in every]
    if len(set(names)) == len(every) == 3 and not any(t.station or is_vertical(t) for t in every):
        # Three files of one channel each, named any way.
        return {" + ".join(names): [every]}
    stations: dict[str, list[Sequence[Trace]]] = defaultdict(list)
    for traces in files:
        in_file = defaultdict(list)
        for trace in traces:
            in_file[station_of(trace)].append(trace)
        for name, own in in_file.items():
            stations[name].append(own)
    return stations


def _sensors(name: str, traces: list[Trace]) -> dict[str, list[Trace]]:
    """A seismograph may record several sensors: the first of each direction go together."""
    numbers: dict[int, list[int]] = defaultdict(list)
    for trace in traces:
        if trace.axis and (found := component_of(trace)) and trace.number not in numbers[found[1]]:
            numbers[found[1]].append(trace.number)
    if len(numbers[VERTICAL]) < 2 or len({len(each) for each in numbers.values()}) > 1:
        return {name: traces}
    return {
        f"{name} {at}": [trace for trace in traces if trace.number in own]
        for at, own in enumerate(zip(*numbers.values(), strict=True), 1)
    }


def _recordings(files: list[Sequence[Trace]]) -> list[list[Trace]]:
    """Join the files of one station name that complete or continue each other."""
    recordings: list[list[Trace]] = []
    for traces in sorted(files, key=lambda traces: min(trace.start for trace in traces)):
        start = min(trace.start for trace in traces)
        for recording in recordings:
            pause = start - max(trace.start + trace.duration for trace in recording)
            is_whole = traces[0].format == "TEXT" and len(traces) >= 3
            if pause < _MOVING_SECONDS and not is_whole and not _are_rivals(recording, traces):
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
    if len(set(labels_of(traces))) >= 3 and not any(map(is_vertical, traces)):
        raise ask_components(name, traces)
    if not sensors:
        raise InputError(
            f"{name} has only the channels {_channels(traces)}, and H/V needs three. Give the "
            "files of all three together."
        )
    chosen = max(sensors.values(), key=_merit)
    if not all(chosen):
        missing = [word for word, found in zip(COMPONENTS, chosen, strict=True) if not found]
        raise InputError(
            f"{name} has no {' or '.join(missing)} component (found: {_channels(traces)}). "
            "H/V needs three from one sensor. If they are there, say which is which (--components)."
        )
    if any(trace.purpose == "dead" for component in chosen for trace in component):
        raise InputError(f"{name}: the headers mark one of its three components as dead.")
    used = [trace for component in chosen for trace in component]
    others = [trace for trace in traces if trace not in used]
    notes = [f"Channels {_channels(used)} are used, not {_channels(others)}."] if others else []
    notes += dict.fromkeys(note[0].upper() + note[1:] for trace in used for note in trace.notes)
    return aligned(name, chosen, notes)


def _merit(components: list[list[Trace]]) -> tuple[int, bool, bool, float]:
    """Complete first; then quick enough for soils; then a seismometer over an accelerometer."""
    trace = next(trace for component in components for trace in component)
    return sum(map(bool, components)), trace.rate >= 20, trace.channel[1:2] != "N", trace.rate


def _channels(traces: Sequence[Trace]) -> str:
    return ", ".join(sorted(set(labels_of(traces))))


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
