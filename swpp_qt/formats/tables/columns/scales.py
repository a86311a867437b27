"""Ratios that a file gives as angles or logarithms."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from swpp_qt.formats.tables.cells.numbers import MISSING_CODES
from swpp_qt.formats.tables.cells.table import Table, excerpt, fault
from swpp_qt.formats.tables.columns.column import partner
from swpp_qt.formats.tables.columns.headings import has, plain
from swpp_qt.formats.tables.columns.units import VALUES
from swpp_qt.formats.tables.document import Column, Document
from swpp_qt.numpy_types import Floats

_SCALES: dict[str, tuple[str, Callable[[Floats], Floats]]] = {
    "an angle in radians": (r"\brad(?:ians?)?\b", lambda v: np.abs(np.tan(v))),
    "an angle in degrees": (
        r"\bdeg\w*|°|\bangle|\ba(?:rc)?tan",
        lambda v: np.abs(np.tan(np.radians(v))),
    ),
    "a level in decibels": (r"\bdb\b", lambda v: 10 ** (v / 20)),
    "a base-10 logarithm": (r"\b(?:log 10|lg)\b", lambda v: 10**v),
    "a natural logarithm": (r"^ln\b", np.exp),
}
_STEP = 1e-4


def as_ratios(
    document: Document, table: Table, columns: list[Column]
) -> tuple[Table, list[Column]]:
    """With each such column, and its errors or bounds, as a plain ratio."""
    values, columns = table.values.copy(), list(columns)
    for index, column in enumerate(columns):
        text = plain(column.title) + "°" * ("°" in column.title)
        scale = next((name for name, (words, _) in _SCALES.items() if re.search(words, text)), "")
        if column.role != "ratio" or has("tan|tangent", text):
            continue
        own = np.where(np.isin(values[:, index], MISSING_CODES[2:]), np.nan, values[:, index])
        if not scale and re.match(r"log\b(?! ?-?(?:normal|mean))", text):
            cause = f"{excerpt(column.title)} does not give its base. Title it log10 or ln."
            raise fault(document.name, 0, cause)
        if scale.endswith("degrees") and not np.nanmax(np.abs(own), initial=0) > np.pi:
            cause = (
                f"{excerpt(column.title)} stays under 3.2. If those are radians, title it (rad)."
            )
            raise fault(document.name, 0, cause)
        if not scale:
            continue
        convert = _SCALES[scale][1]
        values[:, index] = ratio = convert(own)
        document.note(f"{excerpt(column.title)} is {scale}, and was converted to a ratio.")
        for at, other in enumerate(columns):
            if other.role in ("error", "low", "high") and partner(columns, at, VALUES) == index:
                slope = np.abs(convert(own + _STEP) - ratio) / _STEP
                is_bound = other.role != "error"
                away = np.abs(values[:, at] - own) * (1 if other.role == "high" else -1)
                values[:, at] = ratio + slope * away if is_bound else slope * values[:, at]
                columns[at] = replace(other, unit=None, error=other.error or "std")
    return replace(table, values=values), columns
