"""SESAME ASCII format: KEY = value lines, a ####--- line, then a column for each channel."""

import re
from pathlib import PurePath

from swpp_qt.curves.record import Record
from swpp_qt.errors import InputError
from swpp_qt.formats.records.columns import record_from_columns, sampling_rate
from swpp_qt.formats.tables.cells.text import sample_rows

_FIRST_LINE = re.compile(r"^\W*SESAME\s+ASCII\s+data\s+format", re.IGNORECASE | re.MULTILINE)


def recognises(head: str) -> bool:
    return _FIRST_LINE.search(head) is not None


def read(file: str, lines: list[str]) -> Record:
    end = next((at for at, line in enumerate(lines) if line.lstrip().startswith("####-")), None)
    if end is None:
        raise InputError(f"{file}: the ####--- line that ends a SAF header is missing.")
    pairs = (line.partition("=") for line in lines[:end])
    header = {key.strip().upper(): value.split("#")[0].strip() for key, _, value in pairs}
    rate = sampling_rate(file, "SAMP_FREQ", header.get("SAMP_FREQ", ""))
    names = [header.get(f"CH{channel}_ID", "") for channel in range(3)]
    if not all(names):
        raise InputError(f"{file}: CH0_ID, CH1_ID and CH2_ID must name the components: V, N and E.")
    samples = sample_rows(file, lines[end + 1 :], end + 2)
    if samples.shape[1] != 3:
        raise InputError(f"{file} has {samples.shape[1]} columns of samples; a SAF file has 3.")
    stated = header.get("NDAT", "")
    count = int(stated) if re.fullmatch(r"[0-9]{1,15}", stated) else None
    name = header.get("STA_CODE") or PurePath(file).stem
    return record_from_columns(file, name, rate, names, samples, count)
