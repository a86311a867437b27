"""Choosing one more parameterization."""

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QStackedWidget, QWidget

from swpp_qt.ground.families.registry import FAMILIES
from swpp_qt.ground.settings import CandidateSettings
from swpp_qt.gui.widgets.form import SettingsForm
from swpp_qt.gui.widgets.layouts import column


class AddCandidate(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add a candidate")
        self.setMinimumWidth(380)
        self.family = QComboBox()
        self.family.setAccessibleName("Family")
        self._stack = QStackedWidget()
        self.forms: list[SettingsForm] = []
        for key, family in FAMILIES.items():
            self.family.addItem(family.title)
            self.forms.append(
                SettingsForm(CandidateSettings(family=key), [*family.options, "name"])
            )
            self._stack.addWidget(self.forms[-1])
        self.family.currentIndexChanged.connect(self._stack.setCurrentIndex)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(self.family, self._stack, buttons))

    @property
    def candidate(self) -> CandidateSettings:
        chosen: CandidateSettings = self.forms[self.family.currentIndex()].table
        return chosen
