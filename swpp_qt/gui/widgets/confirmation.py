"""What a dialog asks before its result counts: a question, and a tick for assumptions."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QPushButton, QWidget

from swpp_qt.curves.assumptions import in_brief
from swpp_qt.formats.options import AmbiguousInputError
from swpp_qt.gui.widgets.layouts import row
from swpp_qt.gui.widgets.text import Label

_MOST_CHOICES, _MOST_SHOWN = 9, 4


class Answers(QWidget):
    chosen = Signal(str, str)
    """The option, and its value."""

    def __init__(self) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)

    def offer(self, error: Exception | None) -> None:
        while (item := self._grid.takeAt(0)) and (old := item.widget()):
            old.hide()
            old.deleteLater()
        if not isinstance(error, AmbiguousInputError):
            return
        for index, (value, meaning) in enumerate(list(error.choices.items())[:_MOST_CHOICES]):
            button = QPushButton((meaning[:1].upper() + meaning[1:]).replace("&", "&&"))
            button.setAutoDefault(False)
            button.clicked.connect(lambda _=False, v=value: self.chosen.emit(error.option, v))
            self._grid.addWidget(button, *divmod(index, 3))


class Confirmation(QWidget):
    """The tick lapses when something else is assumed."""

    def __init__(self) -> None:
        super().__init__()
        self.box, self.text = QCheckBox("That is ri&ght"), Label(tone="warning")
        self._assumed: set[str] = set()
        layout = row((self.text, 1), self.box)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.hide()

    @property
    def is_settled(self) -> bool:
        return not self._assumed or self.box.isChecked()

    def ask(self, assumptions: Sequence[str]) -> None:
        lines = in_brief(assumptions)
        is_new, self._assumed = not self._assumed.issuperset(lines), set(lines)
        if is_new:
            self.box.setChecked(False)
        more = [f"And {len(lines) - _MOST_SHOWN} more: see the notes."] * (len(lines) > _MOST_SHOWN)
        self.text.say("\n".join([*lines[:_MOST_SHOWN], *more]))
        self.setVisible(bool(lines))
