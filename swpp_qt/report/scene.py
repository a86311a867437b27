"""What the figures and the PDF are made from."""

from dataclasses import dataclass
from functools import cached_property

from swpp_qt.assessment.classes.classification import Classification
from swpp_qt.curves.curve import Curve
from swpp_qt.errors import InputError
from swpp_qt.report.units import Units
from swpp_qt.study.competition import Competition
from swpp_qt.study.extras import Comparison, Ensemble, Repeats
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.posterior import Posterior
from swpp_qt.study.result import Result
from swpp_qt.study.study import Study

NOT_CONVERGED = "NOT CONVERGED: the sampling has not passed its test. Do not rely on this result."
NOT_CURRENT = "NOT CURRENT: the data or settings were changed after this was computed."


def result_flags(result: Result) -> list[str]:
    """What must be said wherever the result appears."""
    current = result.posterior.inversion.is_current(result.study.inputs)
    return [
        flag
        for flag, well in ((NOT_CONVERGED, result.converged), (NOT_CURRENT, current))
        if not well
    ]


@dataclass(frozen=True, eq=False)
class Scene:
    """A Result shows the data and candidates that it came from; a Study, its present ones."""

    subject: Study | Result

    @property
    def study(self) -> Study:
        return self.subject.study if isinstance(self.subject, Result) else self.subject

    @cached_property
    def units(self) -> Units:
        return Units(self.study.settings.report.units == "feet")

    @cached_property
    def inputs(self) -> Inputs:
        subject, now = self.subject, self.study.inputs
        if isinstance(subject, Result) and not subject.competition.is_current(now):
            return subject.competition.inputs
        return now

    @property
    def dispersion(self) -> list[Curve]:
        return [curve for curve in self.inputs.active_curves if curve.is_dispersion]

    @property
    def ratios(self) -> list[Curve]:
        return [curve for curve in self.inputs.active_curves if not curve.is_dispersion]

    @property
    def has_result(self) -> bool:
        return isinstance(self.subject, Result) or self.subject.has_result

    @cached_property
    def result(self) -> Result:
        return self.subject if isinstance(self.subject, Result) else Result.of(self.subject)

    @property
    def posterior(self) -> Posterior:
        return self.result.posterior

    @property
    def has_competition(self) -> bool:
        return self.has_result or self.study.competition is not None

    @property
    def competition(self) -> Competition:
        if isinstance(self.subject, Study) and self.subject.competition is not None:
            return self.subject.competition
        if not self.has_result:
            raise InputError("The candidates have not been fitted yet.")
        return self.result.competition

    @property
    def chosen_codes(self) -> list[Classification]:
        """The code that is shown first, those that the report adds, and those with spectra."""
        settings, assessment = self.study.settings, self.result.assessment
        names = (settings.codes.code, *settings.report.other_codes, *assessment.design_spectra)
        return [assessment.classifications[name] for name in dict.fromkeys(names)]

    def flags_of(self, part: Competition | Ensemble | Repeats | Comparison) -> list[str]:
        return [] if part.is_current(self.study.inputs) else [NOT_CURRENT]

    def glossed(self, sentence: str) -> str:
        """One of the program's sentences, with feet added if the report is in feet."""
        names = [curve.name for curve in self.inputs.curves]
        names += [fit.name for fit in self.competition.fits] if self.has_competition else []
        return self.units.glossed(sentence, names)
