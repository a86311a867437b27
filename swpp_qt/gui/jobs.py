"""The engine's work for one window: one job at a time, and what should follow it."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Qt, Signal

from swpp_qt.engine.warm_up import load_engine, warm_up
from swpp_qt.errors import InputError
from swpp_qt.gui.document import Document
from swpp_qt.gui.widgets.tasks import Task
from swpp_qt.inference.fit import Fit
from swpp_qt.progress import Progress
from swpp_qt.study.competition import DEPENDS_ON
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.inversion import Inversion
from swpp_qt.study.posterior import Posterior

if TYPE_CHECKING:
    from swpp_qt.engine.sample import Update

_LIVE_DRAWS = 3000
_LIVE_INTERVAL_S = 0.25


@dataclass(frozen=True)
class Live:
    """A running inversion, ready to draw."""

    inversion: Inversion
    posterior: Posterior | None
    seconds_left: float | None


class Jobs(QObject):
    """A job's outcome goes into the field of the study that has the job's name."""

    state_changed = Signal()
    progressed = Signal(float, str)
    refused = Signal(str)
    interrupted = Signal(str)
    live_changed = Signal()

    _fitted = Signal(object, object)
    _sampled = Signal(object, object)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.running = ""
        self.fits: list[Fit] = []
        """Those of a competition that is running or was stopped, so far."""
        self.live: Live | None = None
        self.inputs = Inputs()
        """Those that the running job began with."""
        self._next: Callable[[], None] | None = None
        self._task, self._warming = Task(self), Task(self)
        self._task.progressed.connect(self._job_progressed)
        self._task.succeeded.connect(self._succeeded)
        self._task.refused.connect(self._refused)
        self._task.crashed.connect(self.stop)
        self._task.stopped.connect(self._ended)
        self._warming.progressed.connect(self._warming_progressed)
        self._warming.busy_changed.connect(self.state_changed)
        self._fitted.connect(self._add_fit, Qt.ConnectionType.QueuedConnection)
        self._sampled.connect(self._show_live, Qt.ConnectionType.QueuedConnection)
        document.changed.connect(self._stop_if_stale)
        document.switched.connect(self.abandon)

    @property
    def warming(self) -> bool:
        return self._warming.busy

    @property
    def waiting(self) -> bool:
        """Whether another job is to follow this one."""
        return self._next is not None

    def warm_up(self) -> None:
        def prepare(progress: Progress) -> None:
            warm_up((), progress)
            load_engine()

        self._warming.start(prepare)

    def stop(self) -> None:
        self._next = None
        self._task.stop()

    def abandon(self) -> None:
        """Before another study takes this one's place."""
        self._task.abandon()
        self.running, self.fits, self.live, self._next = "", [], None, None
        self.state_changed.emit()

    def shut_down(self) -> None:
        self.abandon()
        self._task.shut_down()
        self._warming.shut_down()

    def compete(self) -> None:
        if self._defer(self.compete, interrupt=True):
            return
        inputs, self.fits = self._document.study.inputs, []

        def job(progress: Progress) -> Any:
            from swpp_qt.engine.compete import compete

            return compete(inputs, progress, on_fit=lambda fit: self._fitted.emit(inputs, fit))

        self._start("competition", job)

    def invert(self) -> None:
        """Sample afresh, after fitting the candidates if that is still to do."""
        self.live = None
        if self._defer(self.invert, interrupt=self.running == "inversion"):
            return
        study = self._document.study
        if study.competition is None or not study.competition.is_current(study.inputs):
            self.compete()
            self._next = self.invert
            return
        try:
            self._sample(Inversion.planned(study.competition, study.settings.sampler))
        except InputError as error:
            self.refused.emit(f"{error} Choose what to sample on the Inversion page.")

    def resume(self, *, extend: bool = False) -> None:
        inversion = self._document.study.inversion
        if inversion is not None and not self.running:
            self._sample(inversion.extended() if extend else inversion)

    def sweep(self) -> None:
        inputs = self._document.study.inputs

        def job(progress: Progress) -> Any:
            from swpp_qt.engine.run_extras import sweep

            return sweep(inputs, progress)

        self._start("ensemble", job, inputs.settings.extras.ensemble_method)

    def repeat(self) -> None:
        competition, extras = self._document.study.competition, self._document.settings.extras

        def job(progress: Progress) -> Any:
            from swpp_qt.engine.run_extras import repeat_annealing

            return competition and repeat_annealing(competition, extras, progress)

        self._start("repeats", job, "vfsa")

    def compare(self) -> None:
        inversion = self._document.study.inversion

        def job(progress: Progress) -> Any:
            from swpp_qt.engine.run_extras import compare

            return inversion and compare(inversion, progress)

        self._start("comparison", job)

    def _sample(self, inversion: Inversion) -> None:
        inputs, shown = self._document.study.inputs, 0.0

        def on_update(update: "Update") -> None:
            nonlocal shown
            if time.monotonic() - shown < _LIVE_INTERVAL_S:
                return
            posterior = None
            if update.inversion.sampled:
                posterior = Posterior(update.inversion, _LIVE_DRAWS)
                _ = posterior.bands, [(part.vs30, part.vs30_traces) for part in posterior.parts]
                _ = posterior.interfaces, posterior.reach
                shown = time.monotonic()
            self._sampled.emit(inputs, Live(update.inversion, posterior, update.seconds_left))

        def job(progress: Progress) -> Any:
            from swpp_qt.engine.sample import sample

            return sample(inversion, progress, on_update=on_update)

        self.live = Live(inversion, None, None)
        self._document.set_sampling(True)
        self._start("inversion", job)

    def _defer(self, action: Callable[[], None], *, interrupt: bool) -> bool:
        if self.running:
            if interrupt:
                self._task.stop()
            self._next = action
            self.state_changed.emit()
        return bool(self.running)

    def _start(self, name: str, job: Callable[[Progress], Any], *searches: str) -> None:
        self.running = name
        self.inputs = inputs = self._document.study.inputs

        def run(progress: Progress) -> Any:
            theories = [observation.theory for observation in inputs.observations]
            wanted = [*theories, *searches, inputs.settings.search.method]
            warm_up(wanted, progress)
            return job(progress)

        self._task.start(run)
        self.progressed.emit(0.0, "Starting…")
        self.state_changed.emit()

    def _stop_if_stale(self) -> None:
        now, then = self._document.study.inputs, self.inputs
        tables = (*DEPENDS_ON, "sampler") if self.running == "inversion" else DEPENDS_ON
        if not self.running or self._task.stopping or now is then:
            return
        if not then.agrees_with(now, tables):
            self.stop()
            self.interrupted.emit("The run was stopped, because its data or settings changed.")

    def _job_progressed(self, share: float, message: str) -> None:
        if not self._task.stopping:
            self.progressed.emit(share, message)

    def _warming_progressed(self, share: float, message: str) -> None:
        if not self.running:
            self.progressed.emit(share, message)

    def _add_fit(self, inputs: Inputs, fit: Fit) -> None:
        if self.running == "competition" and inputs is self.inputs:
            self.fits.append(fit)
            self.live_changed.emit()

    def _show_live(self, inputs: Inputs, live: Live) -> None:
        if self.running == "inversion" and inputs is self.inputs:
            self.live = live
            if live.posterior is not None:
                self._document.take_results(inversion=live.inversion)
            self.live_changed.emit()

    def _succeeded(self, outcome: Any) -> None:
        name, self.running = self.running, ""
        # A run stopped during burn-in has nothing to show, and must not displace a result.
        if not (name == "inversion" and not outcome.sampled and self._document.study.has_result):
            self._document.take_results(**{name: outcome})
        self._ended()

    def _refused(self, message: str) -> None:
        self._next = None
        self._ended()
        self.refused.emit(message)

    def _ended(self) -> None:
        self.fits = self.fits if self.running == "competition" else []
        self.running = ""
        self._document.set_sampling(False)
        following, self._next = self._next, None
        if following is not None:
            following()
        self.state_changed.emit()
