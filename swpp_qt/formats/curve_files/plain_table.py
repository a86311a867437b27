"""Any table of numbers: Dinver, swprepost, MASWavesPy, HV-Inv and NEOPSY text, or one's own."""

import re
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from swpp_qt.formats.curve_files.not_curves import refuse_other_table
from swpp_qt.formats.options import AmbiguousInputError, Role
from swpp_qt.formats.tables.cells.numbers import is_missing
from swpp_qt.formats.tables.cells.table import Row, Table, excerpt, fault, find_table
from swpp_qt.formats.tables.cells.text import split_table
from swpp_qt.formats.tables.columns.appearance import LEAST_VELOCITY, typical
from swpp_qt.formats.tables.columns.headings import (
    coded_facts,
    column_titles,
    curve_facts,
    describe,
    has,
    is_unit,
    plain,
    prose_facts,
    unit_in,
)
from swpp_qt.formats.tables.columns.scales import as_ratios
from swpp_qt.formats.tables.columns.units import ABSCISSAS, VALUES, measures
from swpp_qt.formats.tables.document import Block, Column, Document

_MOST_HEADINGS = 500


def recognises(document: Document) -> bool:
    return True


def whole_table(document: Document, skipped: int = 0) -> Table:
    """The file's table, for a format that has exactly one."""
    lines = document.lines[skipped:]
    table = split_table(document.name, lines, document.options.decimal, skipped + 1)
    document.note(*table.notes)
    if len(_parts(document, table, {})) > 1:
        raise fault(document.name, 0, "it holds several curves. Put each in a file of its own.")
    return table


def read(document: Document) -> list[Block]:
    return blocks_of(document, split_table(document.name, document.lines, document.options.decimal))


def blocks_of(document: Document, table: Table) -> list[Block]:
    """One block, or one for each part of a table that is divided by lines such as "Mode 1"."""
    document.note(*table.notes)
    table = _upright(document, table)
    titles, others = column_titles(table)
    refuse_other_table(document, table, titles)
    columns = [describe(title) for title in titles] or [Column()] * table.width
    _refuse_other_headings(document, table, columns)
    if others and (spans := _spanning_titles(others[-1], table.width)):
        others = others[:-1]
        columns = [
            replace(column, title=f"{span} {column.title}") if column.role in VALUES else column
            for span, column in zip(spans, columns, strict=True)
        ]
    columns = _as_dinver(document, _by_content(document, table, columns))
    columns = _with_curves_named_by_mode(table, _with_sigma_bounds(columns))
    table, columns = as_ratios(document, table, columns)
    if prose := [row for row in others if not row.is_comment]:
        document.note(
            f"Text above the table holds no points, down to line {prose[-1].line}: "
            f"{excerpt(prose[-1].text)}."
        )
    words = _descriptive(others)
    columns = _with_units_above(document, columns, words)
    stated: dict[str, Any] = {}
    for line in words:
        stated |= prose_facts(line)
    if "kind" not in stated and any(has("h ?/ ?v|hvsr", plain(line)) for line in words):
        known = {column.role for column in columns}
        if not known & set(VALUES) and not np.any(table.values[:, 1] > 100):
            stated["kind"] = "hv"
    parts = _parts(document, table, stated)
    if len(parts) == 1 and stated:
        said = ", ".join(f"{key.replace('_', ' ')} {value}" for key, value in stated.items())
        document.note(f"Taken from the lines above the table: {said}.")
    is_cps = any(plain(column.title) in ("rmode", "lmode") for column in columns)
    if is_cps:
        parts = [(part, {"velocity_type": "phase"} | facts) for part, facts in parts]
    return [Block(part, tuple(columns), facts, counts_from_zero=is_cps) for part, facts in parts]


def _spanning_titles(row: Row, width: int) -> list[str]:
    """For each column, the wave or mode that heads its group of columns, if the row is such."""
    cells = (row.cells + [""] * width)[:width]
    named = [index for index, cell in enumerate(cells) if cell]
    if len(named) < 2 or named[1] - named[0] < 2 or not all(coded_facts(cells[i]) for i in named):
        return []
    for index in range(1, width):
        cells[index] = cells[index] or cells[index - 1]
    return cells


def _refuse_other_headings(document: Document, table: Table, columns: list[Column]) -> None:
    """A comment among the rows may head a second table with other columns."""
    for row in table.between[:_MOST_HEADINGS]:
        found = [describe(title) for title in column_titles(replace(table, above=(row,)))[0]]
        if any(each.role in ABSCISSAS for each in found) and any(
            (new.role, new.unit) != (old.role, old.unit)
            for new, old in zip(found, columns, strict=True)
        ):
            cause = f"{excerpt(row.text)} heads other columns. Put each table in a file of its own."
            raise fault(document.name, row.line, cause)


def _descriptive(rows: list[Row]) -> list[str]:
    """The lines above a table that may describe it; a path or a log of edits does not."""
    lines = [row.text[:1000] for row in rows[-50:]]
    return [line for line in lines if not re.search(r"(?i)loaded from|curve name|\w:[/\\]", line)]


def _by_content(document: Document, table: Table, columns: list[Column]) -> list[Column]:
    """Columns of words are labels, flags or units, or are skipped."""
    columns = list(columns)
    for index in np.flatnonzero(np.isnan(table.values).all(axis=0)).tolist():
        column = columns[index]
        words = {row[index] for row in table.cells if not is_missing(row[index])}
        if words and column.role == "valid":
            continue
        few = 0 < len(words) <= 50
        labels = few and (column.role in ("label", "mode") or all(map(_names_a_wave, words)))
        columns[index] = replace(column, role="label" if labels else "skip")
        if labels or not words or document.options.columns:
            continue
        word = min(words)
        if column.role in (*ABSCISSAS, *VALUES, "error", "low", "high") and word[0].isdigit():
            line = table.lines[[row[index] for row in table.cells].index(word)]
            raise fault(document.name, line, f"{excerpt(word)} is not a plain number.")
        if len(words) == 1 and index and is_unit(word):
            columns[index - 1] = describe(f"{columns[index - 1].title} {word}")
        else:
            document.note(f"Column {index + 1} holds text, such as {excerpt(word)}: not used.")
    return columns


def _names_a_wave(word: str) -> bool:
    return word.upper() in ("R", "L") or bool(curve_facts(word))


def _with_sigma_bounds(columns: list[Column]) -> list[Column]:
    """Columns headed V - std and V + std are bounds, not two errors."""
    errors = [index for index, column in enumerate(columns) if column.role == "error"]
    lows, highs = (
        [index for index in errors if re.search(sign, columns[index].title.lower())]
        for sign in (r"(?<!/)-|minus", r"\+(?!/?-)|plus")
    )
    roles: dict[int, Role] = {lows[0]: "low", highs[0]: "high"} if lows and highs else {}
    return [replace(each, role=roles.get(at, each.role)) for at, each in enumerate(columns)]


def _with_curves_named_by_mode(table: Table, columns: list[Column]) -> list[Column]:
    """A column of velocities may be headed only "Mode 1" or "Love"."""
    return [
        replace(column, role="velocity")
        if column.role in (None, "mode", "label")
        and coded_facts(column.title)
        and typical(values) > LEAST_VELOCITY
        else column
        for column, values in zip(columns, table.values.T, strict=True)
    ]


def _upright(document: Document, table: Table) -> Table:
    """Turn a table whose curve runs along its rows."""
    rows, width = table.values.shape
    if rows > 4 or width < 6 or len(column_titles(table)[0]) > 0:
        return table
    document.note("The curve runs along the file's rows, which were read as columns.")
    turned = [Row(0, "\t".join(cells), list(cells)) for cells in zip(*table.cells, strict=True)]
    return find_table(document.name, turned, document.options.decimal)


def _as_dinver(document: Document, columns: list[Column]) -> list[Column]:
    """Dinver names four columns; version 3 writes a fifth that marks valid points."""
    roles = [column.role for column in columns[:4]]
    if roles != ["frequency", "slowness", "error", "skip"] or "weight" not in plain(
        columns[3].title
    ):
        return columns
    document.note("Read as Dinver text. Its weights are not used.")
    # Whether Stddev is linear or a factor shows in its values.
    flags = [Column("valid") for column in columns[4:5] if not column.title]
    return [*columns[:2], Column("error"), columns[3], *flags, *columns[4 + len(flags) :]]


def _with_units_above(document: Document, columns: list[Column], lines: list[str]) -> list[Column]:
    """Heed a line like "Velocities in ft/s", and never pass over one that names a wavelength."""
    text = plain(" ; ".join(lines))
    unit = unit_in(text)
    if (
        measures(unit) in VALUES
        and unit != "m/s"
        and not any(measures(column.unit) in VALUES for column in columns)
    ):
        roles = [column.role for column in columns]
        if measures(unit) in roles:
            index = roles.index(measures(unit))
            document.note(f"The unit {unit} was taken from the lines above the table.")
            return [*columns[:index], replace(columns[index], unit=unit), *columns[index + 1 :]]
        if document.options.value_unit is None:
            raise AmbiguousInputError(
                f"{document.name} mentions {unit} above its table, but names no column's unit.",
                "value_unit",
                {str(unit): f"the values are in {unit}", "m/s": "they are in m/s"},
            )
    return columns


def _parts(
    document: Document, table: Table, stated: dict[str, Any]
) -> list[tuple[Table, dict[str, Any]]]:
    headers = {plain(row.text) for row in table.above}
    starts, facts = [0], [stated]
    for row in table.between:
        if plain(row.text) in headers and not prose_facts(row.text).keys() & {"mode", "kind"}:
            continue
        if said := prose_facts(row.text) if _descriptive([row]) else {}:
            starts.append(row.line)
            facts.append(facts[-1] | said)
        elif not row.is_comment and any(map(str.isalnum, row.text)):
            raise fault(
                document.name,
                row.line,
                f"{excerpt(row.text)} interrupts the table. Start the line with # if it is a "
                "comment, or put each curve in a file of its own.",
            )
    rows = defaultdict(list)
    for index, part in enumerate(np.searchsorted(starts, table.lines, side="right") - 1):
        rows[tuple(sorted(facts[part].items()))].append(index)
    return [(table.rows(indices), dict(key)) for key, indices in rows.items()]
