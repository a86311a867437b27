"""Settings of f-k, SPAC, MASW and ReMi."""

from typing import Literal, Self

from pydantic import model_validator

from swpp_qt.settings_table import SettingsTable, setting


class ImageSettings(SettingsTable):
    """What all dispersion images share."""

    lowest_frequency: float = setting(
        1.0, "Lowest frequency", "Where the image starts.", "Hz", ge=0.05, le=1000
    )
    highest_frequency: float = setting(
        100.0,
        "Highest frequency",
        "Where the image ends, unless the sampling rate or the sensor spacing ends it sooner.",
        "Hz",
        gt=0,
        le=5000,
    )
    lowest_velocity: float = setting(
        50.0, "Lowest velocity", "The slowest wave that is looked for.", "m/s", ge=10
    )
    highest_velocity: float = setting(
        3000.0, "Highest velocity", "The fastest wave that is looked for.", "m/s", gt=0, le=10000
    )
    least_error: float = setting(
        2.0,
        "Least error",
        "No pick gets a smaller standard deviation. Repeatable records say nothing of errors in "
        "the geometry, or of ground that changes along the array.",
        "%",
        ge=0.1,
        le=50,
    )

    @model_validator(mode="after")
    def _check_ranges(self) -> Self:
        if self.highest_frequency < 2 * self.lowest_frequency:
            raise ValueError("the highest frequency must be at least twice the lowest")
        if self.highest_velocity < 1.5 * self.lowest_velocity:
            raise ValueError("the highest velocity must be at least 1.5 times the lowest")
        return self

    def uses(self, _name: str) -> bool:
        return True

    def summary(self) -> str:
        """Every setting with its value, for the notes."""
        parts = []
        for name, field in type(self).model_fields.items():
            if not self.uses(name):
                continue
            value, extra = getattr(self, name), field.json_schema_extra
            text = f"{value:g}" if isinstance(value, float) else value
            unit = extra["unit"] if isinstance(extra, dict) else ""
            parts.append(f"{str(field.title).lower()} {text} {unit}".strip())
        return f"Settings: {', '.join(parts)}."


class FkSettings(ImageSettings):
    """Processing of ambient noise on an array, by f-k or SPAC."""

    method: Literal["f-k", "SPAC"] = setting(
        "f-k",
        "Method",
        "f-k needs stations spread over an area. SPAC also works with a triangle, an L, a line or "
        "a pair, and sees longer waves.",
    )
    beam: Literal["capon", "conventional"] = setting(
        "capon",
        "Beam",
        "For f-k. Capon's beam separates waves that arrive together. The conventional beam blurs "
        "them, which raises the velocity of long waves, but forgives small errors in position.",
    )
    window_periods: float = setting(
        100.0,
        "Window length",
        "Each window holds this many periods of its frequency. Shorten it for short records.",
        "periods",
        ge=20,
        le=500,
    )

    def uses(self, name: str) -> bool:
        return name != "beam" or self.method == "f-k"


class MaswSettings(ImageSettings):
    """Processing of a line of geophones."""

    lowest_frequency: float = setting(
        3.0, "Lowest frequency", "Where the image starts.", "Hz", ge=0.5, le=1000
    )
    method: Literal["MASW", "ReMi"] = setting(
        "MASW", "Method", "MASW for shots at known positions; ReMi for records of ambient noise."
    )
