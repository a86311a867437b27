"""Short ways to say how widgets are arranged."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLayout,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from swpp_qt.gui.widgets.form import SettingsForm, align_captions
from swpp_qt.gui.widgets.text import Label, tooltip

Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
"""A widget or layout, alone or with its stretch. None is empty space that stretches."""


def row(*items: Item) -> QBoxLayout:
    return _filled(QHBoxLayout(), items)


def column(*items: Item) -> QBoxLayout:
    return _filled(QVBoxLayout(), items)


def panel(layout: QLayout, margin: int = 0, width: int | None = None) -> QWidget:
    widget = QWidget()
    layout.setContentsMargins(margin, margin, margin, margin)
    widget.setLayout(layout)
    if width is not None:
        widget.setFixedWidth(width)
    return widget


def scrolling(*items: Item, margin: int = 8) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    # Text holds nothing else that the keyboard could scroll it by.
    has_text = isinstance(items[-1], Label)
    area.setFocusPolicy(Qt.FocusPolicy.TabFocus if has_text else Qt.FocusPolicy.NoFocus)
    area.setWidget(content := panel(column(*items, None), margin))
    for part in (content, area.viewport()):
        part.setAutoFillBackground(False)
    align_captions([item for item in items if isinstance(item, SettingsForm)])
    return area


def heading(text: str) -> Label:
    label = Label(text, bold=True)
    label.setContentsMargins(0, 5, 0, 0)
    return label


def button(text: str, explanation: str, action: Callable[[], Any] | None = None) -> QPushButton:
    pressed = QPushButton(text)
    pressed.setToolTip(tooltip(explanation))
    pressed.setAutoDefault(False)
    if action is not None:
        pressed.clicked.connect(lambda: action())
    return pressed


def folded(title: str, content: QWidget) -> QWidget:
    """Expert settings, out of sight until asked for."""
    handle = QToolButton()
    handle.setText(title)
    handle.setCheckable(True)
    handle.setAutoRaise(True)
    handle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def unfold(shown: bool) -> None:
        handle.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        content.setVisible(shown)

    whole = panel(column(handle, content))
    handle.toggled.connect(unfold)
    unfold(False)
    return whole


def _filled(layout: QBoxLayout, items: tuple[Item, ...]) -> QBoxLayout:
    for item in items:
        part, stretch = item if isinstance(item, tuple) else (item, 0)
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, stretch)
        else:
            layout.addWidget(part, stretch)
    return layout
