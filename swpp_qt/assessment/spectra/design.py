"""Design spectra for each probable class, from the hazard values that the user has typed."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from swpp_qt.assessment.classes.classification import Classification
from swpp_qt.assessment.classes.codes import Code, building_codes
from swpp_qt.assessment.settings import HazardSettings
from swpp_qt.assessment.spectra.asce import asce716_spectrum
from swpp_qt.assessment.spectra.nbcc import nbcc2010_spectrum, nbcc2015_spectrum
from swpp_qt.assessment.spectra.spectrum import STUDY_REQUIRED, ClassSpectrum
from swpp_qt.assessment.wording import listed
from swpp_qt.settings_table import SettingsTable

_Method = Callable[[Code, str, dict[str, float]], ClassSpectrum]


@dataclass(frozen=True, eq=False)
class DesignSpectra:
    """One code's spectra, likeliest class first; there are none while any value is `missing`."""

    code: str
    title: str
    missing: tuple[str, ...]
    spectra: tuple[ClassSpectrum, ...]

    @property
    def sentence(self) -> str:
        if self.missing:
            verb = "is" if len(self.missing) == 1 else "are"
            return f"There is no {self.title} spectrum, as {listed(self.missing)} {verb} missing."
        sentence = f"The {self.title} values follow from hazard values entered by the user."
        if len(self.spectra) > 1:
            sentence += " The softer class is not always the more demanding: compare each period."
        return sentence


def design_spectra(
    classifications: dict[str, Classification], hazard: HazardSettings
) -> dict[str, DesignSpectra]:
    """By the code's name, for each code that has any hazard value."""
    asce = partial(asce716_spectrum, exception=hazard.asce7_16.exception)
    methods: dict[str, tuple[SettingsTable, _Method, tuple[str, ...]]] = {
        "NBCC2010": (hazard.nbcc2010, nbcc2010_spectrum, ()),
        "NBCC2015": (hazard.nbcc2015, nbcc2015_spectrum, ("pgv",)),
        "ASCE7-16": (hazard.asce7_16, asce, ("pga",)),
    }
    found = {}
    for name, (table, method, optional) in methods.items():
        typed = {key: value for key, value in table if isinstance(value, float)}
        if not typed:
            continue
        code, fields = building_codes()[name], type(table).model_fields
        missing = tuple(
            str(fields[key].title) for key, value in table if value is None and key not in optional
        )
        classes = () if missing else classifications[name].probable
        spectra = tuple(_for_class(code, site_class, typed, method) for site_class in classes)
        found[name] = DesignSpectra(name, code.title, missing, spectra)
    return found


def _for_class(
    code: Code, site_class: str, hazard: dict[str, float], method: _Method
) -> ClassSpectrum:
    if all(site_class in table.rows for table in code.coefficients.values()):
        return method(code, site_class, hazard)
    return ClassSpectrum(site_class, notes=(f"Class {site_class}: {STUDY_REQUIRED}.",))
