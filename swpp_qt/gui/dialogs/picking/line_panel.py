"""The editable geometry of a line: records, shot positions and geophones."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QFormLayout,
    QHeaderView,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from swpp_qt.curves.array_records import Gather, LineSurvey
from swpp_qt.errors import InputError
from swpp_qt.gui.widgets.measure import one_typed, shown, titled
from swpp_qt.gui.widgets.text import Label, tooltip
from swpp_qt.processing.arrays.line_geometry import (
    FARTHEST,
    edited_survey,
    is_edited,
    with_geometry,
)


class LinePanel(QWidget):
    """`edited` follows a change of `survey`; `shown` carries the gather that is selected."""

    edited = Signal()
    shown = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._survey = LineSurvey(())
        self._off: set[int] = set()
        self.records = _table("Record", "Shot at (m)")
        self.channels = _table("Channel", "Geophone at (m)")
        self.first = QLineEdit(placeholderText="not stated")
        self.spacing = QLineEdit(placeholderText="uneven or not stated")
        self._problem = Label(tone="error")
        self._problem.hide()
        self.records.setToolTip(tooltip("Type a shot's position. It goes to every selected row."))
        self.channels.setToolTip(tooltip("Edits go to every record with the same geophones."))
        form = QFormLayout()
        form.addRow(titled("&First geophone (m)")[0], self.first)
        form.addRow(titled("Sp&acing (m)")[0], self.spacing)
        layout = QVBoxLayout(self)
        layout.addWidget(self.records, 2)
        layout.addLayout(form)
        layout.addWidget(self._problem)
        layout.addWidget(self.channels, 3)
        self.records.itemChanged.connect(self._edit_record)
        self.records.currentCellChanged.connect(self._show_channels)
        self.channels.itemChanged.connect(self._edit_channel)
        self.first.editingFinished.connect(self._edit_spread)
        self.spacing.editingFinished.connect(self._edit_spread)
        self.setEnabled(False)

    @property
    def survey(self) -> LineSurvey:
        """The records that are ticked."""
        gathers = self._survey.gathers
        kept = tuple(gather for row, gather in enumerate(gathers) if row not in self._off)
        names = ", ".join(gathers[row].name for row in sorted(self._off))
        notes = (f"The user left out {names}.",) if names else ()
        return replace(self._survey, gathers=kept, notes=self._survey.notes + notes)

    def with_typed_geometry(self, survey: LineSurvey) -> LineSurvey:
        """The same records read another way, with any positions that were typed for them."""
        old, new = self._survey.gathers, survey.gathers
        if [len(each.used) for each in old] != [len(each.used) for each in new]:
            self._off.clear()
        elif is_edited(self._survey):
            kept = [
                replace(b, receivers=a.receivers, source=a.source, used=a.used)
                for a, b in zip(old, new, strict=True)
            ]
            return edited_survey(survey, kept)
        return survey

    def show_survey(self, survey: LineSurvey) -> None:
        self._survey = survey
        self.setEnabled(True)
        rows = [
            (gather.name, row not in self._off, gather.source)
            for row, gather in enumerate(survey.gathers)
        ]
        _fill(self.records, rows)
        self._show_channels()

    @property
    def _gather(self) -> Gather:
        return self._survey.gathers[max(self.records.currentRow(), 0)]

    def _show_channels(self) -> None:
        gather = self._gather
        rows = enumerate(zip(gather.used, gather.receivers, strict=True), 1)
        _fill(self.channels, [(str(number), *row) for number, row in rows])
        steps = np.diff(gather.receivers)
        self.first.setText(_text(gather.receivers[0]))
        self.spacing.setText(_text(steps.mean() if np.ptp(steps) < 0.005 else None))
        self.shown.emit(gather)

    def _edit_record(self, item: QTableWidgetItem) -> None:
        gathers = list(self._survey.gathers)
        if item.column() == 0:
            self._off ^= {item.row()}
            self.edited.emit()
        elif (source := self._number(item.text())) is not None:
            for row in {item.row(), *(other.row() for other in self.records.selectedItems())}:
                gathers[row] = replace(gathers[row], source=source)
            self._apply(edited_survey(self._survey, gathers))

    def _edit_channel(self, item: QTableWidgetItem) -> None:
        position = self._number(item.text()) if item.column() else 0.0
        if position is None:
            return
        gathers = list(self._survey.gathers)
        for row, gather in enumerate(gathers):
            if np.array_equal(gather.receivers, self._gather.receivers, equal_nan=True):
                receivers, used = gather.receivers.copy(), gather.used.copy()
                if item.column():
                    receivers[item.row()] = position
                else:
                    used[item.row()] = item.checkState() == Qt.CheckState.Checked
                gathers[row] = replace(gather, receivers=receivers, used=used)
        self._apply(edited_survey(self._survey, gathers))

    def _edit_spread(self) -> None:
        box = self.first if self.first.isModified() else self.spacing
        if not box.isModified() or (value := self._number(box.text())) is None:
            return
        try:
            change = (None, value) if box is self.first else (value, None)
            self._apply(with_geometry(self._survey, *change))
        except InputError as error:
            self._complain(str(error))

    def _number(self, text: str) -> float | None:
        with suppress(InputError):
            if abs(value := one_typed(text, "m")) < FARTHEST:
                return value
        self._complain(f"“{text[:20]}” is not a distance.")
        return None

    def _complain(self, cause: str) -> None:
        self._problem.say(cause)
        self._problem.show()
        self.show_survey(self._survey)

    def _apply(self, survey: LineSurvey) -> None:
        self._problem.hide()
        self.show_survey(survey)
        self.edited.emit()


def _table(*titles: str) -> QTableWidget:
    table = QTableWidget(0, len(titles))
    table.setHorizontalHeaderLabels([titled(title)[0] for title in titles])
    table.setAccessibleName(f"{titles[0]}s")
    table.setTabKeyNavigation(False)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 6)
    table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
    return table


def _fill(table: QTableWidget, rows: list[tuple[str, bool, float | None]]) -> None:
    """Cells are reused, because one of them may be in the middle of reporting its own edit."""
    with QSignalBlocker(table):
        table.setRowCount(len(rows))
        for row, (name, ticked, position) in enumerate(rows):
            for column, text in enumerate((name, _text(position))):
                item = table.item(row, column)
                if item is None:
                    table.setItem(row, column, item := QTableWidgetItem())
                item.setText(text)
                if column == 0:
                    item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
                    item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)


def _text(position: float | None) -> str:
    return (
        ""
        if position is None or np.isnan(position)
        else shown(round(position, 5), "m", 10 if abs(position) > 1e3 else 5)
    )
