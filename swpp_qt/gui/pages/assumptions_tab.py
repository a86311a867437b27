"""What is assumed of the ground, on page 2."""

from swpp_qt.gui.document import Document
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.pages.page import Pane
from swpp_qt.gui.widgets.layouts import button, column, heading, row, scrolling
from swpp_qt.study.editing import with_preset

_ASSUMED = ("max_decrease", "max_depth", "vp", "density", "prior", "hidden_layer")


class AssumptionsTab(Pane):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        default = button(
            "Default method", "Reset candidates, errors and sampling.", lambda: self._use("default")
        )
        self.classic = button(
            "Classic SWPP (2014)",
            "Three candidates, the winner alone, independent errors. Its intervals are too narrow.",
            lambda: self._use("classic"),
        )
        forms = scrolling(
            heading("What is assumed of the ground"),
            self.form("ground", _ASSUMED),
            heading("Presets"),
            row(default, self.classic, None),
            margin=0,
        )
        self.setLayout(column(forms))

    def _use(self, preset: str) -> None:
        self.document.edit(inputs=with_preset(self.document.study.inputs, preset))
