"""Site response and design spectra, on page 4."""

from PySide6.QtWidgets import QComboBox, QStackedWidget

from swpp_qt.assessment.assess import Assessment
from swpp_qt.assessment.spectra.hazard import HAZARD_TABLES, HazardSettings
from swpp_qt.assessment.spectra.spectrum import ClassSpectrum
from swpp_qt.ground.distribution import Distribution
from swpp_qt.gui.document import Document
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.pages.page import Pane
from swpp_qt.gui.views.fit_view import FREQUENCY
from swpp_qt.gui.widgets.layouts import column, panel, row, scrolling
from swpp_qt.gui.widgets.measure import in_units, units
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.table import Table
from swpp_qt.gui.widgets.text import Label
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.numpy_types import Floats

_FOR_ONE_GROUND = ("NBCC2020", "NBCC2025", "ASCE7-22")


class ResponseTab(Pane):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.table = Table("Site quantities", {"Quantity": "", "Median": "", "95 % interval": ""})
        self.plot, self.text = Plot(FREQUENCY, "SH amplification", log_x=True), Label()
        left = column((self.table, 1), self.form("codes", ["average_depths", "damping"]))
        self.setLayout(
            row(
                panel(left, width=370),
                (column((self.plot, 3), (scrolling(self.text, margin=2), 2)), 1),
            )
        )

    def refresh(self) -> None:
        result = self.document.result
        if not self.is_new("response", result):
            return
        self.plot.reset()
        self.table.fill(_quantities(result.assessment) if result else [])
        self.text.say("")
        if result is None:
            return
        assessment, colours = result.assessment, theme()
        curve = assessment.transfer_function
        self.plot.band(curve.frequency, *curve.band95, colours.accent, 0.2, "95 %")
        self.plot.band(curve.frequency, *curve.band66, colours.accent, 0.35, "66 %")
        self.plot.line(curve.frequency, curve.median, colours.ink, name="Median")
        self.plot.frame()
        depths = [each.sentence() for each in assessment.depths_to_velocity]
        meanings = [model.meaning for model in assessment.amplification.values()]
        self.text.say(
            in_units(
                "\n\n".join([curve.sentence, *depths, assessment.site_period.sentence(), *meanings])
            )
        )


class SpectraTab(Pane):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.choice, forms = QComboBox(), QStackedWidget()
        self.choice.setAccessibleName("Code of the design spectrum")
        for code, table in HAZARD_TABLES.items():
            self.choice.addItem(str(HazardSettings.model_fields[table].title), code)
            forms.addWidget(self.form(f"hazard.{table}", unset="not given"))
        self.choice.addItem("The chosen code")
        forms.addWidget(Label("SWPP has no spectrum for the chosen code.", "faint"))
        self._followed = ""
        self.choice.currentIndexChanged.connect(forms.setCurrentIndex)
        self.choice.currentIndexChanged.connect(self.outdate)
        self.plot, self.text = Plot("Period (s)", "Design acceleration (g)", log_x=True), Label()
        right = column((self.plot, 3), (scrolling(self.text, margin=2), 2))
        self.setLayout(
            row(panel(column(self.choice, (scrolling(forms, margin=0), 1)), width=300), (right, 1))
        )

    def refresh(self) -> None:
        result, code = self.document.result, self.document.settings.codes.code
        if code != self._followed:
            self._followed = code
            self.choice.setCurrentIndex(self.choice.findData(code) % self.choice.count())
        design = result.assessment.design_spectra.get(self.choice.currentData()) if result else None
        self.plot.reset()
        if design is None:
            wanted = "the location"
            if result and (name := self.choice.currentData()) in _FOR_ONE_GROUND:
                wanted += f" for {result.assessment.classifications[name].answer}"
            advice = f"Type in the hazard values of {wanted} to get the spectrum."
            self.text.say(advice if self.choice.currentData() else "")
            return
        for index, spectrum in enumerate(design.spectra):
            if not spectrum.study_required:
                name = spectrum.title
                self.plot.line(
                    spectrum.period, spectrum.acceleration, theme().series(index), name=name
                )
        self.plot.frame()
        self.text.say("\n\n".join([design.sentence, *map(_described, design.spectra)]))


def _quantities(assessment: Assessment) -> list[tuple[str, str, str]]:
    shown = units()
    rows = [
        _row(
            f"{shown.average_name(0, each.depth)} ({shown.speed})"
            + ", not resolved" * (not each.resolved),
            each.samples * shown.scale,
            0,
        )
        for each in assessment.average_velocities
    ]
    for depth in assessment.depths_to_velocity:
        if depth.resolved:
            name = f"Depth to {shown.rough_velocity(depth.velocity)} ({shown.length})"
            rows.append(_row(name, depth.samples * shown.scale, 1))
    if assessment.site_period.resolved:
        rows.append(_row("Site period, modelled (s)", assessment.site_period.samples, 2))
    if (measured := assessment.site_period.measured) is not None:
        rows.append(("Site period, measured (s)", f"{measured:.2f}", ""))
    for model in assessment.amplification.values():
        rows += [
            _row(f"{model.name} PGA factor", model.pga, 2),
            _row(f"{model.name} PGV factor", model.pgv, 2),
        ]
    return rows


def _row(name: str, samples: Floats, decimals: int) -> tuple[str, str, str]:
    spread = Distribution.of(samples)
    median, low, high = (f"{value:.{decimals}f}" for value in (spread.median, *spread.hpd95))
    return name, median, f"{low}–{high}"


def _described(spectrum: ClassSpectrum) -> str:
    numbers = [f"{name} {value:.2f}" for name, value in spectrum.coefficients.items()]
    numbers += [f"{name} {value:.3g} {unit}" for name, (value, unit) in spectrum.values.items()]
    listed = f"{', '.join(numbers)}. " if numbers else ""
    return f"{spectrum.title}: {listed}{' '.join(spectrum.notes)}"
