"""What is known of the ground, on page 1: the water table, interfaces and borehole logs."""

from PySide6.QtWidgets import QListWidget

from swpp_qt.ground.vs_log import VsLog
from swpp_qt.gui.document import Document
from swpp_qt.gui.importer import Importer
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.pages.page import Pane
from swpp_qt.gui.views.profile_plot import ProfilePlot
from swpp_qt.gui.widgets.layouts import button, column, heading, row
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.inference.defaults import rough_profile
from swpp_qt.study.editing import KNOWN_GROUND


class KnownGround(Pane):
    def __init__(self, document: Document, jobs: Jobs, importer: Importer) -> None:
        super().__init__(document, jobs)
        self.known = self.form("ground", KNOWN_GROUND, "unknown")
        self.logs, self.profile = QListWidget(), ProfilePlot()
        self.logs.setAccessibleName("Borehole logs")
        self.logs.setMaximumHeight(3 * self.fontMetrics().height())
        self.logs.currentRowChanged.connect(self.outdate)
        add = button("Add a log…", "A table of soils, of Vs, or of both.", importer.browse_overlay)
        self.use = button(
            "Use its boundaries",
            "Make the layers change where its soils do.",
            lambda: importer.offer_boundaries(self._chosen()[0]),
        )
        self.remove = button("Remove", "Take this log out of the project.", self._remove)
        actions = row(add, self.use, self.remove)
        self.setLayout(
            column(self.known, heading("Borehole logs"), actions, self.logs, (self.profile, 1))
        )

    def refresh(self) -> None:
        study = self.document.study
        if self.is_new("logs", study.overlays, study.inputs.curves):
            self.logs.clear()
            self.logs.addItems([ProfilePlot.name_of(log) for log in study.overlays])
            self.logs.setCurrentRow(len(study.overlays) - 1)
            self.logs.setVisible(bool(study.overlays))
            self.profile.reset()
            vs, depth = rough_profile(study.inputs.active_curves)
            self.profile.points(vs, depth, theme().series(0), size=4, name="Rough, from the curve")
            self.profile.overlays(study.overlays)
            ends = [each.base for log in study.overlays for each in log.strata]
            self.profile.frame(y=(0, 1.1 * max([30.0, *ends])))
        self.remove.setEnabled(bool(self._chosen()))
        self.use.setEnabled(any(log.boundaries for log in self._chosen()))

    def _chosen(self) -> tuple[VsLog, ...]:
        at = self.logs.currentRow()
        return self.document.study.overlays[at : at + 1]

    def _remove(self) -> None:
        kept = (log for log in self.document.study.overlays if log not in self._chosen())
        self.document.edit(overlays=tuple(kept))
