"""Finding the table of numbers among a file's rows of cells."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from swpp_qt.curves.assumptions import assumed
from swpp_qt.errors import InputError
from swpp_qt.formats.limits import MOST_CELLS, MOST_COLUMNS, MOST_POINTS, check_count
from swpp_qt.formats.tables.cells.numbers import decimal_mark, is_missing, is_number, to_number
from swpp_qt.numpy_types import Floats, Ints

COMMENT_MARKS = ("#", "%", "!", "//")
_MOST_IN_A_CURVE_OF_ROWS = 4
"""Where a curve runs along the rows, Mean and Std head its values."""
_SUMMARY = re.compile(
    r"(?i)(?:(?:grand |sub-?)?total\w?|sum\w{0,2}|somm[ae]|gesamt|mean|average|avg|median?|moyenne"
    r"|promedio|mittel\w*|m(?:in|ax)(?:imum)?|count|st\.? ?d(?:ev)?|toplam|итого|合计|平均)[:.]?"
)


class NoTableError(InputError):
    def __init__(self, name: str):
        super().__init__(f"{name} holds no table of numbers with two columns or more.")


class Row(NamedTuple):
    line: int
    text: str
    cells: list[str]

    @property
    def is_comment(self) -> bool:
        first = self.cells[0] if self.cells else ""
        return first.startswith(COMMENT_MARKS) and not is_missing(first)


@dataclass(frozen=True, eq=False)
class Table:
    """Rows of numbers, and the words round them."""

    values: Floats
    """(row, column); NaN where a cell is empty or holds words."""
    cells: Sequence[Sequence[str]]
    """The same cells as they were written."""
    lines: Ints
    """Each row's line in the file, from 1."""
    above: tuple[Row, ...] = ()
    """Titles, comments and column names before the first row."""
    between: tuple[Row, ...] = ()
    """Comments and words among the rows."""
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, values: Floats) -> "Table":
        """A table of numbers that did not come from lines of text."""
        cells = [[f"{value:.10g}" for value in row] for row in values.tolist()]
        return cls(values, cells, np.zeros(len(values), np.int64))

    @property
    def width(self) -> int:
        return self.values.shape[1]

    def rows(self, indices: Sequence[int]) -> "Table":
        chosen = list(indices)
        cells = [self.cells[index] for index in chosen]
        return replace(self, values=self.values[chosen], cells=cells, lines=self.lines[chosen])


def fault(name: str, line: int, cause: str) -> InputError:
    """An error that names the file, the line (unless it is 0) and the cause."""
    return InputError(f"{name}, line {line}: {cause}" if line else f"{name}: {cause}")


def excerpt(text: str) -> str:
    """A short quotation from a file, safe to print."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text.strip()[:41])
    return f"“{shown[:40]}…”" if len(shown) > 40 else f"“{shown}”"


def find_table(
    name: str, rows: Sequence[Row], decimal: str | None = None, *, keeps_gaps: bool = True
) -> Table:
    """The numbers in `rows`. A row that does not fit is refused, never passed over in silence.

    `keeps_gaps` is false for cells parted by spaces, where an empty cell shifts those after it.
    """
    rows = [row for row in rows if any(row.cells)]
    check_count(name, max((len(row.cells) for row in rows), default=0), MOST_COLUMNS, "columns")
    check_count(name, sum(len(row.cells) for row in rows), MOST_CELLS, "cells")
    kinds = ["" if row.is_comment else "".join(map(_kind, row.cells)) for row in rows]
    numeric, width = _numeric_columns(name, kinds)
    fitting = {kind: _fits(kind, numeric) for kind in set(kinds)}
    data = [index for index, kind in enumerate(kinds) if fitting[kind]]
    # A count of points, or a lone number in a title, is no row of the table.
    while data and kinds[data[0]].count("n") < 2 and len(kinds[data[0]].rstrip("-")) < 2:
        del data[0]
    if not data:
        raise NoTableError(name)
    notes = []
    least = _MOST_IN_A_CURVE_OF_ROWS if width > 5 else 2
    while len(data) > least and (edge := _summary_at(rows, data)) is not None:
        notes.append(f"Line {rows[edge].line} sums up the others, and is not a point.")
        kinds[edge] = ""
        data.remove(edge)
    check_count(name, len(data), MOST_POINTS, "rows")
    check_count(name, len(data) * width, MOST_CELLS, "cells")
    _refuse_spoilt_rows(name, rows, kinds, data, numeric, width)
    body = [rows[index] for index in data]
    _refuse_ragged_rows(name, body, [kinds[index] for index in data], numeric, keeps_gaps)

    cells = [(row.cells + [""] * (width - len(row.cells)))[:width] for row in body]
    lines = [row.line for row in body]
    values, decimal = values_of(name, cells, lines, numeric, decimal)
    notes += ["Commas were read as decimal marks."] if decimal == "comma" else []
    if footer := [rows[at] for at in range(data[-1] + 1, len(rows)) if kinds[at]]:
        notes.append(
            f"Text below the table was ignored, from line {footer[0].line}: "
            f"{excerpt(footer[0].text)}."
        )
    for at in (data[0] - 1, data[-1] + 1):
        kind = kinds[at] if 0 <= at < len(rows) else ""
        is_like = len(kind.rstrip("-")) == width and kind.count("n") >= max(2, len(numeric) - 1)
        if is_like and not is_summary(rows[at]):
            notes.append(assumed(f"line {rows[at].line}, {excerpt(rows[at].text)}, is no point."))
    between = [rows[index] for index in range(data[0], data[-1]) if not fitting.get(kinds[index])]
    above = tuple(rows[: data[0]])
    return Table(values, cells, np.array(lines), above, tuple(between), tuple(notes))


def is_summary(row: Row) -> bool:
    return any(_SUMMARY.fullmatch(cell) for cell in row.cells[:3])


def _summary_at(rows: list[Row], data: list[int]) -> int | None:
    """A first or last row that is headed Total or Mean, unless the middle one is too."""
    if is_summary(rows[data[len(data) // 2]]):
        return None
    for edge, inner in ((data[-1], data[-2]), (data[0], data[1])):
        # Many rows under one such word are a curve of that name.
        words = [[cell for cell in rows[at].cells if _kind(cell) == "t"] for at in (edge, inner)]
        if is_summary(rows[edge]) and words[0] != words[1]:
            return edge
    return None


def _kind(cell: str) -> str:
    """n for a number, - for no value, t for text."""
    return "n" if is_number(cell) else "-" if is_missing(cell) else "t"


def _numeric_columns(name: str, kinds: list[str]) -> tuple[list[int], int]:
    """The columns that mostly hold numbers, and the table's width."""
    shapes = Counter(kind for kind in kinds if kind.count("n") >= 2)
    # Prose that quotes numbers must not outvote a short table.
    shapes = Counter({kind: n for kind, n in shapes.items() if "t" not in kind and n > 1}) + shapes
    if not shapes:
        raise NoTableError(name)
    votes: Counter[int] = Counter()
    for kind, count in shapes.items():
        for column, letter in enumerate(kind):
            votes[column] += count * {"n": 1, "t": -1, "-": 0}[letter]
    numeric = sorted(column for column, vote in votes.items() if vote > 0)
    fitting = [kind for kind in shapes if _fits(kind, numeric)]
    if len(numeric) < 2 or not fitting:
        raise NoTableError(name)
    return numeric, max(len(kind.rstrip("-")) for kind in fitting)


def _fits(kind: str, numeric: list[int]) -> bool:
    letters = set()
    for column in numeric:
        if column >= len(kind):
            break
        letters.add(kind[column])
    return "n" in letters and "t" not in letters


def _refuse_spoilt_rows(
    name: str, rows: list[Row], kinds: list[str], data: list[int], numeric: list[int], width: int
) -> None:
    """Refuse rows that hold part of a point, such as one with a typing slip."""
    inside, wanted = set(data), set(numeric)
    for index, (row, kind) in enumerate(zip(rows, kinds, strict=True)):
        if index in inside or "t" not in kind:
            continue
        cells = [(kind[at], cell) for at, cell in enumerate(row.cells) if at in wanted and cell]
        digits = [cell.lstrip("+-.<>~")[:1].isdigit() for _, cell in cells]
        words = [cell for letter, cell in cells if letter == "t"]
        if not words:
            continue
        if data[0] < index < data[-1]:
            spoilt = digits[0] or sum(digits) >= max(2, len(numeric) - 1)
            spoilt = spoilt or (any(digits) and any(map(str.isdigit, words[0])))
        else:
            same_shape = numeric[-1] < len(kind.rstrip("-")) <= width
            slip = any(digits) and all(any(map(str.isdigit, cell)) for _, cell in cells)
            like_a_point = index > data[-1] or kind.count("n") > 1 or not cells[0][1].isdigit()
            spoilt = same_shape and (slip or (cells[0][0] == "n" and like_a_point))
        if spoilt:
            raise fault(name, row.line, f"{excerpt(words[0])} is not a number.")


def _refuse_ragged_rows(
    name: str, body: list[Row], kinds: list[str], numeric: list[int], keeps_gaps: bool
) -> None:
    counts = [kind.rfind("n") + 1 for kind in kinds]
    usual = Counter(min(len(kind), numeric[-1] + 1) for kind in kinds).most_common(1)[0][0]
    for index, (row, kind) in enumerate(zip(body, kinds, strict=True)):
        cut_off = index == len(body) - 1 and len(kinds[index - 1]) > len(kind)
        short = len(kind) < usual and (cut_off or not keeps_gaps)
        if short or counts[index] > usual:
            raise fault(
                name,
                row.line,
                f"{excerpt(row.text)} has {len(kind)} columns, but most rows have {usual}.",
            )


def values_of(
    name: str, cells: list[list[str]], lines: list[int], numeric: list[int], decimal: str | None
) -> tuple[Floats, str]:
    columns = {
        column: [row[column] for row in cells] for column in numeric if column < len(cells[0])
    }
    if decimal is None:
        decimal = decimal_mark(
            name,
            (
                [pair for pair in zip(lines, column, strict=True) if not is_missing(pair[1])]
                for column in columns.values()
            ),
        )
    values = np.full((len(cells), len(cells[0])), np.nan)
    for index, column in columns.items():
        values[:, index] = [to_number(cell, decimal) for cell in column]
        for row in np.flatnonzero(~np.isfinite(values[:, index])):
            if not is_missing(column[row]):
                cause = f"{excerpt(column[row])} is not a number with a decimal {decimal}."
                raise fault(name, lines[row], cause)
    return values, decimal
