"""The key of a plot. pyqtgraph's own takes longer to build than the plot takes to draw."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import product

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen, QTransform

from swpp_qt.gui.widgets.theme import theme, translucent
from swpp_qt.numpy_types import Floats

_SAMPLE, _GAP = 20, 6


@dataclass(frozen=True)
class Entry:
    name: str
    pen: QPen
    marker: QPainterPath | None = None
    """One unit wide. Without it the sample is a line."""
    brush: QBrush = field(default_factory=QBrush)


@dataclass
class Legend:
    entries: list[Entry] = field(default_factory=list)
    right: bool = True
    top: bool = True
    in_a_row: bool = False
    """It leaves that corner for another if it would cover less there."""

    def paint(self, painter: QPainter, area: QRectF, drawn: Callable[[], Floats]) -> None:
        metrics, colours = painter.fontMetrics(), theme()
        step, room = metrics.height() + 1, int(area.width()) - _SAMPLE - 5 * _GAP
        entries = self.entries[: max(int(area.height() - 2 * _GAP) // step, 0)]
        if not entries:
            return
        names = [metrics.elidedText(e.name, Qt.TextElideMode.ElideMiddle, room) for e in entries]
        widths = [metrics.horizontalAdvance(name) + _SAMPLE + 3 * _GAP for name in names]
        in_a_row = self.in_a_row and sum(widths) < area.width()
        width = sum(widths) if in_a_row else max(widths)
        height = (1 if in_a_row else len(entries)) * step + _GAP
        lefts = (area.left() + _GAP, area.right() - width - _GAP)[:: -1 if self.right else 1]
        tops = (area.top() + _GAP, area.bottom() - height - _GAP)[:: 1 if self.top else -1]
        places, size = drawn(), (width, height)
        left, top = min(
            product(lefts, tops),
            key=lambda corner: np.sum(np.all((places > corner) & (places - size < corner), axis=1)),
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(QRectF(left, top, width, height), translucent(colours.paper, 0.7))
        for index, (entry, name) in enumerate(zip(entries, names, strict=True)):
            across, down = (sum(widths[:index]), 0) if in_a_row else (0, index * step)
            x, y = left + _GAP + across, top + (_GAP + step) / 2 + down
            painter.setPen(entry.pen)
            painter.setBrush(entry.brush)
            if entry.marker is None:
                painter.drawLine(QPointF(x + 2, y), QPointF(x + _SAMPLE - 2, y))
            else:
                painter.drawPath(QTransform(7, 0, 0, 7, x + _SAMPLE / 2, y).map(entry.marker))
            painter.setPen(QColor(colours.ink))
            line = QRectF(x + _SAMPLE + _GAP, y - step / 2, width, step)
            painter.drawText(line, Qt.AlignmentFlag.AlignVCenter, name)
