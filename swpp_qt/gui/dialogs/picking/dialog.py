"""What the f-k and MASW dialogs share: the pick editor, and ending in a curve."""

from pathlib import Path

from PySide6.QtWidgets import (
    QHBoxLayout,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from swpp_qt.curves.array_picks import Picking
from swpp_qt.formats.records.picked import picked_reading
from swpp_qt.gui.dialogs.picking.editor import PickEditor
from swpp_qt.gui.dialogs.processing import ProcessingDialog
from swpp_qt.gui.widgets.form import SettingsForm
from swpp_qt.gui.widgets.text import ask_to_discard


class PickingDialog(ProcessingDialog):
    def __init__(self, title: str, first: Path, form: SettingsForm, parent: QWidget | None) -> None:
        super().__init__(title, "Add these picks to the project.", parent)
        self.form, self.editor, self._stem = form, PickEditor(), first.stem
        self.inputs, self.views = QTabWidget(), QTabWidget()

        settings = QWidget()
        column = QVBoxLayout(settings)
        column.addWidget(form)
        column.addStretch()
        self.inputs.addTab(settings, "&Settings")
        self.inputs.setFixedWidth(24 * self.fontMetrics().height())
        self.views.addTab(self.editor, "P&icks")
        self.views.addTab(self.notes, "&Notes")
        top = QHBoxLayout()
        top.addWidget(self.inputs)
        top.addWidget(self.views, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(top, 1)
        layout.addLayout(self.foot)

        self.editor.edited.connect(self.refresh)
        form.edited.connect(self.process)
        self.refresh()

    def accept(self) -> None:
        history = self.editor.history
        if self.use_button.isEnabled() and history.picking is not None:
            picking = history.picking.edited(history.picks)
            self.reading = picked_reading(picking, f"{picking.method} {self._stem}.csv")
            super().accept()

    def reject(self) -> None:
        if self.editor.history.is_edited and self.isVisible():
            ask_to_discard(self, "Discard the picks that you edited?")
        else:
            super().reject()

    def show_picking(self, picking: Picking) -> None:
        replaced, self.is_current = self.editor.history.is_edited, True
        self.editor.show_picking(picking)
        self.notes.setPlainText("\n\n".join((*picking.warnings, *picking.notes)))
        if picking.warnings:
            self.say(" ".join(picking.warnings), "warning")
        elif replaced:
            self.say("The picks are new. Undo brings back the ones that you edited.", "warning")
        else:
            self.say("Check that the picks follow the slowest ridge. Notes lists each assumption.")

    def refresh(self) -> None:
        super().refresh()
        any_on = any(pick.enabled for pick in self.editor.history.picks)
        self.use_button.setEnabled(self.is_current and any_on)
