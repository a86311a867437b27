"""The picker for a curve that is in the project, which keeps its images but not its records."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QWidget

from swpp_qt.curves.source import Reading, Source
from swpp_qt.gui.dialogs.picking.dialog import PickingDialog
from swpp_qt.gui.widgets.layouts import column, panel, scrolling
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.text import Label
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.study.images import ModeLines, kept_reading, present_picks
from swpp_qt.study.inputs import Inputs


class PickAgainDialog(PickingDialog):
    """`lines` are the posterior's modes for each image, if there is a result."""

    def __init__(
        self,
        source: Source,
        inputs: Inputs,
        lines: Sequence[ModeLines] = (),
        parent: QWidget | None = None,
    ) -> None:
        assert source.picking is not None
        super().__init__(f"Picks of {source.name}", source.name, None, parent)
        self._source, self._inputs, self._picking = source, inputs, source.picking
        self._plan = Plot("x (m)", "y (m)")
        self._plan.setAspectLocked(True)
        self._plan.theme_changed.connect(self._draw_plan)
        self._draw_plan()
        records = "\n".join(f"{each.name}  {each.sha256[:12]}…" for each in source.records)
        listed = Label(f"Records, with the start of their SHA-256:\n{records}", "faint")
        self.inputs.addTab(panel(column((self._plan, 1), (scrolling(listed), 1))), "&Geometry")

        self.editor.plot.lines = lines
        self._began = present_picks(source, inputs)
        self.show_picking(source.picking)
        self.editor.resume(self._began)
        if lines:
            self.say(
                "The white lines are the posterior's modes: the median of each, between the faint "
                "ends of its central 95 %."
            )

    @property
    def has_edits(self) -> bool:
        return set(self.editor.history.picks) != set(self._began)

    def process(self) -> None:
        """The records are not in the project, so there is nothing to process."""

    def accept(self) -> None:
        if not self.has_edits:
            self.reject()
            return
        super().accept()

    def made_reading(self) -> Reading:
        return kept_reading(super().made_reading(), self._inputs)

    def _draw_plan(self) -> None:
        self._plan.reset()
        for index, image in enumerate(self._picking.images):
            if (layout := image.layout) is not None:
                sensors, shots = (np.reshape(p, (-1, 2)) for p in (layout.sensors, layout.shots))
                self._plan.points(sensors[:, 0], sensors[:, 1], theme().series(index), symbol="t1")
                self._plan.points(shots[:, 0], shots[:, 1], theme().ink, symbol="star", size=12)
        self._plan.frame()
