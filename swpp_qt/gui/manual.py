"""The manual, in a window of its own. It needs no network."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from swpp_qt.gui.widgets.layouts import button, column, row
from swpp_qt.resource_files import manual_path

TOPICS = (
    "tutorial.md#1-load-the-curve",
    "tutorial.md#2-let-the-candidates-compete",
    "tutorial.md#3-watch-the-posterior-form",
    "tutorial.md#4-export-the-report",
    "sites.md#in-the-wizard",
)
"""For each page, and then for the whole site."""
_CONTENTS = "../README.md#manual"
_PICTURE_WIDTH = 820


class _Browser(QTextBrowser):
    def loadResource(self, _kind: int, name: QUrl | str) -> QImage:
        """Only pictures are asked for."""
        ratio = self.devicePixelRatioF()
        picture = QImage(str(Path(self.searchPaths()[0], QUrl(name).path())))
        fitted = picture.scaledToWidth(
            round(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation
        )
        fitted.setDevicePixelRatio(ratio)
        return fitted


class Manual(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("SWPP manual")
        self.resize(900, 660)
        self.text = _Browser(openLinks=False)
        self.text.setAccessibleName("Manual")
        self.text.anchorClicked.connect(self._follow)
        self._visited: list[tuple[Path, str]] = []
        self.back = button("&Back", "The topic before.", self._go_back)
        contents = button("&Contents", "All pages.", lambda: self.show_topic(_CONTENTS))
        close = button("Close", "", self.close)
        self.setLayout(column((self.text, 1), row(self.back, contents, None, close)))

    def show_topic(self, topic: str) -> None:
        page, _, anchor = topic.partition("#")
        self.show()
        self.raise_()
        self._open(manual_path() / page, anchor)

    def _follow(self, link: QUrl) -> None:
        if not link.isRelative():
            QDesktopServices.openUrl(link)
            return
        here = self._visited[-1][0]
        self._open(here.parent / link.path() if link.path() else here, link.fragment())

    def _go_back(self) -> None:
        self._visited.pop()
        self._open(*self._visited.pop())

    def _open(self, page: Path, anchor: str) -> None:
        self._visited.append((page := page.resolve(), anchor))
        self.back.setEnabled(len(self._visited) > 1)
        self.text.setSearchPaths([str(page.parent)])
        self.text.setMarkdown(page.read_text(encoding="utf-8"))
        document = self.text.document()
        block = document.begin()
        while block.isValid() and not (
            block.blockFormat().headingLevel() and _slug(block.text()) == anchor
        ):
            block = block.next()
        top = document.documentLayout().blockBoundingRect(block).top() if block.isValid() else 0
        # Asking for the size finishes the layout, without which the bar would not go so far.
        self.text.verticalScrollBar().setMaximum(round(document.size().height()))
        self.text.verticalScrollBar().setValue(round(top))


def _slug(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
