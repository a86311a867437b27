"""Refining a model by hand, with its curves following at once."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QTableWidgetItem, QWidget

from swpp_qt.curves.curve import Curve
from swpp_qt.errors import InputError
from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.settings import MOST_LAYERS
from swpp_qt.ground.vs_log import VsLog
from swpp_qt.gui.views.fit_view import FitView
from swpp_qt.gui.views.profile_plot import ProfilePlot
from swpp_qt.gui.widgets.layouts import button, column, panel, row
from swpp_qt.gui.widgets.measure import one_typed, shown, units
from swpp_qt.gui.widgets.plot import pg
from swpp_qt.gui.widgets.table import Table
from swpp_qt.gui.widgets.text import Label
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.inference.observations import Observation
from swpp_qt.study import editing
from swpp_qt.study.bands import round_up
from swpp_qt.study.hand_fit import HandFit

_UNITS = ("m", "m/s", "m/s", "kg/m³")
_HEADINGS = {
    "Layer": "From the top down.",
    "h (m)": "Thickness.",
    "Vp (m/s)": "P-wave velocity.",
    "Vs (m/s)": "Shear-wave velocity.",
    "ρ (kg/m³)": "Density.",
}


class HandModelDialog(QDialog):
    """After `accept`, `model` is the model, and `as_start` says whether to search from it."""

    def __init__(
        self,
        model: LayeredModel,
        observations: Sequence[Observation],
        overlays: Sequence[VsLog],
        parent: QWidget | None = None,
        measured: Sequence[Curve] = (),
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Refine a model by hand")
        self.resize(1220, 640)
        self.model, self.as_start = model, False
        self._observations, self._overlays = observations, overlays
        self._history, self._undone = [model], list[LayeredModel]()
        self.handles: list[Any] = []
        self.fit, self.profile = FitView(), ProfilePlot()
        self.fit.measured = measured
        self.table = Table("Layers", _HEADINGS, editable=range(1, 5))
        self.table.itemChanged.connect(self._typed)
        self.verdict, self._problem = Label(bold=True, scale=1.2), Label(tone="error")
        self.undo = button("Undo", "Take back the last change.", self._undo)
        self.redo = button("Redo", "Make it again.", self._redo)
        self.undo.setShortcut(QKeySequence.StandardKey.Undo)
        self.redo.setShortcut(QKeySequence.StandardKey.Redo)
        split = button(
            "Split layer",
            "Cut the chosen layer in two.",
            lambda: self._on_row(editing.with_layer_split),
        )
        remove = button(
            "Remove layer",
            "The layer below takes its place.",
            lambda: self._on_row(editing.without_layer),
        )
        hint = Label(
            "Drag a circle to change Vs and a square to move a boundary, or type in the table.",
            "faint",
        )
        left = column(
            self.verdict,
            hint,
            (self.table, 1),
            self._problem,
            row(split, remove, self.undo, self.redo),
        )
        ending = row(
            None,
            button(
                "Keep, and search from it",
                f"Also fit a candidate that starts here, merged to at most {MOST_LAYERS} layers.",
                self._start,
            ),
            button("Keep", "Save it in the project and show it in the report.", self.accept),
            button("Cancel", "Drop these changes.", self.reject),
        )
        self.setLayout(
            column((row(panel(left, width=400), (self.profile, 2), (self.fit, 3)), 1), ending)
        )
        self._bottom = round_up(max(1.3 * model.tops[-1], 35.0))
        self.profile.frame((0, round_up(1.25 * model.vs.max())), (0, self._bottom))
        self._show()

    def continue_from(self, model: LayeredModel) -> None:
        """Show an earlier hand model; Undo leads to the best fit."""
        self._change(lambda: model)

    def _start(self) -> None:
        self.as_start = True
        self.accept()

    def _change(self, make: Callable[[], LayeredModel]) -> None:
        try:
            self.model = make()
        except InputError as error:
            self._show(str(error))
            return
        self._commit()

    def _commit(self) -> None:
        self._history.append(self.model)
        self._undone.clear()
        self._show()

    def _undo(self) -> None:
        self._undone.append(self._history.pop())
        self.model = self._history[-1]
        self._show()

    def _redo(self) -> None:
        self._history.append(self._undone.pop())
        self.model = self._history[-1]
        self._show()

    def _on_row(self, change: Callable[[LayeredModel, int], LayeredModel]) -> None:
        layer = min(max(self.table.currentRow(), 0), len(self.model.vs) - 1)
        self._change(lambda: change(self.model, layer))

    def _typed(self, item: QTableWidgetItem) -> None:
        table = self.model.table()
        try:
            table[item.row(), item.column() - 1] = one_typed(item.text(), _UNITS[item.column() - 1])
        except InputError as error:
            self._show(str(error))
            return
        self._change(lambda: LayeredModel.from_table(table))

    def _dragged(self, layer: int, is_interface: bool, handle: Any) -> None:
        vs, depth = handle.pos()
        if is_interface:
            self.model = editing.with_interface(self.model, layer, depth)
        else:
            self.model = editing.with_vs(self.model, layer, max(vs, 20.0))
        self._outline.setData(*self.model.staircase(10 * self._bottom))
        self._show_numbers()

    def _show(self, problem: str = "") -> None:
        self._problem.say(problem)
        self.undo.setEnabled(len(self._history) > 1)
        self.redo.setEnabled(bool(self._undone))
        model, colours = self.model, theme()
        self.profile.reset()
        self.profile.overlays(self._overlays)
        self._outline = self.profile.line(*model.staircase(10 * self._bottom), colours.accent)
        middles = (
            model.tops + np.append(model.tops[1:], max(self._bottom, 1.2 * model.tops[-1]))
        ) / 2
        spots = [(at, False, model.vs[at], middle) for at, middle in enumerate(middles)]
        spots += [
            (at, True, model.vs[at : at + 2].mean(), base) for at, base in enumerate(model.tops[1:])
        ]
        self.handles = []
        for layer, is_interface, *position in spots:
            colour = colours.series(1) if is_interface else colours.accent
            handle = pg.TargetItem(
                position, 11, "s" if is_interface else "o", pen=colour, brush=colour
            )
            handle.sigPositionChanged.connect(partial(self._dragged, layer, is_interface))
            handle.sigPositionChangeFinished.connect(
                self._commit, Qt.ConnectionType.QueuedConnection
            )
            self.profile.addItem(handle)
            self.handles.append(handle)
        self._show_numbers()

    def _show_numbers(self) -> None:
        model = self.model
        fitted = HandFit.of(model, self._observations)
        self.fit.draw(self._observations, fitted.predicted)
        misfit = (
            "a measured mode is missing"
            if np.isnan(fitted.misfit)
            else f"misfit {fitted.misfit:.2f}"
        )
        self.verdict.say(f"Vs30 {units().velocity(model.average_vs())}, {misfit}")
        rows = [
            [
                str(at + 1),
                *(shown(value, unit, 4) for value, unit in zip(line, _UNITS, strict=True)),
            ]
            for at, line in enumerate(model.table())
        ]
        rows[-1][:2] = "Half-space", ""
        self.table.fill(rows)
