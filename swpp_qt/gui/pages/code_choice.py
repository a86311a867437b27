"""The choice of building code, to which a user's own can be added."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox

from swpp_qt.assessment.classes.catalogue import read_code
from swpp_qt.errors import InputError
from swpp_qt.gui.document import Document
from swpp_qt.gui.widgets.file_dialogs import ask_file
from swpp_qt.gui.widgets.text import show_error, tooltip


class CodeChoice(QComboBox):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._listed = document, dict[str, str]()
        self.setAccessibleName("Building code")
        self.setToolTip(tooltip("The code shown first. The report gives the class under all."))
        self.setMaxVisibleItems(24)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(22)
        self._follow()
        document.changed.connect(self._follow)
        self.currentIndexChanged.connect(self._choose)

    def _follow(self) -> None:
        codes = self._document.settings.codes
        labels = {name: code.label for name, code in codes.every_code.items()}
        with QSignalBlocker(self):
            if labels != self._listed:
                self._listed = labels
                self.clear()
                for name, label in labels.items():
                    self.addItem(label, name)
                self.addItem("Add your own, from a file…")
            self.setCurrentIndex(self.findData(codes.code))

    def _choose(self) -> None:
        codes = self._document.settings.codes
        try:
            if name := self.currentData():
                self._document.edit_settings(codes=codes.changed(code=name))
            elif path := ask_file(self, "Open a building code", "Codes (*.toml)"):
                self._document.edit_settings(codes=codes.with_code(read_code(path)))
        except InputError as error:
            show_error(self.window(), "The code was not added", str(error))
        self._follow()
