"""The [site] and [codes] tables of the settings file."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from swpp_qt.assessment.classes.catalogue import building_codes
from swpp_qt.assessment.classes.codes import Code
from swpp_qt.settings_table import SettingsTable, setting

if TYPE_CHECKING:
    CodeName = str
else:
    CodeName = Literal[tuple(building_codes())] | str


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
        {},
        "Responses",
        "The engineer's answer to a warning, by its code. It is printed under it.",
        max_length=200,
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
        "NBCC2020",
        "Building code",
        "The code shown first, bundled or your own. Every code is always worked out.",
    )
    foundation_depth: float = setting(
        0.0,
        "Foundation depth",
        "Depth of the underside of the footing or mat. Only soil below it counts in the rule "
        "that bars classes A and B where more than 3 m (10 ft) of soil lies over rock. NTC 2018 "
        "and TBDY 2018 also average from it.",
        "m",
        ge=0,
        le=100,
    )
    average_below_foundation: bool = setting(
        False,
        "Average from the foundation (NBCC)",
        "Take the NBCC's 30 m from the foundation depth down, not from the ground surface.",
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
        "clay or soft clay. Vs cannot show these. Makes the class F, or a code's "
        "like of it.",
    )
    soft_clay: bool = setting(
        False,
        "Soft clay is present",
        "More than 3 m (10 ft) of soil with plasticity index over 20, water content of 40 % or "
        "more and undrained strength under 25 kPa (500 psf). Makes the class E, or a "
        "code's like of it.",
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
        max_length=30,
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
    range_factor: float = setting(
        1.0,
        "Uncertainty factor (TS 1170.5)",
        "The factor that the specification gives for your method. The range of Vs30 is its 95 % "
        "interval, widened to the median times and over this.",
        ge=1,
        le=2,
    )
    checks: dict[str, str] = setting(
        {},
        "Checked against the edition in force",
        "By the code's name: who compared its table with the edition in force, and when.",
        max_length=100,
    )
    own: tuple[Code, ...] = setting(
        (),
        "Your own codes",
        'A settings file loads them with `files = ["code.toml"]`.',
        max_length=20,
    )

    @property
    def every_code(self) -> dict[str, Code]:
        own = (code.model_copy(update={"standing": "user’s table"}) for code in self.own)
        return building_codes() | {code.name: code for code in own}

    def with_code(self, code: Code) -> "CodeSettings":
        """With a user's code, chosen, in place of any of its name. A check of that one lapses."""
        others = [each for each in self.own if each.name != code.name]
        checks = {k: text for k, text in self.checks.items() if k != code.name or code in self.own}
        return self.changed(own=(*others, code), code=code.name, checks=checks)

    def require(self, key: str, name: str) -> None:
        if name not in self.every_code:
            known = ", ".join(self.every_code)
            raise ValueError(f"{key}: there is no code called {name!r}. There are: {known}")

    @model_validator(mode="after")
    def _check(self) -> Self:
        taken = [*building_codes(), *(code.name for code in self.own)]
        for code in self.own:
            if taken.count(code.name) > 1:
                raise ValueError(f"name: {code.name!r} is taken. Give your code another name")
        self.require("code", self.code)
        return self
