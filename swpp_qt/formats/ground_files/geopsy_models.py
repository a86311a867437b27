"""Geopsy's layered-model text: a count of layers, then thickness, Vp, Vs and density."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.formats.limits import MOST_LAYERS, MOST_MODELS, check_count
from swpp_qt.formats.tables.cells.numbers import is_number, to_number
from swpp_qt.formats.tables.cells.table import excerpt, fault
from swpp_qt.ground.model import LayeredModel

_COUNT = re.compile(r"[0-9]{1,9}")


def is_geopsy_model(lines: Sequence[str]) -> bool:
    """Whether the lines start with a count, and that many rows end in one of no thickness."""
    rows = [cells for _, cells in islice(_rows(lines), MOST_LAYERS + 1)]
    if len(rows) < 2 or len(rows[0]) != 1 or not _COUNT.fullmatch(rows[0][0]):
        return False
    last = rows[min(int(rows[0][0]), len(rows) - 1)]
    return len(last) in (4, 6) and _number(last[0]) == 0


def parse_models(name: str, lines: Sequence[str]) -> Iterator[LayeredModel]:
    rows = _rows(lines)
    for number, (line, cells) in enumerate(rows, 1):
        check_count(name, number, MOST_MODELS, "models")
        if len(cells) != 1 or not _COUNT.fullmatch(cells[0]) or int(cells[0]) == 0:
            cause = f"{excerpt(lines[line - 1])} stands where Geopsy puts the number of layers."
            raise fault(name, line, cause)
        count = int(cells[0])
        check_count(name, count, MOST_LAYERS, "layers in a model")
        table = [_layer(name, *row) for row in islice(rows, count)]
        if len(table) < count:
            raise fault(name, line, f"the model has {len(table)} of its {count} layers.")
        try:
            yield LayeredModel.from_table(np.array(table))
        except InputError as error:
            raise fault(name, line, str(error)) from error


def format_model(number: int, model: LayeredModel, misfit: float) -> str:
    # swprepost reads the misfit only as unsigned digits with no exponent.
    value = np.format_float_positional(misfit, trim="0")
    layers = (" ".join(f"{cell:.10g}" for cell in row) for row in model.table().tolist())
    return "\n".join([f"# Layered model {number}: value={value}", str(len(model.vs)), *layers, ""])


def _rows(lines: Sequence[str]) -> Iterator[tuple[int, list[str]]]:
    for at, line in enumerate(lines, 1):
        if (
            cells := line.partition("#")[0]
            .replace(";", " ")
            .replace('"', " ")
            .rstrip(", \t")
            .split()
        ):
            yield at, cells


def _number(cell: str) -> float:
    return to_number(cell.replace(",", "."))


def _layer(name: str, line: int, cells: list[str]) -> list[float]:
    """Qp and Qs may follow the four values that are used."""
    values = [_number(cell) for cell in cells[:4]]
    if len(cells) not in (4, 6) or not all(map(is_number, cells)) or any(map(math.isnan, values)):
        cause = f"{excerpt(' '.join(cells))} is not a layer's thickness, Vp, Vs and density."
        raise fault(name, line, cause)
    if 0 < values[3] < 100:
        raise fault(name, line, f"a density of {values[3]:g} is too low: Geopsy's is in kg/m³.")
    return values
