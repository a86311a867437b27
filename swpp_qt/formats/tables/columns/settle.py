"""Settling the role and the unit of every column.

The user's options come first, then what the file states, then what its numbers allow. Where the
numbers allow two readings, the user is asked.
"""

import re
from dataclasses import replace

import numpy as np

from swpp_qt.curves.assumptions import assumed
from swpp_qt.formats.options import AmbiguousInputError, ErrorMeaning
from swpp_qt.formats.tables.cells.table import excerpt, fault
from swpp_qt.formats.tables.columns.appearance import (
    LEAST_VELOCITY,
    typical,
)
from swpp_qt.formats.tables.columns.column import Columns, partner
from swpp_qt.formats.tables.columns.roles import Roles
from swpp_qt.formats.tables.columns.units import ABSCISSAS, UNITS, VALUES, measures, size
from swpp_qt.formats.tables.curves.deviations import MEANINGS, are_lognormal
from swpp_qt.formats.tables.document import Block, Column, Document

_OTHER_UNIT = re.compile(
    r"(?i)(?<=[(\[])\s*(?:[^()\[\]/]{1,12}/[^()\[\]]{1,12}|mph|kph|ips|kn\w*|[mg]hz|rpm|cpm|in|mm"
    r"|inch\w*|yd|yards?|min|[uµμ]s)\s*(?=[)\]])"
)


def settle_columns(document: Document, block: Block) -> tuple[Column, ...]:
    """The block's columns, each with its role, its unit and the meaning of its errors."""
    with_roles = replace(block, columns=Roles(document, block).settled())
    return _Units(document, with_roles).settled()


class _Units(Columns):
    def settled(self) -> tuple[Column, ...]:
        for index in self.having(*VALUES):
            self._find_value_unit(index)
        for index in self.having(*ABSCISSAS):
            self._find_abscissa_unit(index)
        for index in self.having("error", "low", "high"):
            self.update(index, error=self.options.error or self._error_meaning(index))
        return tuple(self.columns)

    def _given_unit(self, index: int, unit: str | None, flag: str) -> bool:
        """Apply the user's unit; without --columns it also says what the column measures."""
        role = self.columns[index].role
        if unit and self.options.columns is not None and measures(unit) != role:
            raise fault(self.document.name, 0, f"{flag} {unit} is not a unit of {role}.")
        if unit:
            self.update(index, role=measures(unit), unit=unit)
        return unit is not None

    def _find_value_unit(self, index: int) -> None:
        column, level = self.columns[index], typical(self.data[index])
        if column.role == "ratio":
            return
        if self._given_unit(index, self.options.value_unit, "--value-unit"):
            # Errors that shared the value's old unit share its new one.
            for at in self.having("error", "low", "high"):
                if self.columns[at].unit == column.unit:
                    self.update(at, unit=None)
        elif column.unit is None:
            self._refuse_unknown_unit(column, "value_unit")
            if column.role == "velocity":
                unit = "m/s" if level > 10 else "km/s"
            else:
                unit = "s/m" if level < 0.1 else "s/km"
            feet = any(each.unit == "ft" for each in self.columns) and unit == "m/s"
            self.update(index, unit="ft/s" if feet else unit)
            said = f"{column.role} is in {self.columns[index].unit}. The file gives no unit."
            self.document.note(assumed(said))

    def _refuse_unknown_unit(self, column: Column, option: str) -> None:
        if found := _OTHER_UNIT.search(column.title):
            units = [unit for unit in UNITS if measures(unit) == column.role]
            raise AmbiguousInputError(
                f"{self.document.name}: {excerpt(found[0])} is not a unit of {column.role} that "
                "SWPP knows.",
                option,
                {unit: f"it is in {unit}" for unit in units},
            )

    def _find_abscissa_unit(self, index: int) -> None:
        column = self.columns[index]
        if self._given_unit(index, self.options.abscissa_unit, "--abscissa-unit") or column.unit:
            return
        self._refuse_unknown_unit(column, "abscissa_unit")
        unit = {"frequency": "Hz", "period": "s"}.get(str(column.role), "m")
        lengths = {str(each.unit).removesuffix("/s") for each in self.columns} & {"ft", "km"}
        if unit == "m" and "ft" in lengths:
            unit = "ft"
        elif unit == "m" and lengths and typical(self.data[index]) < 0.5:
            unit = "km"
        self.update(index, unit=unit)
        if unit == "Hz":
            self.document.note("The file gives no unit of frequency; it was read in Hz.")
        else:
            self.document.note(assumed(f"{column.role} is in {unit}. The file gives no unit."))

    def _error_meaning(self, index: int) -> ErrorMeaning:
        column = self.columns[index]
        at = partner(self.columns, index, VALUES)
        value, errors = self.columns[at], self.data[index]
        level = typical(errors)
        if any(row[index].endswith("%") for row in self.table.cells):
            return "percent"
        if column.error == "fraction" and level >= 1 and value.role != "ratio":
            self.document.note(f"Column {index + 1} is too large for a fraction.")
            return "percent"
        if column.error == "percent" and 0 < level < 0.2:
            # A spreadsheet shows 5 % and stores 0.05.
            raise self._doubt(index, ("fraction", "percent"))
        if column.error:
            return column.error
        if column.role != "error":
            low, high = self.having("low"), self.having("high")
            both = low and high and are_lognormal(*self.data[[low[0], high[0], at]])
            return "factor" if both else "std"
        if column.unit or level == 0:
            return "std"
        above_one = bool(np.all(errors[errors > 0] >= 1))
        share = level / max(typical(self.data[at]), 1e-300)
        doubts: tuple[ErrorMeaning, ...] = ()
        if value.role == "slowness" and size(value.unit) == 1:
            if above_one and level < 3:
                return "dinver-factor"
            if share < 1:
                return "std" if column.title else "dinver-linear"
            doubts = ("fraction", "percent", "std", "none")
        elif "log" in column.title.lower():
            doubts = ("factor", "dinver-factor") if above_one else ("fraction", "log10")
        elif value.role == "ratio":
            if above_one and np.any(errors > self.data[at]):
                doubts = ("factor", "std", "none")
        elif share > 0.5:
            doubts = ("percent", "dinver-factor", "std", "none")
        elif level < 1 and share < 0.003 and typical(self.data[at]) > LEAST_VELOCITY:
            doubts = ("fraction", "std", "none")
        if doubts:
            raise self._doubt(index, doubts)
        return "std"

    def _doubt(self, index: int, meanings: tuple[ErrorMeaning, ...]) -> AmbiguousInputError:
        value = self.data[partner(self.columns, index, VALUES)]
        return AmbiguousInputError(
            f"{self.document.name}: errors near {typical(self.data[index]):.3g} (column "
            f"{index + 1}) on values near {typical(value):.3g} may mean several things.",
            "error",
            {meaning: MEANINGS[meaning] for meaning in meanings},
        )
