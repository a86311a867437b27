"""The [hazard] table of the settings file."""

from typing import Annotated, Any, Literal

from pydantic import Field

from swpp_qt.settings_table import SettingsTable, setting


def _acceleration(title: str, description: str) -> Any:
    return setting(None, title, description, "g", ge=1e-5, le=10)


def _spectral(period: str, ground: str = "class C ground") -> Any:
    return _acceleration(
        f"Sa({period})",
        f"5 %-damped spectral acceleration at {period} s on {ground}, 2 % in 50 years.",
    )


class Nbcc2010Hazard(SettingsTable):
    """The NBCC 2010 hazard values of the location."""

    sa_0_2: float | None = _spectral("0.2")
    sa_0_5: float | None = _spectral("0.5")
    sa_1_0: float | None = _spectral("1.0")
    sa_2_0: float | None = _spectral("2.0")


class Nbcc2015Hazard(SettingsTable):
    """The NBCC 2015 hazard values of the location."""

    sa_0_2: float | None = _spectral("0.2")
    sa_0_5: float | None = _spectral("0.5")
    sa_1_0: float | None = _spectral("1.0")
    sa_2_0: float | None = _spectral("2.0")
    sa_5_0: float | None = _spectral("5.0")
    sa_10_0: float | None = _spectral("10.0")
    pga: float | None = _acceleration("PGA", "Peak ground acceleration on class C ground.")
    pgv: float | None = setting(
        None, "PGV", "Peak ground velocity on class C ground. Optional.", "m/s", gt=0, le=10
    )


class Asce716Hazard(SettingsTable):
    """The ASCE 7-16 mapped values of the location."""

    ss: float | None = _acceleration("Ss", "Mapped MCER spectral acceleration at short periods.")
    s1: float | None = _acceleration("S1", "Mapped MCER spectral acceleration at 1 s.")
    tl: float | None = setting(
        None, "TL", "Mapped long-period transition period.", "s", ge=1, le=20
    )
    pga: float | None = _acceleration("PGA", "Mapped MCEG peak ground acceleration. Optional.")
    exception: Literal["none", "original", "raised-sm1"] = setting(
        "none",
        "Exception to section 11.4.8",
        "Classes D and E need a site-specific study in strong shaking, unless you invoke an "
        "exception. original: the exceptions as first published. raised-sm1: the later one for "
        "class D, which raises SM1 by 50 %. Neither is open to isolated or damped structures.",
    )


_DESIGNATED = "ground of the site's designation"


class Nbcc2020Hazard(SettingsTable):
    """The NBCC 2020 or 2025 hazard values of the location, for the site's designation."""

    designation: str | None = setting(
        None, "Looked up for", "The designation that these values are for, such as X_389."
    )
    sa_0_2: float | None = _spectral("0.2", _DESIGNATED)
    sa_0_5: float | None = _spectral("0.5", _DESIGNATED)
    sa_1_0: float | None = _spectral("1.0", _DESIGNATED)
    sa_2_0: float | None = _spectral("2.0", _DESIGNATED)
    sa_5_0: float | None = _spectral("5.0", _DESIGNATED)
    sa_10_0: float | None = _spectral("10.0", _DESIGNATED)
    reference_0_2: float | None = _acceleration("Sa(0.2, X_450)", "Optional, for Fa.")
    reference_1_0: float | None = _acceleration("Sa(1.0, X_450)", "Optional, for Fv.")
    interpolation: Literal["linear", "log-log"] = setting(
        "linear", "Between periods", "The code allows either. Linear gives a little more."
    )


class Asce722Hazard(SettingsTable):
    """The ASCE 7-22 values of the location, for the site's class."""

    site_class: Literal["A", "B", "BC", "C", "CD", "D", "DE", "E"] | None = setting(
        None, "Looked up for", "The site class that these values are for."
    )
    sms: float | None = _acceleration("SMS", "From the USGS, for that class.")
    sm1: float | None = _acceleration("SM1", "From the USGS, for that class.")
    tl: float | None = setting(
        None, "TL", "Mapped long-period transition period.", "s", ge=1, le=20
    )
    mcer: tuple[Annotated[float, Field(gt=0, le=10)], ...] | None = setting(
        None,
        "MCER spectrum",
        "The 22 ordinates of the multi-period spectrum, from 0 to 10 s. Without them, the "
        "two-period spectrum is drawn.",
        "g",
        min_length=22,
        max_length=22,
    )


class Ec8Hazard(SettingsTable):
    """The Eurocode 8 (2004) values of the location."""

    agr: float | None = _acceleration("agR", "Reference peak ground acceleration on ground type A.")
    importance: float | None = setting(
        None, "Importance factor", "It multiplies agR. 1 if unset.", gt=0, le=3
    )
    spectrum: Literal["type 1", "type 2"] | None = setting(
        None, "Spectrum", "Type 2 is for hazard that comes mostly from magnitudes under 5.5."
    )


def _table(kind: type[SettingsTable], title: str) -> Any:
    description = f"Values for the {title} design spectrum."
    return Field(default_factory=kind, title=title, description=description)


class HazardSettings(SettingsTable):
    """Hazard values that the user looks up and types in. Any of them may be left out."""

    nbcc2010: Nbcc2010Hazard = _table(Nbcc2010Hazard, "NBCC 2010")
    nbcc2015: Nbcc2015Hazard = _table(Nbcc2015Hazard, "NBCC 2015")
    asce7_16: Asce716Hazard = _table(Asce716Hazard, "ASCE 7-16")
    nbcc2020: Nbcc2020Hazard = _table(Nbcc2020Hazard, "NBCC 2020")
    nbcc2025: Nbcc2020Hazard = _table(Nbcc2020Hazard, "NBCC 2025")
    asce7_22: Asce722Hazard = _table(Asce722Hazard, "ASCE 7-22")
    ec8: Ec8Hazard = _table(Ec8Hazard, "Eurocode 8")


HAZARD_TABLES = {
    "NBCC2010": "nbcc2010",
    "NBCC2015": "nbcc2015",
    "NBCC2020": "nbcc2020",
    "NBCC2025": "nbcc2025",
    "ASCE7-16": "asce7_16",
    "ASCE7-22": "asce7_22",
    "EC8": "ec8",
}
"""By the name of each code that has a spectrum."""
