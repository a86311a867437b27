"""Making curves from all that is in a sounding's folder, and saying what each file was."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from swpp_qt.engine.folder_reading import FolderReading, read_sounding
from swpp_qt.engine.new_study import as_text
from swpp_qt.formats.options import RECORD_OPTIONS
from swpp_qt.gui.dialogs.processing import ProcessingDialog
from swpp_qt.gui.widgets.form import SettingsForm, align_captions
from swpp_qt.gui.widgets.layouts import column, heading, panel, row
from swpp_qt.study.settings import Settings


class FolderDialog(ProcessingDialog):
    """After `accept`, `sounding` holds the curves."""

    def __init__(self, folder: Path, settings: Settings, parent: QWidget | None = None) -> None:
        self.name = as_text(folder.resolve().name)
        super().__init__(
            f"Folder {self.name}",
            "Add these curves to the project.",
            parent,
            RECORD_OPTIONS,
            settings.read,
        )
        self._folder, self._settings = folder, settings
        self.line = SettingsForm(settings.line, ["spacing", "offset"], "as in the headers")
        self.line.edited.connect(self.process)
        align_captions([self.corrections, self.line])
        side = column(heading("Where the records do not say"), self.corrections, self.line, None)
        self.sounding: FolderReading | None = None
        self.use_button.setText("&Use curves")
        self.setLayout(column((row((self.notes, 1), panel(side, width=330)), 1), self.foot))
        self.resize(1040, 440)
        self.process()

    def process(self) -> None:
        settings = self._settings.changed(read=self.corrections.table, line=self.line.table)
        self.run(partial(read_sounding, self._folder, settings), self._show)

    def _show(self, sounding: FolderReading) -> None:
        self.sounding, self.is_current = sounding, True
        lines = ("\n    Check: ".join([use.sentence, *use.doubts]) for use in sounding.files)
        assumptions = [note for each in sounding.readings for note in each.source.assumptions]
        self.show_notes([*lines, *assumptions])
        if any(use.problem or use.doubts for use in sounding.files):
            self.say("Some files were left out, or need a look.", "warning")
        else:
            self.say("Every file was understood.")
        self.refresh()
        self.use_button.setFocus()
