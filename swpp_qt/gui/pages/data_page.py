"""Step 1: the curves, and what they can tell."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QHeaderView,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QStackedLayout,
    QTableView,
    QTabWidget,
    QWidget,
)

from swpp_qt.assessment.settings import SITE_FIELDS
from swpp_qt.curves.curve import Curve
from swpp_qt.curves.hv_stations import STATION_HEADINGS, station_table, uniformity
from swpp_qt.curves.source import Source
from swpp_qt.errors import InputError
from swpp_qt.gui.document import Document
from swpp_qt.gui.importer import RECORD_METHODS, Importer
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.pages.code_choice import CodeChoice
from swpp_qt.gui.pages.known_ground import KnownGround
from swpp_qt.gui.pages.page import Page
from swpp_qt.gui.pages.points_table import PointsModel, toggled
from swpp_qt.gui.pages.welcome import Welcome
from swpp_qt.gui.project_files import ProjectFiles
from swpp_qt.gui.views.curves_view import CurvesView
from swpp_qt.gui.widgets.banner import Banner
from swpp_qt.gui.widgets.layouts import button, column, folded, heading, panel, row, scrolling
from swpp_qt.gui.widgets.table import Table, tidy
from swpp_qt.gui.widgets.text import Label, show_error, tooltip
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.gui.widgets.wording import for_wizard
from swpp_qt.study.agreement import Gap, described, disagreement
from swpp_qt.study.modes import mode_name
from swpp_qt.study.outlook import outlook

_WHOLE_BAND = "all, or two numbers"
_CHECK_TIP = "See and correct how this curve was read, or picked."
_HINT = "Click a point to switch it off or on. Scroll to zoom; double-click to reset."
_LISTED_MODES = 5


class DataPage(Page):
    title = "Data"

    def __init__(
        self,
        document: Document,
        jobs: Jobs,
        importer: Importer,
        files: ProjectFiles,
        split: Callable[[], None],
    ) -> None:
        super().__init__(document, jobs)
        self._importer, self._files, self._split = importer, files, split
        self.banner = Banner(_HINT, lines=3)
        files.changed.connect(self.outdate)
        self.plots = CurvesView()
        self.plots.point_clicked.connect(self._toggle_point)
        self.abscissa = QComboBox()
        self.abscissa.addItems(["Against frequency", "Against wavelength"])
        self.abscissa.setAccessibleName("Horizontal axis")
        self.abscissa.currentIndexChanged.connect(self.outdate)
        self.outlook = Label()
        self.units, self.code = self.form("report", ["units"]), CodeChoice(document)
        job = row(Label("Building code", wrap=False), self.code, self.units, None, self.abscissa)
        middle = column((self.plots, 1), self.outlook, self.banner)
        self._stack = QStackedLayout()
        self.welcome = Welcome(importer, files.open)
        self._stack.addWidget(self.welcome)
        self._stack.addWidget(panel(row(self._curve_list(), (middle, 1), self._tabs())))
        self.setLayout(column(job, (self._stack, 1)))

    def refresh(self) -> None:
        inputs = self.document.study.inputs
        self._stack.setCurrentIndex(int(bool(inputs.curves)))
        self.abscissa.setVisible(bool(inputs.curves))
        self.welcome.problem.say(
            for_wizard(self.document.site.soundings[self.document.index].problem)
        )
        self.welcome.list_recent(self._files.recent())
        by_wavelength = self.abscissa.currentIndex() == 1
        moved = self.is_new("zoom", inputs.sources, by_wavelength)
        settings = inputs.settings
        if self.is_new("curves", inputs.curves, settings.data, settings.errors, by_wavelength):
            self.plots.draw(inputs.active_curves, by_wavelength=by_wavelength, keep_zoom=not moved)
            self._list_curves(inputs.active_curves)
            self._list_stations(inputs.active_curves)
        text, is_fine = outlook(inputs)
        self.outlook.say(for_wizard(text), "ink" if is_fine else "warning")
        self._show_gaps(inputs.gaps)
        self._show_selected()

    def _show_gaps(self, gaps: tuple[Gap, ...]) -> None:
        text = ""
        if certain := [gap for gap in gaps if not gap.may_be_a_mode]:
            text = disagreement(certain).limitation
        elif gaps:
            text = f"{described(gaps)} That may be a higher mode, or different ground."
        self.banner.say(text, "Separate soundings…", self._split)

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
        menu.addAction("Everything in a folder…", self._importer.browse_folder)
        for method, title in RECORD_METHODS.items():
            menu.addAction(f"{title}…", partial(self._importer.browse_records, method))
        records.setMenu(menu)
        self.notes = Label(tone="faint")
        self.check = button("Check reading…", _CHECK_TIP, self._check)
        return panel(
            column(
                row(
                    button("Add files…", "Open more curves or records.", self._importer.browse),
                    records,
                ),
                (self.curves, 2),
                row(
                    self.check,
                    button("Remove", "Take this curve out. Undo brings it back.", self._remove),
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
        self.mode = QComboBox()
        self.mode.setAccessibleName("Mode of this curve")
        self.mode.setToolTip(
            tooltip(
                "With any mode, each model decides which modes the points lie on. Declare a mode "
                "only if you know it: a higher mode taken for the fundamental makes Vs30 too high."
            )
        )
        self.mode.activated.connect(self._declare)
        self.stations = Table("H/V stations", dict.fromkeys(STATION_HEADINGS, ""))
        self.uniformity = Label()
        self.average = button(
            "Invert their average", "Replace the ticked stations by their mean.", self._average
        )
        expert = self.form(
            "errors",
            ["space", "deviations", "subset_deviations", "correlated", "resample", "free_modes"],
        )
        self.tabs = QTabWidget()
        self.tabs.setFixedWidth(370)
        weighing = row((self.mode, 1), Label("Weight", wrap=False), self.weight)
        self.name = QLineEdit()
        self.name.setAccessibleName("Name of this curve")
        self.name.setToolTip(tooltip("Type to rename the curve."))
        self.name.editingFinished.connect(self._rename)
        naming = row(Label("Name", wrap=False), (self.name, 1))
        self.tabs.addTab(panel(column(naming, (self.table, 1), weighing), 6), "Points")
        self.ground = KnownGround(self.document, self.jobs, self._importer)
        self.tabs.addTab(self.ground, "Ground")
        self.tabs.addTab(scrolling(self.form("site", SITE_FIELDS)), "Site")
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
        self.tabs.setTabVisible(4, not all(curve.is_dispersion for curve in curves))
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
        if self.is_new("name", curve):
            self.name.setText(curve.name)
        with QSignalBlocker(self.weight):
            self.weight.setValue(curve.weight)
        self._show_mode(inputs.active_curves[at], inputs.settings.errors.free_modes == "unstated")
        source = self._source()
        self.check.setText("Edit picks…" if source and source.picking else "Check reading…")
        notes = [*(source.notes if source else ()), *(use.sentence for use in inputs.files)]
        self.notes.say("\n\n".join(map(for_wizard, notes)) or "Nothing had to be assumed.")

    def _show_mode(self, curve: Curve, is_open: bool) -> None:
        self.mode.clear()
        if curve.is_phase_velocity:
            self.mode.addItem("Any mode", None)
        for mode in sorted({*range(_LISTED_MODES), curve.mode}):
            self.mode.addItem(mode_name(mode), mode)
        self.mode.setCurrentIndex(0 if curve.any_mode else self.mode.findData(curve.mode))
        self.mode.setVisible(curve.kind != "hv")
        self.mode.setEnabled(is_open)

    def _declare(self) -> None:
        at, mode = self.curves.currentRow(), self.mode.currentData()
        curve = self.document.study.inputs.curves[at]
        self._put(at, replace(curve, mode=mode or 0, any_mode=mode is None))

    def _source(self) -> Source | None:
        inputs = self.document.study.inputs
        name = inputs.curves[self.curves.currentRow()].source
        return next((source for source in inputs.sources if source.name == name), None)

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

    def _rename(self) -> None:
        at, name = self.curves.currentRow(), self.name.text().strip()
        curves = self.document.study.inputs.curves
        if name and 0 <= at < len(curves) and name != curves[at].name:
            self._put(at, replace(curves[at], name=name))

    def _remove(self) -> None:
        self._put(self.curves.currentRow())

    def _check(self) -> None:
        if source := self._source():
            (self._importer.pick_again if source.picking else self._importer.preview)(source)

    def _average(self) -> None:
        try:
            self.document.edit(inputs=self.document.study.inputs.with_stations_averaged())
        except InputError as error:
            show_error(self, "No average", str(error))
