"""SWPP's own CSV: a row for each point, which reads back with every field of its curve."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import astuple
from itertools import zip_longest
from typing import Any, get_args

import numpy as np

from swpp_qt.curves.curve import (
    MOST_SUBSETS,
    Curve,
    Horizontal,
    Kind,
    Smoothing,
    Spread,
    VelocityType,
)
from swpp_qt.errors import InputError
from swpp_qt.formats.tables.cells.table import Row, Table, excerpt, fault, find_table
from swpp_qt.formats.tables.cells.text import from_spreadsheet_text, split_rows, spreadsheet_text
from swpp_qt.formats.tables.document import Block, Column, Document

HEADER = (
    "frequency_hz", "value", "std", "unit", "enabled", "subset", "curve", "name", "kind", "mode",
    "velocity_type", "horizontal", "f0_hz", "f0_std_hz", "used", "weight", "smoothing", "any_mode",
    "aperture_m", "shortest_m", "offset_m", "notes",
)  # fmt: skip
_SPREAD = ("aperture_m", "shortest_m", "offset_m")
_REQUIRED = tuple(title for title in HEADER if title not in ("smoothing", "any_mode", *_SPREAD))
_ASSUMED_MODE = "The automatic picks are assumed to be the fundamental"
"""What the notes say in a table of picks that has no column for `any_mode`."""
_WORDS = {
    "kind": Kind,
    "velocity_type": VelocityType,
    "horizontal": Horizontal,
    "smoothing": Smoothing,
}
_IDENTITY = ("unit", "curve", *HEADER[HEADER.index("kind") : HEADER.index(_SPREAD[0])])
_TEXT = {*_WORDS, "unit", "name", "notes"}


def write_curves(curves: Sequence[Curve], notes: Sequence[str] = ()) -> str:
    """The curves as CSV text. The notes run down the last column, one to a row."""
    points = [row for number, curve in enumerate(curves, 1) for row in _rows(number, curve)]
    text = io.StringIO()
    writer = csv.DictWriter(text, HEADER, lineterminator="\n")
    writer.writeheader()
    for point, note in zip_longest(points, notes):
        writer.writerow({**(point or {}), "notes": spreadsheet_text(note or "")})
    return text.getvalue()


def _rows(number: int, curve: Curve) -> list[dict[str, Any]]:
    f0, f0_std = map(float, curve.peak) if curve.peak else ("", "")
    shared = {
        "unit": "m/s" if curve.is_dispersion else "ratio",
        "curve": number,
        "name": spreadsheet_text(curve.name),
        "kind": curve.kind,
        "mode": curve.mode,
        "velocity_type": curve.velocity_type if curve.is_dispersion else "",
        "horizontal": curve.horizontal if curve.kind == "hv" else "",
        "f0_hz": f0,
        "f0_std_hz": f0_std,
        "used": int(curve.used),
        "weight": float(curve.weight),
        "smoothing": "" if curve.smoothing == "unknown" else curve.smoothing,
        "any_mode": int(curve.any_mode),
    }
    spreads = [dict(zip(_SPREAD, astuple(each), strict=True)) for each in curve.spreads] or [{}]
    return [
        {
            "frequency_hz": float(curve.frequency[index]),
            "value": float(curve.value[index]),
            "std": "" if curve.std is None else float(curve.std[index]),
            "enabled": int(curve.enabled[index]),
            "subset": int(curve.subset[index]) + 1,
            **shared,
            **spreads[min(curve.subset[index], len(spreads) - 1)],
        }
        for index in range(len(curve.frequency))
    ]


def recognises(document: Document) -> bool:
    head = _title(document.text[:2000])
    return all(title in head for title in ("frequency_hz", "velocity_type", "f0_std_hz"))


def read(document: Document) -> list[Block]:
    # The notes may hold anything, so the header says what the separator is.
    found = re.search(r'(?i)velocity[_ ]type"? *([,;\t|])', document.text)
    rows, _ = split_rows(document.name, document.lines, separator=found[1] if found else None)
    blocks = blocks_of(document, rows)
    if blocks is None:
        raise fault(
            document.name, 0, f"an SWPP curve table has the columns {', '.join(_REQUIRED)}."
        )
    return blocks


def blocks_of(document: Document, rows: list[Row]) -> list[Block] | None:
    """None, if the rows are not an SWPP curve table."""
    name = document.name
    titled = [[_title(cell.lstrip("# ")) for cell in row.cells] for row in rows[:40]]
    start = next((at for at, titles in enumerate(titled) if set(titles) >= set(_REQUIRED)), None)
    if start is None:
        return None
    titles = titled[start]
    body = [row for row in rows[start + 1 :] if titles != list(map(_title, row.cells))]
    body = [row for row in body if any(row.cells) and not row.is_comment]
    words = {row.line: defaultdict(str, zip(titles, row.cells, strict=False)) for row in body}
    document.note(*filter(None, (from_spreadsheet_text(row["notes"]) for row in words.values())))

    was_assumed = any(_ASSUMED_MODE in row["notes"] for row in words.values())
    is_free = was_assumed and {row["mode"] for row in words.values()} <= {"0", ""}
    for row in words.values():
        if row["mode"] and not row["any_mode"]:
            row["any_mode"] = str(int(is_free and "any_mode" not in titles))

    # Columns that may be empty throughout stand before one that never is.
    numeric = [title for title in HEADER if title not in {*_TEXT, "any_mode"}] + ["any_mode"]
    numbers = [row._replace(cells=[words[row.line][title] for title in numeric]) for row in body]
    table = find_table(name, numbers, document.options.decimal)
    if len(table.lines) < sum(any(row.cells) for row in numbers) or table.width < len(numeric):
        kept = set(table.lines.tolist())
        line = next((row.line for row in numbers if any(row.cells) and row.line not in kept), 0)
        raise fault(name, line, "words or nothing stand where a number belongs.")
    curves = defaultdict(list)
    for index, line in enumerate(table.lines.tolist()):
        curves[tuple(words[line][title].lower() for title in _IDENTITY)].append(index)
    return [
        _block(name, table.rows(indices), numeric, words[table.lines[indices[0]]])
        for indices in curves.values()
    ]


def _title(text: str) -> str:
    return text.lower().replace(" ", "_")


def _block(name: str, table: Table, numeric: list[str], words: dict[str, str]) -> Block:
    line = int(table.lines[0])
    column = dict(zip(numeric, table.values.T, strict=True))
    first = {title: float(values[0]) for title, values in column.items()}
    stated: dict[str, Any] = {"name": from_spreadsheet_text(words["name"])}
    for title, choices in _WORDS.items():
        word = words[title].lower()
        if word in get_args(choices):
            stated[title] = word
        elif word or title == "kind":
            known = ", ".join(get_args(choices))
            raise fault(name, line, f"the {title} {excerpt(word)} is not one of {known}.")
    ranges = {
        "mode": range(100),
        "used": range(2),
        "any_mode": range(2),
        "subset": range(1, MOST_SUBSETS + 1),
    }
    for title, allowed in ranges.items():
        for row in np.flatnonzero(~np.isin(column[title], allowed)):
            cause = f"{title} must be a whole number from {allowed[0]} to {allowed[-1]}."
            raise fault(name, table.lines[row], cause)
    stated |= {"mode": int(first["mode"]), "used": bool(first["used"]), "weight": first["weight"]}
    stated |= {"any_mode": bool(first["any_mode"]), "spreads": _spreads(name, table, column)}
    if first["f0_hz"] > 0 and first["f0_std_hz"] >= 0:
        stated["peak"] = (first["f0_hz"], first["f0_std_hz"])
    dispersion = stated["kind"] in ("rayleigh", "love")
    unit = "m/s" if dispersion else "ratio"
    if words["unit"].lower() != unit:
        raise fault(name, line, f"the unit must be {unit}, not {excerpt(words['unit'])}.")
    columns = (
        Column("frequency", "Hz"),
        Column("velocity", "m/s") if dispersion else Column("ratio"),
        Column("error", error="std"),
        Column("valid"),
    )
    points = Table(table.values[:, :4], [row[:4] for row in table.cells], table.lines)
    return Block(points, columns, stated, column["subset"].astype(np.int64) - 1)


def _spreads(name: str, table: Table, column: dict[str, np.ndarray]) -> tuple[Spread, ...]:
    """A subset with no point takes the spread of the first point."""
    sizes = np.column_stack([column[title] for title in _SPREAD])
    if np.isnan(sizes).all():
        return ()
    spreads = []
    for subset in range(1, int(column["subset"].max()) + 1):
        row = int(np.argmax(column["subset"] == subset))
        try:
            spreads.append(Spread(*sizes[row].tolist()))
        except InputError as error:
            raise fault(name, table.lines[row], str(error)) from error
    return tuple(spreads)
