"""Running all soundings, and keeping the site's result up to date."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from swpp_qt.engine.warm_up import warm_up
from swpp_qt.errors import InputError
from swpp_qt.gui.autosave import Autosave
from swpp_qt.gui.document import Document
from swpp_qt.gui.widgets.tasks import Task
from swpp_qt.progress import Progress
from swpp_qt.site.result import SiteResult
from swpp_qt.site.site import Site

if TYPE_CHECKING:
    from swpp_qt.engine.site_run import Outcome

_SETTLE_MS = 150


class SiteRuns(QObject):
    changed = Signal()
    progressed = Signal(float, str)
    refused = Signal(str)

    _ended = Signal(object)

    def __init__(
        self, document: Document, autosave: Autosave, before: Callable[[], None], parent: QObject
    ) -> None:
        """`before` stops whatever else is running."""
        super().__init__(parent)
        self._document, self._autosave, self._before = document, autosave, before
        self.result: SiteResult | None = None
        """Of a site with several soundings. It may lag a moment behind the document."""
        self._run, self._summing = Task(self), Task(self)
        self._timer = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._timer.timeout.connect(self._sum_up)
        self._summing.succeeded.connect(self._show)
        self._run.progressed.connect(self.progressed)
        self._run.refused.connect(self.refused)
        self._run.busy_changed.connect(self.changed)
        self._ended.connect(self._take, Qt.ConnectionType.QueuedConnection)
        document.changed.connect(self._timer.start)
        document.replaced.connect(self._forget)

    @property
    def running(self) -> bool:
        return self._run.busy

    def run_all(self) -> None:
        if self.running:
            return
        self._before()
        try:
            folder = self._autosave.work_folder()
        except InputError as error:
            self.refused.emit(str(error))
            return
        self._start(folder, only_finished=False)

    def collect(self) -> None:
        """Take in the soundings that finished after the last save of a window that crashed."""
        self._start(self._autosave.work_folder(), only_finished=True)

    def stop(self) -> None:
        self._run.stop()

    def shut_down(self) -> None:
        self._timer.stop()
        self._run.shut_down()
        self._summing.shut_down()

    def _start(self, folder: Path, *, only_finished: bool) -> None:
        site = self._document.site

        def job(progress: Progress) -> None:
            from swpp_qt.engine.site_run import outcomes

            warm_up((), progress)
            for outcome in outcomes(site, folder, progress, only_finished=only_finished):
                self._ended.emit(outcome)

        self._run.start(job)

    def _take(self, outcome: "Outcome") -> None:
        site = outcome.applied(self._document.site)
        if site is not self._document.site:
            self._document.take_site_results(site)
            self._autosave.keep()

    def _forget(self) -> None:
        self._run.abandon()
        self._summing.abandon()
        self._show(None)

    def _sum_up(self) -> None:
        site = self._document.site
        if len(site.soundings) == 1:
            self._summing.abandon()
            self._show(None)
        elif not self._document.sampling and not (self.result and self.result.site is site):
            self._summing.start(lambda progress: _summed(site, progress))

    def _show(self, result: SiteResult | None) -> None:
        if result is not self.result:
            self.result = result
            self.changed.emit()


def _summed(site: Site, progress: Progress) -> SiteResult:
    if any(each.work.has_result and not each.work.digest for each in site.soundings):
        warm_up((), progress)
    return SiteResult.of(site, progress)
