"""What the text formats with a column for each component have in common."""

import re
from collections.abc import Sequence

from swpp_qt.curves.record import Record
from swpp_qt.errors import InputError
from swpp_qt.formats.records.alignment import aligned
from swpp_qt.formats.records.components import component_named
from swpp_qt.formats.records.traces import Trace
from swpp_qt.numpy_types import Floats


def sampling_rate(file: str, key: str, value: str) -> float:
    match = re.fullmatch(r"\+?(\d+\.?\d*(?:e[+-]?\d+)?) *(?:hz)?", value.lower().replace(",", "."))
    if not match or not 0 < float(match[1]) < 1e7:
        raise InputError(f"{file}: {key} must give the sampling rate in Hz, but is {value[:30]!r}.")
    return float(match[1])


def record_from_columns(
    file: str, name: str, rate: float, titles: Sequence[str], samples: Floats, stated: int | None
) -> Record:
    """`stated` is the number of samples that the header promises, if it does."""
    columns = {found[1]: at for at, found in enumerate(map(component_named, titles)) if found}
    if len(columns) < 3:
        raise InputError(
            f"{file}: its channels are named {', '.join(titles)}, "
            "which are not one vertical and two horizontals."
        )
    notes = []
    if stated is not None and abs(stated - len(samples)) > rate:
        notes.append(
            f"{file} holds {len(samples) / rate:.6g} s, but its header says {stated / rate:.6g} s."
        )
    traces = [[Trace(samples[:, columns[row]], rate, file=file)] for row in range(3)]
    return aligned(name, traces, notes)
