"""The allowed range of one parameter."""

from typing import Any, Self

from pydantic import model_serializer, model_validator

from swpp_qt.settings_table import SettingsTable


class Bounds(SettingsTable):
    """Written as a number (fixed), `[low, high]` or `[low, high, start]`."""

    low: float
    high: float
    start: float | None = None

    @classmethod
    def of(cls, low: float, high: float) -> "Bounds":
        """Default bounds, rounded to three figures so that they read well in a table."""
        return cls(low=float(f"{low:.3g}"), high=float(f"{max(low, high):.3g}"))

    @property
    def fixed(self) -> bool:
        return self.low == self.high

    @model_validator(mode="before")
    @classmethod
    def _from_short_form(cls, written: Any) -> Any:
        if isinstance(written, int | float | str):
            written = [written]
        if not isinstance(written, list | tuple):
            return written
        if not 1 <= len(written) <= 3:
            raise ValueError("give one number, or the lowest and the highest value")
        values = [*written, *written] if len(written) == 1 else written
        return dict(zip(("low", "high", "start"), values, strict=False))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.low < 0:
            raise ValueError("the lower bound cannot be negative")
        if self.low > self.high:
            raise ValueError(f"the lower bound {self.low:g} is above the upper one, {self.high:g}")
        if self.start is not None and not self.low <= self.start <= self.high:
            raise ValueError(f"the start {self.start:g} is outside {self.low:g} to {self.high:g}")
        return self

    @model_serializer
    def _to_short_form(self) -> Any:
        if self.fixed:
            return self.low
        return [self.low, self.high] if self.start is None else [self.low, self.high, self.start]
