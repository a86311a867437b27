"""The [site], [codes] and [hazard] tables of the settings file."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from swpp_qt.assessment.classes.codes import building_codes
from swpp_qt.settings_table import SettingsTable, setting

if TYPE_CHECKING:
    CodeName = str
else:
    CodeName = Literal[tuple(building_codes())]


class SiteDetails(SettingsTable):
    """Text for the report, printed as typed."""

    name: str = setting("", "Site name", "The title of the report.")
    location: str = setting("", "Location", "An address.")
    client: str = setting("", "Client", "Who the report is for.")
    engineer: str = setting("", "Engineer", "Who is responsible for the report.")
    date: str = setting("", "Date", "The date to print on the report, in any form. Empty is today.")
    notes: str = setting("", "Notes", "Anything else that a reader of the report should know.")
    firm: str = setting("", "Firm", "Who issues the report.")
    job_number: str = setting("", "Job number", "Printed on every page.")
    revision: str = setting("", "Revision", "Printed on every page.")
    prepared_by: str = setting("", "Prepared by", "Who signs first. Empty is the engineer.")
    checked_by: str = setting("", "Checked by", "Who signs second.")
    survey_date: str = setting("", "Survey date", "When the data were measured, in any form.")
    equipment: str = setting("", "Equipment", "The sensors, recorder and source.")
    coordinates: str = setting("", "Coordinates", "Of the sounding, with their system.")
    conclusion: str = setting("", "Conclusion", "The engineer's own. Each line is a paragraph.")
    responses: dict[str, str] = setting(
        {}, "Responses", "The engineer's answer to a warning, by its code. It is printed under it."
    )
    epsg: int | None = setting(
        None,
        "EPSG code of x and y",
        "The map projection of the soundings' positions, such as 32610 for UTM zone 10 north. "
        "It places them in GeoJSON and KML.",
        ge=1024,
        le=32_767,
    )


SITE_FIELDS = ("name", "location", "client", "engineer", "date", "notes")
JOB_FIELDS = (
    *("firm", "job_number", "revision", "prepared_by", "checked_by"),
    *("survey_date", "equipment", "coordinates"),
)


class CodeSettings(SettingsTable):
    """What the building codes need to know besides the Vs profile."""

    code: CodeName = setting(
        "NBCC2020", "Building code", "The code shown first. Every code is always worked out."
    )
    foundation_depth: float = setting(
        0.0,
        "Foundation depth",
        "Depth of the underside of the footing or mat. Only soil below it counts in the rule "
        "that bars classes A and B where more than 3 m (10 ft) of soil lies over rock.",
        "m",
        ge=0,
        le=100,
    )
    average_below_foundation: bool = setting(
        False,
        "Average from the foundation (NBCC)",
        "Take the NBCC's 30 m from the foundation depth down, not from the ground surface. "
        "The other codes always start at the surface.",
    )
    rock_velocity: float = setting(
        760.0,
        "Rock is faster than",
        "The NBCC and ASCE 7 give no velocity that tells rock from the soil over it. Lower this "
        "where boreholes show that slower material is weathered rock.",
        "m/s",
        ge=360,
        le=760,
    )
    class_f_soil: bool = setting(
        False,
        "Class F soil is present",
        "Liquefiable, quick, highly sensitive or collapsible soil, or thick peat, highly plastic "
        "clay or soft clay. Vs cannot show these. Makes the NBCC and ASCE 7 class F.",
    )
    soft_clay: bool = setting(
        False,
        "Soft clay is present",
        "More than 3 m (10 ft) of soil with plasticity index over 20, water content of 40 % or "
        "more and undrained strength under 25 kPa (500 psf). Makes the NBCC and ASCE 7 class E.",
    )
    special_ground: Literal["none", "S1", "S2"] = setting(
        "none",
        "Eurocode 8 special ground",
        "S1: at least 10 m of soft, wet clay or silt with plasticity index over 40. "
        "S2: liquefiable soil, sensitive clay, or a profile that fits no other type.",
    )
    average_depths: tuple[Annotated[float, Field(ge=0.1, le=10_000)], ...] = setting(
        (5.0, 10.0, 20.0, 30.0, 50.0, 100.0),
        "Depths for VsZ",
        "The travel-time average of Vs is reported from the surface to each of these depths.",
        "m",
    )
    damping: float = setting(
        2.0,
        "Soil damping",
        "Small-strain damping ratio of every layer above the half-space, for the transfer "
        "function. It is assumed, not measured, and sets the height of the peaks.",
        "%",
        ge=0,
        le=30,
    )


def _acceleration(title: str, description: str) -> Any:
    return setting(None, title, description, "g", ge=1e-5, le=10)


def _spectral(period: str) -> Any:
    return _acceleration(
        f"Sa({period})",
        f"5 %-damped spectral acceleration at {period} s on class C ground, 2 % in 50 years.",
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


class HazardSettings(SettingsTable):
    """Hazard values that the user looks up and types in. Any of them may be left out."""

    nbcc2010: Nbcc2010Hazard = Field(
        default_factory=Nbcc2010Hazard,
        title="NBCC 2010",
        description="Values for the NBCC 2010 design spectrum.",
    )
    nbcc2015: Nbcc2015Hazard = Field(
        default_factory=Nbcc2015Hazard,
        title="NBCC 2015",
        description="Values for the NBCC 2015 design spectrum.",
    )
    asce7_16: Asce716Hazard = Field(
        default_factory=Asce716Hazard,
        title="ASCE 7-16",
        description="Values for the ASCE 7-16 design spectrum.",
    )
