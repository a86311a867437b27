"""The CSV of hvsrpy 2: settings in JSON, a column for each window, then mean and spread."""

import re
from typing import Any

from swpp_qt.formats.curve_files.plain_table import whole_table
from swpp_qt.formats.tables.cells.table import excerpt, fault
from swpp_qt.formats.tables.columns.headings import column_titles
from swpp_qt.formats.tables.document import Block, Column, Document

_HORIZONTALS = {
    "squared_average": "quadratic-mean",
    "quadratic_mean": "quadratic-mean",
    "root_mean_square": "quadratic-mean",
    "effective_amplitude_spectrum": "quadratic-mean",
    "geometric_mean": "geometric-mean",
    "total_horizontal_energy": "total-energy",
    "vector_summation": "total-energy",
}


def recognises(document: Document) -> bool:
    text = document.text[:2_000_000].lower()
    return "hvsrpy_version" in text or "mean curve std (" in text


def read(document: Document) -> list[Block]:
    table = whole_table(document)
    document.note("Read as hvsrpy's CSV: its mean curve, not its single windows.")
    titles = [title.lower() for title in column_titles(table)[0]]
    if titles and not titles[0].startswith("frequency"):
        raise fault(document.name, 0, "hvsrpy puts frequency in the first column, but it is not.")
    columns = [Column("frequency", "Hz"), *[Column("skip")] * (table.width - 1)]
    means = [index for index, title in enumerate(titles) if title.startswith("mean curve")]
    for index in means:
        lognormal = "lognormal" in titles[index]
        spread = Column("error", error="fraction" if lognormal else "std", title=titles[index])
        columns[index] = spread if "std" in titles[index] else Column("ratio", title=titles[index])
    if table.width == 2:
        columns[1] = Column("ratio")
    elif not means:
        raise fault(document.name, 0, "its column “mean curve” is missing.")
    settings = "".join(row.text for row in table.above).replace('"', "").lower()
    stated: dict[str, Any] = {"kind": "hv", **_horizontal(document, settings)}
    return [Block(table, tuple(columns), stated)]


def _setting(settings: str, key: str) -> str:
    found = re.search(rf"{key}:\s*(\w+)", settings)
    return found[1] if found else ""


def _horizontal(document: Document, settings: str) -> dict[str, str]:
    method = _setting(settings, "method_to_combine_horizontals")
    if _setting(settings, "processing_method") == "diffuse_field":
        return {"horizontal": "total-energy"}
    if method in _HORIZONTALS:
        return {"horizontal": _HORIZONTALS[method]}
    if method and not document.options.horizontal:
        document.note(
            f"Its horizontals were combined by {excerpt(method)}; SWPP models that as the "
            "quadratic mean."
        )
        return {"horizontal": "quadratic-mean"}
    return {}
