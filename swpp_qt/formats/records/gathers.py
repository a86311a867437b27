"""Records of a line of geophones, with the geometry that their headers state."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from swpp_qt.curves.array_records import LEAST_CHANNELS, Gather, LineSurvey
from swpp_qt.errors import InputError
from swpp_qt.formats.records.traces import Trace, fingerprints, read_traces
from swpp_qt.formats.tables.columns.units import FOOT
from swpp_qt.numpy_types import Bools, Floats
from swpp_qt.progress import Progress

MOST_CHANNELS = 500
_SEG2_UNITS = {"METERS": 1.0, "FEET": FOOT, "INCHES": FOOT / 12, "CENTIMETERS": 0.01}
_DEAD_SHARE = 0.01
"""Of its neighbours' amplitude: what is left with no geophone on the channel."""
_CROOKED = 0.05


@dataclass(frozen=True, eq=False)
class _Headers:
    receivers: Floats
    """A row of x and y for each channel, in m; NaN where it is not stated."""
    source: Floats
    notes: list[str] = field(default_factory=list)
    elevations: Floats | None = None


def read_line(paths: Sequence[str | Path], progress: Progress | None = None) -> LineSurvey:
    """A gather for each SEG-2 file, and for each field record of a SEG-Y file."""
    progress = progress or Progress()
    files = list(dict.fromkeys(map(Path, paths)))
    if not files:
        raise InputError("There is no record to read.")
    gathers: list[Gather] = []
    notes: dict[str, list[str]] = {}
    warnings: dict[str, list[str]] = {}
    for index, path in enumerate(files):
        progress.step(index / len(files), f"Reading {path.name}")
        for name, traces in _records(path).items():
            gather, assumed = _gather(name, traces)
            gathers.append(gather)
            for note in assumed:
                notes.setdefault(note, []).append(name)
            for warning in _faults(gather):
                warnings.setdefault(warning, []).append(name)
    return LineSurvey(tuple(gathers), _by_record(notes), _by_record(warnings), fingerprints(files))


def _by_record(remarks: dict[str, list[str]]) -> tuple[str, ...]:
    return tuple(f"{', '.join(names)}: {remark}" for remark, names in remarks.items())


def _records(path: Path) -> dict[str, list[Trace]]:
    traces = read_traces(path)
    keys = ("original_field_record_number", "source_coordinate_x", "source_coordinate_y")
    shots: dict[tuple[Any, ...], list[Trace]] = {}
    for trace in traces:
        shots.setdefault(tuple(map(trace.header.get, keys)), []).append(trace)
    # Some writers count traces in the field for the record's number.
    if len(shots) in (1, len(traces)):
        return {path.name: list(traces)}
    return {f"{path.name} #{number}": shot for number, shot in enumerate(shots.values(), 1)}


def _gather(name: str, traces: list[Trace]) -> tuple[Gather, list[str]]:
    if not LEAST_CHANNELS <= len(traces) <= MOST_CHANNELS:
        raise InputError(
            f"{name} has {len(traces)} channels; a line has {LEAST_CHANNELS} to {MOST_CHANNELS}. "
            "For stations spread over an area, use f-k."
        )
    first = traces[0]
    if any(trace.rate != first.rate for trace in traces):
        raise InputError(f"The channels of {name} have different sampling rates.")
    starts = np.array([trace.start - first.start + _delay(trace) for trace in traces])
    skipped = (starts.max() - starts) * first.rate
    count = int(min(len(t.samples) - round(n) for t, n in zip(traces, skipped, strict=True)))
    if count < 32 or np.abs(skipped - skipped.round()).max() > 0.1:
        raise InputError(f"The channels of {name} were not sampled at the same times.")
    samples = np.array(
        [t.samples[round(n) :][:count] for t, n in zip(traces, skipped, strict=True)]
    )
    samples[~np.isfinite(samples).all(axis=1)] = 0
    headers = _HEADER_READERS.get(first.format, _no_headers)(traces)
    receivers, source, notes = _along_line(headers)
    if skipped.max() >= 1:
        notes.append("the channels start at different times, and were cut to what they share.")
    used = _live(samples) & [
        t.header.get("trace_identification_code") not in (2, 3) for t in traces
    ]
    heights = headers.elevations
    if heights is None or not heights.any():
        heights = np.full(len(traces), np.nan)
    places, delay = np.column_stack([headers.receivers, heights]), float(starts.max())
    return Gather(name, samples, first.rate, receivers, used, source, delay, places), notes


def _faults(gather: Gather) -> list[str]:
    size = np.abs(gather.samples)
    extreme = size == size.max(axis=1, keepdims=True)
    clipped = gather.used & np.any(extreme[:, 2:] & extreme[:, 1:-1] & extreme[:, :-2], axis=1)
    found = {"dead, and left out": ~gather.used, "clipped, but used": clipped}
    return [f"{fault}: channel {_numbers(which)}." for fault, which in found.items() if which.any()]


def _numbers(channels: Bools) -> str:
    return ", ".join(map(str, 1 + np.flatnonzero(channels)))


def _live(samples: Floats) -> Bools:
    """Against its neighbours, because a shot fades a hundredfold along the line."""
    level = np.where(np.ptp(samples, axis=1) > 0, samples.std(axis=1), 0)
    nearby = [np.median(level[max(at - 2, 0) : at + 3]) for at in range(len(level))]
    return level > _DEAD_SHARE * np.array(nearby)


def _floats(text: Any) -> list[float]:
    try:
        values = [float(word) for word in str(text).replace(",", ".").split()]
    except ValueError:
        return []
    return values if np.all(np.isfinite(values)) else []


def _delay(trace: Trace) -> float:
    if trace.format == "SEG2":
        return next(iter(_floats(trace.header.get("DELAY"))), 0.0)
    return trace.header.get("delay_recording_time", 0) / 1000


def _no_headers(traces: list[Trace]) -> _Headers:
    return _Headers(np.full((len(traces), 2), np.nan), np.full(2, np.nan))


def _seg2_headers(traces: list[Trace]) -> _Headers:
    def point(trace: Trace, key: str) -> list[float]:
        return [*(_floats(trace.header.get(key)) or [np.nan]), 0.0, 0.0][:3]

    unit = str(traces[0].header.get("UNITS", "")).upper().replace("METRES", "METERS")
    size = _SEG2_UNITS.get(unit, 1.0)
    receivers = np.array([point(trace, "RECEIVER_LOCATION") for trace in traces])
    source = np.array(point(traces[0], "SOURCE_LOCATION"))
    notes = _unit_note(unit in _SEG2_UNITS, unit.lower())
    return _Headers(size * receivers[:, :2], size * source[:2], notes, size * receivers[:, 2])


def _segy_headers(traces: list[Trace]) -> _Headers:
    def column(key: str) -> Floats:
        return np.array([trace.header[key] for trace in traces], np.float64)

    def scale(subject: str) -> Floats:
        scalar = column(f"scalar_to_be_applied_to_all_{subject}")
        return np.maximum(np.abs(scalar), 1) ** np.sign(scalar)

    def points(prefix: str) -> Floats:
        pair = [column(f"{prefix}_coordinate_{axis}") for axis in "xy"]
        return np.transpose(scale("coordinates") * pair)

    system = traces[0].header["measurement_system"]
    size = FOOT if system == 2 else 1.0
    notes = _unit_note(system in (1, 2), "feet" if system == 2 else "meters")
    receivers, source = points("group"), points("source")[0]
    if np.ptp(receivers, axis=0).max() == 0 or traces[0].header["coordinate_units"] > 1:
        offset = column(
            "distance_from_center_of_the_source_point_to_the_center_of_the_receiver_group"
        )
        receivers, source = np.column_stack([offset, 0 * offset]), np.zeros(2)
        notes.append("positions are the headers' offsets from the shot, which are whole numbers.")
    heights = scale("elevations_and_depths") * column("receiver_group_elevation")
    return _Headers(size * receivers, size * source, notes, size * heights)


def _unit_note(stated: bool, unit: str) -> list[str]:
    if not stated:
        return ["the headers state no unit, so positions were taken as m."]
    return [] if unit == "meters" else [f"positions were converted from {unit}."]


_HEADER_READERS = {"SEG2": _seg2_headers, "SEGY": _segy_headers, "SU": _segy_headers}


def _along_line(headers: _Headers) -> tuple[Floats, float | None, list[str]]:
    """Positions as distances along the line."""
    points, notes = headers.receivers, list(headers.notes)
    if not np.all(np.isfinite(points)) or np.ptp(points, axis=0).max() == 0:
        stated = np.isfinite(headers.source).all() and headers.source.any()
        return np.full(len(points), np.nan), float(headers.source[0]) if stated else None, []
    origin, direction = np.array([0, points[0, 1]]), np.array([1.0, 0.0])
    if np.ptp(points[:, 1]) > 0:
        origin, direction = points[0], np.linalg.svd(points - points.mean(axis=0))[2][0]
        direction *= np.sign((points[-1] - origin) @ direction) or 1
        notes.append("map positions were projected on the line, from its first geophone.")
    receivers, across = (points - origin) @ direction, np.array([-direction[1], direction[0]])
    if np.ptp(points @ across) > _CROOKED * np.ptp(receivers):
        notes.append("the geophones are not on a straight line, which distorts the velocities.")
    if not np.all(np.isfinite(headers.source)):
        return receivers, None, notes
    if abs((headers.source - origin) @ across) > _CROOKED * np.ptp(receivers):
        notes.append("the shot is off the line, so its position must be given by the user.")
        return receivers, None, notes
    return receivers, float((headers.source - origin) @ direction), notes
