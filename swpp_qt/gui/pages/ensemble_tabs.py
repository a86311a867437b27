"""The two ensembles from searches, on page 2."""

from PySide6.QtWidgets import QTabWidget

from swpp_qt.assessment.shaking.transfer import transfer_function
from swpp_qt.ground.families.registry import FAMILIES
from swpp_qt.gui.document import Document
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.pages.page import Pane
from swpp_qt.gui.views.correlation_plot import CorrelationPlot
from swpp_qt.gui.views.fit_view import FREQUENCY
from swpp_qt.gui.views.histograms import Histogram, Marginals
from swpp_qt.gui.views.history_plot import HistoryPlot
from swpp_qt.gui.widgets.layouts import button, column, row
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.text import Label
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.study.extras import NOT_A_POSTERIOR, Ensemble

OUTDATED = "The data or settings have changed since this was run."
_TRANSFER_PROFILES = 80


class EnsembleTab(Pane):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.run = button(
            "Run the sweep", "Search four families at every number of layers.", jobs.sweep
        )
        self.text = Label()
        self.misfit = Plot("Degrees of freedom", "Least misfit", log_y=True)
        self.aicc = Plot("Degrees of freedom", "AICc")
        self.vs30 = Histogram("Vs30 (m/s)")
        self.response = Plot(FREQUENCY, "SH amplification", log_x=True)
        self.response.place_legend(right=False, top=True)
        forms = (["ensemble_method", "ensemble_layers"], ["ensemble_seeds", "ensemble_models"])
        self.setLayout(
            column(
                row(*(self.form("extras", names) for names in forms), self.run),
                (row(self.misfit, self.aicc), 1),
                (row(self.vs30, self.response), 1),
                self.text,
            )
        )

    def refresh(self) -> None:
        study, result = self.document.study, self.document.result
        ensemble = study.ensemble
        self.run.setEnabled(not self.jobs.running)
        text = (
            "Sweeps uniform, power-law, linear and geometric layers, and keeps the models under "
            "the AICc ceiling."
        )
        if ensemble is not None:
            outdated = "" if ensemble.is_current(study.inputs) else OUTDATED
            text = f"{ensemble.sentence} {NOT_A_POSTERIOR} {outdated}"
        self.text.say(text)
        if not self.is_new("ensemble", ensemble, result):
            return
        for plot in (self.misfit, self.aicc, self.vs30, self.response):
            plot.reset()
        if ensemble is None:
            return
        self._draw_sweep(ensemble)
        sets = [(ensemble.profiles, "Ensemble")] if len(ensemble.profiles) else []
        sets += [(result.posterior.profiles, "Posterior")] if result and sets else []
        if sets:
            self.vs30.draw(
                *((profiles.thinned(4000).average_vs(), name) for profiles, name in sets)
            )
        for index, (profiles, name) in enumerate(sets):
            damping, colour = study.settings.codes.damping / 100, theme().series(index)
            curve = transfer_function(profiles.thinned(_TRANSFER_PROFILES), damping, 0.0)
            self.response.band(curve.frequency, *curve.band66, colour, 0.2)
            self.response.line(curve.frequency, curve.median, colour, name=name)

    def _draw_sweep(self, ensemble: Ensemble) -> None:
        for index, (key, family) in enumerate(FAMILIES.items()):
            entries, colour = (
                [e for e in ensemble.entries if e.family == key],
                theme().series(index),
            )
            scored = [(e.parameters, e.aicc) for e in entries if e.aicc is not None]
            misfits = [(e.parameters, e.misfit) for e in entries]
            for plot, pairs, name in (
                (self.misfit, misfits, family.title),
                (self.aicc, scored, ""),
            ):
                if pairs:
                    size, value = zip(*pairs, strict=True)
                    plot.line(size, value, colour, width=1)
                    plot.points(size, value, colour, symbol="ostd+"[index % 5], name=name)
        self.aicc.rule(ensemble.ceiling, theme().ink, vertical=False, label="Ceiling")


class RepeatsTab(Pane):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.run = button("Anneal", "Very fast simulated annealing, many times over.", jobs.repeat)
        self.text = Label()
        self.marginals, self.correlation, self.history = (
            Marginals(),
            CorrelationPlot(),
            HistoryPlot(),
        )
        views = QTabWidget()
        views.setDocumentMode(True)
        views.addTab(self.marginals, "Marginals")
        views.addTab(self.correlation, "Correlation")
        views.addTab(self.history, "Convergence")
        forms = (["repeat_runs"], ["repeat_range"], ["repeat_models"])
        top = row(*(self.form("extras", names) for names in forms), self.run)
        self.setLayout(column(top, (views, 1), self.text))

    def refresh(self) -> None:
        study = self.document.study
        repeats, competition = study.repeats, study.competition
        ready = competition is not None and competition.is_current(study.inputs)
        self.run.setEnabled(ready and not self.jobs.running)
        if repeats is None:
            self.text.say("Anneals many times within a narrow range of the winner's best model.")
        else:
            outdated = "" if repeats.is_current(study.inputs) else OUTDATED
            summary = (
                f"{repeats.prior.name}: {len(repeats.history)} runs, {repeats.tried:,} models."
            )
            self.text.say(f"{summary} {NOT_A_POSTERIOR} {outdated}")
        if self.is_new("repeats", repeats):
            self.correlation.reset()
            self.history.draw(list(repeats.history) if repeats else [])
            self.marginals.draw(*((repeats.prior.free, repeats.values) if repeats else ()))
            if repeats is not None:
                self.correlation.draw(repeats.prior.free, repeats.correlation)
