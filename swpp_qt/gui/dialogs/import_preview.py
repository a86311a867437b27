"""A file as SWPP reads it, with each assumption shown and open to correction."""

from functools import partial
from itertools import pairwise
from typing import get_args

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QGroupBox,
    QHeaderView,
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from swpp_qt.curves.assumptions import in_brief
from swpp_qt.curves.source import Reading
from swpp_qt.formats.options import AmbiguousInputError, ReadOptions, Role
from swpp_qt.formats.preview import Preview, preview_content
from swpp_qt.formats.tables.columns.units import measures
from swpp_qt.gui.widgets.confirmation import Answers
from swpp_qt.gui.widgets.form import SettingsForm
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.tasks import Task
from swpp_qt.gui.widgets.text import Label, tooltip
from swpp_qt.gui.widgets.theme import theme, translucent
from swpp_qt.gui.widgets.wording import for_wizard

_ROWS, _COLUMNS = 200, 60
_MOST_IN_LEGEND = 8
_MOST_MARKERS = 400
_MEANING = ("abscissa_unit", "value_unit", "error", "kind", "mode", "velocity_type", "horizontal")
_LAYOUT = ("decimal", "encoding", "sheet", "modes_from", "model_number")


class ImportPreview(QDialog):
    """Once accepted, `reading` holds the curves and `options` the corrections that gave them."""

    def __init__(
        self,
        name: str,
        content: bytes,
        options: ReadOptions | None = None,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(parent)
        self.options = options or ReadOptions()
        self.reading: Reading | None = None
        self._read = partial(preview_content, name, content)
        self._task = Task(self)
        self._task.succeeded.connect(self._show)
        self.setWindowTitle(f"Import {name}")
        self._build()
        self.resize(1080, 660)
        self._use(self.options)

    @property
    def busy(self) -> bool:
        return self._task.busy

    def accept(self) -> None:
        if self.reading is not None:
            super().accept()

    def done(self, result: int) -> None:
        self._task.shut_down()
        super().done(result)

    def _build(self) -> None:
        self.verdict = Label(bold=True)
        self.answers = Answers()
        self.answers.chosen.connect(
            lambda key, value: self._use(self.options.changed(**{key: value}))
        )
        self.table = _ColumnTable()
        self.text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self._views = QTabWidget()
        self._views.addTab(self.table, "&Columns")
        self._views.addTab(self.text, "File as &text")
        self.plot = Plot("Frequency (Hz)", "Velocity (m/s)", log_x=True)
        self.plot.place_legend(right=False, top=False)
        self._no_plot = Label("The curve is drawn here once the file can be read.", "faint")
        self._no_plot.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.plot.theme_changed.connect(self._draw)
        self.meaning = SettingsForm(self.options, _MEANING)
        self.file_layout = SettingsForm(self.options, _LAYOUT)
        corrections = QTabWidget()
        for form, title in ((self.meaning, "&Units and meaning"), (self.file_layout, "&File")):
            form.edited.connect(self._use)
            page = QWidget()
            QVBoxLayout(page).addWidget(form)
            corrections.addTab(page, title)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("Assumptions")
        assumptions = QGroupBox("Assumptions")
        QVBoxLayout(assumptions).addWidget(self.notes)

        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel | standard.Reset)
        self.import_button = buttons.button(standard.Ok)
        self.import_button.setText("&Import")
        self.reset_button = buttons.button(standard.Reset)
        self.reset_button.setText("Undo co&rrections")
        self.reset_button.clicked.connect(lambda: self._use(ReadOptions()))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        grid = QGridLayout(self)
        grid.addWidget(self.verdict, 0, 0, 1, 2)
        grid.addWidget(self.answers, 1, 0, 1, 2)
        grid.addWidget(self._views, 2, 0)
        grid.addWidget(self.plot, 2, 1)
        grid.addWidget(self._no_plot, 2, 1)
        self.plot.hide()
        grid.addWidget(corrections, 3, 0)
        grid.addWidget(assumptions, 3, 1)
        grid.addWidget(buttons, 4, 0, 1, 2)
        grid.setRowStretch(2, 1)
        for column in range(2):
            grid.setColumnStretch(column, 1)
        self.notes.setMaximumHeight(corrections.sizeHint().height() - 45)
        self.table.roles_changed.connect(self._use_roles)

    def _use_roles(self, roles: tuple[Role, ...]) -> None:
        # A unit that was chosen for the old roles would contradict the new ones.
        units = {"abscissa_unit": self.options.abscissa_unit, "value_unit": self.options.value_unit}
        stale = {key: None for key, unit in units.items() if measures(unit) not in roles}
        self._use(self.options.changed(columns=roles, **stale))

    def _use(self, options: ReadOptions) -> None:
        self.options, self.reading = options, None
        self.meaning.show_table(options)
        self.file_layout.show_table(options)
        self.import_button.setEnabled(False)
        self.reset_button.setEnabled(options != ReadOptions())
        self.verdict.say("Reading…", "faint")
        self._task.start(lambda _: self._read(options))

    def _show(self, preview: Preview) -> None:
        self.reading = preview.reading
        self.import_button.setEnabled(preview.reading is not None)
        self.table.show_preview(preview, self.options.columns)
        self.text.setPlainText(preview.opening)
        self._views.setTabVisible(0, preview.table is not None or not preview.opening)
        self._views.setTabVisible(1, bool(preview.opening))
        notes = preview.reading.source.notes if preview.reading else ()
        self.notes.setPlainText("\n".join(f"• {for_wizard(note)}" for note in notes))
        self.notes.setPlaceholderText("None: the file says it all." if preview.reading else "")
        self.answers.offer(preview.error)
        if preview.reading is not None:
            doubts = in_brief(notes)
            self.verdict.say(
                "\n".join([_summary(preview.reading), *doubts]), "warning" if doubts else "ink"
            )
            self.import_button.setText("Confirm and &import" if doubts else "&Import")
        elif isinstance(preview.error, AmbiguousInputError):
            self.verdict.say(f"{preview.error.question} Which is right?", "warning")
        else:
            self.verdict.say(for_wizard(str(preview.error)), "error")
        self._draw()

    def _draw(self) -> None:
        self.plot.reset()
        curves = self.reading.curves if self.reading else ()
        self.plot.setVisible(bool(curves))
        self._no_plot.setVisible(not curves)
        # Ratios and velocities cannot share an axis.
        curves = tuple(each for each in curves if each.is_dispersion == curves[0].is_dispersion)
        is_ratio = bool(curves) and not curves[0].is_dispersion
        self.plot.set_axes("Frequency (Hz)", "Ratio" if is_ratio else "Velocity (m/s)", log_x=True)
        by_name = len({curve.description for curve in curves}) < len(curves)
        for index, curve in enumerate(curves):
            colour, on = theme().series(index), curve.enabled
            label = curve.name if by_name else curve.description.replace(" phase velocity", "")
            name = label[:40] if 1 < len(curves) <= _MOST_IN_LEGEND else ""
            x, y = curve.frequency[on], curve.value[on]
            dense = len(x) > _MOST_MARKERS
            if curve.std is not None:
                low, high = (y - curve.std[on]).clip(0), y + curve.std[on]
                if dense:
                    self.plot.band(x, low, high, colour)
                else:
                    self.plot.error_bars(x, low, high, translucent(colour, 0.6))
            if dense:
                self.plot.line(x, y, colour, width=1, name=name)
            else:
                self.plot.points(x, y, colour, size=6, name=name)
            if not on.all():
                off = curve.frequency[~on], curve.value[~on]
                self.plot.points(*off, theme().faint, hollow=True, size=6)
        # From zero, which leaves the legend a free corner.
        top = max((curve.value.max() for curve in curves), default=1.0)
        self.plot.frame(y=(0.0, 1.1 * top) if len(curves) > 1 else None)


class _ColumnTable(QTableWidget):
    """The first rows of a file under a row of boxes that say what each column holds."""

    roles_changed = Signal(tuple)

    def __init__(self) -> None:
        super().__init__()
        self.boxes: list[QComboBox] = []
        self._unseen: tuple[Role, ...] = ()
        self.setAccessibleName("The file's first rows")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.horizontalHeader().setMinimumSectionSize(105)
        self.horizontalHeader().setMaximumSectionSize(200)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)

    def show_preview(self, preview: Preview, given: tuple[Role, ...] | None) -> None:
        table = preview.table
        cells = [row[:_COLUMNS] for row in table.cells[:_ROWS]] if table else []
        columns = preview.columns[:_COLUMNS]
        roles = given or tuple(column.role or "skip" for column in preview.columns)
        self._unseen = roles[_COLUMNS:]
        self.setRowCount(len(cells) + 1)
        if len(columns) != len(self.boxes):
            self._make_boxes(len(columns))
        for index, column in enumerate(columns):
            self.boxes[index].setCurrentText(roles[index] if index < len(roles) else "skip")
            title = column.title or f"Column {index + 1}"
            header = QTableWidgetItem(title)
            header.setToolTip(tooltip(title))
            self.setHorizontalHeaderItem(index, header)
        for row, texts in enumerate(cells, 1):
            for index, text in enumerate(texts):
                item = QTableWidgetItem(text[:100])
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                self.setItem(row, index, item)
        lines = table.lines[:_ROWS].tolist() if table else []
        numbers = (str(line or row) for row, line in enumerate(lines, 1))
        self.setVerticalHeaderLabels(["Holds", *numbers])
        self.resizeColumnsToContents()

    def _make_boxes(self, count: int) -> None:
        self.setColumnCount(0)
        self.setColumnCount(count)
        self.boxes = [QComboBox() for _ in range(count)]
        for index, box in enumerate(self.boxes):
            box.addItems(get_args(Role))
            box.setAccessibleName(f"What column {index + 1} holds")
            box.activated.connect(self._announce)
            self.setCellWidget(0, index, box)
        for before, after in pairwise([self, *self.boxes]):
            QWidget.setTabOrder(before, after)

    def _announce(self) -> None:
        self.roles_changed.emit((*(box.currentText() for box in self.boxes), *self._unseen))


def _summary(reading: Reading) -> str:
    curves = reading.curves
    points = sum(len(curve.frequency) for curve in curves)
    low = min(curve.frequency[0] for curve in curves)
    high = max(curve.frequency[-1] for curve in curves)
    what = curves[0].description if len(curves) == 1 else f"{len(curves)} curves"
    errors = "with" if any(curve.std is not None for curve in curves) else "without"
    return f"{what}: {points} points from {low:.3g} to {high:.3g} Hz, {errors} errors."
