"""The closer looks at a finished posterior, on page 3."""

import numpy as np
from PySide6.QtWidgets import QComboBox

from swpp_qt.gui.document import Document
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.pages.ensemble_tabs import OUTDATED
from swpp_qt.gui.pages.page import Pane
from swpp_qt.gui.views.correlation_plot import LEGEND, CorrelationPlot
from swpp_qt.gui.views.fit_view import FitView, Modes
from swpp_qt.gui.views.histograms import Marginals
from swpp_qt.gui.views.profile_plot import ProfilePlot
from swpp_qt.gui.widgets.instalments import Steps
from swpp_qt.gui.widgets.layouts import button, column, folded, heading, row
from swpp_qt.gui.widgets.measure import units
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.table import Table
from swpp_qt.gui.widgets.text import Label
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.inference.fit import relative_rms
from swpp_qt.study.bands import Bands, round_up
from swpp_qt.study.modes import agreeing_model
from swpp_qt.study.posterior import RESOLVED_SPREAD
from swpp_qt.study.study import Study

_CHECKS = {
    "Curve": "",
    "RMS": "Of the best model's residuals.",
    "Error": "The mean error that the fit implies.",
    "Lag-1": "The estimated correlation of neighbouring errors, by subset.",
    "Gaussian (p)": "Shapiro-Wilk test of the whitened residuals. Under 0.01 speaks against it.",
    "Uncorrelated (p)": (
        "Whether whitening removed the correlation. Smoothed curves always fail this."
    ),
}


class DataFitTab(Pane):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.fit, self.checks = FitView(), Table("Residual checks", _CHECKS)
        self.setLayout(column((self.fit, 1), folded("Statistics of the residuals", self.checks)))

    def refresh(self) -> None:
        result = self.document.result
        if not self.is_new("fit", result and result.posterior):
            return
        rows = []
        if result is None:
            self.fit.draw(())
        else:
            observations, bands = result.competition.observations, result.posterior.predicted
            curves = result.posterior.best.curves
            found, modes = result.posterior.pick_modes, None
            if free := [each for each in found if each]:
                labels = [each.likeliest if each else None for each in found]
                modes = Modes(labels, agreeing_model(free))
            medians, errors = [band[1] for band in bands], [curve.std for curve in curves]
            self.fit.measured = result.competition.inputs.curves
            self.fit.draw(observations, medians, errors, bands, modes)
            for observation, curve in zip(observations, curves, strict=True):
                check = curve.check
                rows.append(
                    (
                        observation.curve.label,
                        f"{100 * relative_rms(observation, curve):.1f} %",
                        f"{100 * np.mean(curve.std / observation.curve.value):.1f} %",
                        ", ".join(f"{lag:.2f}" for lag in curve.lags),
                        *(
                            (f"{check.normal_p:.2g}", f"{check.uncorrelated_p:.2g}")
                            if check
                            else ("", "")
                        ),
                    )
                )
        self.checks.fill(rows)
        self.checks.fit_height()


class ParametersTab(Pane):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.choice, self.marginals, self.correlation = QComboBox(), Marginals(), CorrelationPlot()
        self.choice.setAccessibleName("Candidate")
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.choice.activated.connect(self.outdate)
        top = row(self.choice, (Label(f"Dashed lines are bounds. {LEGEND}", "faint"), 1))
        self.setLayout(column(top, (row((self.marginals, 2), (self.correlation, 1)), 1)))

    def refresh(self) -> None:
        result = self.document.result
        parts = result.posterior.parts if result else ()
        if self.is_new("parts", parts):
            self.choice.clear()
            self.choice.addItems([part.run.name for part in parts])
        part = parts[self.choice.currentIndex()] if parts else None
        if self.is_new("part", part):
            self.correlation.reset()
            self.marginals.draw(*((part.prior.free, part.shown) if part else ()))
            if part is not None:
                self.correlation.draw(part.prior.free, part.correlation)


class ResolutionTab(Pane):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.profile = ProfilePlot()
        self.ratio = Plot("Spread of ln Vs, posterior over prior", "Depth (m)", depth_down=True)
        self.kernels = Plot("Sensitivity to Vs, scaled to its peak", "Depth (m)", depth_down=True)
        self.kernels.place_legend(right=True, top=False)
        self.text = Label()
        self.setLayout(column((row(self.profile, self.ratio, self.kernels), 1), self.text))

    def refresh(self) -> None:
        result, overlays = self.document.result, self.document.study.overlays
        if not self.is_new("resolution", result and result.posterior, overlays):
            return
        for plot in (self.profile, self.ratio, self.kernels):
            plot.reset()
        self.text.say("")
        if result is None:
            return
        posterior, colours = result.posterior, theme()
        depths = (0, posterior.bottom)
        prior = Bands.of(posterior.prior_profiles, posterior.bottom)
        outline = (
            np.append(prior.hpd95[0], prior.hpd95[1][::-1]),
            np.append(prior.depth, prior.depth[::-1]),
        )
        self.profile.area(*outline, colours.series(4), 0.2, "Prior, 95 %")
        self.profile.bands(posterior.bands)
        self.profile.overlays(overlays)
        self.profile.resolved_to(posterior.resolved_depth, posterior.bottom)
        self.profile.frame((0, max(prior.fastest, posterior.bands.fastest)), depths)
        depth, ratio = posterior.spread_ratio
        self.ratio.line(ratio, depth, colours.accent)
        self.ratio.rule(RESOLVED_SPREAD, colours.faint, vertical=True)
        self.ratio.frame((0, max(1.1, float(ratio.max()))), depths)
        self.kernels.setVisible(posterior.sensitivity is not None)
        if posterior.sensitivity is not None:
            frequency, depth, kernels = posterior.sensitivity
            for index, (hertz, kernel) in enumerate(zip(frequency, kernels, strict=True)):
                scaled = kernel / max(np.abs(kernel).max(), 1e-300)
                self.kernels.line(scaled, depth, colours.series(index), name=f"{hertz:.3g} Hz")
            self.kernels.frame(y=depths)
        self.text.say(
            f"Vs is resolved to {units().depth(posterior.resolved_depth)}: the deepest point "
            "within the data's reach where they clearly narrow the prior. Below it the profile "
            "reflects what was assumed, not the ground."
        )


class ComparisonTab(Pane):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.run = button(
            "Compare", "Sample the winner from each kind of data alone.", jobs.compare
        )
        self.text = Label()
        self.columns = [(heading(""), ProfilePlot(), CorrelationPlot()) for _ in range(3)]
        grid = row(
            *(
                (column(title, (profile, 1), (matrix, 1)), 1)
                for title, profile, matrix in self.columns
            )
        )
        self.setLayout(column(row(self.run, (self.text, 1)), (grid, 1)))

    def refresh(self) -> None:
        study, result = self.document.study, self.document.result
        comparison = study.comparison
        self.run.setEnabled(result is not None and not self.jobs.running)
        if comparison is None:
            self.text.say("See what each kind of data adds to the joint result.")
        else:
            outdated = "" if comparison.is_current(study.inputs) else OUTDATED
            self.text.say(f"{comparison.prior.name}, with the same bounds each time. {outdated}")
        if self.is_new("comparison", comparison, study.overlays):
            self.drawing.start(self._draw(study))

    def _draw(self, study: Study) -> Steps:
        comparison = study.comparison
        for title, profile, matrix in self.columns:
            title.say("")
            profile.reset()
            matrix.reset()
        if comparison is None:
            return
        joint = comparison.branches[-1].profiles
        bottom = round_up(max(2 * float(np.median(joint.last_interface)), 40.0))
        fastest = round_up(1.4 * float(np.percentile(joint.vs[:, -1], 90)))
        for (title, profile, matrix), branch in zip(self.columns, comparison.branches, strict=True):
            title.say(branch.title if branch.converged else f"{branch.title} (not converged)")
            profile.density(Bands.of(branch.profiles.thinned(1500), bottom, fastest))
            profile.overlays(study.overlays)
            yield
            matrix.draw(comparison.prior.free, branch.correlation)
            yield
