"""New, Open, Save and Save As, with a prompt for unsaved work."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from swpp_qt.errors import InputError
from swpp_qt.gui import firm
from swpp_qt.gui.autosave import Autosave
from swpp_qt.gui.document import Document
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.widgets.file_dialogs import ask_file, ask_where
from swpp_qt.gui.widgets.form import commit_typing
from swpp_qt.gui.widgets.tasks import Task
from swpp_qt.gui.widgets.text import offer, show_error
from swpp_qt.project.file import open_site, save_site
from swpp_qt.project.lock import ProjectLock
from swpp_qt.project.recovery import Abandoned, Recovery, abandoned_work
from swpp_qt.site.site import Site
from swpp_qt.study.settings import Settings

_MOST_RECENT = 8
_Role = QMessageBox.ButtonRole


class ProjectFiles(QObject):
    changed = Signal()
    said = Signal(str)
    leaving = Signal()
    """Another site is about to take this one's place."""
    recovered = Signal()

    def __init__(
        self, document: Document, jobs: Jobs, page: Callable[[], int], window: QWidget
    ) -> None:
        super().__init__(window)
        self._document, self._jobs, self._page, self._window = document, jobs, page, window
        self.path: Path | None = None
        self._lock: ProjectLock | None = None
        self._pending: ProjectLock | None = None
        self.autosave = Autosave(document, page, self)
        self.autosave.failed.connect(self.said)
        self._task = Task(self)
        self._task.succeeded.connect(lambda finish: finish())
        self._task.refused.connect(self._refused)

    @property
    def busy(self) -> bool:
        return self._task.busy

    def recent(self) -> list[Path]:
        names = str(QSettings().value("recent", "")).split("\n")
        return [Path(name) for name in names if name]

    def new(self) -> None:
        self.when_safe(self._start_afresh)

    def browse(self) -> None:
        if path := ask_file(self._window, "Open a project", "Projects (*.h5)"):
            self.open(path)

    def open(self, path: Path) -> None:
        self.when_safe(lambda: self._load(path, path))

    def save(self, then: Callable[[], object] = lambda: None, *, ask: bool = False) -> None:
        commit_typing(self._window)
        path, name = self.path, self._document.settings.site.name
        if ask or path is None:
            path = ask_where(self._window, name, "Save the project", "Project", ".h5")
        if path is None or not self._claim(path):
            return
        site, as_left = self._document.site, self._document.as_left(self._page())

        def finish() -> None:
            self._document.saved = site
            self._adopt(path)
            self.autosave.keep()
            self.said.emit(f"Saved {path}")
            then()

        def write() -> Callable[[], None]:
            save_site(as_left, path)
            return finish

        self.said.emit(f"Saving {path.name}…")
        self._task.start(lambda _progress: write())

    def load_settings(self, path: Path | None = None) -> None:
        path = path or ask_file(self._window, "Load settings", "Settings (*.toml)")
        if path is None:
            return
        try:
            loaded = Settings.load(path)
        except InputError as error:
            show_error(self._window, "The settings were not changed", str(error))
            return
        site = self._document.settings.site.changed(**loaded.site.model_dump(exclude_defaults=True))
        self._document.edit_inputs(settings=loaded.changed(site=site))
        self.said.emit(f"Loaded the settings of {path.name}")

    def when_safe(self, action: Callable[[], object]) -> None:
        """Do something that drops the study, once it is saved or the user lets it go."""
        commit_typing(self._window)
        if not self._document.modified:
            action()
            return
        running = (
            " The run in progress is saved as far as it has got." if self._jobs.running else ""
        )
        choices = [
            ("&Save", _Role.AcceptRole, lambda: self.save(action)),
            ("&Discard", _Role.DestructiveRole, action),
        ]
        offer(self._window, "Unsaved work", f"Save this project first?{running}", choices)

    def offer_recovery(self) -> None:
        for abandoned in abandoned_work()[:1]:
            name = abandoned.project.name if abandoned.project else "a new project"
            text = (
                f"SWPP ended before {name} was saved. Its state at "
                f"{abandoned.saved_at:%Y-%m-%d %H:%M} was kept."
            )
            choices = [
                ("&Recover", _Role.AcceptRole, lambda kept=abandoned: self._recover(kept)),
                ("&Discard", _Role.DestructiveRole, lambda kept=abandoned: Recovery(kept).close()),
            ]
            offer(self._window, "Recover unsaved work", text, choices)

    def shut_down(self) -> None:
        self._task.shut_down()
        self.autosave.shut_down()
        for lock in (self._lock, self._pending):
            if lock is not None:
                lock.release()

    def _start_afresh(self) -> None:
        # A save that ended later would tie its file to the new, empty study.
        if self._claim(None):
            self._show(firm.new_site(), None)

    def _recover(self, abandoned: Abandoned) -> None:
        self.when_safe(lambda: self._load(abandoned.path, abandoned.project, abandoned))

    def _load(self, source: Path, path: Path | None, abandoned: Abandoned | None = None) -> None:
        if not self._claim(path):
            return

        def read() -> Callable[[], None]:
            site = open_site(source)
            # The window must not be given a site whose first view is damaged.
            site.study(site.current)
            return lambda: self._show(site, path, abandoned)

        self.said.emit(f"Opening {source.name}…")
        self._task.start(lambda _progress: read())

    def _show(self, site: Site, path: Path | None, abandoned: Abandoned | None = None) -> None:
        self.leaving.emit()
        try:
            self.autosave.take_over(abandoned) if abandoned else self.autosave.discard()
        except InputError as error:
            self._refused(str(error))
            return
        self._jobs.abandon()
        self._document.reset(site, saved=abandoned is None)
        self._adopt(path)
        self.said.emit("")
        if abandoned and len(site.soundings) > 1:
            self.recovered.emit()

    def _claim(self, path: Path | None) -> bool:
        if self.busy:
            self.said.emit("Wait for the project to be saved or opened, then try again.")
            return False
        if path is not None and not self._is_own(path):
            try:
                self._pending = ProjectLock(path).acquire()
            except InputError as error:
                self._refused(str(error))
                return False
        return True

    def _is_own(self, path: Path) -> bool:
        return self.path is not None and path.resolve() == self.path.resolve()

    def _adopt(self, path: Path | None) -> None:
        if path is None or not self._is_own(path):
            if self._lock is not None:
                self._lock.release()
            self._lock, self._pending = self._pending, None
        self.path = self.autosave.project = path and path.absolute()
        if self.path is not None:
            names = dict.fromkeys(map(str, [self.path, *self.recent()]))
            QSettings().setValue("recent", "\n".join(list(names)[:_MOST_RECENT]))
        self.changed.emit()

    def _refused(self, message: str) -> None:
        if self._pending is not None:
            self._pending.release()
            self._pending = None
        self.said.emit("")
        show_error(self._window, "Nothing was changed", message)
