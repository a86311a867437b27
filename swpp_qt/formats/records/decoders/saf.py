"""SESAME ASCII format: KEY = value lines, a ####--- line, then a column for each channel."""

import re
from contextlib import suppress
from datetime import UTC, datetime

from swpp_qt.curves.assumptions import assumed
from swpp_qt.errors import InputError
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.records.components import component_named
from swpp_qt.formats.records.decoders.sampling import sampling_rate
from swpp_qt.formats.records.decoders.text_columns import column_traces, length_notes
from swpp_qt.formats.records.trace import Trace
from swpp_qt.formats.tables.cells.text import sample_rows

_FIRST_LINE = re.compile(r"^\W*SESAME\s+ASCII\s+data\s+format", re.IGNORECASE | re.MULTILINE)


def recognises(head: str) -> bool:
    return _FIRST_LINE.search(head) is not None


def read(file: str, lines: list[str], options: ReadOptions) -> list[Trace]:
    end = next((at for at, line in enumerate(lines) if line.lstrip().startswith("####-")), None)
    if end is None:
        raise InputError(f"{file}: the ####--- line that ends a SAF header is missing.")
    pairs = (line.partition("=") for line in lines[:end])
    header = {key.strip().upper(): value.split("#")[0].strip() for key, _, value in pairs}
    rate = options.rate or sampling_rate(file, "SAMP_FREQ", header.get("SAMP_FREQ", ""))
    samples = sample_rows(file, lines[end + 1 :], end + 2)
    if samples.shape[1] != 3:
        raise InputError(f"{file} has {samples.shape[1]} columns of samples; a SAF file has 3.")
    stated = header.get("NDAT", "")
    notes = length_notes(
        rate, len(samples), int(stated) if re.fullmatch(r"\d{1,15}", stated) else None
    )
    names = [header.get(f"CH{channel}_ID", "") for channel in range(3)]
    found = {each[1] for each in map(component_named, names) if each}
    if not options.components and (not found or all(map(str.isdigit, names))):
        said = f"they are named {', '.join(names)}" if any(names) else "they have no names"
        notes.append(assumed(f"the columns are vertical, north and east, as SAF has them; {said}."))
        names = ["V", "N", "E"]
    start = _start(header.get("START_TIME", ""))
    return column_traces(file, rate, names, samples, notes, header.get("STA_CODE", ""), start)


def _start(text: str) -> float:
    with suppress(ValueError, OverflowError):
        year, month, day, hour, minute, second = text.split()
        moment = datetime(int(year), int(month), int(day), int(hour), int(minute), tzinfo=UTC)
        return moment.timestamp() + (float(second) if 0 <= float(second) < 61 else 0.0)
    return 0.0
