"""One curve's points, to switch on and off and to put into error subsets."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from swpp_qt.curves.curve import MOST_SUBSETS, Curve
from swpp_qt.gui.widgets.measure import shown, units
from swpp_qt.gui.widgets.table import NUMBER_ALIGNMENT

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_FREQUENCY, _VALUE, _STD, _SUBSET = range(4)
_HELP = (
    "Untick a point to leave it out. The space bar does the same.",
    "The measured value.",
    "One standard deviation, as the file gives it.",
    f"Points with the same number, 1 to {MOST_SUBSETS}, share one error level. Type to change it.",
)


class PointsModel(QAbstractTableModel):
    edited = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._curve: Curve | None = None
        self._active: Curve | None = None

    def show(self, curve: Curve | None, active: Curve | None) -> None:
        """`active` is the same curve under the bands and subset edges of the settings."""
        same_size = self._curve and curve and len(self._curve.value) == len(curve.value)
        if not same_size:
            self.beginResetModel()
        self._curve, self._active = curve, active
        if same_size:
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, _SUBSET))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, _SUBSET)
        else:
            self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if self._curve is None or parent.isValid() else len(self._curve.value)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_HELP)

    def headerData(self, section: int, _orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.ToolTipRole and section < len(_HELP):
            return _HELP[section]
        unit = units().speed if self._curve is None or self._curve.is_dispersion else "Ratio"
        titles = dict(enumerate(("Hz", unit, "±", "Subset")))
        return titles.get(section) if role == Qt.ItemDataRole.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        extra = {_FREQUENCY: Qt.ItemFlag.ItemIsUserCheckable, _SUBSET: Qt.ItemFlag.ItemIsEditable}
        return super().flags(index) | extra.get(index.column(), Qt.ItemFlag.NoItemFlags)

    def data(self, index: Index, role: int = 0) -> Any:
        curve, at, column = self._active, index.row(), index.column()
        if curve is None:
            return None
        if role == Qt.ItemDataRole.CheckStateRole and column == _FREQUENCY:
            return Qt.CheckState.Checked if curve.enabled[at] else Qt.CheckState.Unchecked
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return NUMBER_ALIGNMENT
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return None
        if column == _SUBSET:
            return int(curve.subset[at]) + 1
        values = (curve.frequency, curve.value, curve.std)[column]
        unit = "m/s" if curve.is_dispersion and column != _FREQUENCY else ""
        return "" if values is None else shown(values[at], unit, 3 if column == _STD else 4)

    def setData(self, index: Index, value: Any, role: int = 2) -> bool:
        curve, at = self._curve, index.row()
        if curve is not None and role == Qt.ItemDataRole.CheckStateRole:
            self.edited.emit(toggled(curve, at))
            return True
        if curve is None or not 1 <= int(value) <= MOST_SUBSETS:
            return False
        chosen = np.arange(len(curve.subset)) == at
        self.edited.emit(replace(curve, subset=np.where(chosen, int(value) - 1, curve.subset)))
        return True


def toggled(curve: Curve, point: int) -> Curve:
    return replace(curve, enabled=curve.enabled ^ (np.arange(len(curve.enabled)) == point))
