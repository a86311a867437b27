"""SEG-2. ObsPy unpacks it; docs/field-records.md lists what is made of each keyword."""

import io
import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

import numpy as np

from swpp_qt.curves.assumptions import assumed
from swpp_qt.errors import InputError
from swpp_qt.formats.records.trace import Purpose, Trace, check_length, gain_and_sign

_NUMBER = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_AXES = {"VERT": "Z", r"\bSH\b|TRANSV|CROSS": "T", r"\bSV\b|RADIAL|IN ?LINE": "R", "HORIZ": "H"}
_PURPOSES: dict[str, Purpose] = {"DEAD": "dead", "TEST_DATA": "auxiliary", "UPHOLE": "auxiliary"}
_NOT_A_SHOT = {"TRACE_SORT": ("CDP_STACK", "COMMON_OFFSET"), "TRACE_TYPE": ("RADAR_DATA",)}


def recognises(head: bytes) -> bool:
    """By the mark and the counts that follow it. The revision word is written in many ways."""
    order: Any = {b"U:": "little", b":U": "big"}.get(head[:2])
    if order is None or len(head) < 36:
        return False
    room, count = (int.from_bytes(head[at : at + 2], order) for at in (4, 6))
    return 0 < 4 * count <= room and 0 in head[2:12]


def read(file: str, content: bytes) -> list[Trace]:
    from obspy.io.seg2.seg2 import SEG2

    class Unpacker(SEG2):
        def parse_free_form(self, text: bytes, fields: dict[str, Any]) -> None:
            # ObsPy gives up on any date or number that it cannot read, so it is shown none.
            written: dict[str, Any] = _Keywords()
            super().parse_free_form(text.replace(b"\t", b" "), written)
            fields["trace" if self.stream.stats.seg2 else "file"] = tuple(written.items())
            fields["SAMPLE_INTERVAL"] = 1.0

    # Writers that leave the terminators' lengths at zero end each string with one byte.
    lengths = [bytes([content[at] if content[at] in (1, 2) else 1]) for at in (8, 11)]
    mended = b"".join((content[:8], lengths[0], content[9:11], lengths[1], content[12:]))
    stream = Unpacker().read_file(io.BytesIO(mended))
    check_length(file, sum(len(each.data) for each in stream))
    headers = [dict(each.stats.seg2.file + each.stats.seg2.trace) for each in stream]
    notes = _notes(file, headers)
    return [
        _trace(file, number, each.data, header, notes)
        for number, (each, header) in enumerate(zip(stream, headers, strict=True), 1)
    ]


class _Keywords(dict[str, Any]):
    def __setattr__(self, key: str, value: Any) -> None:
        self[key.upper().rstrip(":=")] = value


def numbers(header: Mapping[str, Any], key: str) -> list[float]:
    """Those that a keyword's value starts with. A comma between digits is a decimal mark."""
    text, found = str(header.get(key, "")), []
    is_list = "." in text or text.count(",") > len(text.split())
    for word in re.split(r"[\s,;]+" if is_list else r"[\s;]+", text.strip()):
        match = _NUMBER.match(word)
        if not match or not np.isfinite(value := float(match[0].replace(",", "."))):
            break
        found.append(value)
    return found


def _first(header: Mapping[str, Any], key: str, default: float) -> float:
    return next(iter(numbers(header, key)), default)


def _trace(
    file: str, number: int, data: Any, header: dict[str, Any], notes: tuple[str, ...]
) -> Trace:
    # Where it is given, the descaling factor holds the fixed gain too.
    amplified = 10 ** (-np.clip(_first(header, "FIXED_GAIN", 0), -200, 200) / 20)
    gain, sign = gain_and_sign(_first(header, "DESCALING_FACTOR", amplified))
    if _first(header, "POLARITY", 1) < 0 or re.match("(?i)rev|neg", header.get("POLARITY", "")):
        sign = -sign
    interval, receiver = _first(header, "SAMPLE_INTERVAL", 0), header.get("RECEIVER", "")
    words = receiver.upper().replace("_", " ")
    return Trace(
        samples=sign * np.asarray(data, np.float64),
        rate=1 / interval if interval > 1e-9 else 0.0,
        start=_start(header),
        file=file,
        format="SEG2",
        header=header,
        calibration=gain / max(_first(header, "STACK", 1), 1),
        number=number,
        axis=next((axis for pattern, axis in _AXES.items() if re.search(pattern, words)), ""),
        purpose=_PURPOSES.get(header.get("TRACE_TYPE", "").upper(), "ground"),
        delay=_first(header, "DELAY", 0) + _first(header, "SKEW", 0),
        notes=notes,
    )


def _notes(file: str, headers: list[dict[str, Any]]) -> tuple[str, ...]:
    def words(key: str) -> set[str]:
        return {word for header in headers for word in header.get(key, "").upper().split()[:1]}

    for key, refused in _NOT_A_SHOT.items():
        if found := words(key).intersection(refused):
            raise InputError(
                f"{file} is not a seismic field record: its {key} is {min(found)}. Give the "
                "records as they were acquired."
            )
    notes = []
    if sorts := words("TRACE_SORT") & {"CDP_GATHER", "COMMON_RECEIVER"}:
        notes.append(assumed(f"the traces are a shot's, though their TRACE_SORT is {min(sorts)}."))
    if any(any(numbers(header, "STATIC_CORRECTIONS")[2:3]) for header in headers):
        notes.append(assumed("the static corrections that were applied do not matter."))
    if methods := words("AMPLITUDE_RECOVERY") - {"NONE", "0"}:
        notes.append(assumed(f"the gain that was applied, {min(methods)[:30]}, does not matter."))
    return tuple(notes)


def _start(header: Mapping[str, Any]) -> float:
    """It only sorts files into recordings, so a date that cannot be read counts as none."""
    clock = re.findall(r"\d{1,2}(?:\.\d{1,9})?", str(header.get("ACQUISITION_TIME", "")))[:3]
    seconds = sum(float(part) * size for part, size in zip(clock, (3600, 60, 1), strict=False))
    words = re.findall(r"[a-z]+|\d{1,4}", str(header.get("ACQUISITION_DATE", "")).lower())[:3]
    parts = [_MONTHS.index(word[:3]) + 1 if word[:3] in _MONTHS else word for word in words]
    for order in ((2, 1, 0), (2, 0, 1), (0, 1, 2)):
        with suppress(ValueError, IndexError):
            year, month, day = (int(parts[at]) for at in order)
            moment = datetime(year + 2000 * (year < 100), month, day, tzinfo=UTC)
            return moment.timestamp() + seconds
    return seconds
