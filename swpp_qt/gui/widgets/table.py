"""A table of text."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QTableView,
    QTableWidget,
    QTableWidgetItem,
)

from swpp_qt.gui.widgets.measure import screen, titled
from swpp_qt.gui.widgets.text import tooltip

NUMBER_ALIGNMENT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def tidy(view: QTableView, name: str) -> None:
    """The look of every table. Tab leaves it, so that the keyboard cannot get caught."""
    view.setAccessibleName(name)
    view.verticalHeader().hide()
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 7)
    view.horizontalHeader().setHighlightSections(False)
    view.setTabKeyNavigation(False)
    view.setShowGrid(False)
    view.setAlternatingRowColors(True)
    view.setWordWrap(False)


class Table(QTableWidget):
    """The first column names the row and takes the spare width; the others hold numbers."""

    def __init__(self, name: str, headings: dict[str, str], editable: Collection[int] = ()) -> None:
        """`headings` maps each column's title to its explanation."""
        super().__init__(0, len(headings))
        self._editable, self._titles = editable, list(headings)
        tidy(self, name)
        for index, (title, explanation) in enumerate(headings.items()):
            item = QTableWidgetItem(title)
            item.setToolTip(tooltip(explanation))
            self.setHorizontalHeaderItem(index, item)
        self._show_titles()
        screen.changed.connect(self._show_titles)
        self.horizontalHeader().setMinimumSectionSize(2 * self.fontMetrics().height())
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        if not editable:
            self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)

    def fill(self, rows: Sequence[Sequence[str]], bold: Collection[int] = ()) -> None:
        with QSignalBlocker(self):
            self.setRowCount(len(rows))
            for at, cells in enumerate(rows):
                for index, text in enumerate(cells):
                    self._cell(at, index, text, at in bold)
        header = self.horizontalHeader()
        for index in range(1, self.columnCount()):
            widest = max(self.sizeHintForColumn(index), header.sectionSizeHint(index))
            self.setColumnWidth(index, widest + 8)

    def text(self, at: int, index: int) -> str:
        item = self.item(at, index)
        return item.text() if item else ""

    def fit_height(self, most_rows: int = 6) -> None:
        rows = min(self.rowCount(), most_rows) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(rows + self.horizontalHeader().sizeHint().height() + 4)

    def _show_titles(self) -> None:
        self.setHorizontalHeaderLabels([titled(title)[0] for title in self._titles])

    def _cell(self, at: int, index: int, text: str, bold: bool) -> None:
        item = self.item(at, index)
        if item is None:
            item = QTableWidgetItem()
            if index not in self._editable:
                item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
            if index:
                item.setTextAlignment(NUMBER_ALIGNMENT)
            self.setItem(at, index, item)
        item.setText(text)
        item.setToolTip(tooltip(text) if index == 0 else "")
        font = item.font()
        font.setBold(bold)
        item.setFont(font)
