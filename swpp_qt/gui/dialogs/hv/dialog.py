"""From three-component noise records to H/V curves."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from swpp_qt.curves.record import Survey
from swpp_qt.errors import InputError
from swpp_qt.formats.records.readings import hv_reading
from swpp_qt.formats.records.three_component import read_survey
from swpp_qt.gui.dialogs.hv.site_view import SiteView
from swpp_qt.gui.dialogs.hv.station_view import StationView
from swpp_qt.gui.dialogs.processing import ProcessingDialog
from swpp_qt.gui.widgets.form import SettingsForm, align_captions
from swpp_qt.gui.widgets.text import Label, ask_to_discard
from swpp_qt.processing.hv.settings import HvSettings
from swpp_qt.processing.hv.survey import HvResult, process_hv


class HvDialog(ProcessingDialog):
    """After `accept`, `reading` holds the curves, with the CSV of `swpp hv` as their source."""

    def __init__(self, paths: Sequence[str | Path], parent: QWidget | None = None) -> None:
        super().__init__(
            "H/V from noise records",
            "Add the H/V curve to the project.",
            parent,
            ["components", "rate"],
        )
        self.outcome: HvResult | None = None
        self._paths = list(paths)
        self._survey: Survey | None = None
        self.form = SettingsForm(HvSettings())
        self.station_view, self.site_view = StationView(), SiteView()
        self.stations = QComboBox(minimumContentsLength=12)
        self.stations.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.stations.setAccessibleName("Station")
        self.views = QTabWidget()
        self._lay_out()

        self.form.edited.connect(self.process)
        self.stations.currentIndexChanged.connect(self._show)
        self.station_view.toggled.connect(self._toggle_window)
        self.station_view.curves.band_moved.connect(
            self._move_band, Qt.ConnectionType.QueuedConnection
        )
        self.site_view.toggled.connect(lambda name: self._edit(lambda old: old.toggled(name)))
        self.site_view.opened.connect(self._open_station)
        self.process()

    def process(self) -> None:
        if self._survey is None:
            self.run(partial(read_survey, self._paths, options=self.corrections.table), self._take)
        else:
            self.run(partial(process_hv, self._survey, self.form.table), self._take)

    def read_again(self) -> None:
        self._survey = None
        self.process()

    def accept(self) -> None:
        if self.outcome is None or not self.is_ready:
            return
        curves, notes = self.outcome.curves, self.outcome.notes
        subject = curves[0].name if len(curves) == 1 else f"{len(curves) - 1} stations"
        name = "".join(c if c.isalnum() or c in " ._-" else "_" for c in f"HV {subject[:60]}.csv")
        try:
            self.reading = hv_reading(curves, notes, name, self._paths)
        except InputError as error:
            self.say(str(error), "error")
            return
        super().accept()

    def reject(self) -> None:
        if self.isVisible() and self.outcome and self.outcome.has_choices:
            ask_to_discard(self, "Discard the rejections that you made?")
        else:
            super().reject()

    def _lay_out(self) -> None:
        self.views.addTab(self.station_view, "&Station")
        self.views.addTab(self.site_view, "&All stations")
        self.views.addTab(self.notes, "&Notes")
        self.views.setTabVisible(1, False)
        side = QWidget()
        side.setFixedWidth(
            max(self.form.minimumSizeHint().width(), 17 * self.fontMetrics().height())
        )
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        hint = "Drag the two green lines on the curves to set where f0 is sought."
        heads = Label("Station", bold=True), Label("Settings for all stations", bold=True)
        for widget in (
            heads[0],
            self.stations,
            heads[1],
            self.form,
            self.corrections,
            Label(hint, "faint"),
        ):
            column.addWidget(widget)
        align_captions([self.form, self.corrections])
        column.insertSpacing(2, 8)
        column.addStretch()
        body = QHBoxLayout()
        body.addWidget(side)
        body.addWidget(self.views, 1)
        whole = QVBoxLayout(self)
        whole.addLayout(body, 1)
        whole.addLayout(self.foot)

    def _take(self, made: Survey | HvResult) -> None:
        if isinstance(made, Survey):
            self._survey = made
            self.process()
            return
        earlier = self.outcome
        self.outcome = made.with_choices_of(earlier) if earlier else made
        self.is_current = True
        with QSignalBlocker(self.stations):
            shown = self.stations.currentText()
            self.stations.clear()
            self.stations.addItems([station.record.name for station in made.stations])
            self.stations.setCurrentText(shown)
        self.views.setTabVisible(1, len(made.stations) > 1)
        if earlier is None and len(made.stations) > 1:
            self.views.setCurrentWidget(self.site_view)
        self._show()
        old = earlier.stations if earlier else ()
        if any(each.overruled and each.settings.window != self.form.table.window for each in old):
            self.say("The windows are new, so your rejections are cleared.", "warning")

    def _toggle_window(self, window: int) -> None:
        index = self.stations.currentIndex()
        self._edit(lambda old: old.with_station(index, old.stations[index].toggled(window)))

    def _edit(self, change: Callable[[HvResult], HvResult]) -> None:
        if self.outcome is None:
            return
        try:
            self.outcome = change(self.outcome)
        except InputError as error:
            self._show()
            self.say(str(error), "error")
        else:
            self._show()

    def _move_band(self, setting: str, frequency: float | None) -> None:
        try:
            self.form.show_table(self.form.table.changed(**{setting: frequency}))
        except InputError:
            self._show()
            self.say("The left green line must stay left of the right one.", "error")
        else:
            self.process()

    def _open_station(self, index: int) -> None:
        self.stations.setCurrentIndex(index)
        self.views.setCurrentWidget(self.station_view)

    def _show(self) -> None:
        if self.outcome is None:
            return
        self.station_view.show_station(self.outcome.stations[self.stations.currentIndex()])
        self.site_view.show_result(self.outcome)
        notes = self.outcome.notes
        self.show_notes(notes)
        self.use_button.setText("&Use average" if len(self.outcome.curves) > 1 else "&Use curve")
        self.refresh()
        if not self.is_current:
            return
        warnings = " ".join(note for note in notes if note.startswith("Warning"))
        advice = "Check the windows and the peak. Notes lists what goes into the report."
        self.say(warnings or advice, "warning" if warnings else "ink")

    def refresh(self) -> None:
        super().refresh()
        self.views.setEnabled(self.outcome is not None)
