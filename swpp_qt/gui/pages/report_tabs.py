"""Step 4's tabs for the design profile, the engineer's own words, and the report's form."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QPlainTextEdit, QPushButton

from swpp_qt.assessment.settings import JOB_FIELDS, SITE_FIELDS
from swpp_qt.gui.document import Document
from swpp_qt.gui.exporter import Exporter
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.pages.page import Pane
from swpp_qt.gui.widgets.form import align_captions
from swpp_qt.gui.widgets.layouts import button, column, heading, panel, row, scrolling
from swpp_qt.gui.widgets.measure import in_units
from swpp_qt.gui.widgets.table import Table
from swpp_qt.gui.widgets.text import Label
from swpp_qt.report.attachments import TITLES, Attachment
from swpp_qt.report.chapters.design import layer_headings, layer_rows
from swpp_qt.report.units import Units

_USES: dict[Attachment, str] = {
    "logo": "A PNG, JPEG or SVG for page one.",
    "site_plan": "A PNG, JPEG or SVG for the field evidence.",
    "template": "A .docx whose styles, header and footer the Word report takes.",
}


class DesignTab(Pane):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.case, self.text = QComboBox(), Label()
        self.case.setAccessibleName("Case")
        self.case.addItems(["Best estimate", "Soft case", "Stiff case"])
        self.case.currentIndexChanged.connect(self.outdate)
        self.table = Table("Design profile", dict.fromkeys(layer_headings(Units()), ""))
        self.setLayout(column(row(self.case, (self.text, 1)), (self.table, 1)))

    def refresh(self) -> None:
        result = self.document.result
        if result is None:
            self.table.fill([])
            self.text.say("")
            return
        profile, reach = result.design[self.case.currentIndex()], result.posterior.resolved_depth
        units = Units(result.study.settings.report.units == "feet")
        self.table.setHorizontalHeaderLabels(layer_headings(units))
        self.table.fill(layer_rows(profile, units, reach))
        self.text.say(
            f"One whole profile that fits the data, for a Vs30 of "
            f"{units.velocity(profile.vs30)}. Layers marked * are not resolved."
        )


class ConclusionTab(Pane):
    """The engineer's conclusion, and a response to each warning."""

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.conclusion = _text_box("Conclusion", self._conclude)
        self.response = _text_box("Response", self._respond)
        self.warning, self._limitation = QComboBox(), Label(tone="warning")
        self.warning.setAccessibleName("Warning")
        self.warning.currentIndexChanged.connect(self.outdate)
        self._responding = panel(
            column(
                row(heading("Your response to"), (self.warning, 1)),
                self._limitation,
                (self.response, 1),
            )
        )
        hint = Label("It is printed as typed. Each line is a paragraph.", "faint")
        self.setLayout(
            column(heading("Your conclusion"), hint, (self.conclusion, 3), (self._responding, 2))
        )

    def refresh(self) -> None:
        site, result = self.document.settings.site, self.document.result
        warnings = result.warnings if result else ()
        codes = list(dict.fromkeys(warning.code for warning in warnings))
        if codes != [self.warning.itemText(at) for at in range(self.warning.count())]:
            with QSignalBlocker(self.warning):
                self.warning.clear()
                self.warning.addItems(codes)
        code = self.warning.currentText()
        self._responding.setVisible(bool(codes))
        self._limitation.say(in_units(" ".join(w.limitation for w in warnings if w.code == code)))
        for box, text in (
            (self.conclusion, site.conclusion),
            (self.response, site.responses.get(code, "")),
        ):
            if box.toPlainText() != text:
                with QSignalBlocker(box):
                    box.setPlainText(text)

    def _conclude(self, text: str) -> None:
        self.document.edit_settings(site=self.document.settings.site.changed(conclusion=text))

    def _respond(self, text: str) -> None:
        site = self.document.settings.site
        responses = site.responses | {self.warning.currentText(): text}
        kept = {code: each for code, each in responses.items() if each}
        self.document.edit_settings(site=site.changed(responses=kept))


class DetailsTab(Pane):
    def __init__(self, document: Document, jobs: Jobs, exporter: Exporter) -> None:
        super().__init__(document, jobs)
        self.removers: dict[Attachment, QPushButton] = {}
        rows = []
        for kind, title in TITLES.items():
            choose = button(f"Choose a {title}…", _USES[kind], partial(exporter.attach, kind))
            remove = partial(document.edit, **{kind: b""})
            self.removers[kind] = button(f"Remove {title}", f"Use no {title}.", remove)
            rows.append(row((choose, 1), (self.removers[kind], 1)))
        forms = [self.form("site", [*SITE_FIELDS, *JOB_FIELDS]), self.form("report")]
        align_captions(forms)
        layout = row((scrolling(forms[0]), 1), (scrolling(forms[1], *rows), 1))
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def refresh(self) -> None:
        for kind, remover in self.removers.items():
            remover.setEnabled(bool(getattr(self.document.study, kind)))


def _text_box(name: str, store: Callable[[str], None]) -> QPlainTextEdit:
    box = QPlainTextEdit(tabChangesFocus=True)
    box.setAccessibleName(name)
    box.textChanged.connect(lambda: store(box.toPlainText()))
    return box
