"""What each column holds: from the user's word, the file's titles, or the numbers themselves."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from swpp_qt.curves.assumptions import assumed
from swpp_qt.formats.limits import MOST_CURVES, check_count
from swpp_qt.formats.options import AmbiguousInputError, Role
from swpp_qt.formats.tables.cells.table import excerpt, fault
from swpp_qt.formats.tables.columns.appearance import (
    LEAST_VELOCITY,
    are_modes,
    are_small_integers,
    is_between,
    is_counter,
    is_multiple,
    is_resonance,
    is_sweep,
    trend,
    typical,
)
from swpp_qt.formats.tables.columns.column import Columns
from swpp_qt.formats.tables.columns.headings import coded_facts, has, plain
from swpp_qt.formats.tables.columns.units import ABSCISSAS, RATIOS, VALUES, measures
from swpp_qt.formats.tables.columns.unnamed import ExtraColumns
from swpp_qt.formats.tables.document import Block, Column, Document

_MOST_UNNAMED = 12
_LONGEST_PERIOD = 0.4
"""s. Site surveys centre on periods below this, and on frequencies above as many Hz."""


class Roles(Columns):
    def settled(self) -> tuple[Column, ...]:
        if self.options.columns is not None:
            self._take_given_roles(self.options.columns)
        else:
            self._drop_restatements()
            self._find_roles()
        return tuple(self.columns)

    def _take_given_roles(self, roles: tuple[Role, ...]) -> None:
        name, width = self.document.name, len(self.columns)
        if any(role != "skip" for role in roles[width:]):
            raise fault(name, 0, f"--columns names {len(roles)} columns, but it has {width}.")
        if width > len(roles):
            self.document.note(f"The columns after column {len(roles)} are not used.")
        for index in range(width):
            role: Role = roles[index] if index < len(roles) else "skip"
            if self.columns[index].role != role:
                unit = self.columns[index].unit
                self.columns[index] = Column(role, unit if measures(unit) == role else None)
        for wanted in (ABSCISSAS, VALUES):
            if not self.having(*wanted):
                raise fault(name, 0, f"one column must be {' or '.join(wanted)}.")

    def _drop_restatements(self) -> None:
        """Of frequency beside wavelength, or velocity beside slowness, one is enough."""
        for group in (VALUES[:2], ABSCISSAS):
            present = [role for role in group if self.having(role)]
            for index in self.having(*present[1:]):
                self.update(index, role="skip")
        values = self.having(*VALUES)
        check_count(self.document.name, len(values), MOST_CURVES, "curves")
        facts = {tuple(coded_facts(self.columns[index].title).items()) for index in values}
        mixed = self.having("ratio") and self.having("velocity", "slowness")
        if len(facts) == len(values) or len(self.having(*ABSCISSAS)) > 1 or mixed:
            return
        means = [i for i in values if has("mean|average|avg|median", plain(self.columns[i].title))]
        alone = [{at: "skip" for at in values if at != index} for index in means or values]
        if len(means) != 1:
            titles = " and ".join(excerpt(self.columns[index].title) for index in values[:4])
            readings = [
                {**others, index: self.columns[index].role}
                for others, index in zip(alone[:4], means or values, strict=False)
            ]
            raise self.ask_columns(f"any of {titles} may be the curve.", *readings)
        for index in alone[0]:
            self.update(index, role="skip")
        titles = ", ".join(excerpt(self.columns[index].title) for index in list(alone[0])[:8])
        self.document.note(f"The curve is {excerpt(self.columns[means[0]].title)}, not {titles}.")

    def _find_roles(self) -> None:
        free = self.having(None)
        if not self.titled and len(free) > 2 and self._is_row_number(free):
            self.update(free.pop(0), role="skip")
            self.document.note("The first column numbers the rows and is not used.")
        needed = [group for group in (ABSCISSAS, VALUES) if not self.having(*group)]
        if len(free) < len(needed):
            raise fault(
                self.document.name,
                0,
                "no columns of frequency and of velocity or H/V were found. If it holds a curve, "
                "name its columns with --columns.",
            )
        if len(needed) == 2 and len(self.columns) > _MOST_UNNAMED:
            cause = "it has many columns with no names. Say what they hold with --columns."
            raise fault(self.document.name, 0, cause)
        if len(needed) == 2:
            abscissa, value = self._first_pair(free)
        else:
            free = [index for index in free if not is_counter(self.data[index])] or free
            abscissa, value = ((self.having(*group) or free)[0] for group in (ABSCISSAS, VALUES))
            levels = [typical(self.data[index]) for index in (abscissa, value)]
            if levels[0] > 3 * LEAST_VELOCITY > levels[1] > 1 and needed:
                raise self.ask_columns(
                    "its column names do not fit its numbers.",
                    {abscissa: "velocity", value: "frequency"},
                    {abscissa: "frequency", value: "velocity"},
                )
        extras = [index for index in self.having(None) if index not in (abscissa, value)]
        self.update(abscissa, role=self.columns[abscissa].role or "frequency")
        unnamed = [index for index in extras if not self.columns[index].title]
        rows = self._lowest_mode(abscissa, self.having("mode") + unnamed)
        if VALUES in needed:
            self.update(value, role=self._value_role(abscissa, value, rows))
        if ABSCISSAS in needed:
            self.update(abscissa, role=self._abscissa_role(abscissa, value, rows))
        if needed:
            said = (f"column {at + 1} is {self.columns[at].role}" for at in (abscissa, value))
            self.document.note(assumed(f"{' and '.join(said)}. The file does not name them."))
        rest = ExtraColumns(self.document, Block(self.table, tuple(self.columns)))
        rest.find(abscissa, value)
        self.columns = rest.columns

    def _ask_pair(self, question: str, *readings: Mapping[int, str]) -> AmbiguousInputError:
        """Ask which is the abscissa and which the value; each answer keeps the other columns."""
        whole = []
        for reading in readings:
            scratch = Document(self.document.name, b"", self.options)
            trial = ExtraColumns(scratch, Block(self.table, tuple(self.columns)))
            for index, role in reading.items():
                trial.update(index, role=role)
            with suppress(AmbiguousInputError):
                trial.find(trial.having(*ABSCISSAS)[0], trial.having(*VALUES)[0])
            found = {
                at: trial.columns[at].role
                for at in trial.having("error", "low", "high", "mode", "valid")
            }
            whole.append({**reading, **found})
        return self.ask_columns(question, *whole)

    def _is_row_number(self, free: list[int]) -> bool:
        first, second, third = (self.data[index] for index in free[:3])
        return is_counter(first) and typical(third) > max(LEAST_VELOCITY, typical(second))

    def _first_pair(self, free: list[int]) -> tuple[int, int]:
        """The abscissa and the value: in that order, unless the numbers rule it out."""
        first, second = free[:2]
        levels = {index: typical(self.data[index]) for index in free}
        fastest = max(free, key=lambda index: levels[index])
        lowest = np.min(self.data[first], initial=np.inf, where=self.data[first] > 0)
        if len(free) > 3 and is_between(*self.data[[second, free[2], free[3]]]):
            return first, free[2]
        if levels[second] < 1 / LEAST_VELOCITY or self.kind in RATIOS:
            return first, second
        if (
            levels[first] < 1 / LEAST_VELOCITY
            and levels[second] < LEAST_VELOCITY
            and len(free) == 2
        ):
            return second, first
        # An abscissa is usually in order, and measured values seldom are.
        out_of_order = is_sweep(self.data[second]) and not is_sweep(self.data[first])
        if levels[first] < 0.02 or (out_of_order and fastest == second and levels[second] < 100):
            role = "slowness" if levels[first] < 0.02 else "velocity"
            raise self._ask_pair(
                "the order of its unnamed columns is not clear.",
                *({first: role, second: each} for each in ("frequency", "wavelength")),
                *({first: each, second: "velocity"} for each in ("frequency", "period")),
            )
        if fastest == first and lowest > 1.5 * LEAST_VELOCITY:
            if len(free) == 2 and np.nanmax(self.data[second]) > 5:
                return second, first
            readings = [{first: "velocity", index: "frequency"} for index in free[1:3]]
            readings.append({first: "frequency", second: "velocity"})
        elif fastest not in (first, second) and levels[fastest] > max(
            2 * LEAST_VELOCITY, 2 * levels[second]
        ):
            scaled = self.data[second] / self.data[first]
            if is_multiple(self.data[fastest], scaled):
                return first, second
            readings = [{index: "frequency", fastest: "velocity"} for index in (first, second)]
            readings.append({first: "frequency", second: "velocity"})
        else:
            return first, second
        raise self._ask_pair("the order of its unnamed columns is not clear.", *readings)

    def _lowest_mode(self, abscissa: int, candidates: list[int]) -> np.ndarray:
        """The rows of one curve, whose shape can be judged."""
        for index in candidates:
            numbers = self.data[index]
            if are_small_integers(numbers) and len(np.unique(numbers)) > 1:
                rows = numbers == numbers.min()
                if are_modes(numbers, self.data[abscissa]):
                    return rows
        return np.ones(len(self.table.values), np.bool_)

    def _value_role(self, abscissa: int, value: int, rows: np.ndarray) -> Role:
        unit = self.options.value_unit or self.columns[value].unit
        x, y = self.data[abscissa][rows], self.data[value][rows]
        level = typical(y)
        if self.kind in RATIOS:
            return "ratio"
        if measures(unit) in VALUES:
            return measures(unit) or "velocity"
        if level >= LEAST_VELOCITY or level == 0:
            return "velocity"
        if level < 1 / LEAST_VELOCITY:
            return "slowness"
        if self.kind is None and is_resonance(x, y):
            self.document.note("Its values peak as an H/V ratio does, so it was read as one.")
            return "ratio"
        role = measures(self.options.abscissa_unit) or self.columns[abscissa].role
        falls = trend(x, y) == (-1 if role == "frequency" else 1)
        if (
            falls
            and np.nanmax(y) < 5
            and ((level < 1 and (typical(x) > 0.5 or self.titled)) or self.kind or not rows.all())
        ):
            return "velocity"
        readings = ["velocity", "slowness", *(() if self.kind else ("ratio",))]
        raise self._ask_pair(
            f"values near {level:.3g} may be velocities in km/s, slownesses in s/km"
            f"{'' if self.kind else ' or an H/V ratio'}.",
            *({abscissa: "frequency", value: role} for role in readings),
            {abscissa: "period", value: "velocity"},
            {abscissa: "wavelength", value: "velocity"},
        )

    def _abscissa_role(self, abscissa: int, value: int, rows: np.ndarray) -> Role:
        if role := measures(self.options.abscissa_unit or self.columns[abscissa].unit):
            return role
        x, y = self.data[abscissa][rows], self.data[value][rows]
        role = self.columns[value].role
        rise = trend(x, y) * (1 if role == "velocity" else -1)
        if role == "ratio" or rise < 0 or (rise == 0 and typical(x) >= _LONGEST_PERIOD):
            return "frequency"
        if typical(x) < _LONGEST_PERIOD and rise > 0:
            self.document.note("Velocity rises with the other column, as it does with period.")
            return "period"
        raise self._ask_pair(
            f"velocity does not fall along column {abscissa + 1}, as it usually does along "
            "frequency.",
            *({abscissa: each, value: str(role)} for each in ("wavelength", "period", "frequency")),
        )
