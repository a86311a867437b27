"""The design spectra of ASCE 7-16 and 7-22, section 11.4."""

from typing import Any

import numpy as np

from swpp_qt.assessment.classes.codes import Code
from swpp_qt.assessment.spectra.spectrum import STUDY_REQUIRED, ClassSpectrum, period_axis
from swpp_qt.assessment.wording import listed
from swpp_qt.numpy_types import Floats

MULTI_PERIODS = (
    *(0.0, 0.01, 0.02, 0.03, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3),
    *(0.4, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.5, 10.0),
)
_STRONG_SS = 1.0
_STRONG_S1 = 0.2
_ISOLATED_S1 = 0.6


def asce716_spectrum(code: Code, site_class: str, hazard: dict[str, Any]) -> ClassSpectrum:
    ss, s1, tables = hazard["ss"], hazard["s1"], code.coefficients
    exception = hazard["exception"]
    # The coefficients that section 11.4.8 withholds, and why.
    withheld = {}
    if site_class == "E" and ss >= _STRONG_SS:
        withheld["Fa"] = f"Ss ≥ {_STRONG_SS}"
    if site_class in ("D", "E") and s1 >= _STRONG_S1:
        withheld["Fv"] = f"S1 ≥ {_STRONG_S1}"

    factors, notes = _coefficients(code, site_class, ss, s1)
    values = {}
    if "pga" in hazard:
        factors["FPGA"] = tables["FPGA"].at(site_class, hazard["pga"])
        values["PGAM"] = (factors["FPGA"] * hazard["pga"], "g")
    if s1 >= _ISOLATED_S1:
        notes.append(
            f"With S1 ≥ {_ISOLATED_S1}, an isolated or damped structure needs a ground motion "
            "hazard analysis on any class."
        )

    excepted = exception == "original" or (exception == "raised-sm1" and site_class == "D")
    if withheld and not excepted:
        reason = (
            f"Class {site_class} with {listed(list(withheld.values()))}: {STUDY_REQUIRED} "
            "(a ground motion hazard analysis, section 11.4.8)."
        )
        allowed = {name: value for name, value in factors.items() if name not in withheld}
        return ClassSpectrum(site_class, allowed, values, notes=(reason, *notes))

    raised = "Fv" in withheld and exception == "raised-sm1"
    sms, sm1 = factors["Fa"] * ss, factors["Fv"] * s1 * (1.5 if raised else 1.0)
    design, period = _two_periods(sms, sm1, hazard["tl"])
    sds, sd1, ts, tl = (design[name][0] for name in ("SDS", "SD1", "Ts", "TL"))
    if site_class == "E" and "Fv" in withheld:
        period = period[period <= ts]
    notes += [_exception_note(site_class, name, raised) for name in withheld]
    if sd1 > sds:
        notes.append("SD1 exceeds SDS. The plateau is left at SDS; some programs raise it to SD1.")
    return ClassSpectrum(
        site_class, factors, design | values, period, _curve(period, sds, sd1, tl), tuple(notes)
    )


def asce722_spectrum(_code: Code, site_class: str, hazard: dict[str, Any]) -> ClassSpectrum:
    design, period = _two_periods(hazard["sms"], hazard["sm1"], tl := hazard["tl"])
    if "mcer" not in hazard:
        note = (
            "This is the two-period spectrum, which section 11.4.5 allows only where the "
            "multi-period values are not available."
        )
        curve = _curve(period, design["SDS"][0], design["SD1"][0], tl)
        return ClassSpectrum(site_class, {}, design, period, curve, (note,))
    period = period_axis(list(MULTI_PERIODS))
    curve = 2 / 3 * np.interp(period, MULTI_PERIODS, hazard["mcer"])
    values = {name: design[name] for name in ("SMS", "SM1", "SDS", "SD1", "TL")}
    note = "This is the multi-period spectrum as far as 10 s: two thirds of the MCER ordinates."
    return ClassSpectrum(site_class, {}, values, period, curve, (note,))


def _two_periods(sms: float, sm1: float, tl: float) -> tuple[dict[str, tuple[float, str]], Floats]:
    sds, sd1 = 2 / 3 * sms, 2 / 3 * sm1
    ts = sd1 / sds
    design = {
        "SMS": (sms, "g"),
        "SM1": (sm1, "g"),
        "SDS": (sds, "g"),
        "SD1": (sd1, "g"),
        "T0": (0.2 * ts, "s"),
        "Ts": (ts, "s"),
        "TL": (tl, "s"),
    }
    return design, period_axis([0.2 * ts, ts, tl], max(10.0, 1.25 * tl))


def _coefficients(
    code: Code, site_class: str, ss: float, s1: float
) -> tuple[dict[str, float], list[str]]:
    fa, fv = code.coefficients["Fa"], code.coefficients["Fv"]
    factors = {"Fa": fa.at(site_class, ss), "Fv": fv.at(site_class, s1)}
    notes: list[str] = []
    if site_class != "E":
        return factors, notes
    if ss >= _STRONG_SS:
        factors["Fa"] = fa.at("C", ss)
    elif ss > fa.columns[len(fa.rows["E"]) - 1]:
        notes.append(_held("Fa", factors["Fa"], f"Ss = {_STRONG_SS}"))
    if fv.columns[0] < s1 < _STRONG_S1:
        factors["Fv"] = fv.rows["E"][0]
        notes.append(_held("Fv", factors["Fv"], f"S1 = {_STRONG_S1}"))
    return factors, notes


def _held(name: str, value: float, limit: str) -> str:
    return (
        f"Class E has no ordinary {name} at {limit} to interpolate towards, so {name} is held at "
        f"{value:g}, as the USGS does. Other programs interpolate to a lower value."
    )


def _exception_note(site_class: str, coefficient: str, raised: bool) -> str:
    if coefficient == "Fa":
        condition = "Fa is that of class C"
    elif raised:
        condition = "SM1 and SD1 include an increase of 50 %"
    elif site_class == "D":
        condition = (
            "the seismic response coefficient must follow the short-period formula up to 1.5 Ts, "
            "and 1.5 times the long-period formulas beyond; this spectrum does not include that"
        )
    else:
        condition = "it holds only for T ≤ Ts, with the equivalent lateral force procedure"
    return (
        f"Class {site_class} uses an exception to section 11.4.8, which is not open to isolated "
        f"or damped structures: {condition}. Check it against the supplements in force."
    )


def _curve(period: Floats, sds: float, sd1: float, tl: float) -> Floats:
    ts = sd1 / sds
    rising = sds * (0.4 + 0.6 * period / (0.2 * ts))
    beyond = np.maximum(period, min(ts, tl))
    falling = sd1 / beyond * np.minimum(1.0, tl / beyond)
    return np.asarray(np.minimum(np.minimum(rising, sds), falling))
