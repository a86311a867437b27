"""Metres or feet on the screen. Every value behind it stays in SI."""

import re
from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from swpp_qt.errors import InputError
from swpp_qt.formats.tables.cells.numbers import to_number
from swpp_qt.formats.tables.cells.table import excerpt
from swpp_qt.formats.tables.columns.units import FOOT
from swpp_qt.report.units import Units, number

_SIZES = {
    "m": {"m": 1.0, "cm": 0.01, "ft": FOOT, "feet": FOOT, "foot": FOOT, "'": FOOT, "in": FOOT / 12},
    "m/s": {"m/s": 1.0, "km/s": 1000.0, "ft/s": FOOT, "fps": FOOT},
}
_TYPED = re.compile(r"([+-]?[\d.]+(?:e[+-]?\d+)?) ?([a-z/'%³²]*)")
_NUMBER = r"\d+(?:\.\d+)?"
_METRIC = rf"(?<![\w.])(?:({_NUMBER})( to | and | ± |–))?({_NUMBER}) m(/s)?\b(?! \([\d.,]+ ft)"
_DEFINITIONS = r"(?:top|over|above|the) 30 m\b|36 m wavelength"


class _Screen(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.units = Units()
        self.names: list[str] = []


screen = _Screen()


def use(feet: bool, names: Iterable[str] = ()) -> None:
    """`names` are the user's own words, which are never converted."""
    screen.names = sorted((n for n in names if re.search(_METRIC, n)), key=len, reverse=True)
    if feet != screen.units.feet:
        screen.units = Units(feet)
        screen.changed.emit()


def units() -> Units:
    return screen.units


def titled(title: str) -> tuple[str, float]:
    """A title that ends in "(m)" or "(m/s)" as it is shown, and the factor on its values."""
    if found := re.search(r"\((m|m/s)\)$", title):
        factor, unit = units().converted(found[1])
        return f"{title[: found.start()]}({unit})", factor
    return title, 1.0


def shown(value: float, unit: str = "m/s", figures: int = 0) -> str:
    """Without its unit. With no `figures`, it is a whole number."""
    scaled = value * units().converted(unit)[0]
    return f"{float(f'{scaled:.{figures}g}'):.12g}" if figures else f"{scaled:.0f}"


def in_units(sentence: str) -> str:
    """One of the engine's sentences. The 30 m that define Vs30 stay as they are."""
    if not units().feet:
        return sentence

    def convert(found: re.Match[str]) -> str:
        if found[3] is None:
            return found[0]
        low, high = (number(float(each or 0) / FOOT, 2) for each in (found[1], found[3]))
        return f"{low + found[2] if found[1] else ''}{high} ft{found[4] or ''}"

    return re.sub(
        "|".join([*map(re.escape, screen.names), _DEFINITIONS, _METRIC]), convert, sentence
    )


def typed(text: str, unit: str) -> list[float]:
    """The SI values of numbers that were typed, each in the screen's unit or followed by its own.

    A unit after the last holds for all.
    """
    text = text.lower().replace("−", "-").replace("’", "'")
    text = re.sub(r"(?<=[\d'a-z]) ?(?:\bto\b|–|(?<!\de)-(?=\d)(?<! -)|- )", " ", text)
    if re.sub(r"[\s,;]", "", _TYPED.sub("", text)) or not text.strip():
        raise InputError(f"{excerpt(text)} is not a number.")
    sizes, values = _SIZES.get(unit, {unit.lower(): 1.0}), []
    size = 1 / units().converted(unit)[0]
    for digits, name in reversed(_TYPED.findall(text)):
        if name and name not in sizes:
            known = " or ".join(list(sizes)[:: 2 if unit in _SIZES else 1][:2]) or "no unit"
            raise InputError(f"{excerpt(name)} is not its unit. Type it in {known}.")
        size = sizes[name] if name else size
        if not abs(value := to_number(digits)) < 1e15:
            raise InputError(f"{excerpt(digits)} is not a number.")
        values.append(float(f"{value * size:.12g}"))
    return values[::-1]


def one_typed(text: str, unit: str) -> float:
    """Here a comma is a decimal mark, unless three digits follow it."""
    if re.search(r"[1-9],\d{3}(?!\d)", text):
        raise InputError(f"{excerpt(text)} may have a decimal or a thousands mark. Leave it out.")
    values = typed(text.replace(",", "."), unit)
    if len(values) != 1:
        raise InputError("Type one number.")
    return values[0]
