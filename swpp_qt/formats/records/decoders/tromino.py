"""Tromino text export: "Key: value" lines, a line of channel names, one of units, then samples."""

import re

from swpp_qt.errors import InputError
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.records.decoders.sampling import sampling_rate
from swpp_qt.formats.records.decoders.text_columns import column_traces, length_notes
from swpp_qt.formats.records.trace import Trace
from swpp_qt.formats.tables.cells.text import sample_rows

_CHANNELS = re.compile(r"^[ \t]*(?:(?:NS|EW|Z|UD)\b[ \t]*){3}", re.IGNORECASE | re.MULTILINE)


def recognises(head: str) -> bool:
    return "sampling rate" in head.lower() and _CHANNELS.search(head) is not None


def read(file: str, lines: list[str], options: ReadOptions) -> list[Trace]:
    titles = next(at for at, line in enumerate(lines) if _CHANNELS.match(line))
    pairs = (line.partition(":") for line in lines[:titles])
    header = {key.strip().lower(): " ".join(value.split()) for key, _, value in pairs}
    rate = options.rate or sampling_rate(file, "Sampling rate", header.get("sampling rate", ""))
    first = titles + 1
    while first < len(lines) and lines[first].lstrip()[:1] in ("", "["):
        first += 1
    samples = sample_rows(file, lines[first:], first + 1)
    if samples.shape[1] < 3:
        raise InputError(f"{file} has {samples.shape[1]} columns of samples, but H/V needs 3.")
    length = re.match(r"(\d{1,4})h(\d\d?)'(\d\d?)", header.get("trace length", ""))
    count = None
    if length:
        count = round(rate * (3600 * int(length[1]) + 60 * int(length[2]) + int(length[3])))
    names, station = lines[titles].split()[:3], header.get("site id", "").strip(" ,")
    notes = length_notes(rate, len(samples), count)
    return column_traces(file, rate, names, samples, notes, station)
