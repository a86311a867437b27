"""What a user can tell the reader about a file, and how the reader asks."""

import re
from collections.abc import Mapping
from typing import Any, Literal

from pydantic import PositiveInt, field_validator

from swpp_qt.curves.array_records import Wave
from swpp_qt.curves.curve import Horizontal, Kind, VelocityType
from swpp_qt.errors import InputError
from swpp_qt.settings_table import SettingsTable, setting

Role = Literal[
    "frequency", "period", "wavelength", "velocity", "slowness", "ratio",
    "error", "low", "high", "mode", "valid", "label", "skip",
]  # fmt: skip
AbscissaUnit = Literal["Hz", "kHz", "rad/s", "s", "ms", "m", "km", "cm", "ft"]
ValueUnit = Literal["m/s", "km/s", "cm/s", "ft/s", "s/m", "s/km", "ms/m", "s/ft", "ms/ft"]
ErrorMeaning = Literal[
    "std", "ci95", "variance", "percent", "fraction", "factor", "log10",
    "dinver-linear", "dinver-factor", "none", "mad", "iqr",
]  # fmt: skip


class ReadOptions(SettingsTable):
    """Corrections to how a curve or record is read. What is unset is worked out from the file."""

    columns: tuple[Role, ...] | None = setting(
        None,
        "Columns",
        "What each column holds, from the left, such as frequency,velocity,error. Choose from "
        "frequency, period, wavelength, velocity, slowness, ratio, error, low, high, mode, valid, "
        "label and skip.",
        max_length=5000,
    )
    abscissa_unit: AbscissaUnit | None = setting(
        None, "Frequency or length unit", "Unit of the frequency, period or wavelength column."
    )
    value_unit: ValueUnit | None = setting(
        None, "Value unit", "Unit of the velocity or slowness column."
    )
    error: ErrorMeaning | None = setting(
        None,
        "Error column",
        "What the error column holds: a standard deviation, half of a 95 % interval, a variance, "
        "a percentage or a fraction of the value, a factor that multiplies and divides it, the "
        "deviation of its base-10 logarithm, "
        "Dinver 2's or Dinver 3's Stddev, nothing of use, a median absolute deviation, or an "
        "interquartile range.",
    )
    kind: Kind | None = setting(
        None, "Kind", "What was measured. In a file of several kinds, the one to read."
    )
    mode: int | None = setting(
        None,
        "Mode",
        "Declares the curve's mode; 0 is the fundamental. In a file of several modes, the one to "
        "read. A mode that neither this nor the file states is left free.",
        ge=0,
        le=99,
    )
    modes_from: int | None = setting(
        None,
        "Modes count from",
        "The number that the file gives to the fundamental mode: 0 or 1.",
        ge=0,
        le=1,
    )
    velocity_type: VelocityType | None = setting(
        None, "Velocity type", "Phase or group velocity. In a file of both, the one to read."
    )
    horizontal: Horizontal | None = setting(
        None, "H/V horizontals", "How an H/V curve combined its two horizontal components."
    )
    decimal: Literal["point", "comma"] | None = setting(
        None, "Decimal mark", "Whether one and a half is written 1.5 or 1,5."
    )
    encoding: str | None = setting(
        None, "Text encoding", "The file's character set, such as utf-8, cp1252 or shift_jis."
    )
    sheet: str | None = setting(
        None, "Sheet", "The name, or the number from 1, of the workbook sheet to read."
    )
    model_number: int | None = setting(
        None,
        "Model number",
        "In Geopsy output for several models, the one whose curves to read, counted from 1.",
        ge=1,
    )
    components: str | None = setting(
        None,
        "Components",
        "Which way a record's channels point: a letter for each in their order, such as Z,N,E, or "
        "by name, such as EH1=Z. Z is vertical; R lies along a line and T across it; - is not "
        "used. A short list repeats.",
        max_length=5000,
    )
    rate: float | None = setting(
        None,
        "Sampling rate",
        "Of a record that is text, or that states none.",
        "Hz",
        gt=0,
        le=1e6,
    )
    length_unit: Literal["m", "ft", "in", "cm", "mm", "km"] | None = setting(
        None, "Unit of positions", "Of the positions in a record's headers."
    )
    wave: Wave | None = setting(
        None,
        "Wave",
        "What a line recorded: Rayleigh waves on vertical geophones, or Love waves on horizontal "
        "ones that point across it.",
    )
    reverse: tuple[PositiveInt, ...] | None = setting(
        None,
        "Reversed channels",
        "The numbers of a line's channels that were wired or planted the other way round.",
        max_length=500,
    )

    @field_validator("components")
    @classmethod
    def _check_components(cls, value: str | None) -> str | None:
        if value is not None:
            named_components(value)
        return value

    @field_validator("columns", "reverse", mode="before")
    @classmethod
    def _from_text(cls, value: Any) -> Any:
        return tuple(re.findall(r"[^\s,;]+", value.lower())) if isinstance(value, str) else value

    @field_validator("sheet", mode="before")
    @classmethod
    def _from_number(cls, value: Any) -> Any:
        return str(value) if isinstance(value, int) else value

    def over(self, other: "ReadOptions") -> "ReadOptions":
        """These options, with those that are unset taken from `other`."""
        return other.changed(**self.model_dump(exclude_none=True))


RECORD_OPTIONS = ("components", "rate", "length_unit", "wave", "reverse")


def named_components(text: str) -> list[tuple[str, str]]:
    """Each channel's name, or nothing where they go by order, and its axis."""
    words = re.findall(r"[^,;]+" if "=" in text else r"[^\s,;]", text)
    pairs = [word.rpartition("=")[::2] for word in words]
    axes = [axis.strip().upper().translate(str.maketrans("VYX", "ZNE")) for _, axis in pairs]
    if not pairs or not set(axes) <= set("ZNERT-") or len({bool(n) for n, _ in pairs}) > 1:
        raise ValueError("give letters such as Z,N,E, or names with letters such as EH1=Z")
    return [(name.strip().casefold(), axis) for (name, _), axis in zip(pairs, axes, strict=True)]


def flag(option: str) -> str:
    """The command-line flag of a field of ReadOptions."""
    return "--" + option.replace("_", "-")


class AmbiguousInputError(InputError):
    """A file that can be read in several ways. `options.changed(**{option: choice})` settles it."""

    def __init__(self, question: str, option: str, choices: Mapping[str, str]):
        self.question = question
        self.option = option
        """The field of ReadOptions that settles it."""
        self.choices = dict(choices)
        """Each likely value of that field, with what it means in words."""
        ways = " or ".join(
            f"{flag(option)} {_typed(choice)} ({meaning})" for choice, meaning in choices.items()
        )
        super().__init__(f"{question} Settle it with {ways}.")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.question, self.option, self.choices)


def _typed(choice: str) -> str:
    return f'"{choice}"' if " " in choice else choice
