"""The main window: the steps, the current page, and Back and Next."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer, QUrl
from PySide6.QtGui import QCloseEvent, QDesktopServices, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QProgressBar, QSizePolicy, QStackedWidget

from swpp_qt.files import SETTINGS_NAME
from swpp_qt.gui.document import Document
from swpp_qt.gui.exporter import Exporter
from swpp_qt.gui.importer import Importer
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.manual import TOPICS, Manual
from swpp_qt.gui.menus import build_menus
from swpp_qt.gui.pages.candidates_page import CandidatesPage
from swpp_qt.gui.pages.data_page import DataPage
from swpp_qt.gui.pages.inversion_page import InversionPage
from swpp_qt.gui.pages.report_page import ReportPage
from swpp_qt.gui.project_files import ProjectFiles
from swpp_qt.gui.site.actions import SiteActions
from swpp_qt.gui.site.panel import WHOLE_SITE, SoundingsPanel
from swpp_qt.gui.site.runs import SiteRuns
from swpp_qt.gui.site.view import SiteView
from swpp_qt.gui.steps import StepBar
from swpp_qt.gui.widgets.form import commit_typing
from swpp_qt.gui.widgets.layouts import button, column, panel, row
from swpp_qt.gui.widgets.text import Label, show_error

_PROGRESS_STEPS = 1000


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = document = Document(self)
        self.jobs = jobs = Jobs(document, self)
        self.importer = Importer(document, self)
        self.exporter = Exporter(document, self, lambda: self.shows_site)
        self.files = ProjectFiles(document, jobs, lambda: self.page, self)
        self.site = SiteActions(document, self)
        self.runs = runs = SiteRuns(document, self.files.autosave, self._end_job, self)
        self.site_view = SiteView(document, jobs, runs, self.site, self.exporter)
        self.soundings = SoundingsPanel(document, runs, self.site)
        self.pages = (
            DataPage(document, jobs, self.importer, self.files, self.site.offer_split),
            CandidatesPage(document, jobs),
            InversionPage(document, jobs),
            ReportPage(document, jobs, self.exporter),
        )
        self._may_close = False
        self._progress_text = ""
        self._written = QUrl()
        self.manual: Manual | None = None
        self._lay_out()
        parts = document, self.files, self.importer, self.exporter
        self._update_menus = build_menus(
            self,
            *parts,
            self.figure_menu,
            lambda: self.page,
            self.site,
            self.soundings.run_all.click,
            self.show_help,
        )
        for signal in (
            document.changed,
            document.result_changed,
            jobs.state_changed,
            self.files.changed,
            runs.changed,
        ):
            signal.connect(self._show_state)
        document.replaced.connect(self._show_opened)
        document.switched.connect(self._show_switched)
        self.soundings.chosen.connect(self.show_sounding)
        self.files.leaving.connect(runs.shut_down)
        self.files.recovered.connect(runs.collect)
        self.importer.added.connect(lambda: self._turn_to(0))
        jobs.state_changed.connect(self._clear_progress)
        runs.changed.connect(self._clear_progress)
        for work in (jobs, runs):
            work.progressed.connect(self._show_progress)
            work.refused.connect(lambda message: show_error(self, "This cannot be run", message))
        document.refused.connect(lambda message: show_error(self, "No result", message))
        for said in (self.files.said, self.exporter.said, jobs.interrupted, document.said):
            said.connect(self._say)
        self.exporter.written.connect(self._offer_to_view)
        self.importer.chosen.connect(self.open_paths)
        self.setAcceptDrops(True)
        self._stack.setFocus()
        self._turn_to(0)

    @property
    def page(self) -> int:
        return self._stack.currentIndex()

    @property
    def shows_site(self) -> bool:
        return self._views.currentWidget() is self.site_view

    def show_sounding(self, index: int) -> None:
        commit_typing(self)
        self._views.setCurrentIndex(int(index == WHOLE_SITE))
        if index not in (WHOLE_SITE, self.document.index):
            self.document.edit_site(self.document.site, index)
        self._show_state()

    def show_help(self) -> None:
        self.manual = self.manual or Manual(self)
        self.manual.show_topic(TOPICS[-1 if self.shows_site else self.page])

    def go_to(self, page: int, *, by_next: bool = False) -> None:
        """The whole site comes after the last page."""
        commit_typing(self)
        if page == len(self.pages):
            self.show_sounding(WHOLE_SITE)
            return
        self._turn_to(page)
        self.pages[self.page].enter(by_next=by_next)

    def open_paths(self, paths: Sequence[Path]) -> None:
        """Projects, settings, curves, records or folders, told apart by their names."""
        data = [path for path in paths if path.suffix.lower() not in (".h5", ".toml")]
        for path in paths:
            if path.suffix.lower() == ".h5":
                self.files.open(path)
                return
            if path.suffix.lower() == ".toml":
                self.files.load_settings(path)
            elif (path / SETTINGS_NAME).is_file():
                self.files.load_settings(path / SETTINGS_NAME)
        self.importer.add_files(data)

    def shut_down(self) -> None:
        """Stop all work, and let the window close with no more questions."""
        self._may_close = True
        for part in (self.jobs, self.runs, self.importer, self.exporter, self.document, self.files):
            part.shut_down()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.open_paths(
            [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        commit_typing(self)
        if self.files.busy or self.exporter.busy:
            event.ignore()
            QTimer.singleShot(100, self, self.close)
        elif self._may_close or not self.document.modified:
            self.shut_down()
            event.accept()
        else:
            event.ignore()
            self.files.when_safe(self._close_now)

    def _close_now(self) -> None:
        self._may_close = True
        self.close()

    def _lay_out(self) -> None:
        self.steps = StepBar([page.title for page in self.pages])
        self.steps.chosen.connect(self.go_to)
        self._stack = QStackedWidget()
        for page in self.pages:
            if layout := page.layout():
                layout.setContentsMargins(0, 0, 0, 0)
            self._stack.addWidget(page)
        self.status = Label(tone="faint", wrap=False)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._progress = QProgressBar(textVisible=False, maximum=_PROGRESS_STEPS)
        self._progress.setFixedSize(180, 12)
        self.stop = button("&Stop", "Stop the run. Samples drawn so far are kept.", self._stop)
        self._view = button(
            "&View", "Open what was exported.", lambda: QDesktopServices.openUrl(self._written)
        )
        self._view.hide()
        self.figure_menu = QMenu("A &figure of this page", self)
        self._figures = button("Export figure", "Save a figure of this page as a 300 dpi PNG.")
        self._figures.setMenu(self.figure_menu)
        self.back = button("&Back", "The step before.", self._go_back)
        self.next = button(
            "&Next",
            "The step after. It starts what is needed.",
            lambda: self.go_to(self.page + 1, by_next=True),
        )
        self.next.setDefault(True)
        buttons = self.stop, self._view, self._figures, self.back, self.next
        foot = row((self.status, 1), self._progress, *buttons)
        self._views = QStackedWidget()
        self._views.addWidget(panel(column(self.steps, (self._stack, 1))))
        self._views.addWidget(self.site_view)
        self.setCentralWidget(panel(column((row(self.soundings, (self._views, 1)), 1), foot), 8))
        self.resize(1340, 700)

    def _go_back(self) -> None:
        if self.shows_site:
            self.show_sounding(self.document.index)
        else:
            self.go_to(self.page - 1)

    def _stop(self) -> None:
        self.jobs.stop()
        self.runs.stop()

    def _end_job(self) -> None:
        self.jobs.abandon()
        self.document.set_sampling(False)

    def _show_opened(self) -> None:
        site = self.document.site
        self._turn_to(site.shared.page)
        if len(site.soundings) > 1 and self.page == len(self.pages) - 1:
            self.show_sounding(WHOLE_SITE)

    def _show_switched(self) -> None:
        study = self.document.study
        if not (study.inputs.curves or study.has_result):
            self._turn_to(0)

    def _turn_to(self, page: int) -> None:
        self._views.setCurrentIndex(0)
        self._stack.setCurrentIndex(min(max(page, 0), len(self.pages) - 1))
        self._show_state()

    def _show_state(self) -> None:
        study = self.document.study
        self.steps.show_states(self.page, self.document, self.jobs)
        has_several = len(self.document.site.soundings) > 1
        if not has_several:
            self._views.setCurrentIndex(0)
        self.soundings.refresh(self.shows_site)
        self._update_menus()
        self.back.setEnabled(self.page > 0 or self.shows_site)
        has_next = self.page < len(self.pages) - (not has_several) and not self.shows_site
        self.next.setEnabled(has_next and self.steps.steps[-1].isEnabled())
        self._figures.setVisible(bool(study.inputs.curves) and not self.shows_site)
        for widget in (self._progress, self.stop):
            widget.setVisible(bool(self.jobs.running) or self.runs.running)
        name = self.files.path.name if self.files.path else study.settings.site.name or "Untitled"
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – SWPP")
        self.setWindowModified(self.document.modified)

    def _show_progress(self, share: float, message: str) -> None:
        # Qt paints the whole window at once on a new value, unless updates are off.
        self._progress.setUpdatesEnabled(False)
        self._progress.setValue(round(share * _PROGRESS_STEPS))
        self._progress.setUpdatesEnabled(True)
        if message != self._progress_text:
            self._say(message)
        self._progress_text = message

    def _say(self, message: str) -> None:
        self.status.say(message)
        self._view.hide()

    def _offer_to_view(self, path: Path) -> None:
        self._written = QUrl.fromLocalFile(str(path.absolute()))
        self._view.show()

    def _clear_progress(self) -> None:
        if not (self.jobs.running or self.runs.running):
            if self.status.text() == self._progress_text:
                self.status.say("")
            self._progress_text = ""
