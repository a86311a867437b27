"""What the f-k and MASW dialogs share: the pick editor, and ending in a curve."""

from collections.abc import Sequence

from PySide6.QtWidgets import (
    QHBoxLayout,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from swpp_qt.curves.array_picks import Picking
from swpp_qt.curves.source import Reading
from swpp_qt.formats.records.readings import picked_reading
from swpp_qt.gui.dialogs.picking.editor import PickEditor
from swpp_qt.gui.dialogs.processing import ProcessingDialog
from swpp_qt.gui.widgets.form import SettingsForm
from swpp_qt.gui.widgets.layouts import column, panel
from swpp_qt.gui.widgets.text import ask_to_discard


class PickingDialog(ProcessingDialog):
    """`name` is that of the first record, or with no `form` of the source that is edited."""

    def __init__(
        self,
        title: str,
        name: str,
        form: SettingsForm | None,
        parent: QWidget | None,
        correctable: Sequence[str] = (),
    ) -> None:
        super().__init__(title, "Add these picks to the project.", parent, correctable)
        self.editor, self._name, self._is_new = PickEditor(), name, form is not None
        self.inputs, self.views = QTabWidget(), QTabWidget()
        if form is not None:
            self.form = form
            self.inputs.addTab(panel(column(form, None), 9), "&Settings")
            self.inputs.addTab(panel(column(self.corrections, None), 9), "&Channels")
            form.edited.connect(self.process)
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
        self.refresh()

    @property
    def has_edits(self) -> bool:
        return self.editor.history.is_edited

    def made_reading(self) -> Reading:
        history = self.editor.history
        assert history.picking is not None
        name = f"{history.picking.method} {self._name}.csv" if self._is_new else self._name
        return picked_reading(history.picking, name, picks=history.picks)

    def accept(self) -> None:
        if self.use_button.isEnabled():
            self.reading = self.made_reading()
            super().accept()

    def reject(self) -> None:
        if self.has_edits and self.isVisible():
            ask_to_discard(self, "Discard the picks that you edited?")
        else:
            super().reject()

    def show_picking(self, picking: Picking) -> None:
        replaced, self.is_current = self.editor.history.is_edited, True
        self.editor.show_picking(picking)
        self.show_notes((*picking.warnings, *picking.notes))
        if not self._is_new:
            self.confirmation.ask(())
        self.refresh()
        if picking.warnings:
            self.say(" ".join(picking.warnings), "warning")
        elif replaced:
            self.say("The picks are new. Undo brings back the ones that you edited.", "warning")
        else:
            self.say("Check that the picks follow a ridge. Notes lists each assumption.")

    def refresh(self) -> None:
        super().refresh()
        any_on = any(pick.enabled for pick in self.editor.history.picks)
        self.use_button.setEnabled(self.is_ready and any_on)
