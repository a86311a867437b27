"""One station: its record, its curves and the SESAME criteria."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from swpp_qt.gui.dialogs.hv.curve_plot import CurvePlot
from swpp_qt.gui.dialogs.hv.record_plot import RecordPlot
from swpp_qt.gui.widgets.layouts import button
from swpp_qt.gui.widgets.text import Label
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.processing.hv.station import Station


class StationView(QWidget):
    toggled = Signal(int)
    """A window to reject or take back."""

    def __init__(self) -> None:
        super().__init__()
        self._station: Station | None = None
        self.record, self.curves = RecordPlot(), CurvePlot()
        self.number = QSpinBox(prefix="Window ", minimum=1)
        self.number.setAccessibleName("Window")
        tip = (
            "Or click a window or its curve. On the record, Left and Right move and Space rejects."
        )
        self.toggle_button = button("&Reject", tip, lambda: self._toggle(self.number.value() - 1))
        self.window_status, self.count = Label(wrap=False), Label(tone="faint", wrap=False)
        self.peak = Label(bold=True)
        self.criteria = QListWidget()
        self.criteria.setAccessibleName("SESAME criteria")
        self.criteria.setWordWrap(True)
        self.criteria.setSpacing(2)
        self.criteria.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

        controls, lower, verdict = QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        for widget in (self.number, self.toggle_button, self.window_status):
            controls.addWidget(widget)
        controls.addStretch()
        controls.addWidget(self.count)
        verdict.addWidget(self.peak)
        verdict.addWidget(self.criteria, 1)
        lower.addWidget(self.curves, 4)
        lower.addLayout(verdict, 3)
        layout = QVBoxLayout(self)
        layout.addWidget(self.record, 2)
        layout.addLayout(controls)
        layout.addLayout(lower, 4)

        self.number.valueChanged.connect(self._show_windows)
        self.record.chosen.connect(lambda window: self.number.setValue(window + 1))
        self.record.toggled.connect(self._toggle)
        self.curves.toggled.connect(self._toggle)
        self.curves.theme_changed.connect(self._show_criteria)

    def show_station(self, station: Station) -> None:
        self._station = station
        with QSignalBlocker(self.number):
            self.number.setMaximum(len(station.kept))
        used = f"{station.kept.sum()} of {len(station.kept)} windows used"
        self.count.say(f"{used}. Click one to reject it or take it back.")
        self.peak.say(station.peak_note if station.curve.peak else "No peak lies in the f0 band.")
        self._show_windows()
        self._show_criteria()

    def _toggle(self, window: int) -> None:
        with QSignalBlocker(self.number):
            self.number.setValue(window + 1)
        self.toggled.emit(window)

    def _show_windows(self) -> None:
        station, window = self._station, self.number.value() - 1
        if station is not None:
            self.record.show_station(station, window)
            self.curves.show_station(station, window)
            self.toggle_button.setText("&Reject" if station.kept[window] else "&Restore")
            burst = station.windows.burst[window]
            self.window_status.say(f"{station.status(window).capitalize()}; STA/LTA {burst:.1f}")

    def _show_criteria(self) -> None:
        self.criteria.clear()
        criteria = self._station.criteria if self._station else None
        if criteria is None:
            self._add_line("SESAME's criteria need a peak and at least two windows.", theme().faint)
            return
        groups = (
            ("Reliable curve", criteria.is_reliable, "all 3", criteria.reliability),
            ("Clear peak", criteria.is_clear, "5 of 6", criteria.clarity),
        )
        for title, holds, needed, group in groups:
            heading = f"{title}: {'yes' if holds else 'no'} (SESAME asks {needed})"
            self._add_line(heading, theme().good if holds else theme().warning, bold=True)
            for each in group:
                text = f"{'✓' if each.met else '✗'} {each.demand} (found {each.found})"
                self._add_line(text, theme().ink if each.met else theme().warning)

    def _add_line(self, text: str, colour: str, *, bold: bool = False) -> None:
        item = QListWidgetItem(text, self.criteria)
        font = item.font()
        font.setBold(bold)
        item.setFont(font)
        item.setForeground(QColor(colour))
