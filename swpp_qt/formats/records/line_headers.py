"""Where a record's headers put its geophones and its shot."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from swpp_qt.curves.assumptions import assumed
from swpp_qt.formats.records.decoders.seg2 import numbers
from swpp_qt.formats.records.decoders.segy import scalar
from swpp_qt.formats.records.trace import Trace
from swpp_qt.formats.tables.cells.table import excerpt
from swpp_qt.formats.tables.columns.units import FOOT
from swpp_qt.numpy_types import Floats

_SIZES = {"m": 1.0, "ft": FOOT, "in": FOOT / 12, "cm": 0.01, "mm": 0.001, "km": 1000.0}
_SPELLINGS = {
    "m": r"m|met(?:er|re|ri|ro|ric)s?",
    "ft": r"ft|feet|foot|english|imperial",
    "in": r"in|inch(?:es)?",
    "cm": r"cm|centimet(?:er|re)s?",
    "mm": r"mm|millimet(?:er|re)s?",
    "km": r"km|kilomet(?:er|re)s?",
}
_OFFSET = "distance_from_center_of_the_source_point_to_the_center_of_the_receiver_group"
_CROOKED = 0.05
_WIDEST_SAC_STEP = 0.2
"""In km. Distances further apart than this were written in m."""


@dataclass(frozen=True, eq=False)
class Geometry:
    """In m. Positions that are not known are NaN."""

    receivers: Floats
    """Along the line."""
    source: float | None
    places: Floats
    """A row of x, y and elevation for each channel."""
    notes: list[str]
    unplaced: str = ""
    """Why positions in the headers were not used."""


@dataclass(frozen=True, eq=False)
class _Headers:
    receivers: Floats
    """A row of x, y and elevation for each channel, in `unit`."""
    sources: Floats
    """The same of the shot."""
    unit: str = ""
    notes: list[str] = field(default_factory=list)


def geometry_of(traces: Sequence[Trace], length_unit: str | None) -> Geometry:
    readers = {"SEG2": _seg2, "SEGY": _segy, "SU": _segy}
    headers = readers.get(traces[0].format, _by_distance)(traces)
    unit, points, count = length_unit or headers.unit, headers.receivers[:, :2], len(traces)
    unknown = Geometry(np.full(count, np.nan), None, np.full((count, 3), np.nan), [])
    if unit and unit not in _SIZES:
        cause = f"Its unit of length, {excerpt(unit)}, is not known. Say which (--length-unit)."
        return replace(unknown, unplaced=cause)
    size, source = _SIZES[unit or "m"], headers.sources[0, :2]
    if not np.all(np.isfinite(points)) or np.ptp(points, axis=0).max() == 0:
        is_stated = np.isfinite(source).all() and source.any()
        return replace(unknown, source=float(size * source[0]) if is_stated else None)
    if np.ptp(headers.sources[:, :2], axis=0).max() > _CROOKED * np.ptp(points, axis=0).max():
        return replace(unknown, unplaced="Its headers give its channels different shots.")
    notes = list(headers.notes)
    if not unit:
        notes.append(assumed("positions are in m. The headers state no unit."))
    elif unit != "m":
        notes.append(f"positions were converted from {unit}.")
    places = size * headers.receivers
    if not places[:, 2].any():
        places[:, 2] = np.nan
    receivers, shot = _along_line(size * points, size * source, notes)
    return Geometry(receivers, shot, places, notes)


def _seg2(traces: Sequence[Trace]) -> _Headers:
    def points(key: str) -> Floats:
        return np.array([[*(numbers(t.header, key) or [np.nan]), 0.0, 0.0][:3] for t in traces])

    written = str(traces[0].header.get("UNITS", "")).strip(" .")
    known = (unit for unit, words in _SPELLINGS.items() if re.fullmatch(words, written.lower()))
    unit = "" if written.upper() == "NONE" else next(known, written)
    receivers = points("RECEIVER_LOCATION")
    receivers[:, 2] += [next(iter(numbers(trace.header, "DATUM")), 0.0) for trace in traces]
    return _Headers(receivers, points("SOURCE_LOCATION"), unit)


def _segy(traces: Sequence[Trace]) -> _Headers:
    def column(key: str, scaled_as: str = "") -> Floats:
        word = f"scalar_to_be_applied_to_all_{scaled_as}"
        return np.array([t.header[key] * scalar(t.header.get(word, 0)) for t in traces])

    def points(prefix: str) -> Floats:
        x, y = (column(f"{prefix}_coordinate_{axis}", "coordinates") for axis in "xy")
        return np.column_stack([x, y, column("receiver_group_elevation", "elevations_and_depths")])

    unit = {1: "m", 2: "ft"}.get(traces[0].header["measurement_system"], "")
    receivers, sources, offsets = points("group"), points("source"), _signed(column(_OFFSET))
    if not np.ptp(receivers[:, :2], axis=0).any() or traces[0].header["coordinate_units"] in (
        2,
        3,
        4,
    ):
        receivers[:, 0], receivers[:, 1] = offsets, 0
        note = "positions are the headers' offsets from the shot, which are whole numbers."
        return _Headers(receivers, 0 * sources, unit, [note])
    if sources[:, :2].any():
        return _Headers(receivers, sources, unit)
    ahead = receivers[-1, :2] - receivers[0, :2]
    length, span = np.hypot(*ahead), offsets[-1] - offsets[0]
    if span and abs(abs(span) - length) <= max(1.0, _CROOKED * length):
        # Each channel's offset points back to the shot; their mean undoes the rounding.
        shot = receivers[:, :2] - np.outer(offsets, ahead / length * np.sign(span))
        if np.hypot(*shot.mean(axis=0)) > 0.5:
            sources[:, :2] = shot.mean(axis=0)
            return _Headers(receivers, sources, unit, ["the shot was placed by the offsets."])
        return _Headers(receivers, sources, unit)
    note = assumed("the shot was at 0, though the headers may only have left its position empty.")
    return _Headers(receivers, sources, unit, [note])


def _by_distance(traces: Sequence[Trace]) -> _Headers:
    """SAC's distance from the shot, with the first geophone at 0."""
    distance = np.array([float(str(trace.header.get("dist", np.nan))) for trace in traces])
    points, offsets = np.zeros((len(traces), 3)), _signed(distance)
    offsets = offsets if offsets[-1] >= offsets[0] else -offsets
    is_metres = np.median(np.abs(np.diff(offsets))) > _WIDEST_SAC_STEP
    points[:, 0] = (offsets - offsets[0]).round(9)
    notes = [assumed("the headers' distances are in m, not in SAC's km.")] * bool(is_metres)
    sources = np.tile([-offsets[0], 0.0, 0.0], (len(traces), 1))
    return _Headers(points, sources, "m" if is_metres else "km", notes)


def _signed(distance: Floats) -> Floats:
    """Distances that fall and then rise lie on both sides of the shot."""
    turn = int(np.argmin(distance))
    if not (distance.min() >= 0 and 0 < turn < len(distance) - 1):
        return distance
    if np.any(np.diff(distance[: turn + 1]) > 0) or np.any(np.diff(distance[turn:]) < 0):
        return distance
    ways = [
        np.where(np.arange(len(distance)) < cut, -distance, distance) for cut in (turn, turn + 1)
    ]
    return min(ways, key=lambda way: float(np.diff(way).std()))


def _along_line(points: Floats, source: Floats, notes: list[str]) -> tuple[Floats, float | None]:
    origin, direction = np.array([0, points[0, 1]]), np.array([1.0, 0.0])
    if np.ptp(points[:, 1]) > 0:
        origin, direction = points[0], np.linalg.svd(points - points.mean(axis=0))[2][0]
        direction *= np.sign((points[-1] - origin) @ direction) or 1
        notes.append("map positions were projected on the line, from its first geophone.")
    receivers, across = (points - origin) @ direction, np.array([-direction[1], direction[0]])
    if np.ptp(points @ across) > _CROOKED * np.ptp(receivers):
        notes.append(assumed("the geophones are on a straight line, though the headers bend it."))
    if not np.all(np.isfinite(source)):
        return receivers, None
    if abs((source - origin) @ across) > _CROOKED * np.ptp(receivers):
        notes.append("the shot is off the line, so its position must be given by the user.")
        return receivers, None
    return receivers, float((source - origin) @ direction)
