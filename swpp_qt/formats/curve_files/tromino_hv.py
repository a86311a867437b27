"""The H/V export of a Tromino (.asc): frequency, H/V and its deviation, then component spectra."""

import re

from swpp_qt.formats.curve_files.plain_table import whole_table
from swpp_qt.formats.tables.cells.table import fault
from swpp_qt.formats.tables.document import Block, Column, Document

_HEADER = re.compile(r"(?i)freq\.[^\w\n]{1,40}H/V[^\w\n]{1,40}Std\.Dev\.[^\w\n]{1,40}95")


def recognises(document: Document) -> bool:
    return bool(_HEADER.search(document.text, 0, 10_000))


def read(document: Document) -> list[Block]:
    header = next(
        at for at, line in enumerate(document.lines) if "h/v" in line.lower() and "95" in line
    )
    table = whole_table(document, header)
    if table.width < 3:
        raise fault(document.name, table.lines[0], "a Tromino H/V file has three columns or more.")
    document.note("Read as a Tromino H/V export; its component spectra are not used.")
    columns = (Column("frequency", "Hz"), Column("ratio"), Column("error", error="std"))
    return [Block(table, (*columns, *[Column("skip")] * (table.width - 3)))]
