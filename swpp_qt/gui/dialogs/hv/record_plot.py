"""A station's three components with its windows, which a click or the keyboard rejects."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal

from swpp_qt.curves.record import EAST, NORTH, VERTICAL, Record
from swpp_qt.gui.widgets.plot import Plot, pg
from swpp_qt.gui.widgets.theme import theme, translucent
from swpp_qt.numpy_types import Floats
from swpp_qt.processing.hv.station import Station

_LINES = {VERTICAL: (2, "Z"), NORTH: (1, "N"), EAST: (0, "E")}
_BOTTOM, _TOP = -0.55, 2.55
_COLUMNS = 2000


class RecordPlot(Plot):
    """Signals carry the index of a window."""

    chosen = Signal(int)
    toggled = Signal(int)

    def __init__(self) -> None:
        super().__init__("Time (min)")
        self._station: Station | None = None
        self._current = 0
        self._marks: list[Any] = []
        self.setAccessibleName("Record and its windows")
        self.setMinimumHeight(12 * self.fontMetrics().height())
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.plotItem.setMouseEnabled(y=False)
        self.plotItem.showGrid(x=False, y=False)
        self.plotItem.getAxis("left").setTicks([list(_LINES.values())])
        self.scene().sigMouseClicked.connect(self._on_click)
        self.theme_changed.connect(self._redraw)

    def show_station(self, station: Station, current: int) -> None:
        is_new = self._station is None or self._station.record is not station.record
        self._station, self._current = station, current
        if is_new:
            self._redraw()
        else:
            self._draw_windows(station)

    def keyPressEvent(self, event: Any) -> None:
        step = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(event.key())
        if self._station is not None and step:
            self.chosen.emit((self._current + step) % len(self._station.kept))
        elif self._station is not None and event.key() == Qt.Key.Key_Space:
            self.toggled.emit(self._current)
        else:
            event.ignore()

    def _redraw(self) -> None:
        if self._station is None:
            return
        self.reset()
        self._marks = []
        record = self._station.record
        for component, (level, _) in _LINES.items():
            seconds, motion = _outline(record, component)
            self.line(seconds / 60, level + motion, theme().faint, width=1)
        self.frame((0, np.nanmax(seconds) / 60), (_BOTTOM, _TOP))
        self._draw_windows(self._station)

    def _draw_windows(self, station: Station) -> None:
        for mark in self._marks:
            self.plotItem.removeItem(mark)
        start, width, colours = station.windows.start / 60, station.windows.length / 60, theme()
        # Hatching tells the rejected windows apart without colour.
        hatched = pg.mkBrush(translucent(colours.error, 0.8))
        hatched.setStyle(Qt.BrushStyle.BDiagPattern)
        groups = (
            (start[station.kept], translucent(colours.accent, 0.14), colours.paper),
            (start[~station.kept], hatched, colours.paper),
            (start[[self._current]], pg.mkBrush(None), pg.mkPen(colours.ink, width=2)),
        )
        self._marks = [
            pg.BarGraphItem(
                x0=x, width=width, y0=_BOTTOM + 0.03, y1=_TOP - 0.03, brush=fill, pen=edge
            )
            for x, fill, edge in groups
            if len(x)
        ]
        for mark in self._marks:
            self.plotItem.addItem(mark, ignoreBounds=True)

    def _on_click(self, event: Any) -> None:
        view = self.plotItem.vb
        inside = view.sceneBoundingRect().contains(event.scenePos())
        if self._station is not None and inside and event.button() == Qt.MouseButton.LeftButton:
            since = 60 * view.mapSceneToView(event.scenePos()).x() - self._station.windows.start
            for window in np.flatnonzero((since >= 0) & (since < self._station.windows.length)):
                self.toggled.emit(int(window))


def _outline(record: Record, component: int) -> tuple[Floats, Floats]:
    """Time and the lowest and highest motion of each column, within ±0.5 and broken at gaps."""
    stride = max(int(record.duration * record.rate / _COLUMNS), 1)
    times, values = [], []
    for stretch in record.stretches:
        samples = stretch.samples[component]
        firsts = np.arange(0, len(samples), stride)
        extremes = np.column_stack([f.reduceat(samples, firsts) for f in (np.minimum, np.maximum)])
        times += [np.repeat(stretch.start + firsts / record.rate, 2), np.array([np.nan])]
        values += [extremes.ravel() - np.median(extremes.mean(axis=1)), np.array([np.nan])]
    motion = np.concatenate(values)
    # One huge transient would otherwise flatten all the rest.
    reach = min(np.nanmax(np.abs(motion)), 3 * np.nanpercentile(np.abs(motion), 90)) or 1.0
    return np.concatenate(times), 0.48 * np.clip(motion / reach, -1, 1)
