"""What every dialog that processes records shares: the job, its progress, Stop and the status."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtWidgets import QDialog, QHBoxLayout, QPlainTextEdit, QProgressBar, QWidget

from swpp_qt.curves.source import Reading
from swpp_qt.formats.options import ReadOptions
from swpp_qt.gui.widgets.confirmation import Answers, Confirmation
from swpp_qt.gui.widgets.form import SettingsForm
from swpp_qt.gui.widgets.layouts import button, column
from swpp_qt.gui.widgets.tasks import Task
from swpp_qt.gui.widgets.text import Label, Tone
from swpp_qt.gui.widgets.wording import for_wizard
from swpp_qt.progress import Progress

_LONGEST_STATUS = 320


class ProcessingDialog(QDialog):
    """After `accept`, `reading` holds the curves. Subclasses provide `process`."""

    def __init__(
        self,
        title: str,
        use_hint: str,
        parent: QWidget | None,
        correctable: Sequence[str] = (),
        options: ReadOptions | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.reading: Reading | None = None
        self.is_current = False
        """Whether what is shown was made with the present settings."""
        self.task, self.status = Task(self), Label()
        self._then: Callable[[Any], None] = lambda _result: None
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("Notes")
        self._bar = QProgressBar(maximum=1000, textVisible=False)
        self._bar.setMaximumWidth(180)
        self.stop_button = button("Stop", "Stop processing.", self.task.stop)
        self.again_button = button("&Process", "Process the records again.", self.process)
        self.use_button = button("&Use curve", use_hint, self.accept)
        self.answers, self.confirmation = Answers(), Confirmation()
        self.corrections = SettingsForm(options or ReadOptions(), correctable or ["rate"])
        """How the records are read. A subclass that is `correctable` shows it."""
        buttons = QHBoxLayout()
        buttons.addWidget(self.status, 1)
        buttons.addWidget(self.answers)
        self.foot = column(self.confirmation, buttons)
        cancel = button("Cancel", "Close without a curve.", self.reject)
        for widget in (self._bar, self.stop_button, self.again_button, self.use_button, cancel):
            buttons.addWidget(widget)
        self.resize(1240, 670)

        self.task.progressed.connect(self._show_progress)
        self.task.succeeded.connect(self._succeed)
        self.task.refused.connect(self._refuse)
        self.task.stopped.connect(self._show_stopped)
        self.task.busy_changed.connect(self.refresh)
        self.confirmation.box.toggled.connect(self.refresh)
        self.corrections.edited.connect(self.read_again)
        self.answers.chosen.connect(self._answer)

    @property
    def is_ready(self) -> bool:
        return self.is_current and self.confirmation.is_settled

    def read_again(self) -> None:
        """Forget what was read from the records, and process them."""
        self.process()

    def show_notes(self, notes: Sequence[str]) -> None:
        self.notes.setPlainText("\n\n".join(map(for_wizard, notes)))
        self.confirmation.ask(notes)

    def process(self) -> None:
        """Read the records if that is still to do, and compute with the present settings."""
        raise NotImplementedError

    def run(self, job: Callable[[Progress], Any], then: Callable[[Any], None]) -> None:
        self.is_current, self._then = False, then
        self.answers.offer(None)
        self._show_progress(0, "Working…")
        self.task.start(job)

    def say(self, text: str, tone: Tone = "ink") -> None:
        text = for_wizard(text)
        shown = text if len(text) <= _LONGEST_STATUS else f"{text[:_LONGEST_STATUS]}… (see Notes)"
        self.status.say(shown, tone)

    def refresh(self) -> None:
        """What was made with other settings stays in view, but cannot be used."""
        busy = self.task.busy
        self._bar.setVisible(busy)
        self.stop_button.setVisible(busy)
        self.again_button.setVisible(not busy and not self.is_current)
        self.use_button.setEnabled(self.is_ready)

    def done(self, result: int) -> None:
        self.task.shut_down()
        super().done(result)

    def _succeed(self, result: Any) -> None:
        self._then(result)

    def _refuse(self, cause: str) -> None:
        self.say(cause, "error")
        self.show_notes([cause])
        self.answers.offer(self.task.refusal)

    def _answer(self, option: str, value: str) -> None:
        self.corrections.show_table(self.corrections.table.changed(**{option: value}))
        self.read_again()

    def _show_stopped(self) -> None:
        self.say("Stopped. Press Process to start again.", "warning")

    def _show_progress(self, share: float, text: str) -> None:
        self._bar.setValue(round(1000 * share))
        self.say(text)
