"""What the unnamed columns beside a curve hold."""

from itertools import pairwise

import numpy as np

from swpp_qt.formats.options import Role
from swpp_qt.formats.tables.cells.table import excerpt
from swpp_qt.formats.tables.columns.appearance import (
    are_modes,
    are_small_integers,
    is_between,
    is_counter,
    is_multiple,
    typical,
)
from swpp_qt.formats.tables.columns.column import Columns
from swpp_qt.numpy_types import Floats


class ExtraColumns(Columns):
    def find(self, abscissa: int, value: int) -> None:
        """Unnamed columns beyond the curve: bounds, errors, modes, or Dinver's weight and flag."""
        x, y = self.data[abscissa], self.data[value]
        extras = self.having(None)
        unnamed = [i for i in extras if not self.columns[i].title]
        unnamed = [i for i in unnamed if i > min(abscissa, value)]
        for first, second in pairwise(unnamed):
            for low, high in ((first, second), (second, first)):
                found = is_between(self.data[low], y, self.data[high])
                if found and not self.having("low", "error"):
                    self.update(low, role="low")
                    self.update(high, role="high")
        is_dinver = self.columns[value].role == "slowness" and unnamed in ([2, 3], [2, 3, 4])
        if is_dinver and not self.having("low") and not are_small_integers(self.data[3]):
            self.update(3, role="skip")
        if is_dinver and len(unnamed) == 3 and np.isin(self.data[4], (0, 1)).all():
            self.update(3, role="skip")
            self.update(4, role="valid")
        for index in unnamed:
            if self.columns[index].role is None:
                self.update(index, role=self._extra_role(index, x, y, self.columns[value].role))
        for index in self.having(None):
            if not self.having("mode") and self._parts_curves(self.data[index], x):
                title = excerpt(self.columns[index].title or str(index + 1))
                question = f"the whole numbers under {title} part its rows into several curves."
                raise self.ask_columns(question, {index: "mode"}, {index: "label"}, {index: "skip"})
            self.update(index, role="skip")
        if unused := [index for index in extras if self.columns[index].role == "skip"]:
            titles = [self.columns[index].title for index in unused[:8]]
            names = [excerpt(t) if t else str(i + 1) for i, t in zip(unused, titles, strict=False)]
            self.document.note(f"Columns not used: {', '.join(names)}.")

    def _parts_curves(self, numbers: Floats, x: Floats) -> bool:
        """Whether there is a run of rows for each number, and the runs share a band."""
        runs = len(np.unique(numbers))
        is_in_runs = 1 < runs == 1 + np.count_nonzero(np.diff(numbers))
        return is_in_runs and are_small_integers(numbers) and are_modes(numbers, x)

    def _extra_role(self, index: int, x: Floats, y: Floats, value_role: Role | None) -> Role:
        column = self.data[index]
        if is_counter(column) or any(is_multiple(column, of) for of in (y / x, 1 / x, 1 / y)):
            return "skip"
        if are_small_integers(column) and not self.having("mode"):
            if len(np.unique(column)) == 1:
                return "skip"
            if are_modes(column, x):
                return "mode"
            other: Role = "valid" if column.max() == 1 else "error"
            raise self.ask_columns(
                f"the whole numbers in column {index + 1} may or may not be modes.",
                {index: "mode"},
                {index: other},
                {index: "skip"},
            )
        if self.having("error", "low"):
            return "skip"
        small = typical(column) < (1.0 if value_role == "ratio" else 0.4) * typical(y)
        factor = value_role != "velocity" and 1 <= typical(column) < 3
        if small or factor or self.options.error:
            return "error"
        raise self.ask_columns(
            f"column {index + 1} is too large to be a standard deviation.",
            {index: "skip"},
            {index: "error"},
        )
