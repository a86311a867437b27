"""A dispersion image with its picks, edited by mouse and keyboard."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QRubberBand

from swpp_qt.curves.array_picks import Pick
from swpp_qt.gui.dialogs.picking.history import PickHistory
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.theme import translucent
from swpp_qt.numpy_types import Floats
from swpp_qt.report import palette
from swpp_qt.study.images import ModeLines

MODES = 5
_SYMBOLS = ("o", "s", "t1", "d", "star")
_FILLS = {True: translucent(palette.VERMILION, 1.0), False: translucent("#000000", 0.3)}
_REACH_PIXELS = 10
_NUDGE = 1.005


class PickPlot(Plot):
    """`edited` follows every change of the picks or of the selection."""

    edited = Signal()

    def __init__(self, history: PickHistory) -> None:
        super().__init__("Frequency (Hz)", "Phase velocity (m/s)", log_x=True, log_y=True)
        self.history = history
        self.mode = 0
        """Of the picks that are added."""
        self.lines: Sequence[ModeLines] = ()
        """The modes to draw over each image."""
        self._marks: list[Any] = []
        self._dragged_from: float | None = None
        self._undo_depth = 0
        self._corner: QPoint | None = None
        self._box = QRubberBand(QRubberBand.Shape.Rectangle, self.viewport())
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.plotItem.showGrid(x=False, y=False)

    def draw_image(self) -> None:
        self.reset()
        image = self.history.image
        across, up = _edges(image.frequency), _edges(image.velocity)
        self.image(image.power, across, up)
        frequency = np.geomspace(*across, 200)
        for wavelength, beyond in ((image.longest, 1e4), (image.shortest, 1e-4)):
            limit = wavelength * frequency
            self.band(frequency, limit.clip(*up), (limit * beyond).clip(*up), "#000000", 0.4)
            inside = np.where((limit >= up[0]) & (limit <= up[1]), limit, np.nan)
            self.line(frequency, inside, "#FFFFFF", width=1.0, dashed=True)
        for lines in self.lines[self.history.index : self.history.index + 1]:
            for low, median, high in np.where(lines.velocity <= up[1], lines.velocity, np.nan):
                self.line(lines.frequency, median, "#FFFFFF", width=1.5)
                for edge in (low, high):
                    self.line(lines.frequency, edge, translucent("#FFFFFF", 0.45), width=1.0)
        self.frame(across, up)
        self._marks = []
        self.draw_picks()

    def draw_picks(self) -> None:
        for mark in self._marks:
            self.plotItem.removeItem(mark)
        history = self.history
        others = [pick for pick in history.picks if pick.image != history.index and pick.enabled]
        self._marks = [self.points(*_places(others), "#FFFFFF", symbol="+", size=7)]
        on = [pick for pick in history.in_view if pick.enabled]
        frequency, velocity = _places(on)
        spread = np.exp([pick.error for pick in on])
        self._marks.append(self.error_bars(frequency, velocity / spread, velocity * spread, "k"))
        for mode, symbol in enumerate(_SYMBOLS):
            picks = [pick for pick in history.in_view if pick.mode == mode]
            if not picks:
                continue
            item = self.points(*_places(picks), palette.VERMILION, symbol=symbol, size=9)
            item.setBrush([_FILLS[pick.enabled] for pick in picks])
            item.setPen("#FFFFFF")
            self._marks.append(item)
        rings = self.points(*_places(list(history.selected)), "#FFFFFF", hollow=True, size=18)
        rings.setPen("#FF4FD8", width=2)
        self._marks.append(rings)

    def pixel(self, frequency: float, velocity: float) -> QPoint:
        """Where a point of the image is in the viewport."""
        point = QPointF(float(self.to_x(frequency)), float(self.to_y(velocity)))
        return self.mapFromScene(self.plotItem.vb.mapViewToScene(point))

    def add_beside(self) -> None:
        """Add a pick one step above the selected one in frequency, or in the middle."""
        history, image = self.history, self.history.image
        last = max(history.selected, key=lambda pick: pick.frequency, default=None)
        if last is None:
            frequency = np.sqrt(image.frequency[0] * image.frequency[-1])
            velocity = image.velocity[image.power[:, image.column_at(frequency)].argmax()]
            history.add(frequency, velocity, self.mode)
        else:
            history.add(last.frequency * 2 ** (1 / 8), last.velocity, last.mode)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.history.picking is None or event.button() != Qt.MouseButton.LeftButton:
            super().mousePressEvent(event)
            return
        self.setFocus()
        place, history = event.position().toPoint(), self.history
        extend = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        hit = self._pick_at(place)
        if hit is None:
            history.selected = history.selected if extend else set()
            self._corner = place
        elif extend:
            history.selected = history.selected ^ {hit}
        else:
            history.selected = history.selected if hit in history.selected else {hit}
            self._dragged_from, self._undo_depth = self._value_at(place)[1], len(history.past)
        self.edited.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place = event.position().toPoint()
        if self._dragged_from is not None:
            velocity = self._value_at(place)[1]
            merge = len(self.history.past) > self._undo_depth
            self.history.move(velocity / self._dragged_from, merge)
            self._dragged_from = velocity
            self.edited.emit()
        elif self._corner is not None:
            self._box.setGeometry(QRect(self._corner, place).normalized())
            self._box.show()
        else:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._corner is not None:
            box = QRect(self._corner, event.position().toPoint()).normalized()
            self.history.selected |= {
                pick
                for pick in self.history.in_view
                if box.contains(self.pixel(pick.frequency, pick.velocity))
            }
            self._box.hide()
            self.edited.emit()
        elif self._dragged_from is None:
            super().mouseReleaseEvent(event)
        self._corner = self._dragged_from = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        place = event.position().toPoint()
        on_image = self.plotItem.vb.sceneBoundingRect().contains(self.mapToScene(place))
        if self.history.picking is not None and on_image:
            self.history.add(*self._value_at(place), self.mode)
            self.edited.emit()
        else:
            super().mouseDoubleClickEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, history = event.key(), self.history
        shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if history.picking is None:
            event.ignore()
            return
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            history.step(1 if key == Qt.Key.Key_Right else -1, extend=shift)
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            history.move(_NUDGE ** ((10 if shift else 1) * (1 if key == Qt.Key.Key_Up else -1)))
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            history.delete()
        elif key == Qt.Key.Key_Space:
            history.switch()
        elif key in (Qt.Key.Key_Insert, Qt.Key.Key_Plus):
            self.add_beside()
        elif Qt.Key.Key_0 <= key < Qt.Key.Key_0 + MODES:
            self.mode = key - Qt.Key.Key_0
            history.relabel(self.mode)
        elif key == Qt.Key.Key_A and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            history.selected = set(history.in_view)
        elif key == Qt.Key.Key_Home:
            self.draw_image()
        else:
            event.ignore()
            return
        self.edited.emit()

    def _value_at(self, place: QPoint) -> tuple[float, float]:
        return self.from_view(self.plotItem.vb.mapSceneToView(self.mapToScene(place)))

    def _pick_at(self, place: QPoint) -> Pick | None:
        def distance(pick: Pick) -> int:
            return (self.pixel(pick.frequency, pick.velocity) - place).manhattanLength()

        nearest = min(self.history.in_view, key=distance, default=None)
        return nearest if nearest is not None and distance(nearest) <= _REACH_PIXELS else None


def _edges(centres: Floats) -> tuple[float, float]:
    half_step = np.sqrt(centres[1] / centres[0])
    return float(centres[0] / half_step), float(centres[-1] * half_step)


def _places(picks: Sequence[Pick]) -> tuple[Floats, Floats]:
    return np.array([pick.frequency for pick in picks]), np.array([pick.velocity for pick in picks])
