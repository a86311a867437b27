"""Lines that start with a keyword, as in SURF96 and .DC files."""

import re

from swpp_qt.formats.limits import MOST_POINTS, check_count
from swpp_qt.formats.tables.cells.numbers import is_number
from swpp_qt.formats.tables.cells.table import Row, Table, excerpt, fault, find_table
from swpp_qt.formats.tables.cells.text import split_rows
from swpp_qt.formats.tables.document import Document


def has_tag(document: Document, tag: str) -> bool:
    return bool(re.search(rf"(?im)^[ \t\"]{{0,20}}{tag}", document.text[:10_000]))


def tagged_rows(document: Document, tag: str) -> list[Row]:
    """The lines that start with `tag`, each without it."""
    lines = [line if line.lstrip(' \t"').upper().startswith(tag) else "" for line in document.lines]
    rows, separator = split_rows(document.name, lines)
    check_count(document.name, len(rows), MOST_POINTS, "points")
    if separator == "\t":
        rows = [row._replace(cells=" ".join(row.cells).split()) for row in rows]
    return [row._replace(cells=row.cells[1:]) for row in rows]


def numbers_of(document: Document, rows: list[Row], layout: str) -> Table:
    """The rows as a table in which every cell is a number."""
    for row in rows:
        if len(row.cells) < 2 or not all(map(is_number, filter(None, row.cells))):
            raise fault(document.name, row.line, f"{excerpt(row.text)} is not {layout}.")
    return find_table(document.name, rows, document.options.decimal, keeps_gaps=False)
