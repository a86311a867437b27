"""Which dialog or command a set of dropped files belongs to."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from swpp_qt.errors import InputError
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.records.line_channels import is_gather
from swpp_qt.formats.records.trace import Trace
from swpp_qt.formats.records.traces import is_record, read_traces

RecordKind = Literal["line", "stations"]


def record_kind(paths: Sequence[str | Path]) -> RecordKind | None:
    """Gathers of a line (MASW, ReMi), station files, or None if no file is a record."""
    kinds: dict[RecordKind, str] = {}
    for path in filter(is_record, map(Path, paths)):
        kinds.setdefault("line" if is_gather(_untimed(path)) else "stations", path.name)
    if len(kinds) > 1:
        raise InputError(
            f"{kinds['line']} is a record of a line of geophones, and {kinds['stations']} of a "
            "station. Open each kind by itself."
        )
    return next(iter(kinds), None)


def _untimed(path: Path) -> tuple[Trace, ...]:
    """Any rate will do to count channels. The dialog asks for one that the file lacks."""
    return read_traces(path, ReadOptions(rate=1))
