"""A titled borehole log as a table. Only the columns that it needs must hold numbers."""

import re
from collections.abc import Sequence

import numpy as np

from swpp_qt.formats.limits import MOST_LAYERS, check_count
from swpp_qt.formats.tables.cells.numbers import is_missing, is_number
from swpp_qt.formats.tables.cells.table import Row, Table, excerpt, fault, is_summary, values_of
from swpp_qt.formats.tables.cells.text import split_cells
from swpp_qt.formats.tables.columns.headings import has, is_unit, plain

# The first role whose words occur in a title is the title's role.
_ROLES = {
    "other": r"vp|p wave|p-wave|std\w*|sd|err\w*|elev\w*|poisson\w*",
    "vs": r"vs|v s|shear(?! str)|s wave|s-wave|beta|β",
    "top": r"top|from",
    "base": r"bottom|base|to(?! top)",
    "thickness": r"thick\w*|h|dz|spessore|epaisseur|espesor|machtigkeit",
    "depth": r"depth|z|prof\w*|tiefe",
    "velocity": r"vel\w*|v",
    "soil": r"descri\w*|soil|material|lith\w*|litolog\w*|strat\w*|geolog\w*"
    r"|formation|uscs|boden\w*",
}
LENGTHS = ("top", "base", "thickness", "depth")
_ENDLESS = re.compile(r"(?i).*half.?space.*|inf\w*|∞|hs|n/?a|eoh|end.*|semi.*|[>+].*|.*\+|\.\.\.|…")
_MOST_TITLE_ROWS = 60


def role_of(title: str) -> str | None:
    return next((role for role, words in _ROLES.items() if has(words, plain(title[:200]))), None)


def text_table(name: str, lines: Sequence[str]) -> Table | None:
    """None unless a tab, semicolon, bar or comma parts a line of titles."""
    numbered = [(at, line) for at, line in enumerate(lines, 1) if line.strip()]
    for separator in "\t;|,":
        head = [Row(at, s, split_cells(s, separator)) for at, s in numbered[:_MOST_TITLE_ROWS]]
        if _title_row(head) is not None:
            return titled_table(name, [Row(at, s, split_cells(s, separator)) for at, s in numbered])
    return None


def titled_table(name: str, rows: Sequence[Row]) -> Table | None:
    """None if no row has the titles, or if the rows under them do not line up with them."""
    rows = [row for row in rows if any(row.cells)]
    if (first := _title_row(rows[:_MOST_TITLE_ROWS])) is None:
        return None
    titles = list(rows[first].cells)
    body = [row for row in rows[first + 1 :] if not row.is_comment and row.cells != titles]
    body = body[:-1] if body and is_summary(body[-1]) else body
    if body and all(is_unit(cell) or not any(map(str.isdigit, cell)) for cell in body[0].cells):
        units = body[0].cells + [""] * len(titles)
        if any(map(is_unit, units)):
            titles = [f"{title} {unit}".strip() for title, unit in zip(titles, units, strict=False)]
            del body[0]
    roles = list(map(role_of, titles))
    needed = [roles.index(role) for role in (*LENGTHS, "vs", "velocity") if role in roles]
    cells = [(row.cells + [""] * len(titles))[: len(titles)] for row in body]
    notes = []
    while body and not any(is_number(cells[-1][at]) for at in needed) and not _ends(cells, needed):
        notes = [f"Text below the table was ignored, from line {body[-1].line}."]
        del body[-1], cells[-1]
    if not body or any(any(row.cells[len(titles) :]) for row in body):
        return None
    check_count(name, len(body), 10 * MOST_LAYERS, "rows")
    for index, (row, own) in enumerate(zip(body, cells, strict=True)):
        for at in needed:
            if index == len(body) - 1 and roles[at] in LENGTHS and _ENDLESS.fullmatch(own[at]):
                own[at] = ""
            elif not is_number(own[at]) and not is_missing(own[at]):
                raise fault(name, row.line, f"{excerpt(own[at])} is not a number.")
    lines = [row.line for row in body]
    values, _ = values_of(name, cells, lines, sorted(needed), None)
    heading = Row(rows[first].line, "\t".join(titles), titles)
    return Table(values, cells, np.array(lines), (*rows[:first], heading), notes=tuple(notes))


def _ends(cells: list[list[str]], needed: list[int]) -> bool:
    """Whether the last row is a stratum with no base."""
    return len(cells) > 1 and all(_ENDLESS.fullmatch(cells[-1][at]) for at in needed)


def _title_row(rows: Sequence[Row]) -> int | None:
    for index, row in enumerate(rows):
        roles = {role_of(cell) for cell in row.cells[:200] if len(cell) < 60}
        is_titles = roles & set(LENGTHS) and roles & {"vs", "velocity", "soil"}
        if is_titles and not any(map(is_number, row.cells)):
            return index
    return None
