"""The study that a window shows, and its result."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from swpp_qt.engine.warm_up import warm_up
from swpp_qt.gui.widgets.tasks import Task
from swpp_qt.progress import Progress
from swpp_qt.study.result import Result
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study


class Document(QObject):
    """Every change goes through `edit`. The result is worked out on a worker thread."""

    changed = Signal()
    result_changed = Signal()
    replaced = Signal()
    refused = Signal(str)

    _classified = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.study = Study()
        self.saved: Study | None = self.study
        """The study as it was last saved or opened."""
        self.result: Result | None = None
        """It may lag a moment behind `study`."""
        self.early: Result | None = None
        """The first result, once it has its Vs30 and class but before its warnings and views."""
        self._sampling = False
        self._wanted: Study | None = None
        self._views = Task(self)
        self._views.succeeded.connect(self._show_result)
        self._views.refused.connect(self.refused)
        self._classified.connect(self._show_early, Qt.ConnectionType.QueuedConnection)

    @property
    def settings(self) -> Settings:
        return self.study.settings

    @property
    def modified(self) -> bool:
        return self.study is not self.saved

    def reset(self, study: Study, *, saved: bool = True) -> None:
        self.study, self.saved = study, study if saved else None
        self.result = self.early = self._wanted = None
        self._sampling = False
        self._views.abandon()
        self.replaced.emit()
        self._announce()

    def edit(self, **changes: Any) -> None:
        self.study = replace(self.study, **changes)
        self._announce()

    def edit_inputs(self, **changes: Any) -> None:
        self.edit(inputs=replace(self.study.inputs, **changes))

    def edit_settings(self, **tables: Any) -> None:
        self.edit_inputs(settings=self.settings.changed(**tables))

    def set_sampling(self, sampling: bool) -> None:
        """While samples arrive there is no result; it is worked out when they stop."""
        self._sampling = sampling
        if sampling:
            self._views.abandon()
            self.result = self.early = self._wanted = None
            self.result_changed.emit()
        else:
            self._announce()

    def current_result(self) -> Result:
        """Up to date, for exports; whatever it still has to compute is computed on first use."""
        if self.result is not None and self.result.posterior.inversion is self.study.inversion:
            return Result(self.study, self.result.posterior)
        return Result.of(self.study)

    def shut_down(self) -> None:
        self._views.shut_down()

    def _announce(self) -> None:
        study, wanted = self.study, self._wanted
        fresh = wanted and wanted.inversion is study.inversion and wanted.inputs is study.inputs
        if study.has_result and not self._sampling and not fresh:
            self._wanted, result = study, self.current_result()
            self._views.start(lambda progress: self._work_out(result, progress))
        self.changed.emit()

    def _work_out(self, result: Result, progress: Progress) -> Result:
        # A project can come from another computer, before anything was compiled on this one.
        warm_up([each.theory for each in result.competition.observations], progress)
        posterior, assessment = result.posterior, result.assessment
        _ = result.vs30, assessment.classification, result.reservations
        self._classified.emit(result)
        _ = result.warnings, assessment.transfer_function, assessment.site_period
        _ = assessment.average_velocities, assessment.depths_to_velocity
        progress.check()
        _ = posterior.bands, posterior.shallow_bands, posterior.spread_ratio, posterior.predicted
        _ = posterior.interfaces, result.design
        _ = posterior.sensitivity, [(part.vs30, part.vs30_traces) for part in posterior.parts]
        return result

    def _show_early(self, result: Result) -> None:
        if self.result is None and result.study is self._wanted:
            self.early = result
            self.result_changed.emit()

    def _show_result(self, result: Result) -> None:
        self.result, self.early = result, None
        self.result_changed.emit()
