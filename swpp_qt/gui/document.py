"""The site that a window holds, the sounding that it shows, and that one's result."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from swpp_qt.engine.warm_up import warm_up
from swpp_qt.errors import InputError
from swpp_qt.gui import firm
from swpp_qt.gui.history import History, Step, subject_of
from swpp_qt.gui.widgets import measure
from swpp_qt.gui.widgets.tasks import Task
from swpp_qt.progress import Progress
from swpp_qt.site.site import Site
from swpp_qt.study.editing import with_room_for_interfaces
from swpp_qt.study.result import Result
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study

_TYPED_KEY_BY_KEY = ("Conclusion", "Responses")


class Document(QObject):
    """A user's changes go through `edit` or `edit_site`, and can be undone.

    A worker thread works out the result.
    """

    changed = Signal()
    result_changed = Signal()
    replaced = Signal()
    switched = Signal()
    """Another sounding is shown, or other work in its place."""
    refused = Signal(str)
    said = Signal(str)

    _classified = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.site, self.index, self.history = firm.new_site(), 0, History()
        self.study = self.site.study(0)
        """That of the sounding at `index`."""
        self.saved: Site | None = self.site
        """The site as it was last saved or opened."""
        self.result: Result | None = None
        """It may lag a moment behind `study`."""
        self.early: Result | None = None
        """The first result, once it has its Vs30 and class but before its warnings and views."""
        self.sampling = False
        self._wanted: Study | None = None
        self._views = Task(self)
        self._views.succeeded.connect(self._show_result)
        self._views.refused.connect(self.refused)
        self._classified.connect(self._show_early, Qt.ConnectionType.QueuedConnection)
        # One click may make several changes, and typing makes one for each key.
        self._same_click = QTimer(self, singleShot=True, interval=0)
        self._typing = False
        self._show_units()

    @property
    def settings(self) -> Settings:
        return self.study.settings

    @property
    def modified(self) -> bool:
        return self.site is not self.saved

    def as_left(self, page: int) -> Site:
        """To save, with where the user is."""
        return replace(self.site, shared=replace(self.site.shared, page=page), current=self.index)

    def reset(self, opened: Site | Study, *, saved: bool = True) -> None:
        """Raises InputError, and changes nothing, if the sounding to show cannot be read."""
        site = opened if isinstance(opened, Site) else Site.of(opened)
        study = opened if isinstance(opened, Study) else site.study(site.current)
        self.site, self.index, self.saved = site, site.current, site if saved else None
        self.history = History()
        self._same_click.stop()
        self._turn_to(study)
        self.replaced.emit()
        self._announce()

    def edit(self, **changes: Any) -> None:
        after = replace(self.study, **changes)
        self._record(subject_of(self.study, after))
        firm.remember(self.study, after)
        self._put(after)
        self._announce()

    def take_results(self, **results: Any) -> None:
        before = self.site
        self._put(replace(self.study, **results))
        self.history.follow_run(before, self.site)
        self._announce()

    def take_site_results(self, site: Site) -> None:
        self.history.follow_run(self.site, site)
        self._show(site, None)

    def edit_site(self, site: Site, index: int | None = None) -> None:
        if site is not self.site:
            self._record("Soundings")
        self._show(site, index)

    def undo(self) -> None:
        self._turn_history(back=True)

    def redo(self) -> None:
        self._turn_history(back=False)

    def _turn_history(self, *, back: bool) -> None:
        self._same_click.stop()
        self._typing, before = False, self.site.shared
        if step := self.history.turn(self.site, self.index, back=back):
            firm.remember(before, step.site.shared)
            self._show(step.site, step.index)
            self.said.emit(f"{'Undid' if back else 'Redid'} a change to “{step.subject}”.")

    def _record(self, subject: str) -> None:
        done, is_typing = self.history.done, subject in _TYPED_KEY_BY_KEY
        goes_on = self._typing and is_typing and bool(done) and done[-1].subject == subject
        if not (goes_on or self._same_click.isActive()):
            self.history.add(Step(self.site, self.index, subject))
        self._typing = is_typing
        self._same_click.start()

    def _put(self, study: Study) -> None:
        self.site, self.study = self.site.with_edit(self.index, self.study, study), study

    def _show(self, site: Site, index: int | None) -> None:
        index = self.index if index is None else index
        is_same = site.soundings[index].work is self.site.soundings[self.index].work
        try:
            settings = site.settings_of(index)
            study = self.study if is_same else site.study(index)
        except InputError as error:
            self.refused.emit(f"{site.names[index]}: {error}")
            self.changed.emit()
            return
        self.site, self.index = site, index
        if not is_same:
            self._turn_to(study)
            self.switched.emit()
        else:
            self.study = site.attached_to(
                study if settings == study.settings else study.with_settings(settings)
            )
        self._announce()

    def edit_inputs(self, **changes: Any) -> None:
        self.edit(inputs=replace(self.study.inputs, **changes))

    def edit_settings(self, **tables: Any) -> None:
        inputs, note = replace(self.study.inputs, settings=self.settings.changed(**tables)), ""
        if inputs.settings.ground.interfaces != self.settings.ground.interfaces:
            inputs, note = with_room_for_interfaces(inputs)
        self.edit(inputs=inputs)
        if note:
            self.said.emit(note)

    def set_sampling(self, sampling: bool) -> None:
        """While samples arrive there is no result; it is worked out when they stop."""
        self.sampling = sampling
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

    def _turn_to(self, study: Study) -> None:
        self.study, self.sampling = study, False
        self.result = self.early = self._wanted = None
        self._views.abandon()

    def _show_units(self) -> None:
        inputs = self.study.inputs
        names = [
            *(c.name for c in inputs.curves),
            *(s.name for s in inputs.sources),
            *self.site.names,
        ]
        measure.use(self.settings.report.units == "feet", names)

    def _announce(self) -> None:
        self._show_units()
        study, wanted = self.study, self._wanted
        fresh = wanted and wanted.inversion is study.inversion and wanted.inputs is study.inputs
        if study.has_result and not self.sampling and not fresh:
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
