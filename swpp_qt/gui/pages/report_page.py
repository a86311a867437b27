"""Step 4: the answer, and its export."""

import numpy as np
from PySide6.QtWidgets import QCheckBox, QLineEdit, QTabWidget, QWidget

from swpp_qt.gui.document import Document
from swpp_qt.gui.exporter import Exporter
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.pages.code_choice import CodeChoice
from swpp_qt.gui.pages.notices import is_inverting, show_standing, start_if_needed
from swpp_qt.gui.pages.page import Page
from swpp_qt.gui.pages.report_tabs import ConclusionTab, DesignTab, DetailsTab
from swpp_qt.gui.pages.site_tabs import ResponseTab, SpectraTab
from swpp_qt.gui.views.class_bars import ClassBars
from swpp_qt.gui.views.histograms import Histogram
from swpp_qt.gui.views.profile_plot import ProfilePlot
from swpp_qt.gui.widgets.banner import Banner
from swpp_qt.gui.widgets.instalments import Steps
from swpp_qt.gui.widgets.layouts import button, column, heading, panel, row, scrolling
from swpp_qt.gui.widgets.measure import in_units, units
from swpp_qt.gui.widgets.text import Label, Tone, tooltip
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.gui.widgets.wording import for_wizard
from swpp_qt.study.result import Result

_HINT = "Read any warnings, declare special soils under Soil and code, and export the report."
_SOIL = ["class_f_soil", "soft_clay", "special_ground"]
_FOUNDATION = ["foundation_depth", "average_below_foundation", "rock_velocity", "range_factor"]


class ReportPage(Page):
    title = "Report"

    def __init__(self, document: Document, jobs: Jobs, exporter: Exporter) -> None:
        super().__init__(document, jobs)
        self._exporter = exporter
        self.banner, self.bars = Banner(_HINT), ClassBars()
        self.verdict = Label(tone="accent", bold=True, scale=2.1)
        self.headline, self.vs30, self.interval = Label(), Label(bold=True, scale=1.5), Label()
        self._warnings_title, self.warnings = heading("Warnings"), Label(tone="warning")
        self.code = CodeChoice(document)
        self.export_pdf = button("Export &PDF…", "The report, ready to sign.", exporter.pdf)
        self.export_word = button("Export Word…", "The same report, to edit.", exporter.word)
        self.export_all = button(
            "Export everything…",
            "The report, a workbook, figures, profiles and samples, into a folder.",
            exporter.folder,
        )
        answer = scrolling(
            self.verdict,
            self.headline,
            self.bars,
            self.vs30,
            self.interval,
            self._warnings_title,
            self.warnings,
            margin=2,
        )
        left = column(
            (answer, 1),
            row(Label("Building code", wrap=False), (self.code, 1)),
            row(self.export_pdf, self.export_word, self.export_all),
        )
        self.setLayout(column(self.banner, (row(panel(left, width=430), (self._tabs(), 1)), 1)))

    def enter(self, *, by_next: bool = False) -> None:
        start_if_needed(self.document, self.jobs, by_next)

    def refresh(self) -> None:
        study, result = self.document.study, self.document.result
        show_standing(self.banner, self.document, self.jobs)
        codes = study.settings.codes
        if not self.record.hasFocus():
            self.record.setText(codes.checks.get(codes.code, ""))
        for export in (self.export_pdf, self.export_word, self.export_all):
            export.setEnabled(result is not None)
        self._say(result or self.document.early)
        self._warn(result)
        if self.is_new("plots", result, study.overlays, self.shallow.isChecked()):
            self.drawing.start(self._draw(result))

    def _tabs(self) -> QWidget:
        self.profile, self.histogram = ProfilePlot(), Histogram("Vs30 (m/s)")
        self.shallow = QCheckBox("Near the surface only")
        self.shallow.setToolTip(tooltip("The depths that set the site class."))
        self.shallow.toggled.connect(self.outdate)
        self.notes = Label()
        self.conventions, self.provenance = Label(tone="faint"), Label()
        self.record = QLineEdit(
            placeholderText="Who checked it against the edition in force, and when"
        )
        self.record.setAccessibleName("Checked against the edition in force")
        self.record.editingFinished.connect(self._record_check)
        beside = column((self.histogram, 1), (scrolling(self.notes, margin=4), 1))
        self.tabs = QTabWidget()
        self.tabs.addTab(
            panel(row((column((self.profile, 1), self.shallow), 1), (beside, 1)), 6), "Profile"
        )
        self.tabs.addTab(DesignTab(self.document, self.jobs), "Design profile")
        self.tabs.addTab(
            scrolling(
                heading("Soil that Vs cannot show"),
                self.form("codes", _SOIL),
                heading("Foundation and rock"),
                self.form("codes", _FOUNDATION),
                heading("What the code's table rests on"),
                self.provenance,
                self.record,
                heading("Conventions that the code leaves open"),
                self.conventions,
            ),
            "Soil and code",
        )
        self.tabs.addTab(ResponseTab(self.document, self.jobs), "Site response")
        self.tabs.addTab(SpectraTab(self.document, self.jobs), "Design spectra")
        self.tabs.addTab(ConclusionTab(self.document, self.jobs), "Conclusion")
        self.tabs.addTab(DetailsTab(self.document, self.jobs, self._exporter), "Report details")
        return self.tabs

    def _record_check(self) -> None:
        codes = self.document.settings.codes
        checks = codes.checks | {codes.code: self.record.text().strip()}
        if (kept := {name: text for name, text in checks.items() if text}) != codes.checks:
            self.document.edit_settings(codes=codes.changed(checks=kept))

    def _warn(self, result: Result | None) -> None:
        messages = [for_wizard(each.message) for each in result.warnings] if result else []
        self._warnings_title.setVisible(bool(messages))
        self.warnings.say(
            "Checking for warnings…" if self.document.early else "\n\n".join(messages)
        )

    def _say(self, result: Result | None) -> None:
        self.bars.draw(result.assessment.classification if result else None)
        if result is None:
            working = is_inverting(self.jobs) or self.document.study.has_result
            self.verdict.say("Working…" if working else "No result yet", "faint")
            for label in (self.headline, self.vs30, self.interval, self.notes, self.conventions):
                label.say("")
            if is_inverting(self.jobs):
                self.headline.say("The result appears here by itself. Step 3 shows it forming.")
            return
        shown, vs30 = result.assessment.classification, result.vs30
        verdict = shown.verdict
        self.provenance.say(shown.provenance)
        reservations = result.reservations
        tone: Tone = "warning" if shown.straddles or reservations else "accent"
        below = f"\n({'; '.join(reservations)})" if reservations else ""
        self.verdict.say(verdict + in_units(below), tone if result.converged else "error")
        self.headline.say(shown.headline)
        self.vs30.say(f"Vs30 {units().velocity(vs30.median)}")
        own = f" {shown.title} goes by the a{units().code_average(shown)[1:]}, which is"
        self.interval.say(
            f"That is the median. Vs30 is {units().velocities(*vs30.hpd95)} with 95 % "
            f"probability, and {units().velocities(*vs30.hpd66)} with 66 %."
            + (
                ""
                if shown.uses_vs30
                else f"{own} {units().velocity(float(np.median(shown.velocity)))}."
            )
        )
        depth = result.posterior.resolved_depth
        notes = [f"The data resolve Vs {f'down to {depth:g} m' if depth else 'at no depth'}."]
        if result.vs30_by_rule is not None:
            notes.append(
                f"As a cross-check, the 36 m wavelength rule gives {result.vs30_by_rule:.0f} "
                "m/s (±10 %)."
            )
        if result.measured_f0 is not None:
            notes.append(result.assessment.site_period.sentence())
        self.notes.say("\n\n".join([*map(in_units, notes), shown.soil_caveat]))
        self.conventions.say("\n".join(f"• {units().glossed(each)}" for each in shown.conventions))

    def _draw(self, result: Result | None) -> Steps:
        self.profile.reset()
        self.histogram.reset()
        if result is None:
            return
        posterior, shown = result.posterior, result.assessment.classification
        bands = posterior.shallow_bands if self.shallow.isChecked() else posterior.bands
        self.profile.bands(bands, with_mean=False)
        best = result.design[0]
        self.profile.model(best.model, bands.bottom, theme().ink, best.title)
        self.profile.overlays(self.document.study.overlays)
        self.profile.resolved_to(posterior.resolved_depth, bands.bottom)
        yield
        self.histogram.set_axes(f"{units().code_average(shown)} (m/s)", "")
        self.histogram.draw((shown.velocity, ""))
        self.histogram.class_limits(shown.limits)
