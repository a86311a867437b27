"""From the records of a line of geophones to a dispersion curve, by MASW or ReMi."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QWidget

from swpp_qt.curves.array_records import Gather, LineSurvey
from swpp_qt.formats.options import RECORD_OPTIONS
from swpp_qt.formats.records.gathers import read_line
from swpp_qt.gui.dialogs.picking.dialog import PickingDialog
from swpp_qt.gui.dialogs.picking.line_panel import LinePanel
from swpp_qt.gui.widgets.form import SettingsForm
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.processing.arrays.masw import process_line
from swpp_qt.processing.arrays.settings import MaswSettings

_MOST_DRAWN_SAMPLES = 4000


class MaswDialog(PickingDialog):
    """Long records start as ReMi, and short ones as MASW."""

    def __init__(self, paths: Sequence[str | Path], parent: QWidget | None = None) -> None:
        self._paths = [Path(path) for path in paths]
        first = self._paths[0] if self._paths else Path("line")
        names = sorted(MaswSettings.model_fields, key=lambda name: name != "method")
        form = SettingsForm(MaswSettings(), names)
        super().__init__(
            "Dispersion from a line of geophones (MASW, ReMi)",
            first.stem,
            form,
            parent,
            RECORD_OPTIONS,
        )
        self.line = LinePanel()
        self._gather: Gather | None = None
        self._traces = Plot("Time (s)", "Channel")
        self.inputs.insertTab(0, self.line, "&Geometry")
        self.inputs.setCurrentIndex(0)
        self.views.insertTab(1, self._traces, "&Record")
        self.line.edited.connect(self.process)
        self.line.shown.connect(self._select)
        self.views.currentChanged.connect(self._draw_traces)
        self._traces.theme_changed.connect(self._draw_traces)
        self.process()

    def process(self) -> None:
        if self._gather is None:
            self.run(
                partial(read_line, self._paths, options=self.corrections.table), self._show_survey
            )
        else:
            self.run(partial(process_line, self.line.survey, self.form.table), self.show_picking)

    def read_again(self) -> None:
        self._gather = None
        self.process()

    def _show_survey(self, survey: LineSurvey) -> None:
        survey = self.line.with_typed_geometry(survey)
        self.line.show_survey(survey)
        if survey.looks_passive:
            self.form.show_table(self.form.table.changed(method="ReMi"))
        self.process()

    def _select(self, gather: Gather) -> None:
        self._gather = gather
        self._draw_traces()

    def _draw_traces(self) -> None:
        """Each channel to its own scale; of a long record, only the start."""
        gather = self._gather
        if gather is None or self.views.currentWidget() is not self._traces:
            return
        self._traces.reset()
        rows = gather.samples[:, :_MOST_DRAWN_SAMPLES]
        rows = rows - rows.mean(axis=1, keepdims=True)
        rows = rows / np.maximum(np.abs(rows).max(axis=1, keepdims=True), 1e-300)
        times = gather.delay + np.arange(rows.shape[1]) / gather.rate
        for number, (row, used) in enumerate(zip(rows, gather.used, strict=True), 1):
            colour = theme().ink if used else theme().error
            self._traces.line(times, number + 0.8 * row, colour, width=1.0, dashed=not used)
        self._traces.frame()
