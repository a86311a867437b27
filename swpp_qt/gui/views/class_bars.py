"""The probability of each site class."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from swpp_qt.assessment.classes.classification import Classification
from swpp_qt.gui.widgets.theme import theme, translucent

_MIDDLE = Qt.AlignmentFlag.AlignVCenter


class ClassBars(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._rows: list[tuple[str, float, str]] = []

    def draw(self, classification: Classification | None) -> None:
        self._rows = []
        if classification is not None:
            self._rows = [
                (name, probability, classification.probability_text(name))
                for name, probability in classification.probabilities.items()
            ]
        self.setAccessibleName("; ".join(f"{name}: {text}" for name, _, text in self._rows))
        self.setFixedHeight(len(self._rows) * self._step())
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        colours, step, metrics = theme(), self._step(), self.fontMetrics()
        left, right = (
            max((metrics.horizontalAdvance(f"{row[0]}  ") for row in self._rows), default=0),
            metrics.horizontalAdvance("  needs soil data"),
        )
        with QPainter(self) as painter:
            for index, (name, probability, text) in enumerate(self._rows):
                line = QRect(0, index * step, self.width(), step)
                track = line.adjusted(left, 4, -right, -4)
                painter.fillRect(track, translucent(colours.faint, 0.15))
                track.setWidth(round(probability * track.width()))
                painter.fillRect(track, QColor(colours.accent))
                painter.setPen(QColor(colours.ink if probability >= 0.01 else colours.faint))
                painter.drawText(line, _MIDDLE | Qt.AlignmentFlag.AlignLeft, name)
                painter.drawText(line, _MIDDLE | Qt.AlignmentFlag.AlignRight, text)

    def _step(self) -> int:
        return self.fontMetrics().height() + 4
