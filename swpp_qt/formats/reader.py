"""Curves from a file of any format that SWPP knows."""

from pathlib import Path
from types import ModuleType

import numpy as np

from swpp_qt.curves.source import Reading, Source
from swpp_qt.errors import InputError
from swpp_qt.formats.curve_files import (
    dc,
    dinver_target,
    excel,
    geopsy_hv,
    gpdc,
    hvsrpy_csv,
    not_curves,
    plain_table,
    surf96,
    swpp_csv,
    swprepost_csv,
    swprocess_picks,
    tromino_hv,
    window_peaks,
)
from swpp_qt.formats.limits import MOST_CURVES, MOST_POINTS, check_count, check_size, read_bytes
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.tables.columns.settle import settle_columns
from swpp_qt.formats.tables.curves.kind_and_mode import identify
from swpp_qt.formats.tables.curves.points import Points, points_of
from swpp_qt.formats.tables.document import Document

FORMATS = (
    dinver_target,
    excel,
    not_curves,
    swpp_csv,
    window_peaks,
    swprocess_picks,
    swprepost_csv,
    gpdc,
    geopsy_hv,
    hvsrpy_csv,
    tromino_hv,
    surf96,
    dc,
    plain_table,
)
"""Modules with `recognises(document)` and `read(document)`. The first that recognises reads."""


def read_curves(path: str | Path, options: ReadOptions | None = None) -> Reading:
    """The curves in a file, in SI units, with each assumption in `source.notes`.

    Raises InputError for a file that cannot be read, and its subclass AmbiguousInputError for one
    that can be read in several ways until `options` says which.
    """
    return read_content(Path(path).name, read_bytes(path), options)


def read_content(name: str, content: bytes, options: ReadOptions | None = None) -> Reading:
    """The same, for a file's bytes or for a table pasted from the clipboard."""
    document = Document(name, content, options or ReadOptions())
    with np.errstate(all="ignore"):
        found: list[Points] = []
        for block in format_of(document).read(document):
            found += points_of(document, block, settle_columns(document, block))
            check_count(name, len(found), MOST_CURVES, "curves")
        check_count(name, sum(len(each.arrays["value"]) for each in found), MOST_POINTS, "points")
        curves = identify(document, found)
    return Reading(Source(name, content, tuple(document.notes)), tuple(curves))


def format_of(document: Document) -> ModuleType:
    check_size(document.name, len(document.content))
    if not document.content.strip():
        raise InputError(f"{document.name} is empty.")
    return next(module for module in FORMATS if module.recognises(document))
