"""The four steps, always in view across the top of the window."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QWidget

from swpp_qt.gui.document import Document
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.widgets.layouts import row
from swpp_qt.gui.widgets.measure import in_units
from swpp_qt.gui.widgets.text import Tone
from swpp_qt.gui.widgets.theme import theme, translucent

State = tuple[str, Tone]
_NOT_YET: State = ("", "faint")
_STALE: State = ("Out of date", "warning")


class Step(QAbstractButton):
    def __init__(self, number: int, title: str) -> None:
        super().__init__()
        self._number = number
        self.state = _NOT_YET
        self.setText(title)
        self.setCheckable(True)
        self.setToolTip(f"Step {number} (Ctrl+{number})")
        self.setShortcut(f"Ctrl+{number}")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def sizeHint(self) -> QSize:
        return QSize(200, 2 * self.fontMetrics().height() + 14)

    def paintEvent(self, _event: QPaintEvent) -> None:
        colours, height, (note, tone) = theme(), self.height(), self.state
        ink = colours.ink if self.isEnabled() else colours.faint
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            edge = colours.accent if self.isChecked() else translucent(colours.faint, 0.3)
            if self.isChecked():
                painter.fillRect(self.rect(), translucent(colours.accent, 0.12))
            if self.hasFocus():
                painter.setPen(QPen(QColor(colours.accent), 1, Qt.PenStyle.DotLine))
                painter.drawRect(self.rect().adjusted(1, 1, -1, -4))
            painter.fillRect(0, height - 3, self.width(), 3, QColor(edge))
            disc = QRect(10, (height - 29) // 2, 26, 26)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(edge))
            painter.drawEllipse(disc)
            text = self.rect().adjusted(46, 4, -4, -7)
            painter.setPen(QColor(getattr(colours, tone)))
            note = self.fontMetrics().elidedText(note, Qt.TextElideMode.ElideRight, text.width())
            painter.drawText(text, Qt.AlignmentFlag.AlignBottom, note)
            font = painter.font()
            font.setBold(True)
            painter.setFont(font)
            painter.setPen(QColor(colours.paper if self.isChecked() else ink))
            painter.drawText(disc, Qt.AlignmentFlag.AlignCenter, str(self._number))
            painter.setPen(QColor(ink))
            place = Qt.AlignmentFlag.AlignTop if note else Qt.AlignmentFlag.AlignVCenter
            painter.drawText(text, place, self.text())


class StepBar(QWidget):
    chosen = Signal(int)

    def __init__(self, titles: Sequence[str]) -> None:
        super().__init__()
        self.steps = [Step(index + 1, title) for index, title in enumerate(titles)]
        for index, step in enumerate(self.steps):
            step.clicked.connect(lambda _checked=False, index=index: self.chosen.emit(index))
        layout = row(*((step, 1) for step in self.steps))
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        self.setLayout(layout)

    def show_states(self, current: int, document: Document, jobs: Jobs) -> None:
        study = document.study
        for index, (step, state) in enumerate(
            zip(self.steps, _states(document, jobs), strict=True)
        ):
            step.state = state
            step.setAccessibleDescription(state[0])
            step.setChecked(index == current)
            step.setEnabled(index == 0 or bool(study.inputs.curves) or study.has_result)
            step.update()


def _states(document: Document, jobs: Jobs) -> list[State]:
    study, result = document.study, document.result
    competition, inversion = study.competition, study.inversion
    used = sum(curve.used for curve in study.inputs.curves)
    states = [_NOT_YET] * 4
    if study.inputs.curves:
        states[0] = (f"{used} curve{'' if used == 1 else 's'}", "faint")
    if jobs.running == "competition":
        states[1] = ("Searching…", "accent")
    elif competition is not None:
        states[1] = (
            (competition.winner.name, "faint") if competition.is_current(study.inputs) else _STALE
        )
    if jobs.running == "inversion":
        states[2] = ("Sampling…", "accent")
    elif inversion is not None and not inversion.is_current(study.inputs):
        states[2:] = _STALE, _STALE
    elif inversion is not None:
        states[2] = ("Converged", "faint") if inversion.converged else ("Not converged", "error")
        if result is not None:
            shown = result.assessment.classification
            classes = " or ".join(shown.probable[: 1 + shown.straddles])
            note = f"{shown.term.capitalize()} {shown.answer if shown.touched else classes}"
            note = result.qualified(
                f"{shown.answer}, class {classes}" if shown.designation else note
            )
            states[3] = (in_units(note), "warning" if result.reservations else "faint")
    return states
