"""Reports, figures and settings, out of the window."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from swpp_qt.errors import InputError
from swpp_qt.gui.document import Document
from swpp_qt.gui.widgets.file_dialogs import ask_file, ask_folder, ask_where
from swpp_qt.gui.widgets.form import commit_typing
from swpp_qt.gui.widgets.tasks import Task
from swpp_qt.gui.widgets.text import show_error
from swpp_qt.progress import Progress
from swpp_qt.report.attachments import TITLES, Attachment, attached
from swpp_qt.site.result import SiteResult
from swpp_qt.study.result import Result
from swpp_qt.study.study import Study


class Exporter(QObject):
    said = Signal(str)
    written = Signal(Path)

    def __init__(self, document: Document, window: QWidget, shows_site: Callable[[], bool]) -> None:
        """Reports are of what is in view: one sounding, or the whole site."""
        super().__init__(window)
        self._shows_site = shows_site
        self._document, self._window = document, window
        self._tasks: list[Task] = []

    @property
    def has_result(self) -> bool:
        if self._shows_site():
            return any(each.work.has_result for each in self._document.site.soundings)
        return self._document.result is not None

    @property
    def busy(self) -> bool:
        return any(task.busy for task in self._tasks)

    def pdf(self) -> None:
        self._report("PDF", ".pdf")

    def word(self) -> None:
        self._report("Word", ".docx")

    def folder(self) -> None:
        def write(path: Path, progress: Progress) -> None:
            from swpp_qt.report.folder import write_report

            write_report(subject(progress), path, progress)

        subject = self._in_view()
        if path := ask_folder(self._window, "Export everything into a folder"):
            self._write(path, partial(write, path))

    def figures(self, page: int) -> dict[str, str]:
        from swpp_qt.report.figures.registry import available

        return available(self._subject(page), page)

    def figure(self, key: str) -> None:
        from swpp_qt.report.figures.registry import FIGURES, save_png

        subject = self._subject(FIGURES[key].page)
        if path := self._ask("Export the figure", "PNG", f"-{key}.png"):
            self._write(path, lambda _progress: save_png(subject, key, path))

    def settings(self) -> None:
        from swpp_qt.files import write_files

        commit_typing(self._window)
        # The site's own details would be wrong for every other site of a batch.
        settings = self._document.settings
        own = dict.fromkeys(("name", "location", "coordinates", "notes", "conclusion"), "")
        common = settings.changed(site=settings.site.changed(**own, responses={}))
        if path := self._ask("Save the settings", "Settings", ".toml"):
            self._write(path, lambda _progress: write_files({path: common.to_toml().encode()}))

    def attach(self, kind: Attachment) -> None:
        files = "Word (*.docx)" if kind == "template" else "Pictures (*.png *.jpg *.jpeg *.svg)"
        path = ask_file(self._window, f"Choose a {TITLES[kind]}", files)
        try:
            study = attached(self._document.study, kind, path)
        except InputError as error:
            show_error(self._window, f"The {TITLES[kind]} was not changed", str(error))
            return
        if path is not None:
            self._document.edit(**{kind: getattr(study, kind)})

    def shut_down(self) -> None:
        for task in self._tasks:
            task.shut_down()

    def _report(self, kind: str, ending: str) -> None:
        def write(path: Path, progress: Progress) -> None:
            from swpp_qt.report.pdf import write_pdf
            from swpp_qt.report.site.folder import write_site_document
            from swpp_qt.report.word.document import write_word

            if isinstance(result := subject(progress), SiteResult):
                write_site_document(result, path, progress)
            else:
                (write_pdf if kind == "PDF" else write_word)(result, path)

        subject = self._in_view()
        if path := self._ask("Export the report", kind, ending):
            self._write(path, partial(write, path))

    def _in_view(self) -> Callable[[Progress], Result | SiteResult]:
        commit_typing(self._window)
        site = self._document.site
        if self._shows_site():
            return partial(SiteResult.of, site)
        own = self._document.current_result()
        titled = Result(site.titled(self._document.index, own.study), own.posterior)
        return lambda _progress: titled

    def _ask(self, title: str, kind: str, ending: str) -> Path | None:
        return ask_where(self._window, self._document.settings.site.name, title, kind, ending)

    def _subject(self, page: int) -> Study | Result:
        """The first two pages show the present data, which a stale result does not have."""
        study = self._document.study
        return self._document.current_result() if study.has_result and page >= 2 else study

    def _write(self, path: Path, job: Callable[[Progress], object]) -> None:
        task = next((idle for idle in self._tasks if not idle.busy), None)
        if task is None:
            self._tasks.append(task := Task(self))
            task.succeeded.connect(self._done)
            task.refused.connect(self._failed)
            task.progressed.connect(lambda _share, text: self.said.emit(f"{text}…"))

        def run(progress: Progress) -> Path:
            job(progress)
            return path

        self.said.emit(f"Writing {path.name}…")
        task.start(run)

    def _done(self, path: Path) -> None:
        from swpp_qt.report.fonts import font_warning

        document = self._document
        if path.suffix not in (".toml", ".docx") and (
            warning := font_warning(document.site if self._shows_site() else document.study)
        ):
            show_error(self._window, "Some letters were not printed", warning)
        self.said.emit(f"Wrote {path}")
        self.written.emit(path)

    def _failed(self, message: str) -> None:
        self.said.emit("")
        show_error(self._window, "Nothing was exported", message)
