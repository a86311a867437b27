"""Which traces make up each record of a line, in their order along it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

import numpy as np

from swpp_qt.curves.array_records import LEAST_CHANNELS, Wave
from swpp_qt.curves.assumptions import assumed
from swpp_qt.curves.record import EAST, VERTICAL
from swpp_qt.errors import InputError
from swpp_qt.formats.options import AmbiguousInputError, ReadOptions
from swpp_qt.formats.records.components import (
    ask_components,
    component_of,
    is_vertical,
    labels_of,
    natural_key,
    station_of,
    with_components,
)
from swpp_qt.formats.records.decoders.seg2 import numbers
from swpp_qt.formats.records.line_headers import Geometry
from swpp_qt.formats.records.trace import Trace

_SHOT_KEYS = (
    *("original_field_record_number", "source_coordinate_x", "source_coordinate_y"),
    "SOURCE_LOCATION",
)
_LONGEST_GAP = 3


def is_gather(traces: Sequence[Trace]) -> bool:
    """Whether one file's traces are the channels of a seismograph's cable."""
    if traces[0].format == "TEXT" and len(traces) < 3 * LEAST_CHANNELS:
        named = {found[1] for trace in traces if (found := component_of(trace))}
        if VERTICAL in named and len(named) > 1:
            return False
    return bool(traces[0].number) and len(traces) >= LEAST_CHANNELS


def shots_in(file: str, traces: Sequence[Trace]) -> dict[str, list[Trace]]:
    shots: dict[tuple[Any, ...], list[Trace]] = defaultdict(list)
    for trace in traces:
        if trace.purpose != "auxiliary":
            shots[tuple(map(trace.header.get, _SHOT_KEYS))].append(trace)
    # Some writers count traces in the field for the record's number.
    if len(shots) in (0, 1, sum(map(len, shots.values()))):
        return {file: list(traces)}
    return {f"{file} #{number}": shot for number, shot in enumerate(shots.values(), 1)}


def lines_of_stations(
    files: Sequence[tuple[Path, Sequence[Trace]]], options: ReadOptions
) -> dict[str, list[Trace]]:
    """From files that hold a geophone each: a record for each folder and time."""
    groups: list[tuple[Path, list[Trace]]] = []
    for path, traces in sorted(files, key=lambda each: (each[0].parent, each[1][0].start)):
        last = groups[-1][1][0] if groups and groups[-1][0] == path.parent else None
        if last is None or traces[0].start > last.start + 0.9 * last.duration:
            groups.append((path.parent, []))
        groups[-1][1].extend(traces)
    lines = {}
    for folder, traces in groups:
        stations = defaultdict(list)
        for trace in sorted(traces, key=lambda trace: natural_key(trace.file)):
            stations[station_of(trace)].append(trace)
        names = list(dict.fromkeys(own[0].file for own in stations.values()))
        name = names[0] if len(names) == 1 else f"{names[0]} to {names[-1]}"
        if len(stations) == 1 and len(traces) >= LEAST_CHANNELS:
            # One recorder's channels, under one station's name.
            stations = defaultdict(list)
            for trace in traces:
                stations[f"{trace.file} {trace.channel}"].append(trace)
        order = sorted(stations, key=natural_key) if len(names) == 1 else list(stations)
        chosen = [_one_channel(station, stations[station], options) for station in order]
        lines[f"{folder.name}/{name}" if name in lines else name] = chosen
    return lines


def _one_channel(name: str, traces: list[Trace], options: ReadOptions) -> Trace:
    turned = with_components(name, traces, options.components)
    if len(set(labels_of(turned))) != 1:
        wanted = EAST if options.wave == "love" else VERTICAL
        own = [trace for trace in turned if (component_of(trace) or ("", None))[1] == wanted]
        if not own:
            raise ask_components(name, traces)
        if len({trace.file for trace in own}) > 1 and own[0].start == own[1].start:
            raise InputError(
                f"{own[0].file} and {own[1].file} are both of {name}, at the same time. Put each "
                "shot's files in a folder of their own."
            )
        turned = own
    trace = max(turned, key=lambda each: len(each.samples))
    level = "" if component_of(trace) is None or trace.channel[-1:].isdigit() else "H"
    named = {"R": "R", "T": "T"}.get(trace.channel[-1:].upper(), level)
    return replace(trace, axis=trace.axis or ("Z" if is_vertical(trace) else named), number=0)


def of_one_wave(
    name: str, traces: Sequence[Trace], options: ReadOptions
) -> tuple[list[Trace], Wave, list[str]]:
    """The channels that point one way, the wave that they record, and notes."""
    notes = []
    if spare := [str(trace.number) for trace in traces if trace.purpose == "auxiliary"]:
        notes.append(f"channel {', '.join(spare)} is auxiliary, and not part of the line.")
    if traces[0].number:
        traces = with_components(name, traces, options.components)
        traces = [replace(t, axis=t.axis or "Z" * is_vertical(t)) for t in traces]
    axes = {trace.axis for trace in traces if trace.purpose == "ground"}
    wishes = "TEH" if options.wave == "love" else "ZR" if options.wave else "ZTR"
    axis = next((each for each in wishes if each in axes), "")
    if len(axes - {""}) > 1 and axis:
        notes.append(f"of channels that point in several directions, those marked {axis} are used.")
        traces = [trace for trace in traces if trace.axis == axis]
    elif len(axes - {""}) > 1:
        raise InputError(
            f"{name}: its geophones point in several directions, and none is vertical. Mark each "
            "as Z, R (along the line), T (across it) or - (--components)."
        )
    elif axes - {""} and not axis and not options.wave:
        choices = {"love": "across the line: Love waves", "rayleigh": "along it: Rayleigh waves"}
        question = f"{name}: its geophones are horizontal, but it does not say which way."
        raise AmbiguousInputError(question, "wave", choices)
    elif not axis and not options.wave:
        notes.append(assumed("the geophones were vertical, so these are Rayleigh waves."))
    if axis == "R":
        notes.append("the geophones lay along the line, so these are Rayleigh waves.")
    return list(traces), options.wave or ("love" if axis == "T" else "rayleigh"), notes


def with_gaps_filled(traces: list[Trace], geometry: Geometry) -> tuple[list[Trace], Geometry]:
    """A dead channel for each number that the count passes over, so that a typed spacing holds."""
    counted = np.array([_count_of(trace) for trace in traces])
    steps, apart = np.diff(counted), np.abs(np.diff(geometry.receivers))
    if not (np.all((steps >= 1) & (steps <= _LONGEST_GAP)) and np.median(steps) == 1 < steps.max()):
        return traces, geometry
    is_placed = np.isfinite(apart).all()
    if is_placed and not np.allclose(apart, steps * np.median(apart), rtol=0.1):
        return traces, geometry
    every, own = np.arange(counted[0], counted[-1] + 1), dict(zip(counted, traces, strict=True))
    missing = ", ".join(f"{number:g}" for number in every if number not in own)
    note = f"geophone {missing} has no record, but had its place in the line."
    return [own.get(number, replace(traces[0], purpose="dead")) for number in every], replace(
        geometry,
        receivers=np.interp(every, counted, geometry.receivers),
        places=np.transpose([np.interp(every, counted, axis) for axis in geometry.places.T]),
        notes=[*geometry.notes, note if is_placed else assumed(note)],
    )


def _count_of(trace: Trace) -> float:
    if trace.number:
        return next(iter(numbers(trace.header, "CHANNEL_NUMBER")), np.nan)
    digits = re.findall(r"\d{1,9}", trace.station or PurePath(trace.file).stem)
    return float(digits[-1]) if digits else np.nan
