"""What a user can tell the reader about a file, and how the reader asks."""

import re
from collections.abc import Mapping
from typing import Any, Literal

from pydantic import field_validator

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
    "dinver-linear", "dinver-factor", "none",
]  # fmt: skip


class ReadOptions(SettingsTable):
    """Corrections to how a curve file is read. Whatever is unset is worked out from the file."""

    columns: tuple[Role, ...] | None = setting(
        None,
        "Columns",
        "What each column holds, from the left, such as frequency,velocity,error. Choose from "
        "frequency, period, wavelength, velocity, slowness, ratio, error, low, high, mode, valid, "
        "label and skip.",
    )
    abscissa_unit: AbscissaUnit | None = setting(
        None, "Abscissa unit", "Unit of the frequency, period or wavelength column."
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
        "Dinver 2's or Dinver 3's Stddev, or nothing of use.",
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

    @field_validator("columns", mode="before")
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
