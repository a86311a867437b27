"""The picks of swprocess: JSON with frequency, velocity and validity for each source position."""

import json
from typing import Any

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.formats.limits import MOST_CURVES, MOST_POINTS, check_count
from swpp_qt.formats.tables.cells.table import Table, excerpt, fault
from swpp_qt.formats.tables.document import Block, Column, Document

_COLUMNS = (Column("frequency", "Hz"), Column("velocity", "m/s"))


def recognises(document: Document) -> bool:
    return document.text.lstrip().startswith(("{", "[{", "[["))


def read(document: Document) -> list[Block]:
    name = document.name
    try:
        picks = json.loads(document.text)
    except json.JSONDecodeError as error:
        raise fault(name, error.lineno, f"its JSON is damaged ({error.msg}).") from error
    except (RecursionError, ValueError) as error:
        raise fault(name, 0, "its JSON is damaged.") from error
    if not isinstance(picks, dict) or not all(
        isinstance(each, dict) and {"frequency", "velocity"} <= each.keys()
        for each in picks.values()
    ):
        raise InputError(f"{name} is JSON, but not the frequency and velocity picks of swprocess.")
    check_count(name, len(picks), MOST_CURVES, "curves")
    tables = {label: _accepted(name, label, each) for label, each in picks.items()}
    rejected = sum(count for _, count in tables.values())
    document.note("Read as swprocess picks: a curve for each source position, with no errors.")
    if rejected:
        document.note(f"Rejected picks were left out: {rejected}.")
    return [
        Block(Table.of(table), _COLUMNS, {"name": f"Picks {excerpt(label)[1:-1]}"})
        for label, (table, _) in tables.items()
    ]


def _accepted(name: str, label: str, picks: dict[str, Any]) -> tuple[np.ndarray, int]:
    """Rows of frequency and velocity, and the number rejected. A frequency may have many picks."""
    try:
        frequency, velocity, valid = np.broadcast_arrays(
            *(np.array(picks.get(key, 1), np.float64) for key in ("frequency", "velocity", "valid"))
        )
        if velocity.shape != np.shape(picks["velocity"]) or velocity.ndim == 0:
            raise ValueError(label)
    except (TypeError, ValueError, OverflowError) as error:
        cause = f"the picks {excerpt(label)} are not lists of numbers of one length."
        raise fault(name, 0, cause) from error
    kept = valid == 1
    check_count(name, int(kept.sum()), MOST_POINTS, "points")
    return np.column_stack([frequency[kept], velocity[kept]]), int((~kept).sum())
