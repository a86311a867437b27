"""Making curves from all that is in a sounding's folder, and saying what each file was."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from swpp_qt.engine.folder_reading import FolderReading, read_sounding
from swpp_qt.engine.new_study import as_text
from swpp_qt.formats.options import ReadOptions
from swpp_qt.gui.dialogs.processing import ProcessingDialog
from swpp_qt.gui.widgets.layouts import column


class FolderDialog(ProcessingDialog):
    """After `accept`, `sounding` holds the curves."""

    def __init__(self, folder: Path, options: ReadOptions, parent: QWidget | None = None) -> None:
        self.name = as_text(folder.resolve().name)
        super().__init__(f"Folder {self.name}", "Add these curves to the project.", parent)
        self._job = partial(read_sounding, folder, options)
        self.sounding: FolderReading | None = None
        self.use_button.setText("&Use curves")
        self.setLayout(column((self.notes, 1), self.foot))
        self.resize(820, 380)
        self.process()

    def process(self) -> None:
        self.run(self._job, self._show)

    def _show(self, sounding: FolderReading) -> None:
        self.sounding, self.is_current = sounding, True
        lines = ("\n    Check: ".join([use.sentence, *use.doubts]) for use in sounding.files)
        self.notes.setPlainText("\n\n".join(lines))
        if any(use.problem or use.doubts for use in sounding.files):
            self.say("Some files were left out, or need a look.", "warning")
        else:
            self.say("Every file was understood.")
        self.refresh()
        self.use_button.setFocus()
