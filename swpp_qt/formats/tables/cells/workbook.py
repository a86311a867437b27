"""The tables on the sheets of an Excel workbook, .xls or .xlsx."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from swpp_qt.errors import InputError
from swpp_qt.formats.limits import (
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_UNPACKED_BYTES,
    check_count,
    check_size,
)
from swpp_qt.formats.options import AmbiguousInputError
from swpp_qt.formats.tables.cells.table import NoTableError, Row, Table, excerpt, find_table
from swpp_qt.formats.tables.cells.text import plain_characters, split_table
from swpp_qt.formats.tables.document import Document

_OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_ZIP = b"PK\x03\x04"
_ADDRESS = re.compile(rb"""\br\s*=\s*["']([A-Za-z]{0,9})([0-9]{1,12})""")


def is_workbook(content: bytes) -> bool:
    if content.startswith(_OLE):
        return "WordDocument".encode("utf-16-le") not in content
    return content.startswith(_ZIP) and b"xl/workbook.xml" in content


def sheet_tables(document: Document, sheets: dict[str, list[Row]]) -> dict[str, Table]:
    """The table of each sheet that has one."""
    tables, refusals = {}, []
    for sheet, rows in sheets.items():
        name = f"{document.name}, sheet {excerpt(sheet)}"
        try:
            if all(len(list(filter(None, row.cells))) <= 1 for row in rows):
                # Text that was pasted into one column.
                lines = ["".join(row.cells) for row in rows]
                tables[sheet] = split_table(name, lines, document.options.decimal)
            else:
                tables[sheet] = find_table(name, rows, document.options.decimal)
        except NoTableError:
            continue
        except AmbiguousInputError:
            raise
        except InputError as error:
            refusals.append(error)
    if not tables:
        raise refusals[0] if refusals else NoTableError(document.name)
    document.note(*(f"A sheet was passed over. {error}" for error in refusals))
    return tables


def read_sheets(document: Document) -> dict[str, list[Row]]:
    """The rows of every sheet, or of the one that the options name."""
    from python_calamine import CalamineWorkbook

    name, content = document.name, document.content
    with _refusing_damage(name):
        checked = _repacked(name, content) if content.startswith(_ZIP) else content
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(checked))
    cells, sheets = 0, {}
    for title in _chosen(document, workbook.sheet_names):
        with _refusing_damage(name):
            sheet = workbook.get_sheet_by_name(title)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            check_count(name, last_column + 1, MOST_COLUMNS, "columns")
            check_count(name, cells, MOST_CELLS, "cells")
            grid = sheet.to_python(skip_empty_area=False)
        margin = sheet.start[1] if sheet.start else 0
        rows = [[_spelt(cell) for cell in row[margin:]] for row in grid]
        sheets[title] = [Row(at, "\t".join(row), row) for at, row in enumerate(rows, 1)]
    return sheets


def _chosen(document: Document, titles: list[str]) -> list[str]:
    wanted = document.options.sheet
    if wanted is None:
        return titles
    numbers = {str(number): title for number, title in enumerate(titles, 1)}
    known = numbers | {title.lower(): title for title in titles} | {t: t for t in titles}
    if found := known.get(wanted) or known.get(wanted.lower()):
        return [found]
    listed = ", ".join(map(excerpt, titles))
    raise InputError(f"{document.name} has no sheet {excerpt(wanted)}, only {listed}.")


def _spelt(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return " ".join(plain_characters(str(cell)).split())


@contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    from python_calamine import CalamineError

    expected = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, OverflowError)
    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        # A panic in the Rust library arrives as a class that cannot be imported.
        panic = type(error).__name__ == "PanicException"
        if not panic and not isinstance(error, (*expected, RuntimeError, ValueError)):
            raise
        raise InputError(f"{name} is a damaged or password-protected workbook.") from error


def _repacked(name: str, content: bytes) -> bytes:
    """A copy whose size is known to be within the limits, whatever the original claims."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(copy, "w") as target:
        parts = {
            part.filename: part
            for part in source.infolist()
            if part.filename.endswith((".xml", ".rels"))
        }
        unpacked = sum(part.file_size for part in parts.values())
        check_size(f"Unpacked, {name}", unpacked, MOST_UNPACKED_BYTES)
        for title, part in parts.items():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile(title)
            with source.open(part) as file:
                xml = file.read(part.file_size)
            if b"sheetData" in xml:
                check_count(name, _extent(xml), MOST_CELLS, "cells")
            target.writestr(title, xml)
    return copy.getvalue()


def _extent(xml: bytes) -> int:
    """Cells up to a sheet's farthest value: the library sets memory aside for them all."""
    rows, letters = 1, b""
    # Cells that are only formatted close at once, and take no memory.
    for tag in re.finditer(rb"<(?:\w{1,20}:)?c\s[^<>]*(?<!/)>", xml):
        if address := _ADDRESS.search(tag[0]):
            rows = max(rows, int(address[2]))
            letters = max(letters, address[1].upper(), key=lambda text: (len(text), text))
    columns = 0
    for letter in letters:
        columns = 26 * columns + letter - ord("A") + 1
    return rows * columns
