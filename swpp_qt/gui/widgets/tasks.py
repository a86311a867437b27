"""Long jobs on a worker thread."""

from collections.abc import Callable
from threading import Event, Thread
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from swpp_qt.errors import InputError, StoppedError
from swpp_qt.gui.widgets.wording import for_wizard
from swpp_qt.progress import Progress


class Task(QObject):
    """Runs one job at a time. Its signals arrive on the window's thread.

    A job that is replaced by a newer one is stopped, and nothing more is heard of it.
    Call `shut_down` before the owner closes.
    """

    progressed = Signal(float, str)
    succeeded = Signal(object)
    refused = Signal(str)
    stopped = Signal()
    crashed = Signal()
    """The job met a bug. `stopped` follows."""
    busy_changed = Signal(bool)

    _stepped = Signal(object, float, str)
    _ended = Signal(object, object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.refusal: InputError | None = None
        self._stop: Event | None = None
        self._threads: list[Thread] = []
        self._stepped.connect(self._on_step, Qt.ConnectionType.QueuedConnection)
        self._ended.connect(self._on_end, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._stop is not None

    @property
    def stopping(self) -> bool:
        return self._stop is not None and self._stop.is_set()

    def start(self, job: Callable[[Progress], Any]) -> None:
        self.stop()
        self._stop = stop = Event()
        progress = Progress(lambda share, text: self._stepped.emit(stop, share, text), stop)

        def run() -> None:
            try:
                self._ended.emit(stop, job(progress), None)
            except Exception as error:
                self._ended.emit(stop, None, error)

        thread = Thread(target=run, daemon=True)
        self._threads = [*(old for old in self._threads if old.is_alive()), thread]
        thread.start()
        self.busy_changed.emit(True)

    def stop(self) -> None:
        """Ask the job to stop. It ends with `stopped`, or with `succeeded` if it has a result."""
        if self._stop is not None:
            self._stop.set()

    def abandon(self) -> None:
        """Stop, and drop whatever the job returns."""
        self.stop()
        was_busy, self._stop = self.busy, None
        if was_busy:
            self.busy_changed.emit(False)

    def shut_down(self) -> None:
        """Abandon the job, and wait for the worker."""
        self.abandon()
        self.wait()

    def wait(self) -> None:
        for thread in self._threads:
            thread.join()

    def _on_step(self, job: Event, share: float, text: str) -> None:
        if job is self._stop:
            self.progressed.emit(share, text)

    def _on_end(self, job: Event, result: Any, error: Exception | None) -> None:
        if job is not self._stop:
            return
        self._stop = None
        self.busy_changed.emit(False)
        if error is None:
            self.succeeded.emit(result)
        elif isinstance(error, StoppedError):
            self.stopped.emit()
        elif isinstance(error, InputError):
            self.refusal = error
            self.refused.emit(for_wizard(getattr(error, "question", str(error))))
        else:
            # A bug: the application's exception hook shows it, with the log.
            self.crashed.emit()
            self.stopped.emit()
            raise error
