"""What page 1 shows until there are data."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from swpp_qt.gui.importer import Importer
from swpp_qt.gui.widgets.layouts import button, column, panel, row
from swpp_qt.gui.widgets.measure import units
from swpp_qt.gui.widgets.text import Label, tooltip
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.study.examples import EXAMPLES

_MOST_RECENT = 5


class Welcome(QWidget):
    def __init__(self, importer: Importer, open_project: Callable[[Path], None]) -> None:
        super().__init__()
        self._paths: Sequence[Path] = ()
        self._open_project = open_project
        self.recent = [button("", "", partial(self._open, at)) for at in range(_MOST_RECENT)]
        self._recent_title = Label("\nRecent projects", "faint")
        self._recent_title.setAlignment(Qt.AlignmentFlag.AlignCenter)
        labels = (
            Label("Drop a curve or a folder of records here", bold=True, scale=1.9),
            Label(
                "Text tables, Excel, Dinver, Geopsy and most other curve files are "
                "read, and so are "
                "H/V curves and raw field records. Then press Next three times for a report.",
                "faint",
                scale=1.1,
            ),
            Label("\nNo data at hand? Try a synthetic site:", "faint"),
        )
        for label in labels:
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        ways = row(
            None,
            button("&Open files…", "Curves, field records or a saved project.", importer.browse),
            button("Open a folder…", "One sounding's field records.", importer.browse_folder),
            button("Paste a table", "Columns copied from a spreadsheet.", importer.paste),
            None,
        )
        examples = [
            button(
                example.title,
                f"Its true Vs30 is {units().velocity(example.truth.average_vs())}.",
                partial(importer.add_example, example),
            )
            for example in EXAMPLES
        ]
        self.problem = Label(tone="error")
        """Why this sounding's data could not be read."""
        self._recents = panel(column(self._recent_title, *self.recent, None))
        offers = row(self._recents, panel(column(labels[2], *examples, None)))
        stack = column(self.problem, *labels[:2], ways, offers)
        stack.setSpacing(10)
        self.setLayout(column(None, row(None, panel(stack, width=620), None), None))

    def list_recent(self, paths: Sequence[Path]) -> None:
        self._paths = paths
        self._recents.setVisible(bool(paths))
        for at, each in enumerate(self.recent):
            each.setVisible(at < len(paths))
            if at < len(paths):
                each.setText(f"{paths[at].parent.name}/{paths[at].name}"[-40:].replace("&", "&&"))
                each.setToolTip(tooltip(str(paths[at])))

    def _open(self, at: int) -> None:
        self._open_project(self._paths[at])

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme().faint), 1, Qt.PenStyle.DashLine))
            painter.setBrush(QColor(theme().paper))
            painter.drawRoundedRect(self.rect().adjusted(2, 2, -2, -2), 10, 10)
