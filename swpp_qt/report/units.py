"""Metres or feet, and numbers as the report prints them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from math import floor, isfinite, log10

from swpp_qt.assessment.classes.classification import Classification
from swpp_qt.assessment.classes.codes import FOOT
from swpp_qt.assessment.wording import format_depth
from swpp_qt.ground.profiles import VS30_DEPTH

_NUMBER = r"\d+(?:\.\d+)?"
_METRIC = (
    rf"(?<![\w.])(?:(?P<low>{_NUMBER}) to )?(?P<high>{_NUMBER}) m(?P<per_second>/s)?\b"
    r"(?! \([\d.,]+ ft)"
)


@dataclass(frozen=True)
class Units:
    feet: bool = False

    @property
    def scale(self) -> float:
        """What to multiply metres, or metres a second, by."""
        return 1 / FOOT if self.feet else 1.0

    @property
    def length(self) -> str:
        return "ft" if self.feet else "m"

    @property
    def speed(self) -> str:
        return f"{self.length}/s"

    def depth(self, metres: float) -> str:
        return format_depth(metres, self.feet)

    def average_name(self, top: float, base: float) -> str:
        """Of the average Vs between two depths in m. Only in metres is it called VsZ."""
        in_feet = abs(base / FOOT - round(base / FOOT)) < 1e-6 and base != round(base)
        if top:
            return f"Average Vs from {self.depth(top)} to {self.depth(base)}"
        if base == VS30_DEPTH or not (self.feet or in_feet):
            return f"Vs{base:g}"
        return f"Average Vs over {base / FOOT:.0f} ft"

    def code_average(self, shown: Classification) -> str:
        """The name of the average that a code goes by."""
        top, base = shown.depth_range
        if shown.cover is None:
            return self.average_name(top, base)
        return f"Average Vs above bedrock, to {self.depth(base)} at most"

    def velocity(self, value: float) -> str:
        return f"{value * self.scale:.0f} {self.speed}"

    def rough_velocity(self, value: float) -> str:
        """For one that is a round number in m/s."""
        shown = float(f"{value * self.scale:.{2 if self.feet else 6}g}")
        return f"{shown:.0f} {self.speed}"

    def velocities(self, low: float, high: float) -> str:
        return f"{low * self.scale:.0f} to {self.velocity(high)}"

    def converted(self, unit: str) -> tuple[float, str]:
        """The factor and the new name for an SI unit. Only lengths and velocities change."""
        names = {"m": self.length, "m/s": self.speed}
        return (self.scale, names[unit]) if unit in names else (1.0, unit)

    def glossed(self, sentence: str, names: Iterable[str] = ()) -> str:
        """With feet added after each metric value, as a code's "30 m" must stay as it is written.

        `names` are the user's own words, which are left alone.
        """
        if not self.feet:
            return sentence

        def gloss(match: re.Match[str]) -> str:
            if match["high"] is None or float(match["high"]) in (0, FOOT):
                return match[0]
            values = [float(end) for end in (match["low"], match["high"]) if end]
            ends = [format_depth(value, feet=True).removesuffix(" ft") for value in values]
            return f"{match[0]} ({' to '.join(ends)} ft{match['per_second'] or ''})"

        kept = sorted((name for name in names if re.search(_METRIC, name)), key=len, reverse=True)
        return re.sub("|".join([*map(re.escape, kept), _METRIC]), gloss, sentence)


def number(value: float, figures: int = 3) -> str:
    """To at least this many significant figures, with no exponent; a dash if there is no value."""
    if not isfinite(value):
        return "–"
    size = abs(float(f"{value:.{figures}g}"))
    return fixed(value, min(max(figures - 1 - floor(log10(size)), 0), 6) if size else 0)


def fixed(value: float, decimals: int) -> str:
    return f"{value:z.{decimals}f}".replace("-", "−") if isfinite(value) else "–"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
