"""A borehole's log of Vs, soils or both: by depths, tops and bases, or thicknesses."""

import numpy as np

from swpp_qt.curves.assumptions import assumed
from swpp_qt.formats.ground_files.log_rows import LENGTHS, role_of
from swpp_qt.formats.tables.cells.numbers import MISSING_CODES
from swpp_qt.formats.tables.cells.table import Table, excerpt, fault
from swpp_qt.formats.tables.columns.appearance import typical
from swpp_qt.formats.tables.columns.headings import column_titles, has, plain, unit_in
from swpp_qt.formats.tables.columns.units import measures, size
from swpp_qt.ground.vs_log import Stratum, VsLog
from swpp_qt.numpy_types import Floats

_HALF_SPACE_SHARE = 0.25
"""How far the last layer is drawn below its top, as a share of that depth."""


def log_of(name: str, table: Table) -> VsLog:
    return _Log(name, table).read()


class _Log:
    def __init__(self, name: str, table: Table):
        self.name, self.table = name, table
        self.notes = list(table.notes)
        self.titles, others = column_titles(table, lambda title: role_of(title) is not None)
        self.above = plain(" ; ".join(row.text[:200] for row in others[-20:]))
        self.columns: dict[str | None, int] = {}
        for index, title in enumerate(self.titles):
            self.columns.setdefault(role_of(title), index)

    def read(self) -> VsLog:
        if not self.titles:
            self._name_plain_columns()
        at = self.columns.get("vs", self.columns.get("velocity"))
        if not self.columns.keys() & set(LENGTHS) or (at is None and "soil" not in self.columns):
            raise self._unnamed()
        strata = self._strata()
        if at is None:
            return VsLog(self.name, np.empty(0), np.empty(0), self._notes(), strata)
        vs = self.table.values[:, at] * size(self._vs_unit(at))
        vs[np.isin(self.table.values[:, at], (0, *MISSING_CODES))] = np.nan
        for row in np.flatnonzero((vs < 5) | (vs > 10_000)).tolist():
            cause = f"{excerpt(self.table.cells[row][at])} is no shear-wave velocity."
            raise fault(self.name, self.table.lines[row], cause)
        depth, vs = self._outline(vs)
        if not np.all(measured := vs > 0):
            self.notes.append("Rows with no Vs were left out.")
        return VsLog(self.name, depth[measured], vs[measured], self._notes(), strata)

    def _notes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.notes))

    def _strata(self) -> tuple[Stratum, ...]:
        if (at := self.columns.get("soil")) is None:
            return ()
        if not self.columns.keys() & {"top", "base", "thickness"}:
            if self.columns.keys() & {"vs", "velocity"}:
                return ()
            role = "top" if self.table.values[0, self.columns["depth"]] == 0 else "base"
            self.columns[role] = self.columns["depth"]
            self.notes.append(assumed(f"each depth is the {role} of its stratum."))
        corners, _ = self._outline(np.ones(len(self.table.cells)))
        return tuple(
            Stratum(top, base, " ".join(cells[at].split())[:200])
            for (top, base), cells in zip(
                corners.reshape(-1, 2).tolist(), self.table.cells, strict=True
            )
        )

    def _unnamed(self) -> Exception:
        cause = "head its columns Depth, Top, Bottom or Thickness, with a unit, and Vs or Soil."
        return fault(self.name, 0, cause)

    def _name_plain_columns(self) -> None:
        if self.table.width != 2:
            raise self._unnamed()
        first, second = self.table.values.T
        # Thicknesses that grow downwards look like depths, unless they end in a half-space.
        steps = np.diff(first)
        role = "depth" if np.all(steps >= 0) and first[-1] > first[0] else "thickness"
        if typical(first) > typical(second) > 10 or (role == "thickness" and len(first) > 60):
            raise self._unnamed()
        self.titles, self.columns = ["", ""], {role: 0, "vs": 1}
        self.notes.append(f"The file does not name its columns; they were read as {role} and Vs.")

    def _stated(self, index: int, quantity: str) -> str | None:
        units = (unit_in(plain(self.titles[index][:200])), unit_in(self.above))
        return next((unit for unit in units if measures(unit) == quantity), None)

    def _in_feet(self) -> bool:
        return has("ft|feet|fps", plain(" ; ".join(self.titles)[:2000]) + " " + self.above)

    def _vs_unit(self, index: int) -> str:
        if unit := self._stated(index, "velocity"):
            return unit
        unit = "ft/s" if self._in_feet() else "m/s"
        unit = unit if typical(self.table.values[:, index]) > 10 else "km/s"
        self.notes.append(assumed(f"Vs is in {unit}. The file gives no unit."))
        return unit

    def _length(self, role: str) -> Floats:
        index = self.columns[role]
        unit = self._stated(index, "wavelength")
        if unit is None:
            unit = "ft" if self._in_feet() else "m"
            self.notes.append(assumed(f"{role} is in {unit}. The file gives no unit."))
        values = self.table.values[:, index] * size(unit)
        for row in np.flatnonzero(~np.isfinite(values[:-1])):
            raise fault(self.name, self.table.lines[row], f"the {role} is missing.")
        return -values if not np.any(values > 0) else values

    def _outline(self, vs: Floats) -> tuple[Floats, Floats]:
        if "top" in self.columns:
            tops = self._length("top")
            bases = self._length("base") if "base" in self.columns else np.append(tops[1:], 0)
        elif "base" in self.columns:
            bases = self._length("base")
            tops = np.append(0, bases[:-1])
        elif "thickness" in self.columns:
            bases = np.cumsum(self._length("thickness"))
            tops = np.append(0, bases[:-1])
        else:
            depth = self._length("depth")
            self.notes.append(
                "Each Vs is drawn at its depth, and joined to the next by a straight line. For "
                "layers, head the column Top or Bottom."
            )
            down = slice(None, None, 1 if depth[-1] >= depth[0] else -1)
            return self._checked(depth[down], self.table.lines[down]), vs[down]
        if len(tops) > 1 and np.isnan(tops[-1]):
            tops[-1] = bases[-2]
        if not bases[-1] > tops[-1]:
            bases[-1] = tops[-1] * (1 + _HALF_SPACE_SHARE)
        corners = np.column_stack([tops, bases]).ravel()
        return self._checked(corners, np.repeat(self.table.lines, 2)), np.repeat(vs, 2)

    def _checked(self, depth: Floats, lines: np.ndarray) -> Floats:
        for at in np.flatnonzero(~(np.diff(depth, prepend=0) >= 0)):
            raise fault(self.name, lines[at], "depths must run down from the surface.")
        return depth
