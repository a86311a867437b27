"""Step 2: the parameterizations compete."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabWidget, QWidget

from swpp_qt.errors import InputError
from swpp_qt.ground.bounds import Bounds
from swpp_qt.ground.families.registry import FAMILIES
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.gui.dialogs.add_candidate import AddCandidate
from swpp_qt.gui.dialogs.hand_model import HandModelDialog
from swpp_qt.gui.document import Document
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.pages.assumptions_tab import AssumptionsTab
from swpp_qt.gui.pages.bounds_table import BoundsTable
from swpp_qt.gui.pages.ensemble_tabs import EnsembleTab, RepeatsTab
from swpp_qt.gui.pages.page import Page
from swpp_qt.gui.views.fit_view import FitView, Modes
from swpp_qt.gui.views.history_plot import HistoryPlot
from swpp_qt.gui.views.profile_plot import ProfilePlot
from swpp_qt.gui.widgets.banner import Banner
from swpp_qt.gui.widgets.instalments import Steps
from swpp_qt.gui.widgets.layouts import button, column, heading, panel, row
from swpp_qt.gui.widgets.measure import shown
from swpp_qt.gui.widgets.table import Table
from swpp_qt.gui.widgets.text import Label
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.gui.widgets.wording import for_wizard
from swpp_qt.inference.defaults import rough_profile
from swpp_qt.inference.fit import Fit
from swpp_qt.report.units import counted
from swpp_qt.study import editing
from swpp_qt.study.bands import round_up
from swpp_qt.study.competition import DEPENDS_ON, Competition
from swpp_qt.study.extras import AICC_UNDEFINED
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.settings_tables import HandModel

_INTRODUCTION = (
    "Each candidate is one way to describe the ground. Its score is its misfit plus a charge for "
    "each unknown, since more unknowns always fit closer. The lowest score wins."
)
_SCOPE = "Free layering gives the result. It follows Ground on page 1, not these bounds."
_HEADINGS = {
    "Candidate": "Each lies over a half-space. The star marks the winner.",
    "Unknowns": "The number of free parameters, K.",
    "Misfit": "RMS of the residuals over the file's errors, or over 5 % where it has none.",
    "Score": "BIC, the Bayesian information criterion. The lowest wins.",
    "Score (AICc)": f"Akaike's criterion, whose charge is milder. {AICC_UNDEFINED}",
    "Vs30 (m/s)": "Of the single best model. The next page gives its uncertainty.",
}
_BIC, _AICC = 3, 4


class CandidatesPage(Page):
    title = "Candidates"

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self._rows: list[tuple[int, Parameterization]] = []
        self._leading = 0
        self._fits: dict[str, Fit] = {}
        self.banner, self._problem = Banner(_INTRODUCTION), Label(tone="error")
        self.why, self._meaning = Label(tone="faint"), Label(tone="faint")
        for signal in (document.changed, jobs.state_changed):
            signal.connect(self._problem.hide)
        self._scope = Label(_SCOPE, "faint")
        self.candidates = Table("Candidates", _HEADINGS)
        self.candidates.itemSelectionChanged.connect(self._show_selected)
        self.bounds, self._bounds_title = BoundsTable(), heading("")
        self.bounds.edited.connect(self._set_bounds)
        self.bounds.refused.connect(self._refuse)
        self.run = button("&Run", "Find the best fit of every candidate.", jobs.compete)
        self.remove = button("Remove", "Take the chosen candidate out.", self._remove)
        self.by_hand = button("Refine by hand…", "Drag the layers of the chosen fit.", self._refine)
        actions = row(
            self.run,
            button("Add…", "One more candidate.", self._add),
            self.remove,
            None,
            self.by_hand,
        )
        left = column(
            actions,
            (self.candidates, 5),
            self.why,
            self._bounds_title,
            self._meaning,
            (self.bounds, 4),
            self._scope,
            self._problem,
        )
        self._problem.hide()
        self.setLayout(column(self.banner, (row(panel(left, width=520), (self._tabs(), 1)), 1)))

    def enter(self, *, by_next: bool = False) -> None:
        study = self.document.study
        is_current = study.competition and study.competition.is_current(study.inputs)
        if not is_current and not self.jobs.running and not self._obstacle():
            self.jobs.compete()

    def refresh(self) -> None:
        study, running = self.document.study, self.jobs.running == "competition"
        competition, obstacle = study.competition, self._obstacle()
        stale = bool(competition and not running and not competition.is_current(study.inputs))
        stopped = self._stopped_fits()
        if obstacle and self._obstacle("observations"):
            self.banner.say(f"{obstacle} Go back to the data.")
        elif obstacle:
            self.banner.say(obstacle, "Restore the default method", self._restore)
        elif stopped:
            self.banner.say("Stopped. These fits had ended.", "Run all again", self.jobs.compete)
        elif stale:
            self.banner.say(
                "The data or settings have changed since these fits.",
                "Run again",
                self.jobs.compete,
            )
        else:
            self.banner.say(" ".join(competition.failures) if competition and not running else "")
        groups = () if obstacle else study.inputs.priors
        self._rows = [(index, prior) for index, group in enumerate(groups) for prior in group]
        fits = self.jobs.fits if running or stopped else competition.fits if competition else ()
        self._fits = {fit.name: fit for fit in fits}
        winner = competition.winner.name if competition and not (running or stopped) else ""
        self.why.say(_why(competition) if competition and winner else "")
        by_aicc = study.settings.search.selector == "aicc"
        self.candidates.setColumnHidden(_BIC, by_aicc)
        self.candidates.setColumnHidden(_AICC, not by_aicc)
        names = [prior.name for _, prior in self._rows]
        self.candidates.fill(
            [
                _cells(prior, self._fits.get(prior.name), prior.name == winner)
                for _, prior in self._rows
            ],
            [at for at, name in enumerate(names) if name == winner],
        )
        chosen = min(max(self.candidates.currentRow(), 0), len(names) - 1)
        if winner in names and self.is_new("winner", competition):
            chosen = names.index(winner)
        elif running and fits:
            chosen = self._follow(min(fits, key=lambda fit: fit.bic).name, names, chosen)
        with QSignalBlocker(self.candidates):
            self.candidates.selectRow(chosen)
        self._scope.setVisible(study.settings.uses_free_layering)
        self.run.setEnabled(not running and not obstacle)
        self.remove.setEnabled(len(groups) > 1)
        self._show_selected()

    def _stopped_fits(self) -> bool:
        """Whether a search of the present inputs was stopped, with no whole one to show instead."""
        study, jobs = self.document.study, self.jobs
        if jobs.running or not jobs.fits or not jobs.inputs.agrees_with(study.inputs, DEPENDS_ON):
            return False
        return not (study.competition and study.competition.is_current(study.inputs))

    def _follow(self, leader: str, names: list[str], chosen: int) -> int:
        """Show the best fit so far, unless the user is looking at another."""
        following = chosen == self._leading
        self._leading = names.index(leader) if leader in names else chosen
        return self._leading if following else chosen

    def _tabs(self) -> QWidget:
        self.fit, self.profile, self.history = FitView(), ProfilePlot(), HistoryPlot()
        self._tried = Label(tone="faint")
        self.tabs = QTabWidget()
        self.tabs.addTab(panel(row((self.fit, 3), (self.profile, 2)), 6), "Fit")
        self.tabs.addTab(AssumptionsTab(self.document, self.jobs), "Assumptions")
        search = column(
            row(self.form("search"), column(self.form("", ["seed"]), None)),
            (self.history, 1),
            self._tried,
        )
        self.tabs.addTab(panel(search, 8), "Search")
        self.tabs.addTab(EnsembleTab(self.document, self.jobs), "AICc ensemble")
        self.tabs.addTab(RepeatsTab(self.document, self.jobs), "Repeated annealing")
        return self.tabs

    def _obstacle(self, needed: str = "priors") -> str:
        try:
            getattr(self.document.study.inputs, needed)
        except InputError as error:
            return str(error)
        return ""

    def _selected(self) -> tuple[int, Parameterization] | None:
        at = self.candidates.currentRow()
        return self._rows[at] if 0 <= at < len(self._rows) else None

    def _show_selected(self) -> None:
        study, selected = self.document.study, self._selected()
        self.by_hand.setEnabled(False)
        if selected is None:
            self.bounds.show_prior(None, set(), None)
            return
        (index, prior), inputs = selected, study.inputs
        fit = self._fits.get(prior.name)
        searching = self.jobs.running == "competition"
        fitted_to = self.jobs.inputs if searching or self._stopped_fits() else study.competition
        source = fitted_to if fit and fitted_to else inputs
        self.by_hand.setEnabled(fit is not None and not searching)
        if not self.is_new("selected", prior, fit, study.overlays):
            return
        self._bounds_title.say(f"Bounds of {prior.name}")
        self._meaning.say(FAMILIES[prior.family].meaning)
        self.fit.measured = inputs.curves
        self.bounds.show_prior(prior, set(inputs.candidates[index].bounds), fit)
        curves = fit.curves if fit else ()
        modes = Modes([curve.modes for curve in curves], fit.model) if fit else None
        predicted, errors = [c.predicted for c in curves], [c.std for c in curves]
        self.fit.draw(source.observations, predicted, errors, modes=modes)
        self._tried.say(f"{prior.name}: {fit.tried:,} models tried." if fit else "")
        self.drawing.start(self._draw(prior, fit))

    def _draw(self, prior: Parameterization, fit: Fit | None) -> Steps:
        self.history.draw([fit.history] if fit else [])
        # The curves come first, a plot at a time.
        yield from (None, None, None)
        study, colours = self.document.study, theme()
        bottom = round_up(max(1.1 * prior.max_depth, 35.0))
        self.profile.reset()
        self.profile.bounds(prior, bottom)
        vs, depth = rough_profile(study.inputs.active_curves)
        if len(vs):
            self.profile.points(
                vs, depth, colours.series(0), hollow=True, size=5, name="Rough profile"
            )
        self.profile.overlays(study.overlays)
        if fit is not None:
            self.profile.model(fit.model, bottom, colours.ink, "Best fit")
        if (by_hand := study.settings.hand_model.model) is not None:
            self.profile.model(by_hand, bottom, colours.series(1), "By hand")
        fastest = max(each.bounds.high for each in prior.parameters if each.quantity == "vs")
        self.profile.frame((0, 1.04 * fastest), (0, bottom))

    def _apply(self, change: Callable[[Inputs], Inputs]) -> None:
        try:
            self.document.edit(inputs=change(self.document.study.inputs))
            self._problem.hide()
        except InputError as error:
            self._refuse(str(error))

    def _refuse(self, message: str) -> None:
        self._problem.say(for_wizard(message))
        self._problem.show()
        self.is_new("selected")
        self.outdate()

    def _set_bounds(self, key: str, bounds: Bounds | None) -> None:
        if selected := self._selected():
            self._apply(lambda inputs: editing.with_bounds(inputs, selected[0], key, bounds))

    def _restore(self) -> None:
        """What the user knows of the ground goes only if it is itself the obstacle."""
        self.document.edit(inputs=editing.with_preset(self.document.study.inputs, "default"))
        if self._obstacle():
            self.document.edit_inputs(settings=self.document.settings.with_preset("default"))

    def _remove(self) -> None:
        if selected := self._selected():
            old = self.document.study.inputs.candidates
            kept = old[: selected[0]] + old[selected[0] + 1 :]
            self._apply(lambda inputs: editing.with_candidates(inputs, kept))

    def _add(self) -> None:
        dialog = AddCandidate(self)
        self._open(
            dialog,
            lambda inputs: editing.with_candidates(inputs, [*inputs.candidates, dialog.candidate]),
        )

    def _refine(self) -> None:
        study, selected = self.document.study, self._selected()
        if selected is None:
            return
        best = self._fits[selected[1].name].model
        dialog = HandModelDialog(
            best, study.inputs.observations, study.overlays, self, study.inputs.curves
        )
        if (earlier := study.settings.hand_model.model) is not None:
            dialog.continue_from(earlier)

        def keep(_inputs: Inputs) -> Inputs:
            self.document.edit_settings(hand_model=HandModel.of(dialog.model))
            inputs = self.document.study.inputs
            return editing.with_start_from(inputs, dialog.model) if dialog.as_start else inputs

        self._open(dialog, keep)
        dialog.accepted.connect(lambda: self.enter() if dialog.as_start else None)

    def _open(self, dialog: Any, change: Callable[[Inputs], Inputs]) -> None:
        dialog.accepted.connect(lambda: self._apply(change))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()


def _why(competition: Competition) -> str:
    winner, closest = competition.winner, min(competition.fits, key=lambda fit: fit.misfit)
    extra = len(closest.prior.free) - len(winner.prior.free)
    if closest.misfit > 0.95 * winner.misfit:
        return ""
    if extra <= 0:
        return (
            f"{closest.name} has a lower misfit, but the score also weighs whether neighbouring "
            "points miss together."
        )
    return (
        f"{closest.name} fits closer, but not by enough to justify its "
        f"{counted(extra, 'further unknown')}, given the errors of the data."
    )


def _cells(prior: Parameterization, fit: Fit | None, wins: bool) -> tuple[str, ...]:
    named = f"★ {prior.name}" if wins else prior.name, str(len(prior.free))
    if fit is None:
        return *named, "", "", "", ""
    aicc = "undefined" if fit.aicc is None else f"{fit.aicc:.1f}"
    return *named, f"{fit.misfit:.2f}", f"{fit.bic:.1f}", aicc, shown(fit.model.average_vs())
