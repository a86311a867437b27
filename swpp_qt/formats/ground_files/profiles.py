"""Files of layered models and borehole logs."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.formats.ground_files.borehole_log import log_of
from swpp_qt.formats.ground_files.geopsy_models import format_model, is_geopsy_model, parse_models
from swpp_qt.formats.ground_files.log_rows import text_table, titled_table
from swpp_qt.formats.limits import read_bytes
from swpp_qt.formats.options import AmbiguousInputError, ReadOptions
from swpp_qt.formats.tables.cells.text import split_table
from swpp_qt.formats.tables.cells.workbook import is_workbook, read_sheets, sheet_tables
from swpp_qt.formats.tables.document import Document
from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.vs_log import VsLog


def read_overlay(path: str | Path) -> VsLog:
    """A borehole log in a text table or a workbook, or the first model of a Geopsy file."""
    document = _opened(path)
    name = document.name
    try:
        with np.errstate(all="ignore"):
            if is_workbook(document.content):
                sheets = read_sheets(document)
                table = next(filter(None, (titled_table(name, s) for s in sheets.values())), None)
                return log_of(name, table or next(iter(sheet_tables(document, sheets).values())))
            if not is_geopsy_model(document.lines):
                table = text_table(name, document.lines) or split_table(name, document.lines)
                return log_of(name, table)
    except AmbiguousInputError as error:
        raise InputError(f"{error.question} Save it without thousands separators.") from error
    model = next(parse_models(name, document.lines))
    vs, depth = model.staircase(max(30.0, 1.25 * model.tops[-1]))
    return VsLog(name, depth, vs)


def write_models(models: Sequence[LayeredModel], misfits: Sequence[float] | None = None) -> str:
    """Geopsy's layered-model text, which gpdc and swprepost read. Misfits default to 0."""
    values = np.zeros(len(models)) if misfits is None else np.asarray(misfits, np.float64)
    if values.shape != (len(models),) or not np.all(np.isfinite(values) & (values >= 0)):
        raise InputError("Geopsy's text needs one finite misfit of 0 or more for each model.")
    return "".join(
        format_model(index + 1, model, abs(values[index])) for index, model in enumerate(models)
    )


def _opened(path: str | Path) -> Document:
    return Document(Path(path).name, read_bytes(path), ReadOptions())
