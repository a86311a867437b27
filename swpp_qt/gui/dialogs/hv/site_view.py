"""All stations overlaid with their average, the table of peaks, and whether they agree."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from swpp_qt.curves.hv_stations import STATION_HEADINGS, station_table, uniformity
from swpp_qt.gui.dialogs.hv.curve_plot import draw_mean
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.text import Label
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.processing.hv.survey import HvResult


class SiteView(QWidget):
    toggled = Signal(str)
    """The name of a station to leave out or take back."""
    opened = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._result: HvResult | None = None
        self.plot = Plot("Frequency (Hz)", "H/V", log_x=True, log_y=True)
        self.plot.place_legend(right=False, top=False)
        self.statement = Label()
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setAccessibleName("Stations: untick one to leave it out of the average")
        self.table.setHeaderLabels([*STATION_HEADINGS, "Windows", "SESAME"])
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        layout = QVBoxLayout(self)
        layout.addWidget(self.plot, 3)
        layout.addWidget(self.statement)
        layout.addWidget(self.table, 2)
        self.table.itemChanged.connect(lambda item: self.toggled.emit(item.text(0)))
        self.table.itemActivated.connect(self._open)
        self.table.currentItemChanged.connect(self._draw)
        self.plot.theme_changed.connect(self._draw)

    def show_result(self, result: HvResult) -> None:
        self._result = result
        curves = [station.curve for station in result.stations]
        rows = station_table([*curves, *(result.curves[-1:] if len(result.curves) > 1 else ())])
        # Rows are reused: a tick that caused this call is still being handled by its row.
        with QSignalBlocker(self.table):
            while self.table.topLevelItemCount() > len(rows):
                self.table.takeTopLevelItem(len(rows))
            for index, row in enumerate(rows):
                item = self.table.topLevelItem(index) or QTreeWidgetItem(self.table)
                self._fill(item, row.cells, result, index)
        verdict = uniformity(result.curves)
        self.statement.say(verdict.statement, "warning" if verdict.is_uniform is False else "ink")
        self._draw()
        self.plot.frame()

    def _fill(
        self, item: QTreeWidgetItem, cells: tuple[str, ...], result: HvResult, index: int
    ) -> None:
        tick = swatch = None
        more = ("", "")
        if index < len(result.stations):
            station = result.stations[index]
            is_out = station.record.name in result.left_out
            tick = Qt.CheckState.Unchecked if is_out else Qt.CheckState.Checked
            swatch = QColor(theme().series(index))
            verdict = station.criteria.verdict if station.criteria else "not judged"
            more = (f"{station.kept.sum()} of {len(station.kept)}", verdict)
        item.setData(0, Qt.ItemDataRole.CheckStateRole, tick)
        item.setData(0, Qt.ItemDataRole.DecorationRole, swatch)
        for column, text in enumerate((*cells, *more)):
            item.setText(column, text)

    def _open(self, item: QTreeWidgetItem) -> None:
        index = self.table.indexOfTopLevelItem(item)
        if self._result is not None and index < len(self._result.stations):
            self.opened.emit(index)

    def _draw(self) -> None:
        if self._result is None:
            return
        self.plot.reset()
        for index, station in enumerate(self._result.stations):
            if station in self._result.included:
                curve, width = station.curve, 3 if index == self.table.currentIndex().row() else 1
                self.plot.line(curve.frequency, curve.value, theme().series(index), width=width)
                (row,) = station_table([curve])
                if row.f0 and row.height:
                    self.plot.points([row.f0], [row.height], theme().series(index))
        if len(self._result.curves) > 1:
            draw_mean(self.plot, self._result.curves[-1], theme().ink, "Average")
