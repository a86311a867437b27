"""Step 3: the posterior forms."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QTabWidget, QWidget

from swpp_qt.gui.document import Document
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.pages.notices import is_inverting, show_standing, start_if_needed
from swpp_qt.gui.pages.page import Page
from swpp_qt.gui.pages.posterior_tabs import ComparisonTab, DataFitTab, ParametersTab, ResolutionTab
from swpp_qt.gui.views.histograms import Histogram
from swpp_qt.gui.views.interface_plot import InterfacePlot
from swpp_qt.gui.views.profile_plot import ProfilePlot
from swpp_qt.gui.widgets.banner import Banner
from swpp_qt.gui.widgets.instalments import Steps
from swpp_qt.gui.widgets.layouts import button, column, folded, panel, row, scrolling
from swpp_qt.gui.widgets.measure import in_units, shown, units
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.table import Table
from swpp_qt.gui.widgets.text import Label, Tone, tooltip
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.study.inversion import Inversion, Run
from swpp_qt.study.posterior import Posterior
from swpp_qt.study.result import Result

_HEADINGS = {
    "Candidate": "The winner is sampled first, then free layering or its close rivals.",
    "Weight": "Its share of the result. With none, it is there to be compared.",
    "Vs30 (m/s)": "Its own median and 95 % interval.",
    "Samples": "Over all chains, after burn-in.",
    "R-hat": "The worst over Vs30 and Vs at depth. 1 means that the chains agree.",
    "ESS": "Effective sample size: how many independent samples these are worth, at worst.",
    "State": "Whether it has passed the convergence test.",
}
_DETAILS = (3, 4, 5)
_HINT = (
    "SWPP draws many profiles that fit the data, in several independent chains. The run has "
    "converged once the chains agree. The stronger the colour, the more probable that Vs."
)
_POOLS = {
    "Winner, then free layering": {"free_layering": True, "pool": True},
    "Winner and close rivals": {"free_layering": False, "pool": True},
    "Winner alone": {"free_layering": False, "pool": False},
}
_BEFORE_SAMPLES = {
    "competition": "Fitting the candidates…",
    "inversion": "Burn-in: the sampler is tuning itself…",
}


class InversionPage(Page):
    title = "Inversion"

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.banner, self.headline = Banner(_HINT), Label(bold=True, scale=1.25)
        self.choice, self._chosen = QComboBox(), 0
        self.choice.setAccessibleName("What to sample")
        self.choice.setToolTip(
            tooltip(
                "Free layering tries any number of layers, and gives the intervals that hold best "
                "on real ground. Those of fixed candidates are too narrow."
            )
        )
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.choice.activated.connect(self._choose)
        self.resume = button("Resume", "Go on from where it stopped.", jobs.resume)
        self.extend = button(
            "Extend", "Double the number of samples.", lambda: jobs.resume(extend=True)
        )
        top = row((self.headline, 1), self.choice, self.resume, self.extend)
        self.setLayout(column(self.banner, top, (self._tabs(), 1)))

    def enter(self, *, by_next: bool = False) -> None:
        start_if_needed(self.document, self.jobs, by_next)

    def refresh(self) -> None:
        study, result, live = self.document.study, self.document.result, self.jobs.live
        sampling = self.jobs.running == "inversion"
        show_standing(self.banner, self.document, self.jobs)
        inversion = live.inversion if live and sampling else study.inversion
        posterior = result.posterior if result else live.posterior if live and inversion else None
        if is_inverting(self.jobs) and not sampling:
            inversion = posterior = None
        idle = inversion is not None and not self.jobs.running
        self.resume.setEnabled(idle and inversion is not None and not inversion.finished)
        self.extend.setEnabled(idle and inversion is not None and inversion.finished)
        self.tabs.setTabVisible(
            4,
            len({c.is_dispersion for c in study.inputs.curves if c.used}) > 1
            or bool(study.comparison),
        )
        self._list_choices()
        summed_up = early.posterior if (early := self.document.early) and inversion else posterior
        self._say(inversion, summed_up, live.seconds_left if live and sampling else None)
        self.runs.fill(
            [_cells(run, posterior, sampling) for run in inversion.runs] if inversion else []
        )
        self.runs.fit_height()
        self.interfaces.setVisible(bool(inversion and inversion.free_layering))
        if self.is_new("posterior", posterior, study.overlays, study.settings.codes):
            self.drawing.start(self._draw(posterior, result))

    def _tabs(self) -> QWidget:
        self.density, self.vs30 = ProfilePlot(), Histogram("Vs30 (m/s)")
        self.traces = Plot("Sample in each chain", "Vs30 (m/s)")
        self.runs = Table("Sampled candidates", _HEADINGS)
        self.interfaces = InterfacePlot()
        self.details = QCheckBox("Details of the sampling")
        self.details.toggled.connect(self._show_details)
        self._show_details(False)
        beside = column((self.vs30, 1), (self.traces, 1), self.runs, self.details)
        main = row((self.density, 4), (self.interfaces, 2), (beside, 6))
        self.tabs = QTabWidget()
        self.tabs.addTab(panel(main, 6), "Posterior")
        self.tabs.addTab(DataFitTab(self.document, self.jobs), "Data fit")
        self.tabs.addTab(ParametersTab(self.document, self.jobs), "Parameters")
        self.tabs.addTab(ResolutionTab(self.document, self.jobs), "Resolution")
        self.tabs.addTab(ComparisonTab(self.document, self.jobs), "Dispersion against H/V")
        usual = self.form("sampler", ["min_ess", "max_samples"])
        expert = self.form(
            "sampler",
            ["convergence", "max_rhat", "min_samples", "burn_in", "chains", "temperatures"],
        )
        settings = panel(column(usual, folded("Sampler", expert)), width=480)
        self.tabs.addTab(scrolling(settings), "Settings")
        return self.tabs

    def _show_details(self, are_shown: bool) -> None:
        for index in _DETAILS:
            self.runs.setColumnHidden(index, not are_shown)

    def _list_choices(self) -> None:
        study = self.document.study
        settings, sampler = study.settings, study.settings.sampler
        if self.is_new("choices", study.competition, sampler, settings.candidates):
            with QSignalBlocker(self.choice):
                self.choice.clear()
                self.choice.addItems(list(_POOLS))
                for fit in study.competition.ranked if study.competition else ():
                    self.choice.addItem(f"Only {fit.name}", fit.name)
                chosen = sampler.candidate
                if chosen is not None and self.choice.findData(chosen) < 0:
                    self.choice.addItem(f"Only {chosen} (not fitted)", chosen)
                pool = 0 if settings.uses_free_layering else 1 if sampler.pool else 2
                self._chosen = self.choice.findData(chosen) if chosen else pool
                self.choice.setCurrentIndex(self._chosen)

    def _choose(self) -> None:
        settings, candidate = self.document.settings, self.choice.currentData()
        pool = {} if candidate else _POOLS[self.choice.currentText()]
        sampler = settings.sampler.changed(candidate=candidate, **pool)
        # Back at the default, a result that came from it is current again.
        automatic = sampler.changed(free_layering=None)
        named = bool(settings.candidates)
        if automatic.frees_layering(named=named) == sampler.frees_layering(named=named):
            sampler = automatic
        if self.choice.currentIndex() != self._chosen:
            self.document.edit_settings(sampler=sampler)

    def _say(
        self, inversion: Inversion | None, posterior: Posterior | None, left: float | None
    ) -> None:
        inverting = is_inverting(self.jobs)
        if posterior is None or inversion is None:
            idle = "Working…" if self.document.study.has_result else ""
            waiting = _BEFORE_SAMPLES.get(self.jobs.running, "Waiting for the search to end…")
            self.headline.say(waiting if inverting else idle, "faint")
            return
        low, high = map(shown, posterior.vs30.hpd95)
        text = f"Vs30 {units().velocity(posterior.vs30.median)}, 95 % between {low} and {high}"
        result = self.document.result or self.document.early
        if inverting:
            whose = f"{posterior.lead.run.name}: " if inversion.free_layering else ""
            self.headline.say(f"{whose}{text} so far. {_time_left(left)}", "ink")
        elif result is None:
            self.headline.say(f"{text}. Checking…", "ink")
        elif not result.converged:
            self.headline.say(f"{in_units(result.qualified(text))}.", "error")
        else:
            tone: Tone = "warning" if result.reservations else "good"
            self.headline.say(f"{in_units(result.qualified(text))}. Converged.", tone)

    def _draw(self, posterior: Posterior | None, result: Result | None) -> Steps:
        if posterior is None:
            for plot in (self.density, self.interfaces, self.vs30, self.traces):
                plot.reset()
            return
        self.density.reset()
        self.density.density(posterior.bands)
        self.density.overlays(self.document.study.overlays)
        self.density.resolved_to(
            posterior.resolved_depth if result else posterior.reach, posterior.bottom
        )
        yield
        self.interfaces.draw(posterior.interfaces)
        yield
        self.vs30.draw((posterior.vs30_samples, ""))
        if result is not None:
            self.vs30.class_limits(result.assessment.classification.limits)
        yield
        self.traces.reset()
        traced = posterior.lead if result else posterior.parts[-1]
        if self.is_new("traced", traced.prior):
            self.traces.set_axes(f"Sample in each chain of {traced.run.name}", "Vs30 (m/s)")
        number, chains = traced.vs30_traces
        for index, trace in enumerate(chains[:8]):
            # Smoothing so jagged a line takes longer than all other drawing.
            line = self.traces.line(number, trace, theme().series(index), width=1)
            line.opts["antialias"] = False
        self.traces.frame()


def _cells(run: Run, posterior: Posterior | None, sampling: bool) -> tuple[str, ...]:
    own = [
        part.vs30 for part in (posterior.parts if posterior else ()) if part.run.name == run.name
    ]
    vs30 = "".join(
        f"{shown(each.median)} ({shown(each.hpd95[0])}–{shown(each.hpd95[1])})" for each in own
    )
    measured = run.convergence
    figures = (f"{measured.worst_rhat:.3f}", f"{measured.least_ess:.0f}") if measured else ("", "")
    state = "converged" if run.converged else "not converged" if run.count else "not sampled"
    if sampling and not run.finished:
        state = "waiting" if run.state is None else "sampling" if run.count else "burn-in"
    return run.name, f"{100 * run.weight:.0f} %", vs30, f"{run.sample_count:,}", *figures, state


def _time_left(seconds: float | None) -> str:
    if seconds is None:
        return ""
    return (
        f"About {seconds / 60:.0f} min left."
        if seconds > 90
        else f"About {max(seconds, 1):.0f} s left."
    )
