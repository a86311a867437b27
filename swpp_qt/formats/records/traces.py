"""Any field record, as plain traces."""

import hashlib
import re
import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from threading import Lock

import numpy as np

from swpp_qt.curves.array_records import RecordFile
from swpp_qt.errors import InputError
from swpp_qt.formats.limits import read_bytes
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.records.decoders import by_obspy, saf, seg2, segy, text_columns, tromino
from swpp_qt.formats.records.trace import MOST_BYTES, Purpose, Trace
from swpp_qt.formats.tables.cells.text import decode

TEXT_FORMATS = (saf, tromino, text_columns)
"""Modules with `recognises(head)` and `read(file, lines, options)`."""

_HEAD_BYTES = 200_000
_MINISEED = re.compile(rb"[\d \0]{6}[DRQM][ \0][\w \0-]{12}.{4}[\0-\x17]", re.DOTALL)
_CURVE_CONTAINERS = (b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x89HDF")
_OBSPY_TEXT = re.compile(r"^(TIMESERIES |WID[12] |Origin Time |DELTA: )|-12345 +-12345", re.M)

# The warning filters and libmseed's error handler belong to the process, not to a thread.
_ONE_READER = Lock()


def read_traces(path: str | Path, options: ReadOptions | None = None) -> tuple[Trace, ...]:
    """The traces of one file, in its order. The path is never a pattern, a URL or an archive."""
    path, options = Path(path), options or ReadOptions()
    head = _head(path)
    name = _format(path, head)
    if name is None and not _as_text(head):
        raise InputError(
            f"{path.name} is not a seismic record in a known format "
            "(miniSEED, SAC, SEG-2, SEG-Y, GCF and others). Unpack archives first."
        )
    with np.errstate(all="ignore"):
        is_text = name in (None, "TEXT")
        traces = _of_text(path, head, options) if is_text else _of_binary(path, str(name))
    return _with_rates(path.name, traces, options.rate)


def is_record(path: str | Path) -> bool:
    """Whether a file is a field record and not a curve. ObsPy loads only for the rarer formats."""
    try:
        head = _head(Path(path))
    except InputError:
        return False
    if head.startswith(_CURVE_CONTAINERS):
        return False
    return bool(_MINISEED.match(head) or _format(Path(path), head))


def fingerprints(paths: Iterable[str | Path]) -> tuple[RecordFile, ...]:
    found = []
    for path in dict.fromkeys(map(Path, paths)):
        _head(path)
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        found.append(RecordFile(path.name.encode(errors="replace").decode(), digest))
    return tuple(found)


def _head(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise InputError(f"{path} is not a file." if path.exists() else f"{path} is missing.")
        size = path.stat().st_size
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from error
    if size == 0:
        raise InputError(f"{path.name} is empty.")
    if size > MOST_BYTES:
        raise InputError(
            f"{path.name} has {size / 1e6:.0f} MB; a record may have {MOST_BYTES / 1e6:.0f} MB. "
            "Cut it to the hours that you need."
        )
    return head


def _as_text(head: bytes) -> str:
    try:
        return "" if _MINISEED.match(head) else decode("", head)[0]
    except InputError:
        return ""


def _format(path: Path, head: bytes) -> str | None:
    if seg2.recognises(head):
        return "SEG2"
    text = _as_text(head)
    if text and not _OBSPY_TEXT.search(text):
        with np.errstate(all="ignore"):
            return "TEXT" if any(module.recognises(text) for module in TEXT_FORMATS) else None
    with _ONE_READER, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return (
            by_obspy.format_among(by_obspy.SIGNED, path)
            or segy.format_of(head, path.stat().st_size)
            or by_obspy.format_among(by_obspy.OTHERS, path)
        )


def _of_text(path: Path, head: bytes, options: ReadOptions) -> list[Trace]:
    opening = _as_text(head)
    module = next((each for each in TEXT_FORMATS[:-1] if each.recognises(opening)), text_columns)
    text, _ = decode(path.name, read_bytes(path, MOST_BYTES), options.encoding)
    return list(module.read(path.name, text.split("\n"), options))


def _of_binary(path: Path, name: str) -> list[Trace]:
    with _ONE_READER, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            if name in ("SEG2", "SEGY", "SU"):
                decoder = seg2 if name == "SEG2" else segy
                return list(decoder.read(path.name, read_bytes(path, MOST_BYTES)))
            return by_obspy.read(path, name)
        except InputError:
            raise
        except Exception as error:  # ObsPy's readers raise every type, and bare Exception too.
            cause = " ".join(str(error).split())[:200] or type(error).__name__
            raise InputError(f"{path.name} looks like {name} but is damaged: {cause}") from error


def _with_rates(file: str, traces: list[Trace], given: float | None) -> tuple[Trace, ...]:
    """The user's rate is for files that state none. An empty channel keeps its place in a line."""
    sound = [t for t in traces if len(t.samples) and (given or 0 < t.rate < np.inf)]
    if not sound:
        advice = " Give the sampling rate in Hz (--rate)." * any(len(t.samples) for t in traces)
        raise InputError(f"{file} holds no samples with a sampling rate.{advice}")
    model, whole = sound[0], set(sound)

    def silent(trace: Trace) -> Trace:
        purpose: Purpose = "auxiliary" if trace.purpose == "auxiliary" else "dead"
        zeros = np.zeros(len(model.samples))
        return replace(trace, samples=zeros, rate=model.rate, delay=model.delay, purpose=purpose)

    kept = (t if t in whole else silent(t) for t in traces if t in whole or t.number)
    return tuple(t if 0 < t.rate < np.inf else replace(t, rate=given or 0.0) for t in kept)
