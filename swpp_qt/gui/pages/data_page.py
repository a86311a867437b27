"""Step 1: the curves, and what they can tell."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QHeaderView,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QStackedLayout,
    QTableView,
    QTabWidget,
    QWidget,
)

from swpp_qt.curves.curve import Curve
from swpp_qt.curves.hv_stations import STATION_HEADINGS, station_table, uniformity
from swpp_qt.errors import InputError
from swpp_qt.gui.document import Document
from swpp_qt.gui.importer import RECORD_METHODS, Importer
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.pages.page import Page
from swpp_qt.gui.pages.points_table import PointsModel, toggled
from swpp_qt.gui.pages.welcome import Welcome
from swpp_qt.gui.views.curves_view import CurvesView
from swpp_qt.gui.widgets.layouts import button, column, folded, heading, panel, row, scrolling
from swpp_qt.gui.widgets.table import Table, tidy
from swpp_qt.gui.widgets.text import Label, show_error, tooltip
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.study.outlook import outlook

_WHOLE_BAND = "all, or two numbers"


class DataPage(Page):
    title = "Data"

    def __init__(self, document: Document, jobs: Jobs, importer: Importer) -> None:
        super().__init__(document, jobs)
        self._importer = importer
        self.plots = CurvesView()
        self.plots.point_clicked.connect(self._toggle_point)
        self.abscissa = QComboBox()
        self.abscissa.addItems(["Against frequency", "Against wavelength"])
        self.abscissa.setAccessibleName("Horizontal axis")
        self.abscissa.currentIndexChanged.connect(self.outdate)
        self.outlook = Label()
        hint = Label(
            "Click a point to switch it off or on. Scroll to zoom; double-click to reset.", "faint"
        )
        middle = column(row((hint, 1), self.abscissa), (self.plots, 1), self.outlook)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(Welcome(importer))
        self._stack.addWidget(panel(row(self._curve_list(), (middle, 1), self._tabs())))

    def refresh(self) -> None:
        inputs = self.document.study.inputs
        self._stack.setCurrentIndex(int(bool(inputs.curves)))
        by_wavelength = self.abscissa.currentIndex() == 1
        moved = self.is_new("zoom", inputs.sources, by_wavelength)
        if self.is_new("curves", inputs.curves, inputs.settings.data, by_wavelength):
            self.plots.draw(inputs.active_curves, by_wavelength=by_wavelength, keep_zoom=not moved)
            self._list_curves(inputs.curves)
            self._list_stations(inputs.active_curves)
        text, is_fine = outlook(inputs)
        self.outlook.say(text, "ink" if is_fine else "warning")
        self._show_selected()

    def _curve_list(self) -> QWidget:
        self.curves = QListWidget()
        self.curves.setAccessibleName("Curves")
        self.curves.setWordWrap(True)
        self.curves.setAlternatingRowColors(True)
        self.curves.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.curves.setToolTip(tooltip("Ticked curves are inverted together."))
        self.curves.currentRowChanged.connect(self._show_selected)
        self.curves.itemChanged.connect(self._toggle_curve)
        records = button("Records", "Make a curve from field records.")
        menu = QMenu(records)
        for method, title in RECORD_METHODS.items():
            menu.addAction(f"{title}…", partial(self._importer.browse_records, method))
        records.setMenu(menu)
        self.notes = Label(tone="faint")
        return panel(
            column(
                row(
                    button("Add files…", "Open more curves or records.", self._importer.browse),
                    records,
                ),
                (self.curves, 2),
                row(
                    button(
                        "Check reading…", "See and correct how this file was read.", self._check
                    ),
                    button("Remove", "Take this curve out of the project.", self._remove),
                ),
                heading("How the file was read"),
                (scrolling(self.notes, margin=0), 3),
            ),
            width=270,
        )

    def _tabs(self) -> QWidget:
        self.points = PointsModel()
        self.points.edited.connect(lambda curve: self._put(self.curves.currentRow(), curve))
        self.table = QTableView()
        self.table.setModel(self.points)
        tidy(self.table, "Points")
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.weight = QDoubleSpinBox(minimum=0.01, maximum=100, singleStep=0.25)
        self.weight.setKeyboardTracking(False)
        self.weight.setAccessibleName("Weight of this curve")
        self.weight.setToolTip(
            tooltip("Multiplies this curve's log-likelihood. 1 lets its errors decide.")
        )
        self.weight.valueChanged.connect(self._reweigh)
        self.stations = Table("H/V stations", dict.fromkeys(STATION_HEADINGS, ""))
        self.uniformity = Label()
        self.average = button(
            "Invert their average", "Replace the ticked stations by their mean.", self._average
        )
        expert = self.form(
            "errors", ["space", "deviations", "subset_deviations", "correlated", "resample"]
        )
        self.tabs = QTabWidget()
        self.tabs.setFixedWidth(370)
        weighing = row(Label("Weight of this curve", wrap=False), self.weight, None)
        self.tabs.addTab(panel(column((self.table, 1), weighing), 6), "Points")
        self.tabs.addTab(scrolling(self.form("site")), "Site")
        self.tabs.addTab(
            scrolling(
                self.form("data", ["dispersion_band", "subset_edges"], _WHOLE_BAND),
                self.form("errors", ["floor"]),
                folded("Error model", expert),
            ),
            "Errors",
        )
        self.tabs.addTab(
            scrolling(
                self.stations,
                self.uniformity,
                self.average,
                self.form("data", ["automatic_hv_band", "hv_band"], "two numbers"),
                self.form("hv"),
            ),
            "H/V",
        )
        return self.tabs

    def _list_curves(self, curves: tuple[Curve, ...]) -> None:
        chosen = self.curves.currentRow()
        with QSignalBlocker(self.curves):
            self.curves.clear()
            for curve in curves:
                item = QListWidgetItem(
                    f"{curve.name or curve.source}\n{curve.description}", self.curves
                )
                item.setCheckState(Qt.CheckState.Checked if curve.used else Qt.CheckState.Unchecked)
                if not curve.used:
                    item.setForeground(QColor(theme().faint))
            self.curves.setCurrentRow(min(max(chosen, 0), len(curves) - 1))

    def _list_stations(self, curves: tuple[Curve, ...]) -> None:
        rows = station_table(curves)
        self.tabs.setTabVisible(3, not all(curve.is_dispersion for curve in curves))
        self.stations.fill([each.cells for each in rows])
        self.stations.fit_height()
        self.uniformity.say(uniformity(curves).statement)
        self.average.setVisible(sum(curve.kind == "hv" and curve.used for curve in curves) > 1)

    def _show_selected(self) -> None:
        inputs, at = self.document.study.inputs, self.curves.currentRow()
        if not 0 <= at < len(inputs.curves):
            self.points.show(None, None)
            return
        curve = inputs.curves[at]
        self.points.show(curve, inputs.active_curves[at])
        with QSignalBlocker(self.weight):
            self.weight.setValue(curve.weight)
        notes = [
            note for each in inputs.sources if each.name == curve.source for note in each.notes
        ]
        self.notes.say("\n\n".join(notes) or "Nothing had to be assumed.")

    def _put(self, at: int, *instead: Curve) -> None:
        inputs = self.document.study.inputs
        self.document.edit(
            inputs=inputs.with_curves((*inputs.curves[:at], *instead, *inputs.curves[at + 1 :]))
        )

    def _toggle_point(self, at: int, point: int) -> None:
        self._put(at, toggled(self.document.study.inputs.curves[at], point))

    def _toggle_curve(self, item: QListWidgetItem) -> None:
        at, used = self.curves.row(item), item.checkState() == Qt.CheckState.Checked
        self._put(at, replace(self.document.study.inputs.curves[at], used=used))

    def _reweigh(self, weight: float) -> None:
        at = self.curves.currentRow()
        self._put(at, replace(self.document.study.inputs.curves[at], weight=weight))

    def _remove(self) -> None:
        self._put(self.curves.currentRow())

    def _check(self) -> None:
        inputs = self.document.study.inputs
        for source in inputs.sources:
            if source.name == inputs.curves[self.curves.currentRow()].source:
                self._importer.preview(source)

    def _average(self) -> None:
        try:
            self.document.edit(inputs=self.document.study.inputs.with_stations_averaged())
        except InputError as error:
            show_error(self, "No average", str(error))
