"""Numbers as people and spreadsheets spell them."""

import math
import re
from collections.abc import Iterable

from swpp_qt.formats.options import AmbiguousInputError

MISSING_CODES = (-1, -9, -99, -999, -9999, -99999, -999.25, -999.9, -99.9, -12345, 9999, 99999)
"""Numbers that programs write for no value."""

_EXPONENT = r"(?:[eEdD][+-]?[0-9]{1,3})?"
_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_SPELLINGS = {
    decimal: re.compile(
        rf"[+-]?(?:(?:[1-9][0-9]{{0,2}}(?:[{group} '’][0-9]{{3}})+|[0-9]+)(?:[{mark}][0-9]{least})?"
        rf"|[{mark}][0-9]+){_EXPONENT}(?: ?%)?"
    )
    for decimal, mark, group, least in (("point", ".", ",", "*"), ("comma", ",", ".", "+"))
}
_TO_PLAIN = {
    "point": str.maketrans("dD", "ee", ", '’%"),
    "comma": str.maketrans("dD,", "ee.", ". '’%"),
}
_ENOUGH_PROOFS = 50
_MISSING = frozenset(
    ["", "-", "--", "—", "?", "nan", "-nan", "na", "n/a", "n.a.", "null", "none", "inf", "-inf"]
) | {"#n/a", "#n/d", "#nv", "#div/0!", "#value!", "#num!", "#ref!"}


def is_number(cell: str) -> bool:
    """Whether a cell is a number with either decimal mark."""
    if _PLAIN.fullmatch(cell):
        return True
    return any(spelling.fullmatch(cell) for spelling in _SPELLINGS.values())


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or one of the usual signs for no value."""
    return cell.lower() in _MISSING


def to_number(cell: str, decimal: str = "point") -> float:
    """The value of a cell, or NaN if it is no number with this decimal mark."""
    if decimal == "point" and _PLAIN.fullmatch(cell):
        return float(cell)
    if _SPELLINGS[decimal].fullmatch(cell):
        return float(cell.translate(_TO_PLAIN[decimal]))
    return math.nan


def decimal_mark(name: str, columns: Iterable[list[tuple[int, str]]]) -> str:
    """The decimal mark, "point" or "comma", of columns of (line, cell) that are all numbers."""
    proofs = {"point": 0, "comma": 0}
    doubt = None
    commas = False
    for column in columns:
        either, hundreds = None, False
        for line, cell in column:
            point, comma = (bool(_SPELLINGS[mark].fullmatch(cell)) for mark in proofs)
            if point != comma:
                proofs["point" if point else "comma"] += 1
                if max(proofs.values()) > _ENOUGH_PROOFS:
                    break
            elif "." in cell or "," in cell:
                either = either or (line, cell)
                commas = commas or "," in cell
            else:
                hundreds = hundreds or len(cell) == 3
        # 1,210 above 980 may be a thousand and more; 1,210 above 0,980 is not.
        if either and hundreds and len(either[1]) == len("1,210"):
            doubt = doubt or either
    if any(proofs.values()):
        return max(proofs, key=lambda mark: proofs[mark])
    if doubt:
        line, cell = doubt
        raise AmbiguousInputError(
            f"{name}, line {line}: the mark in {cell} may set off decimals or thousands.",
            "decimal",
            {mark: f"it is {to_number(cell, mark):g}" for mark in proofs},
        )
    return "comma" if commas else "point"
