"""The one place where bytes become text, and lines of text become tables of numbers."""

import codecs
import csv
import re
from collections.abc import Sequence

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.formats.limits import (
    MOST_CELLS,
    MOST_LINE_LENGTH,
    MOST_LINES,
    MOST_POINTS,
    check_count,
)
from swpp_qt.formats.tables.cells.numbers import is_missing, is_number
from swpp_qt.formats.tables.cells.table import COMMENT_MARKS, Row, Table, excerpt, fault, find_table
from swpp_qt.numpy_types import Floats

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What word processors, web pages and East Asian keyboards put in place of plain characters.
_PLAIN_CHARACTERS = {
    **dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000\f"), " "),
    **dict.fromkeys(map(ord, "\u2212\u2013"), "-"),
    **dict.fromkeys(map(ord, "\u0085\u2028\u2029"), "\n"),
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060")),
    **{wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)},
}
_SEPARATORS = ("\t", ";", "|", " ", ",")
_FORMULA_STARTS = ("=", "+", "-", "@", "'")
_MOST_TITLE_LINES = 20_000
_SAMPLE_LINES = 60
_SAMPLE_LENGTH = 2000


def decode(name: str, content: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """Text with every line end as a newline, and a note if its encoding was a guess."""
    notes = []
    encoding = encoding or _evident_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except (LookupError, ValueError) as error:
        if not isinstance(error, UnicodeError):
            raise InputError(f"There is no text encoding called {encoding}.") from error
        if encoding not in (None, "utf-8"):
            raise InputError(f"{name} is not valid {encoding} text.") from error
        encoding = _legacy_encoding(content)
        text = content.decode(encoding, errors="replace")
        notes.append(f"The text is not UTF-8; it was read as {encoding}.")
    text = text.rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(f"{name} is a binary or damaged file, not text.")
    return plain_characters(text), notes


def plain_characters(text: str) -> str:
    return text if text.isascii() else text.translate(_PLAIN_CHARACTERS)


def split_lines(name: str, text: str) -> list[str]:
    check_count(name, text.count("\n"), MOST_LINES, "lines")
    return text.split("\n")


def split_rows(
    name: str, lines: Sequence[str], first_line: int = 1, separator: str | None = None
) -> tuple[list[Row], str]:
    """The cells of each line that is not blank, and their separator (a space for any blanks)."""
    numbered = [(at, line) for at, line in enumerate(lines, first_line) if line.strip()]
    check_count(name, len(numbered) - _MOST_TITLE_LINES, MOST_POINTS, "rows")
    content = [line for _, line in numbered if not line.lstrip().startswith(COMMENT_MARKS)]
    step = max(1, len(content) // _SAMPLE_LINES)
    sample = [line[:_SAMPLE_LENGTH] for line in content[::step]]
    separator = separator or max(_SEPARATORS, key=lambda candidate: _merit(sample, candidate))
    rows, cells = [], 0
    for at, line in numbered:
        check_count(name, len(line), MOST_LINE_LENGTH, "characters on a line")
        rows.append(Row(at, line, split_cells(line, separator)))
        cells += len(rows[-1].cells)
        check_count(name, cells, MOST_CELLS, "cells")
    return (_without_padding(rows) if separator == "\t" else rows), separator


def split_table(
    name: str, lines: Sequence[str], decimal: str | None = None, first_line: int = 1
) -> Table:
    """The table in lines of text, whatever its separator, decimal mark, titles and comments."""
    rows, separator = split_rows(name, lines, first_line)
    table = find_table(name, rows, decimal, keeps_gaps=separator != " ")
    if separator == "," and decimal != "point" and _has_split_decimals(table):
        cause = "commas seem to be both the separator and the decimal mark. Save it with "
        raise fault(name, table.lines[0], cause + "semicolons, or if not, give --decimal point.")
    return table


def split_cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        if '"' in line:
            return [cell.strip('"').strip() for cell in re.findall(r'"[^"]*"|\S+', line)]
        return (line.partition(" # ")[0].strip() or line).rstrip(",; \t").split()
    cells = line.split(separator)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def sample_rows(name: str, lines: Sequence[str], first_line: int = 1) -> Floats:
    """A long, regular block of numbers parted by blanks, such as a record: (row, column)."""
    plain = [line.replace(",", ".") for line in lines]
    if not any(line.strip() for line in plain):
        raise InputError(f"{name} holds no samples.")
    try:
        return np.loadtxt(plain, ndmin=2, comments=None)
    except ValueError as error:
        rows = [(at, line.split()) for at, line in enumerate(plain, first_line) if line.strip()]
        width = len(rows[0][1])
        for at, cells in rows:
            if len(cells) != width or not all(map(is_number, cells)):
                cause = f"{excerpt(lines[at - first_line])} is not a row of {width} numbers."
                raise fault(name, at, cause) from error
        raise InputError(f"{name}: its samples are not plain numbers.") from error


def spreadsheet_text(text: str) -> str:
    """A user's text on one line, in a form that no spreadsheet runs as a formula."""
    text = " ".join(text.split())
    return "'" + text if text.startswith(_FORMULA_STARTS) else text


def from_spreadsheet_text(cell: str) -> str:
    """The inverse of `spreadsheet_text`."""
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_STARTS) else cell


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # Digits in UTF-16 have a zero in every other byte.
    even, odd = content[0:4000:2], content[1:4000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 20:
            return encoding
    return None


def _legacy_encoding(content: bytes) -> str:
    """Western European, unless whole words lie outside ASCII."""
    head = content[:100_000]
    if not re.search(rb"[\x80-\xff]{3}", head):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b"\n".join(line for line in head.splitlines() if not line.isascii())
    likely = ["cp1251", "cp1253", "gb18030", "cp932", "cp949", "big5", "cp1256", "cp1252"]
    best = from_bytes(words, cp_isolation=likely).best()
    return best.encoding if best else "cp1252"


def _merit(sample: list[str], separator: str) -> tuple[int, int]:
    """How well a separator parts lines into numbers, with no cell of numbers run together."""
    clean = partial = 0
    for line in sample:
        cells = split_cells(line, separator)
        words = [cell for cell in cells if not is_number(cell) and not is_missing(cell)]
        if sum(map(is_number, cells)) >= 2:
            partial += 1
            clean += not any(re.search(r"\d[,;|\t]|[,;|\t]\d|\d +\d+[.,]", word) for word in words)
    # A tab, semicolon or bar that parts the numbers is never part of one.
    return (partial if separator in "\t;|" else clean), partial


def _has_split_decimals(table: Table) -> bool:
    """Whether 2,5,300,25 stands for 2.5 and 300.25."""
    if table.width < 4 or not all(cell.isdigit() for row in table.cells for cell in row):
        return False
    if table.above and len(table.above[-1].cells) > 1:
        return len(table.above[-1].cells) * 2 == table.width
    padded = any(re.match("0.", cell) for row in table.cells for cell in row[1::2])
    second, third = np.median(table.values[:, 1:3], axis=0)
    return table.width % 2 == 0 and (padded or bool(third > second))


def _without_padding(rows: list[Row]) -> list[Row]:
    """Drop the empty cells of tabs that were only typed to line columns up."""
    data = [row.cells for row in rows if sum(map(is_number, row.cells[:8])) >= 2]
    filled = {sum(map(bool, cells)) for cells in data}
    if len(filled) != 1 or len({len(cells) for cells in data}) == 1:
        return rows
    return [row._replace(cells=[cell for cell in row.cells if cell]) for row in rows]
