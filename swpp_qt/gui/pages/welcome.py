"""What page 1 shows until there are data."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from swpp_qt.gui.importer import Importer
from swpp_qt.gui.widgets.layouts import button, column, panel, row
from swpp_qt.gui.widgets.text import Label
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.study.examples import EXAMPLES


class Welcome(QWidget):
    def __init__(self, importer: Importer) -> None:
        super().__init__()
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
                f"Its true Vs30 is {example.truth.average_vs():.0f} m/s.",
                partial(importer.add_example, example),
            )
            for example in EXAMPLES
        ]
        self.problem = Label(tone="error")
        """Why this sounding's data could not be read."""
        stack = column(
            self.problem, *labels[:2], ways, labels[2], row(None, column(*examples), None)
        )
        stack.setSpacing(10)
        self.setLayout(column(None, row(None, panel(stack, width=560), None), None))

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme().faint), 1, Qt.PenStyle.DashLine))
            painter.setBrush(QColor(theme().paper))
            painter.drawRoundedRect(self.rect().adjusted(2, 2, -2, -2), 10, 10)
