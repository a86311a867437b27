"""Design spectra for each probable class, from the hazard values that the user has typed."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from swpp_qt.assessment.classes.catalogue import building_codes
from swpp_qt.assessment.classes.classification import Classification
from swpp_qt.assessment.classes.codes import Code
from swpp_qt.assessment.spectra.asce import asce716_spectrum, asce722_spectrum
from swpp_qt.assessment.spectra.eurocode import ec8_spectrum
from swpp_qt.assessment.spectra.hazard import HAZARD_TABLES, HazardSettings
from swpp_qt.assessment.spectra.nbcc import nbcc2010_spectrum, nbcc2015_spectrum, nbcc2020_spectrum
from swpp_qt.assessment.spectra.spectrum import STUDY_REQUIRED, ClassSpectrum
from swpp_qt.assessment.wording import listed

_OPTIONAL = {"pgv", "reference_0_2", "reference_1_0", "mcer", "importance"}
_METHODS: dict[str, Callable[[Code, str, dict[str, Any]], ClassSpectrum]] = {
    "NBCC2010": nbcc2010_spectrum,
    "NBCC2015": nbcc2015_spectrum,
    "NBCC2020": nbcc2020_spectrum,
    "NBCC2025": nbcc2020_spectrum,
    "ASCE7-16": asce716_spectrum,
    "ASCE7-22": asce722_spectrum,
    "EC8": ec8_spectrum,
}


@dataclass(frozen=True, eq=False)
class DesignSpectra:
    """One code's spectra, likeliest class first; there are none while any value is `missing`."""

    code: str
    title: str
    missing: tuple[str, ...]
    spectra: tuple[ClassSpectrum, ...]
    mismatch: str = ""
    """Said if the values were looked up for other ground than the site's."""

    @property
    def sentence(self) -> str:
        if self.missing:
            verb = "is" if len(self.missing) == 1 else "are"
            return f"There is no {self.title} spectrum, as {listed(self.missing)} {verb} missing."
        sentence = f"The {self.title} values follow from hazard values entered by the user."
        if len(self.spectra) > 1:
            sentence += " The softer class is not always the more demanding: compare each period."
        return f"{sentence} {self.mismatch}".strip()


def design_spectra(
    classifications: dict[str, Classification], hazard: HazardSettings
) -> dict[str, DesignSpectra]:
    """By the code's name, for each code that has any hazard value."""
    found = {}
    for name, attribute in HAZARD_TABLES.items():
        table, code = getattr(hazard, attribute), building_codes()[name]
        typed = {key: value for key, value in table if value is not None}
        if not any(isinstance(value, float | tuple) for value in typed.values()):
            continue
        optional = _OPTIONAL | ({"pga"} if name == "ASCE7-16" else set())
        fields, site = type(table).model_fields, classifications[name]
        missing = tuple(str(fields[k].title) for k in fields if k not in {*typed, *optional})
        classes, mismatch = ((), "") if missing else _classes_for(site, typed)
        spectra = tuple(_for_class(code, each, typed) for each in classes)
        found[name] = DesignSpectra(name, code.label, missing, spectra, mismatch)
    return found


def _classes_for(site: Classification, typed: dict[str, Any]) -> tuple[tuple[str, ...], str]:
    """Newer codes give values for one kind of ground only, which must be the site's."""
    looked_up = typed.get("designation") or typed.get("site_class")
    if looked_up is None:
        return tuple(dict.fromkeys((*site.probable, *site.design_for))), ""
    wanted = site.design_for
    if site.designation:
        looked_up = "X_" + "".join(filter(str.isalnum, looked_up.upper())).removeprefix("X")
        wanted = (site.designation.label,)
    if wanted[0] in ("X_F", "F"):
        return ("F",), ""
    if wanted == (looked_up,):
        return wanted, ""
    return (looked_up,), (
        f"The {site.title} hazard values were looked up for {looked_up}, but the site is "
        f"{listed(wanted, 'or')}."
    )


def _for_class(code: Code, site_class: str, hazard: dict[str, Any]) -> ClassSpectrum:
    if site_class in code.needing_study:
        return ClassSpectrum(site_class, notes=(f"Class {site_class}: {STUDY_REQUIRED}.",))
    return _METHODS[code.name](code, site_class, hazard)
