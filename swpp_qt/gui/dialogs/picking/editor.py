"""The pick editor that the f-k and MASW dialogs share: the image and its buttons."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from swpp_qt.curves.array_picks import Pick, Picking
from swpp_qt.gui.dialogs.picking.history import PickHistory
from swpp_qt.gui.dialogs.picking.plot import MODES, PickPlot
from swpp_qt.gui.widgets.layouts import button
from swpp_qt.gui.widgets.measure import in_units
from swpp_qt.gui.widgets.text import Label, tooltip
from swpp_qt.study.modes import mode_name

_HINT = (
    "Mouse: drag a pick to move it, drag a box to select, double-click to add, scroll to zoom. "
    "Keys: ← → select (Shift for more), ↑ ↓ move, Space on or off, 0–4 mode, + add, Home zoom out."
)


class PickEditor(QWidget):
    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.history = history = PickHistory()
        self.plot = PickPlot(history)
        self.images = QComboBox()
        self.images.setAccessibleName("Aperture in view")
        self.modes = QComboBox()
        self.modes.setAccessibleName("Mode")
        self.modes.addItems(["Any mode", *map(mode_name, range(1, MODES))])
        self.modes.setToolTip(
            tooltip(
                "The mode of the selected picks, and of those that you add. Once some are given a "
                "higher mode, the rest are the fundamental."
            )
        )
        self._readout = Label(wrap=False)
        actions: dict[str, tuple[str, Callable[[], object]]] = {
            "Add": ("Add a pick after the selected one.", self.plot.add_beside),
            "On/off": ("Picks that are off are kept, but not inverted.", history.switch),
            "Delete": ("Remove the selected picks.", history.delete),
            "Follow ridge": (
                "Pick this mode again, along the ridge of the selected pick.",
                history.follow,
            ),
            "Undo": ("Take back the last edit.", history.undo),
            "Redo": ("Make the edit again.", history.redo),
            "Reset": ("Go back to the automatic picks.", history.reset),
        }
        self.buttons = {name: button(name, *action) for name, action in actions.items()}
        self.buttons["Undo"].setShortcut(QKeySequence.StandardKey.Undo)
        self.buttons["Redo"].setShortcut(QKeySequence.StandardKey.Redo)

        tools = QHBoxLayout()
        tools.addWidget(self.images)
        tools.addWidget(self.modes)
        for name, made in self.buttons.items():
            if name == "Undo":
                tools.addStretch()
            made.clicked.connect(self._refresh)
            made.clicked.connect(self.plot.setFocus)
            tools.addWidget(made)
        layout = QVBoxLayout(self)
        layout.addLayout(tools)
        layout.addWidget(self.plot, 1)
        layout.addWidget(self._readout)
        layout.addWidget(Label(_HINT, "faint"))
        self.images.hide()
        self.images.activated.connect(self._view)
        self.modes.activated.connect(self._relabel)
        self.plot.edited.connect(self._refresh)
        self.setEnabled(False)

    def show_picking(self, picking: Picking) -> None:
        self.history.start(picking)
        self.images.clear()
        self.images.addItems([image.name for image in picking.images])
        self.images.setVisible(len(picking.images) > 1)
        self.images.setCurrentIndex(self.history.index)
        self.setEnabled(True)
        self._view(self.history.index)

    def resume(self, picks: tuple[Pick, ...]) -> None:
        """Go on from the picks that were used. Reset still gives the automatic ones."""
        self.history.resume(picks)
        self._refresh()

    def _view(self, index: int) -> None:
        self.history.view(index)
        self.plot.draw_image()
        self._refresh()

    def _relabel(self, mode: int) -> None:
        self.plot.mode = mode
        self.history.relabel(mode)
        self._refresh()

    def _refresh(self) -> None:
        history = self.history
        if len(modes := {pick.mode for pick in history.selected}) == 1:
            (self.plot.mode,) = modes
        is_stated = any(pick.mode for pick in history.picks if pick.enabled)
        self.modes.setItemText(0, mode_name(0) if is_stated else "Any mode")
        self.modes.setCurrentIndex(self.plot.mode)
        possible = {
            "On/off": history.selected,
            "Delete": history.selected,
            "Follow ridge": history.seed is not None,
            "Undo": history.past,
            "Redo": history.future,
            "Reset": history.is_edited,
        }
        for name, condition in possible.items():
            self.buttons[name].setEnabled(bool(condition))
        self.plot.draw_picks()
        self._readout.say(in_units(self._description()))
        self.plot.setAccessibleDescription(self._readout.text())
        self.edited.emit()

    def _description(self) -> str:
        history, image = self.history, self.history.image
        if len(history.selected) > 1:
            return f"{len(history.selected)} picks are selected."
        for pick in history.selected:
            state = "on" if pick.enabled else "off"
            if not image.resolves(pick.frequency, pick.velocity):
                state += ", outside the limits"
            return (
                f"{pick.frequency:.3g} Hz, {pick.velocity:.0f} ± {pick.velocity * pick.error:.0f} "
                f"m/s, wavelength {pick.velocity / pick.frequency:.3g} m, {state}."
            )
        on = sum(pick.enabled for pick in history.in_view)
        return (
            f"{on} of {len(history.in_view)} picks are on (filled). The array resolves wavelengths "
            f"of {image.shortest:.3g} to {image.longest:.3g} m, between the dashed lines."
        )
