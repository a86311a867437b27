"""A notice across the top of a page, with one thing to do about it."""

from collections.abc import Callable

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from swpp_qt.gui.widgets.layouts import button, row
from swpp_qt.gui.widgets.text import Label, tooltip
from swpp_qt.gui.widgets.theme import theme, translucent
from swpp_qt.gui.widgets.wording import for_wizard


class Banner(QWidget):
    """It keeps its height, so that nothing moves. With no notice it shows a hint."""

    def __init__(self, hint: str = "", lines: int = 2) -> None:
        super().__init__()
        self.label, self._hint, self.is_raised = Label(), hint, False
        self.button = button("", "", self._act)
        self._action: Callable[[], None] | None = None
        layout = row((self.label, 1), self.button)
        layout.setContentsMargins(12, 1, 6, 1)
        self.setLayout(layout)
        self.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 4)
        self.say("")

    def say(self, text: str, offer: str = "", action: Callable[[], None] | None = None) -> None:
        self.is_raised, self._action = bool(text), action
        self.label.say(for_wizard(text) or self._hint, "ink" if text else "faint")
        self.label.setToolTip(tooltip(for_wizard(text)))
        self.button.setText(offer)
        self.button.setVisible(self.is_raised and action is not None)
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        if self.is_raised:
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), translucent(theme().warning, 0.16))
                painter.fillRect(0, 0, 4, self.height(), translucent(theme().warning, 1.0))

    def _act(self) -> None:
        if self._action is not None:
            self._action()
