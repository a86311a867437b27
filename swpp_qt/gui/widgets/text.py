"""Labels, tooltips and messages that show text as typed: Qt would read some of it as HTML."""

import html
from collections.abc import Callable, Sequence
from typing import Literal

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QDialog, QLabel, QMessageBox, QWidget

from swpp_qt.gui.widgets.theme import theme
from swpp_qt.gui.widgets.wording import for_wizard

Tone = Literal["ink", "faint", "accent", "warning", "error", "good"]


class Label(QLabel):
    """Plain, wrapping text in a colour of the theme. `scale` multiplies the font size."""

    def __init__(
        self,
        text: str = "",
        tone: Tone = "ink",
        *,
        bold: bool = False,
        scale: float = 1.0,
        wrap: bool = True,
    ) -> None:
        super().__init__()
        self._tone = tone
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        font = self.font()
        font.setBold(bold)
        font.setPointSizeF(font.pointSizeF() * scale)
        self.setFont(font)
        self.say(text, tone)

    def say(self, text: str, tone: Tone | None = None) -> None:
        self._tone = tone or self._tone
        self.setText(text)
        self._recolour()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._recolour()

    def _recolour(self) -> None:
        colours, wanted = self.palette(), QColor(getattr(theme(), self._tone))
        if colours.color(QPalette.ColorRole.WindowText) != wanted:
            colours.setColor(QPalette.ColorRole.WindowText, wanted)
            self.setPalette(colours)


def tooltip(text: str) -> str:
    """Text for `setToolTip` that wraps and is shown as typed."""
    return f"<p>{html.escape(text)}</p>" if text else ""


def message_box(parent: QWidget | None, title: str, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def show_error(parent: QWidget | None, title: str, text: str) -> None:
    """A message over `parent`. It returns at once."""
    box = message_box(parent, title, for_wizard(text))
    box.setIcon(QMessageBox.Icon.Warning)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def offer(
    parent: QWidget | None,
    title: str,
    text: str,
    choices: Sequence[tuple[str, QMessageBox.ButtonRole, Callable[..., object]]],
    details: str = "",
) -> None:
    """A question over `parent`, with a button for each choice and one to do nothing."""
    box = message_box(parent, title, text)
    box.setDetailedText(details)
    actions = {box.addButton(label, role): action for label, role, action in choices}
    standard = QMessageBox.StandardButton
    box.setEscapeButton(box.addButton(standard.Cancel if len(choices) > 1 else standard.Close))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    def act() -> None:
        # After the box has gone, since the choice may open a dialog or close the window.
        for pressed, action in actions.items():
            if pressed is box.clickedButton():
                QTimer.singleShot(0, action)

    box.finished.connect(act)
    box.open()


def ask_to_discard(dialog: QDialog, question: str) -> None:
    """Reject `dialog` only if the user agrees to lose what was done in it. It returns at once."""
    box = message_box(dialog, dialog.windowTitle(), question)
    discard = box.addButton(QMessageBox.StandardButton.Discard)
    discard.clicked.connect(lambda: dialog.done(QDialog.DialogCode.Rejected))
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
