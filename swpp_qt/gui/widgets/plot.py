"""A themed plot whose methods take data values, on linear and logarithmic axes alike.

pyqtgraph's own log mode moves lines but leaves error bars, points and text behind.
"""

import html
import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent

from swpp_qt.gui.widgets.legend import Entry, Legend
from swpp_qt.gui.widgets.measure import screen, titled
from swpp_qt.gui.widgets.theme import theme, translucent
from swpp_qt.numpy_types import Floats

os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"

import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols

pg.setConfigOptions(antialias=True, imageAxisOrder="row-major")

_MOST_AVOIDED, _WEIGHT_OF_A_NOTE = 40, 30


class Axis(pg.AxisItem):
    """Ticks at 1, 2 and 5 times a power of ten when its coordinates are logarithms."""

    logarithmic = False
    factor = 1.0
    """From the data's unit to the one that is shown."""

    def tickValues(self, low: float, high: float, size: float) -> Any:
        gain, shift = (1.0, np.log10(self.factor)) if self.logarithmic else (self.factor, 0.0)
        levels = self._ticks(gain * low + shift, gain * high + shift, size)
        return [(step, [(v - shift) / gain for v in values]) for step, values in levels]

    def _ticks(self, low: float, high: float, size: float) -> Any:
        if not self.logarithmic:
            return super().tickValues(low, high, size)[:2]
        low, high = np.clip(sorted((low, high)), -30, 30)
        per_decade = size / max(high - low, 1e-6)
        labelled = (1,) if per_decade < 100 else (1, 2, 5) if per_decade < 330 else (1, 2, 3, 5, 7)
        if high - low < 0.6:
            linear = super().tickValues(10**low, 10**high, size)[:2]
            return [(step, [np.log10(v) for v in values if v > 0]) for step, values in linear]
        decades = range(int(np.floor(low)), int(np.ceil(high)) + 1)
        ticks = [decade + np.log10(step) for decade in decades for step in labelled]
        return [(1.0, [tick for tick in ticks if low <= tick <= high])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [
            f"{self.factor * (10**value if self.logarithmic else value):.6g}" for value in values
        ]


class Plot(pg.PlotWidget):
    """Drag to pan, scroll to zoom, double-click to see it all. Redraw on `theme_changed`."""

    theme_changed = Signal()

    def __init__(
        self,
        x_label: str = "",
        y_label: str = "",
        *,
        log_x: bool = False,
        log_y: bool = False,
        depth_down: bool = False,
    ) -> None:
        axes = {"bottom": Axis("bottom"), "left": Axis("left")}
        super().__init__(axisItems=axes, enableMenu=False)
        self._axes = axes
        self._theme = theme()
        self._home: dict[str, Any] = {}
        self._legend = Legend()
        self._margin: list[tuple[float, float, str, str]] = []
        self.plotItem.hideButtons()
        self.plotItem.invertY(depth_down)
        self.plotItem.showGrid(x=True, y=True, alpha=0.12)
        self.plotItem.layout.setContentsMargins(4, 8, 12, 4)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(160, 110)
        self.set_axes(x_label, y_label, log_x=log_x, log_y=log_y)
        screen.changed.connect(self._show_axes)

    def set_axes(
        self, x_label: str, y_label: str, *, log_x: bool = False, log_y: bool = False
    ) -> None:
        """An axis whose label ends in "(m)" or "(m/s)" is shown in the screen's units."""
        self._labels = {"bottom": x_label, "left": y_label}
        self._axes["bottom"].logarithmic, self._axes["left"].logarithmic = log_x, log_y
        self._show_axes()

    def _show_axes(self) -> None:
        labels = []
        for side, axis in self._axes.items():
            label, axis.factor = titled(self._labels[side])
            axis.enableAutoSIPrefix(False)
            axis.setLabel(html.escape(label))
            axis.resizeEvent()  # Centres the label.
            labels.append(label)
        self._subject = " against ".join(filter(None, labels[::-1]))
        self.setAccessibleName(f"Plot of {self._subject}")
        self._recolour()

    def reset(self) -> None:
        """Remove all that is drawn."""
        self.plotItem.clear()
        self._legend.entries.clear()
        self._margin.clear()
        self.viewport().update()

    def place_legend(self, *, right: bool, top: bool, in_a_row: bool = False) -> None:
        self._legend = Legend(self._legend.entries, right, top, in_a_row)

    def to_x(self, values: ArrayLike) -> Floats:
        """View coordinates of data values, for items added directly."""
        return _to_view(values, self._axes["bottom"].logarithmic)

    def to_y(self, values: ArrayLike) -> Floats:
        return _to_view(values, self._axes["left"].logarithmic)

    def from_view(self, point: QPointF) -> tuple[float, float]:
        """Data values of a point in view coordinates."""
        return (
            10 ** point.x() if self._axes["bottom"].logarithmic else point.x(),
            10 ** point.y() if self._axes["left"].logarithmic else point.y(),
        )

    def frame(
        self, x: tuple[float, float] | None = None, y: tuple[float, float] | None = None
    ) -> None:
        """Show these data ranges; an axis without one fits what is drawn."""
        self._home = {"x": x, "y": y}
        if x or y:
            across, up = x and tuple(self.to_x(x)), y and tuple(self.to_y(y))
            self.plotItem.setRange(xRange=across, yRange=up, padding=0)
        self.plotItem.enableAutoRange(x=x is None, y=y is None)

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: Any,
        *,
        width: float = 2.0,
        dashed: bool = False,
        name: str = "",
    ) -> Any:
        """NaN breaks the line."""
        # Pens are in device pixels. A hairline stays one, as wider pens are far slower.
        pen = _pen(colour, width * self.devicePixelRatioF() if width > 1 else width, dashed)
        item = pg.PlotCurveItem(self.to_x(x), self.to_y(y), pen=pen, connect="finite")
        return self._add(item, Entry(name, pen))

    def points(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: Any,
        *,
        hollow: bool = False,
        symbol: str = "o",
        size: float = 7.0,
        name: str = "",
    ) -> Any:
        brush = pg.mkBrush(None if hollow else colour)
        style = {"pen": pg.mkPen(colour), "brush": brush, "symbol": symbol, "size": size}
        entry = Entry(name, pg.mkPen(colour), Symbols[symbol], brush)
        return self._add(pg.ScatterPlotItem(self.to_x(x), self.to_y(y), **style), entry)

    def error_bars(self, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: Any) -> Any:
        ends = np.column_stack([self.to_y(low), self.to_y(high)]).ravel()
        bars = pg.PlotCurveItem(np.repeat(self.to_x(x), 2), ends, pen=colour, connect="pairs")
        return self._add(bars)

    def area(
        self, x: ArrayLike, y: ArrayLike, colour: str, opacity: float = 0.25, name: str = ""
    ) -> Any:
        """Fill the closed outline through these points."""
        across, up = self.to_x(x), self.to_y(y)
        known = np.isfinite(across) & np.isfinite(up)
        fill = translucent(colour, opacity)
        item = pg.PlotCurveItem(
            across[known], up[known], pen=None, brush=fill, fillLevel="enclosed"
        )
        return self._add(item, Entry(name, pg.mkPen(fill, width=8)))

    def band(
        self,
        x: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        colour: str,
        opacity: float = 0.25,
        name: str = "",
    ) -> Any:
        """Fill between two curves over the same x."""
        around = np.append(x, np.flip(x)), np.append(low, np.flip(high))
        return self.area(*around, colour, opacity, name)

    def margin_note(self, top: float, base: float, text: str, colour: str) -> None:
        """A faint level line, with words under its right end wherever the zoom leaves room."""
        line = pg.InfiniteLine(float(self.to_y(top)), 0, pen=pg.mkPen(translucent(colour, 0.5)))
        self.addItem(line, ignoreBounds=True)
        self._margin.append((top, base, text, colour))

    def rule(
        self, value: float, colour: Any, *, vertical: bool, label: str = "", line: int = 0
    ) -> Any:
        """A dashed line across the plot, which does not affect its range.

        A vertical one has its label on this `line` from the top.
        """
        position = float(self.to_x(value) if vertical else self.to_y(value))
        options = {"color": colour, "position": 0.94 - 0.1 * line if vertical else 0.02}
        options["fill"] = translucent(self._theme.paper, 0.75)
        anchors = [(0, 0.5), (1, 0.5)] if vertical else [(0, 0), (0, 0)]
        item = pg.InfiniteLine(position, 90 if vertical else 0, pen=_pen(colour, 1.0, True))
        if label:
            pg.InfLineLabel(
                item, label.replace("{", "{{").replace("}", "}}"), anchors=anchors, **options
            )
        self.plotItem.addItem(item, ignoreBounds=True)
        return item

    def note(self, x: float, y: float, text: str) -> Any:
        """A few plain words just above a point."""
        item = pg.TextItem(text, self._theme.ink, anchor=(0.5, 1.1))
        item.setPos(float(self.to_x(x)), float(self.to_y(y)))
        return self._add(item)

    def image(
        self,
        values: Floats,
        x: tuple[float, float],
        y: tuple[float, float],
        colours: Any = "viridis",
    ) -> Any:
        """Values from 0 to 1, as (y, x), on cells that are even in view coordinates."""
        item = pg.ImageItem(values, levels=(0.0, 1.0))
        item.setColorMap(pg.colormap.get(colours) if isinstance(colours, str) else colours)
        (left, right), (bottom, top) = self.to_x(x), self.to_y(y)
        item.setRect(left, bottom, right - left, top - bottom)
        item.setZValue(-10)
        return self._add(item)

    def paintEvent(self, event: QPaintEvent) -> None:
        # Even an empty scene must be painted, or Qt ignores its later changes.
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            if self.plotItem.items:
                area = self.plotItem.vb.sceneBoundingRect()
                taken = self._paint_margin(painter, area)
                self._legend.paint(painter, area, lambda: np.vstack([self._drawn_at(), *taken]))
                return
            painter.fillRect(self.rect(), QColor(self._theme.paper))
            painter.setPen(QColor(self._theme.faint))
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(self.rect(), flags, f"{self._subject}\nNothing to show yet")

    def mouseDoubleClickEvent(self, event: Any) -> None:
        self.frame(**self._home)
        super().mouseDoubleClickEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        shown = self.__dict__.get("_theme")
        if event.type() == QEvent.Type.PaletteChange and shown not in (None, theme()):
            self._theme = theme()
            self._recolour()
            self.theme_changed.emit()

    def _paint_margin(self, painter: QPainter, area: QRectF) -> list[tuple[float, float]]:
        """Returns places that the legend should avoid."""
        taken, height = [], painter.fontMetrics().height()
        for top, base, text, colour in self._margin:
            ends = (self.plotItem.vb.mapViewToScene(QPointF(0, y)).y() for y in (top, base))
            upper, lower = np.clip(sorted(ends), area.top(), area.bottom())
            if lower - upper >= 0.8 * height:
                painter.setPen(QColor(colour))
                line = QRectF(area.left(), upper, area.width() - 4, height)
                painter.drawText(line, Qt.AlignmentFlag.AlignRight, text)
                taken += [(area.right() - 20, upper + height / 2)] * _WEIGHT_OF_A_NOTE
        return taken

    def _drawn_at(self) -> Floats:
        """Places in the scene that points and lines pass through, as rows of x and y."""
        places = [np.empty((0, 2))]
        for item in self.plotItem.items[:_MOST_AVOIDED]:
            if isinstance(item, pg.PlotCurveItem | pg.ScatterPlotItem) and len(item.getData()[0]):
                corners = np.transpose(item.getData())
                if isinstance(item, pg.PlotCurveItem):
                    steps = np.linspace(0, len(corners) - 1, 120)
                    along = [np.interp(steps, np.arange(len(c)), c) for c in corners.T]
                    corners = np.transpose(along)
                places.append(corners[:: len(corners) // 300 + 1])
        box = self.plotItem.vb
        to_scene = box.childGroup.sceneTransform()
        scale, shift = (to_scene.m11(), to_scene.m22()), (to_scene.dx(), to_scene.dy())
        return np.asarray(np.vstack(places) * scale + shift)

    def _add(self, item: Any, entry: Entry | None = None) -> Any:
        self.plotItem.addItem(item)
        self.viewport().update()
        if entry and entry.name:
            self._legend.entries.append(entry)
        return item

    def _recolour(self) -> None:
        self.setBackground(self._theme.paper)
        for axis in self._axes.values():
            axis.setPen(self._theme.faint)
            axis.setTextPen(self._theme.ink)


def _to_view(values: ArrayLike, logarithmic: bool) -> Floats:
    numbers = np.asarray(values, dtype=np.float64)
    return np.log10(np.where(numbers > 0, numbers, np.nan)) if logarithmic else numbers


def _pen(colour: Any, width: float, dashed: bool) -> Any:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return pg.mkPen(colour, width=width, style=style)


def colour_ramp(*colours: str) -> Any:
    """For `Plot.image`: evenly spaced colours from 0 to 1."""
    return pg.ColorMap(np.linspace(0, 1, len(colours)), [pg.mkColor(each) for each in colours])
