"""Geopsy's .hv, which early hvsrpy also wrote: frequency, average, and one deviation each side."""

import re
from typing import Any

from swpp_qt.formats.curve_files.plain_table import whole_table
from swpp_qt.formats.tables.cells.numbers import to_number
from swpp_qt.formats.tables.cells.table import Table, fault
from swpp_qt.formats.tables.document import Block, Column, Document

_HEADER = re.compile(r"(?i)frequency\W{1,20}average\W{1,20}min\W{1,20}max")
_WINDOWS = re.compile(r"(?i)f0 from windows")


def recognises(document: Document) -> bool:
    head = document.text[:5000].lower()
    signed = "geopsy output" in head or "hvsrpy output" in head or "f0 from" in head
    return bool(_HEADER.search(head)) and (signed or document.name.lower().endswith(".hv"))


def read(document: Document) -> list[Block]:
    table = whole_table(document)
    if table.width != 4:
        raise fault(document.name, table.lines[0], "a Geopsy H/V file has four columns.")
    document.note("Read as a Geopsy H/V file.")
    bounds = (Column("low", error="factor"), Column("high", error="factor"))
    return [Block(table, (Column("frequency", "Hz"), Column("ratio"), *bounds), _peak(table))]


def _peak(table: Table) -> dict[str, Any]:
    """The windows' mean f0, which the file follows with one deviation below and above."""
    for row in table.above:
        if found := _WINDOWS.search(row.text):
            numbers = row.text[found.end() :].replace('"', "").strip(" \t;,=:")
            cells = re.split(r"[\s;,]+" if "." in numbers else r"[\s;]+", numbers)
            values = [to_number(cell.replace(",", ".")) for cell in cells]
            if len(values) == 3 and 0 <= values[1] <= values[0] <= values[2] < 1e6 and values[0]:
                return {"peak": (values[0], (values[2] - values[1]) / 2)}
    return {}
