"""A station's window curves with their mean, spread and f0, and the band where f0 is sought."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal

from swpp_qt.curves.curve import Curve
from swpp_qt.ground.profiles import evenly_spaced
from swpp_qt.gui.widgets.plot import Plot, pg
from swpp_qt.gui.widgets.theme import theme, translucent
from swpp_qt.numpy_types import Bools
from swpp_qt.processing.hv.station import Station

_MOST_DRAWN = 200
_CLICK_PIXELS = 6


def draw_mean(plot: Plot, curve: Curve, colour: str, name: str) -> None:
    """A curve and, dashed, one lognormal standard deviation on each side."""
    plot.line(curve.frequency, curve.value, colour, width=2.5, name=name)
    if curve.std is not None:
        factor = np.exp(curve.std / curve.value)
        for bound, label in ((curve.value * factor, "± 1 σ"), (curve.value / factor, "")):
            plot.line(curve.frequency, bound, colour, width=1.5, dashed=True, name=label)


class CurvePlot(Plot):
    toggled = Signal(int)
    """The window whose curve was clicked."""
    band_moved = Signal(str, object)
    """The name of a setting and its new frequency, or None at the end of the curve."""

    def __init__(self) -> None:
        super().__init__("Frequency (Hz)", "H/V", log_x=True, log_y=True)
        self._station: Station | None = None
        self._current = 0
        self.band_ends: dict[str, Any] = {}
        self.place_legend(right=False, top=False, in_a_row=True)
        self.scene().sigMouseClicked.connect(self._on_click)
        self.theme_changed.connect(self._redraw)

    def show_station(self, station: Station, current: int) -> None:
        is_new = self._station is None or self._station.windows is not station.windows
        self._station, self._current = station, current
        self._redraw()
        if is_new:
            frequency, (low, high) = (
                station.windows.frequency,
                np.percentile(station.windows.ratio, [0.1, 99.9]),
            )
            high = max(high, station.curve.value.max())
            self.frame(
                (frequency[0] / 1.08, frequency[-1] * 1.08), (low / (high / low) ** 0.2, high * 1.3)
            )

    def _redraw(self) -> None:
        station, colours = self._station, theme()
        if station is None:
            return
        self.reset()
        curve = station.curve
        self._draw_windows(station, station.kept, translucent(colours.faint, 0.35), "Used")
        self._draw_windows(station, ~station.kept, translucent(colours.error, 0.4), "Rejected")
        name = f"Window {self._current + 1}"
        self.line(
            curve.frequency, station.windows.ratio[self._current], colours.ink, width=1, name=name
        )
        draw_mean(self, curve, colours.accent, "Mean")
        if curve.peak is not None:
            f0, std = curve.peak
            spread = self.to_x([max(f0 - std, f0 / 2), f0 + std])
            shade = translucent(colours.accent, 0.12)
            region = pg.LinearRegionItem(spread, brush=shade, pen=pg.mkPen(None), movable=False)
            self.plotItem.addItem(region, ignoreBounds=True)
            self.rule(f0, colours.accent, vertical=True, label=f"f0 {f0:.3g} Hz")
        if not curve.enabled.all():
            first = curve.frequency[curve.enabled][0]
            limit = self.rule(first, colours.warning, vertical=True)
            pg.InfLineLabel(
                limit,
                "used from here",
                color=colours.warning,
                position=0.83,
                anchors=[(0, 0.5)] * 2,
            )
        ends = self.to_x(curve.frequency[[0, -1]])
        for setting, end in zip(("peak_lowest", "peak_highest"), ends, strict=True):
            value = getattr(station.settings, setting)
            line = self.band_ends[setting] = pg.InfiniteLine(
                end if value is None else float(self.to_x(value)),
                pen=pg.mkPen(colours.good, width=2),
                hoverPen=pg.mkPen(colours.good, width=5),
                movable=True,
                bounds=tuple(ends),
                name=setting,
            )
            line.addMarker("<|>", 0.5, 9)
            line.setCursor(Qt.CursorShape.SizeHorCursor)
            line.sigPositionChangeFinished.connect(self._on_drag)
            self.plotItem.addItem(line, ignoreBounds=True)

    def _draw_windows(self, station: Station, which: Bools, colour: Any, name: str) -> None:
        ratio = station.windows.ratio[which]
        if len(ratio):
            ratio = ratio[evenly_spaced(len(ratio), _MOST_DRAWN)]
            broken = np.pad(ratio, ((0, 0), (0, 1)), constant_values=np.nan).ravel()
            frequency = np.tile(np.append(station.windows.frequency, np.nan), len(ratio))
            self.line(frequency, broken, colour, width=1, name=name)

    def _on_drag(self, line: Any) -> None:
        at_end = np.isclose(line.value(), line.bounds()[line.name() == "peak_highest"])
        self.band_moved.emit(line.name(), None if at_end else float(f"{10 ** line.value():.3g}"))

    def _on_click(self, event: Any) -> None:
        view = self.plotItem.vb
        inside = view.sceneBoundingRect().contains(event.scenePos())
        if self._station is None or not inside or event.button() != Qt.MouseButton.LeftButton:
            return
        point, (across, up) = view.mapSceneToView(event.scenePos()), view.viewPixelSize()
        windows = self._station.windows
        pixels = np.hypot(
            (self.to_x(windows.frequency) - point.x()) / across,
            (self.to_y(windows.ratio) - point.y()) / up,
        ).min(axis=1)
        if pixels.min() <= _CLICK_PIXELS:
            self.toggled.emit(int(pixels.argmin()))
