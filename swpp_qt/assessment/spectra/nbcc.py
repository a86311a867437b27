"""Site coefficients and design spectra of NBCC 2010 to 2025, Article 4.1.8.4."""

from dataclasses import replace
from typing import Any

import numpy as np

from swpp_qt.assessment.classes.codes import Code
from swpp_qt.assessment.spectra.spectrum import ClassSpectrum, period_axis

PERIODS_2015 = {
    "sa_0_2": 0.2,
    "sa_0_5": 0.5,
    "sa_1_0": 1.0,
    "sa_2_0": 2.0,
    "sa_5_0": 5.0,
    "sa_10_0": 10.0,
}


def nbcc2010_spectrum(code: Code, site_class: str, hazard: dict[str, float]) -> ClassSpectrum:
    fa = code.coefficients["Fa"].at(site_class, hazard["sa_0_2"])
    fv = code.coefficients["Fv"].at(site_class, hazard["sa_1_0"])
    corners = {
        0.2: fa * hazard["sa_0_2"],
        0.5: min(fv * hazard["sa_0_5"], fa * hazard["sa_0_2"]),
        1.0: fv * hazard["sa_1_0"],
        2.0: fv * hazard["sa_2_0"],
        4.0: fv * hazard["sa_2_0"] / 2,
    }
    return _through(corners, site_class, {"Fa": fa, "Fv": fv}, {})


def nbcc2015_spectrum(code: Code, site_class: str, hazard: dict[str, float]) -> ClassSpectrum:
    pga = hazard["pga"]
    reference = 0.8 * pga if hazard["sa_0_2"] < 2 * pga else pga
    factors = {name: table.at(site_class, reference) for name, table in code.coefficients.items()}
    corners = {
        period: factors[f"F({period})"] * hazard[key] for key, period in PERIODS_2015.items()
    }
    corners[0.2] = max(corners[0.2], corners[0.5])
    values = {"PGAref": (reference, "g"), "Site PGA": (factors["F(PGA)"] * pga, "g")}
    if "pgv" in hazard:
        values["Site PGV"] = (factors["F(PGV)"] * hazard["pgv"], "m/s")
    notes: tuple[str, ...] = ()
    if site_class == "A":
        notes = ("The optional adjustment of class A for a measured Vs30 is not applied.",)
    return _through(corners, site_class, factors, values, notes)


def nbcc2020_spectrum(_code: Code, designation: str, hazard: dict[str, Any]) -> ClassSpectrum:
    corners = {period: hazard[key] for key, period in PERIODS_2015.items()}
    corners[0.2] = max(corners[0.2], corners[0.5])
    references = {"Fa": (0.2, "reference_0_2"), "Fv": (1.0, "reference_1_0")}
    factors = {name: corners[t] / hazard[k] for name, (t, k) in references.items() if k in hazard}
    note = f"Between the listed periods the interpolation is {hazard['interpolation']}."
    spectrum = _through(corners, designation, factors, {}, (note,))
    if hazard["interpolation"] == "linear":
        return spectrum
    logs = np.log([list(corners), list(corners.values())])
    along = np.interp(np.log(np.maximum(spectrum.period, 0.2)), *logs)
    return replace(spectrum, acceleration=np.exp(along))


def _through(
    corners: dict[float, float],
    site_class: str,
    coefficients: dict[str, float],
    values: dict[str, tuple[float, str]],
    notes: tuple[str, ...] = (),
) -> ClassSpectrum:
    period = period_axis(list(corners))
    acceleration = np.interp(period, list(corners), list(corners.values()))
    ordinates = {f"S({corner})": (value, "g") for corner, value in corners.items()}
    return ClassSpectrum(site_class, coefficients, ordinates | values, period, acceleration, notes)
