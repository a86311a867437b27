"""Which dialog or command a set of dropped files belongs to."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from swpp_qt.curves.array_records import LEAST_CHANNELS
from swpp_qt.errors import InputError
from swpp_qt.formats.records.traces import Trace, read_traces, record_format

RecordKind = Literal["line", "stations"]

_GATHER_FORMATS = ("SEG2", "SEGY", "SU")


def record_kind(paths: Sequence[str | Path]) -> RecordKind | None:
    """Gathers of a line (MASW, ReMi), station files (H/V, f-k), or None if ObsPy reads none.

    Other files, such as a table of coordinates or a SAF or Tromino record, are passed over.
    """
    kinds: dict[RecordKind, str] = {}
    for path in map(Path, paths):
        if (kind := _kind(path)) is not None:
            kinds.setdefault(kind, path.name)
    if len(kinds) > 1:
        raise InputError(
            f"{kinds['line']} is a record of a line of geophones, and {kinds['stations']} of a "
            "station. Open each kind by itself."
        )
    return next(iter(kinds), None)


def _kind(path: Path) -> RecordKind | None:
    name = record_format(path)
    if name is None:
        return None
    return "line" if name in _GATHER_FORMATS and is_gather(read_traces(path)) else "stations"


def is_gather(traces: Sequence[Trace]) -> bool:
    """Whether one file's traces are the channels of a seismograph's cable."""
    return traces[0].format in _GATHER_FORMATS and len(traces) >= LEAST_CHANNELS
