"""Keeping unsaved work where it survives a crash."""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from swpp_qt.errors import InputError
from swpp_qt.gui.document import Document
from swpp_qt.gui.widgets.tasks import Task
from swpp_qt.project.file import save_site
from swpp_qt.project.recovery import Abandoned, Recovery
from swpp_qt.site.site import Site

_LEAST_INTERVAL_MS = 3000
_WAIT_TO_SAVE = 30


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, page: Callable[[], int], parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._page = document, page
        self.project: Path | None = None
        self._recovery: Recovery | None = None
        self._kept: Site | None = None
        self._task = Task(self)
        self._timer = QTimer(self, interval=_LEAST_INTERVAL_MS)
        self._task.succeeded.connect(self._pace)
        self._task.refused.connect(self.failed)
        self._timer.timeout.connect(self.keep)
        self._timer.start()

    def keep(self) -> None:
        """Bring the recovery file up to date, in the background."""
        site = self._document.site
        if self._task.busy:
            return
        if not self._document.modified:
            if self._recovery is not None and self._kept is not None:
                self._recovery.clear()
            self._kept = None
        elif site is not self._kept:
            self._kept = site
            with_page = self._document.as_left(self._page())
            self._task.start(lambda _progress: self._write(with_page))

    def work_folder(self) -> Path:
        """For a site's run. It is recovered with the site, which is kept from now on."""
        self._task.wait()
        self._recovery = self._recovery or Recovery()
        self._document.saved = None
        self.keep()
        return self._recovery.path.with_name("soundings")

    def take_over(self, abandoned: Abandoned) -> None:
        """Raises InputError if another window has done so first."""
        taken = Recovery(abandoned)
        self.discard()
        self._recovery, self._kept = taken, Site()

    def discard(self) -> None:
        self._task.shut_down()
        if self._recovery is not None:
            self._recovery.close()
        self._recovery = self._kept = None

    def shut_down(self) -> None:
        self._timer.stop()
        self.discard()

    def _write(self, site: Site) -> float:
        began = time.monotonic()
        self._recovery = self._recovery or Recovery()
        with suppress(InputError, OSError):
            self._recovery.remember(self.project)
        save_site(site, self._recovery.path)
        return time.monotonic() - began

    def _pace(self, seconds: float) -> None:
        self._timer.setInterval(max(_LEAST_INTERVAL_MS, round(1000 * _WAIT_TO_SAVE * seconds)))
