"""SEG-Y of any revision, and Seismic Unix. docs/field-records.md lists what is made of each word.

ObsPy unpacks the headers and IBM numbers. Its own readers refuse a whole file for a date, a
revision or an extended header.
"""

import io
import struct
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from itertools import product
from typing import Any

import numpy as np

from swpp_qt.curves.assumptions import assumed
from swpp_qt.errors import InputError
from swpp_qt.formats.records.trace import Purpose, Trace, check_length, gain_and_sign

_TEXT, _FILE_HEADERS, _HEADER = 3200, 3600, 240
_IBM = 1
_TYPES = {1: "f4", 2: "i4", 3: "i2", 5: "f4", 6: "f8", 8: "i1", 9: "i8"}
_AXES = {12: "Z", 13: "T", 14: "R", 15: "Z", 16: "T", 17: "R"}
_DEAD, _AUXILIARY = (2, 3), (*range(4, 11), *range(18, 22))
_SORTS = {4: "stacked", 6: "of one receiver", 7: "of one offset"}
_MOST_TRACES = 100_000


@dataclass(frozen=True)
class _Layout:
    order: str
    code: int
    count: int
    first: int = 0
    """Where the first trace starts."""
    extra: int = 0
    """Bytes of further headers after each trace's own."""
    interval: float = 0.0
    revision: int = 0
    system: int = 0
    sorting: int = 0


def format_of(head: bytes, size: int) -> str | None:
    return "SEGY" if _segy_layout(head, size) else "SU" if _su_layout(head, size) else None


def read(file: str, content: bytes) -> list[Trace]:
    from obspy.io.segy.header import TRACE_HEADER_KEYS
    from obspy.io.segy.segy import SEGYTraceHeader

    layout = _segy_layout(content, len(content)) or _su_layout(content, len(content))
    assert layout is not None
    width, at = np.dtype(_TYPES[layout.code]).itemsize, layout.first
    check_length(file, len(content) // width)
    traces: list[Trace] = []
    while at + _HEADER <= len(content):
        words = SEGYTraceHeader(content[at : at + _HEADER], layout.order)
        header = {key: getattr(words, key) for key in TRACE_HEADER_KEYS}
        header["measurement_system"] = layout.system
        count = header["number_of_samples_in_this_trace"] or layout.count
        start = at + _HEADER + layout.extra
        at = start + count * width
        if at > len(content):
            raise ValueError(f"it ends within trace {len(traces) + 1}")
        if len(traces) == _MOST_TRACES:
            raise InputError(f"{file} has over {_MOST_TRACES:,} traces. Export fewer shots.")
        traces.append(_trace(file, len(traces) + 1, content[start:at], header, layout))
    notes = []
    if layout.sorting in _SORTS:
        said = _SORTS[layout.sorting]
        notes.append(assumed(f"the traces are shots', though the header calls them {said}."))
    if any(trace.header["total_static_applied_in_ms"] for trace in traces):
        notes.append(assumed("the static corrections that were applied do not matter."))
    if all(trace.purpose == "auxiliary" for trace in traces):
        notes.append(assumed("the traces are geophones', though all are marked auxiliary."))
        traces = [replace(trace, purpose="ground") for trace in traces]
    return [replace(trace, notes=tuple(notes)) for trace in traces]


def scalar(word: float) -> float:
    """A negative one divides."""
    return float(max(abs(word), 1) ** np.sign(float(word)))


def _segy_layout(head: bytes, size: int) -> _Layout | None:
    if len(head) < _FILE_HEADERS or size <= _FILE_HEADERS + _HEADER:
        return None
    for order in "><":
        interval, _, count, _, code, _, sorting = struct.unpack_from(f"{order}7H", head, 3216)
        if code not in _TYPES:
            continue
        (system,), (texts,) = (struct.unpack_from(f"{order}h", head, at) for at in (3254, 3504))
        revision, extras = max(head[3500:3502]), [0]
        # Words that were unassigned in earlier revisions may hold anything, so each is on trial.
        if head[3500] == 2:
            long_count, long_interval = struct.unpack_from(f"{order}Id", head, 3268)
            count = count or long_count
            extras.append(_HEADER * struct.unpack_from(f"{order}H", head, 3506)[0])
            interval = long_interval if 0.01 < long_interval < 1e7 else interval
        cut_short = None
        for first, extra in product(
            (_FILE_HEADERS + _TEXT * max(texts, 0), _FILE_HEADERS), extras[::-1]
        ):
            (own,) = struct.unpack(f"{order}H", head[first + 114 : first + 116].rjust(2, b"\0"))
            length = (own or count) * np.dtype(_TYPES[code]).itemsize
            layout = _Layout(order, code, count, first, extra, interval, revision, system, sorting)
            if length and first < size and (size - first) % (_HEADER + extra + length) == 0:
                return layout
            cut_short = layout if length and own == count else cut_short
        if cut_short:
            return cut_short
    return None


def _su_layout(head: bytes, size: int) -> _Layout | None:
    """It has no mark, but every trace states the same length and interval."""
    found = []
    for order in "><" if len(head) > _HEADER else "":
        count, interval = struct.unpack_from(f"{order}HH", head, 114)
        step = _HEADER + 4 * count
        repeats = all(head[at : at + 4] == head[114:118] for at in range(114, len(head) - 4, step))
        if count and interval and size % step == 0 and repeats and 0 in head[:_HEADER]:
            with np.errstate(all="ignore"):
                start = np.frombuffer(head[_HEADER:step][: (len(head) - _HEADER) // 4 * 4], "u4")
                sizes = np.abs(start.view(f"{order}f4"))
                found.append((np.sum(~(sizes < 1e15)), order, count))
    # In the wrong byte order, samples have wild exponents.
    return _Layout(min(found)[1], 5, min(found)[2]) if found else None


def _trace(file: str, number: int, data: bytes, header: dict[str, Any], layout: _Layout) -> Trace:
    if layout.code == _IBM:
        from obspy.io.segy.unpack import unpack_4byte_ibm

        samples = unpack_4byte_ibm(io.BytesIO(data), len(data) // 4, layout.order)
    else:
        samples = np.frombuffer(data, layout.order + _TYPES[layout.code])
    word = header["scalar_to_be_applied_to_times"]
    is_scaled = layout.first and abs(word) in (10, 100, 1000, 10_000)
    exponent = np.clip(header["trace_weighting_factor"], 0, 60)
    factor = 2.0**-exponent * 10 ** (-np.clip(header["instrument_gain_constant"], -200, 200) / 20)
    if layout.revision and (mantissa := header["transduction_constant_mantissa"]):
        factor = mantissa * 10.0 ** np.clip(header["transduction_constant_exponent"], -30, 30)
    gain, sign = gain_and_sign(factor)
    interval = header["sample_interval_in_ms_for_this_trace"] % 2**16
    if not interval or abs(interval - layout.interval) < 1:
        interval = layout.interval
    code = header["trace_identification_code"]
    purpose: Purpose = "dead" if code in _DEAD else "auxiliary" if code in _AUXILIARY else "ground"
    return Trace(
        samples=sign * samples.astype(np.float64),
        rate=1e6 / interval if interval else 0.0,
        start=_start(header),
        file=file,
        format="SEGY" if layout.first else "SU",
        header=header,
        calibration=gain,
        number=number,
        axis=_AXES.get(code, ""),
        purpose=purpose,
        delay=header["delay_recording_time"] / 1000 * (scalar(word) if is_scaled else 1),
    )


def _start(header: dict[str, Any]) -> float:
    year, day = header["year_data_recorded"], max(header["day_of_year"], 1) - 1
    clock = (header[key] for key in ("hour_of_day", "minute_of_hour", "second_of_minute"))
    seconds = float(np.dot(list(clock), (3600, 60, 1)))
    with suppress(ValueError, OverflowError):
        new_year = datetime(year + 2000 * (year < 100), 1, 1, tzinfo=UTC)
        seconds += (new_year + timedelta(days=day)).timestamp() * bool(year)
    return seconds
