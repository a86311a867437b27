"""From columns whose meaning is settled to curves in SI units."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from swpp_qt.curves.assumptions import assumed
from swpp_qt.formats.limits import MOST_CURVES, check_count
from swpp_qt.formats.options import Role
from swpp_qt.formats.tables.cells.numbers import MISSING_CODES
from swpp_qt.formats.tables.cells.table import excerpt, fault
from swpp_qt.formats.tables.columns.appearance import typical
from swpp_qt.formats.tables.columns.column import partner
from swpp_qt.formats.tables.columns.headings import (
    coded_facts,
    curve_facts,
    has,
    plain,
    prose_facts,
)
from swpp_qt.formats.tables.columns.units import ABSCISSAS, RATIOS, VALUES, measures, size
from swpp_qt.formats.tables.curves.deviations import (
    FACTORS,
    MEANINGS,
    relative_std,
    relative_std_of_bounds,
)
from swpp_qt.formats.tables.document import Block, Column, Document
from swpp_qt.numpy_types import Bools, Floats

FREQUENCY_RANGE = (1e-4, 1e6)
VELOCITY_RANGE = (5.0, 20_000.0)
RATIO_RANGE = (1e-6, 1e6)
_FEW_NEGATIVE = 0.15
_HIGHEST_TYPICAL_RATIO = 15
_FLAGS = {
    **dict.fromkeys(["true", "yes", "y", "on", "wahr", "vrai", "vero"], 1.0),
    **dict.fromkeys(["false", "no", "n", "off", "falsch", "faux", "falso"], 0.0),
}


@dataclass(frozen=True, eq=False)
class Points:
    """The points of one curve, and what the file states about it."""

    arrays: dict[str, Any]
    stated: dict[str, Any]
    is_ratio: bool
    counts_from_zero: bool


def points_of(document: Document, block: Block, columns: tuple[Column, ...]) -> Iterator[Points]:
    """A curve for each column of values, and within it for each mode and label."""
    values = [index for index, column in enumerate(columns) if column.role in VALUES]
    check_count(document.name, len(values), MOST_CURVES, "curves")
    for index in values:
        yield from _ValueColumn(document, block, columns, index).curves(len(values) > 1)


class _ValueColumn:
    def __init__(self, document: Document, block: Block, columns: tuple[Column, ...], index: int):
        self.document, self.block, self.columns, self.index = document, block, columns, index
        self.table = block.table
        self.column = columns[index]
        self.value = self.table.values[:, index]

    def curves(self, one_of_several: bool) -> Iterator[Points]:
        frequency, value, present = self._in_si()
        enabled = self._valid(present)
        share, ignored = self._relative_std(present & enabled)
        enabled &= ~ignored
        if off := np.count_nonzero(present & ~enabled):
            self.document.note(f"{_points(off)} that the file marks invalid: switched off.")
        is_ratio = self.column.role == "ratio"
        titled = coded_facts(self.column.title)
        if one_of_several and self.column.title:
            titled["name"] = self.column.title
        for rows, labelled in self._groups(present):
            stated = self.block.stated | self._wave_of_modes() | titled | labelled
            if (stated.get("kind") in RATIOS) != is_ratio:
                stated.pop("kind", None)
            arrays = {"frequency": frequency[rows], "value": value[rows], "enabled": enabled[rows]}
            if (filled := self._filled(share[rows], enabled[rows])) is not None:
                arrays["std"] = filled * value[rows]
            if self.block.subset is not None:
                arrays["subset"] = self.block.subset[rows]
            yield Points(arrays, stated, is_ratio, self.block.counts_from_zero)

    def _wave_of_modes(self) -> dict[str, Any]:
        """Computer Programs in Seismology heads its modes RMODE or LMODE."""
        title = "" if (at := self._own("mode")) is None else plain(self.columns[at].title)
        kind = {"rmode": "rayleigh", "lmode": "love"}.get(title.replace(" ", ""))
        return (
            {"kind": kind} if kind else {k: v for k, v in curve_facts(title).items() if k == "kind"}
        )

    def _own(self, role: Role) -> int | None:
        """The column of this role that belongs to this column of values."""
        found = [at for at, column in enumerate(self.columns) if column.role == role]
        own = [at for at in found if partner(self.columns, at, VALUES) == self.index]
        if len(own) > 1:
            self.document.note(f"Of several {role} columns, only column {own[0] + 1} is used.")
        shared = found if role in ("mode", "valid") and len(found) == 1 else []
        return next(iter(own or shared), None)

    def _refuse(self, wrong: Bools, index: int, cause: str) -> None:
        for row in np.flatnonzero(wrong).tolist():
            cell = excerpt(self.table.cells[row][index])
            raise fault(self.document.name, self.table.lines[row], f"{cell} {cause}")

    def _in_si(self) -> tuple[Floats, Floats, Bools]:
        """Frequency, velocity or ratio, and which rows hold a point."""
        at = partner(self.columns, self.index, ABSCISSAS)
        abscissa, x, y = self.columns[at], self.table.values[:, at], self.value
        present = (x != 0) & (y != 0) & np.isfinite(x) & np.isfinite(y)
        present &= ~np.isin(y, MISSING_CODES) & ~((x < 0) & np.isin(x, MISSING_CODES))
        if (flags := self._own("valid")) is not None:
            present &= (self.table.values[:, flags] != 0) | ((x > 0) & (y > 0))
        if self.block.stated.get("kind") == "ellipticity" and np.any(y[present] < 0):
            self.document.note("The sign of the ellipticity was dropped.")
            y = self.value = np.abs(y)
        self._refuse(present & (x < 0), at, f"is a negative {abscissa.role}.")
        negative = present & (y < 0)
        if 0 < negative.sum() <= _FEW_NEGATIVE * present.sum():
            lines = ", ".join(map(str, self.table.lines[negative][:10]))
            self.document.note(f"{_points(negative.sum())} below zero: left out (line {lines}).")
            x, y, present = (
                np.where(negative, np.nan, x),
                np.where(negative, np.nan, y),
                present & ~negative,
            )
        self._refuse(present & (y < 0), self.index, f"is a negative {self.column.role}.")
        if gaps := np.count_nonzero(~present & (np.isfinite(x) | np.isfinite(y))):
            self.document.note(f"{_points(gaps)} with a zero or a missing value: left out.")

        value = y * size(self.column.unit)
        value = 1 / value if self.column.role == "slowness" else value
        frequency = x * size(abscissa.unit)
        if abscissa.role == "wavelength" and self.column.role == "ratio":
            raise fault(self.document.name, 0, "a ratio needs frequency or period, not wavelength.")
        if abscissa.role != "frequency":
            frequency = (value if abscissa.role == "wavelength" else 1) / frequency
        for column, target in ((abscissa, "Hz"), (self.column, "m/s")):
            if column.unit not in (target, None):
                self.document.note(
                    f"{str(column.role).title()} in {column.unit} was converted to {target}."
                )
        checked = present & self._valid(present)
        is_ratio = self.column.role == "ratio"
        low, high = RATIO_RANGE if is_ratio else VELOCITY_RANGE
        possible = (value >= low) & (value <= high)
        cause = f"in {self.column.unit} is no surface-wave velocity ({low:g} to {high:g} m/s)."
        cause += " Correct it, or give the unit with --value-unit."
        self._refuse(checked & ~possible, self.index, "is no ratio." if is_ratio else cause)
        low, high = FREQUENCY_RANGE
        in_band = (frequency >= low) & (frequency <= high)
        self._refuse(checked & ~in_band, at, f"gives a frequency beyond {low:g} to {high:g} Hz.")
        if is_ratio and present.any() and not 0.05 < typical(value) < _HIGHEST_TYPICAL_RATIO:
            cause = f"values near {typical(value):.4g} are out of range for an H/V ratio."
            cause += " If they are angles, title the column Ellipticity (deg)."
            raise fault(self.document.name, 0, cause)
        return frequency, value, present & possible & in_band

    def _valid(self, present: Bools) -> Bools:
        if (at := self._own("valid")) is None:
            return np.ones(len(present), np.bool_)
        words = np.array([_FLAGS.get(row[at].lower(), np.nan) for row in self.table.cells])
        flags = np.where(np.isnan(words), self.table.values[:, at], words)
        self._refuse(present & ~np.isin(flags, (0, 1)), at, "must be 1 (valid) or 0 (not).")
        return flags == 1

    def _in_value_unit(self, index: int) -> Floats:
        column = self.columns[index]
        if column.unit is None or column.error not in ("std", "ci95", "dinver-linear"):
            return self.table.values[:, index]
        si = self.table.values[:, index] * size(column.unit)
        if measures(column.unit) != self.column.role:
            # The error of a slowness beside a velocity, or the reverse.
            si = si * (self.value * size(self.column.unit)) ** 2
        return si / size(self.column.unit)

    def _relative_std(self, used: Bools) -> tuple[Floats, Bools]:
        """Standard deviation over value, and the rows that a negative error marks invalid."""
        error, low, high = (self._own(role) for role in ("error", "low", "high"))
        nowhere = np.zeros(len(used), np.bool_)
        if error is not None:
            meaning = self.columns[error].error or "std"
            errors = self._in_value_unit(error)
            self.document.note(f"The error column was read as {MEANINGS[meaning]}.")
            if meaning in FACTORS:
                self._refuse(used & (errors > 0) & (errors < 1), error, "is a factor below 1.")
            marks = (errors < 0) & (meaning != "none")
            if np.all(marks[used]):
                return np.zeros(len(used)), nowhere
            return relative_std(errors, self.value, meaning), marks
        if low is not None and high is not None:
            meaning = self.columns[low].error or "std"
            lows, highs = self._in_value_unit(low), self._in_value_unit(high)
            if meaning != "none":
                self._refuse(used & (lows > highs) & (highs > 0), low, "exceeds its upper bound.")
            distance = MEANINGS["std"] + " of the logarithm" if meaning == "factor" else None
            self.document.note(
                f"The lower and upper bounds were read as {distance or MEANINGS[meaning]} "
                "each side of the value."
            )
            lows = np.where(lows == 0, np.nan, lows)
            return relative_std_of_bounds(lows, highs, self.value, meaning), nowhere
        if low is not None or high is not None:
            self.document.note("A bound without its opposite is not used.")
        return np.zeros(len(used)), nowhere

    def _filled(self, share: Floats, enabled: Bools) -> Floats | None:
        known = np.isfinite(share) & (share > 1e-12)
        if not known.any():
            if self._own("error") is not None and self.columns[self.index].title:
                self.document.note("The error column is empty, so the curve has no errors.")
            return None
        largest = share[known].max()
        if unknown := np.count_nonzero(~known & enabled):
            self.document.note(
                f"{_points(unknown)} with no error: given the curve's largest, {largest:.1%}."
            )
        return np.where(known, share, largest)

    def _groups(self, present: Bools) -> Iterator[tuple[list[int], dict[str, Any]]]:
        at = self._own("mode")
        labels = [index for index, column in enumerate(self.columns) if column.role == "label"]
        modes = np.zeros(len(present)) if at is None else self.table.values[:, at]
        if at is not None:
            self._refuse(present & ~np.isin(modes, range(100)), at, "is not a mode number.")
        facts = [self._label_facts(index, present) for index in labels]
        groups = defaultdict(list)
        for row in np.flatnonzero(present).tolist():
            said = (each[self.table.cells[row][i]] for i, each in zip(labels, facts, strict=True))
            groups[modes[row], sum(said, ())].append(row)
        check_count(self.document.name, len(groups), MOST_CURVES, "curves")
        edges = [[row] for row in np.flatnonzero(present)[[0, -1]].tolist()] if groups else []
        if labels and any(len(rows) > 2 for rows in groups.values()):
            for key in [
                key for key, rows in groups.items() if rows in edges and "name" in dict(key[1])
            ]:
                line = self.table.lines[groups.pop(key)[0]]
                self.document.note(assumed(f"line {line}, alone under its label, is no point."))
        for (mode, labelled), rows in sorted(groups.items(), key=lambda group: group[0][0]):
            yield rows, dict(labelled) | ({} if at is None else {"mode": int(mode)})

    def _label_facts(self, index: int, present: Bools) -> dict[str, tuple[Any, ...]]:
        """What each word in a column of labels says of its rows."""
        words = [row[index] for row in self.table.cells]
        check_count(self.document.name, len(set(words)), MOST_CURVES, "curves")
        is_name = has("site|station|name|line", plain(self.columns[index].title))
        facts = {word: (prose_facts if is_name else coded_facts)(word) for word in set(words)}
        if any(facts.values()):
            unknown = np.array([not facts[word] for word in words])
            self._refuse(present & unknown, index, "names no wave or mode, as other rows do.")
        return {word: tuple((said or {"name": word}).items()) for word, said in facts.items()}


def _points(count: int | np.integer) -> str:
    return "1 point" if count == 1 else f"{count} points"
