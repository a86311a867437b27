"""The SESAME (2004) criteria for a reliable H/V curve and a clear peak."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from swpp_qt.curves.hv import highest_peak
from swpp_qt.numpy_types import Bools, Floats

# Below this f0 in Hz: the limit of σf as a share of f0, and the limit of σA(f0).
_LIMITS = (
    (0.2, 0.25, 3.0),
    (0.5, 0.20, 2.5),
    (1.0, 0.15, 2.0),
    (2.0, 0.10, 1.78),
    (np.inf, 0.05, 1.58),
)


@dataclass(frozen=True)
class Criterion:
    demand: str
    found: str
    met: bool


@dataclass(frozen=True)
class Sesame:
    reliability: tuple[Criterion, ...]
    """A reliable curve meets all three."""
    clarity: tuple[Criterion, ...]
    """A clear peak meets five of the six."""

    @property
    def is_reliable(self) -> bool:
        return all(criterion.met for criterion in self.reliability)

    @property
    def is_clear(self) -> bool:
        return sum(criterion.met for criterion in self.clarity) >= 5

    @property
    def is_met(self) -> bool:
        return self.is_reliable and self.is_clear

    @property
    def verdict(self) -> str:
        reliable, clear = (sum(c.met for c in group) for group in (self.reliability, self.clarity))
        return (
            f"the curve is {'' if self.is_reliable else 'not '}reliable ({reliable} of 3) and "
            f"the peak is {'' if self.is_clear else 'not '}clear ({clear} of 6)"
        )


@dataclass(frozen=True)
class Verdict:
    """How many of the criteria of each kind a station met."""

    reliability: int
    clarity: int

    @property
    def passes(self) -> tuple[bool, bool]:
        return self.reliability == 3, self.clarity >= 5

    @property
    def cells(self) -> tuple[str, ...]:
        counts = zip(self.passes, (self.reliability, self.clarity), (3, 6), strict=True)
        return tuple(f"{'yes' if well else 'no'}, {met} of {most}" for well, met, most in counts)


def verdicts_in(notes: Iterable[str]) -> dict[str, Verdict]:
    """By station. The notes are all that a curve's file or a project keeps of the criteria."""
    pattern = r"(.*): by SESAME \(2004\), the curve is .*?\((\d) of 3\) .*?\((\d) of 6\)"
    found = filter(None, (re.match(pattern, note) for note in notes))
    return {match[1]: Verdict(int(match[2]), int(match[3])) for match in found}


def sesame(
    frequency: Floats,
    mean: Floats,
    factor: Floats,
    peak: tuple[float, float],
    band: Bools,
    window_length: float,
    window_count: int,
) -> Sesame:
    """Judge a mean curve of one horizontal's amplitude.

    `factor` is σA, the exponential of the spread of ln(H/V). `peak` is f0 and σf in Hz, and `band`
    marks the frequencies among which it was sought.
    """
    f0, sigma_f = peak
    top = np.abs(np.log(frequency / f0)).argmin()
    a0, cycles = mean[top], window_length * window_count * f0
    share, most_factor = next(limits for below, *limits in _LIMITS if f0 < below)
    near = (frequency > f0 / 2) & (frequency < 2 * f0)
    widest = factor[near].max()
    most_wide = 2 if f0 > 0.5 else 3
    before = mean[: top + 1][frequency[: top + 1] >= f0 / 4].min()
    after = mean[top:][frequency[top:] <= 4 * f0].min()
    bounds = [highest_peak(bound, band & near) for bound in (mean * factor, mean / factor)]
    shift = max(np.inf if at is None else abs(frequency[at] / f0 - 1) for at in bounds)
    reliability = (
        (
            f"f0 above {10 / window_length:.3g} Hz, 10 cycles a window",
            f"{f0:.3g} Hz",
            f0 * window_length > 10,
        ),
        ("over 200 cycles in all", f"{cycles:.0f}", cycles > 200),
        (f"spread factor under {most_wide} from f0/2 to 2 f0", f"{widest:.2f}", widest < most_wide),
    )
    clarity = (
        (f"falls under {a0 / 2:.2f} between f0/4 and f0", f"{before:.2f}", before < a0 / 2),
        (f"falls under {a0 / 2:.2f} between f0 and 4 f0", f"{after:.2f}", after < a0 / 2),
        ("peak above 2", f"{a0:.2f}", a0 > 2),
        (
            "spread curves peak within 5 % of f0",
            f"{100 * shift:.1f} %" if shift < np.inf else "no peak",
            shift <= 0.05,
        ),
        (f"spread of f0 under {share * f0:.3g} Hz", f"{sigma_f:.3g} Hz", sigma_f < share * f0),
        (
            f"spread factor at f0 under {most_factor:g}",
            f"{factor[top]:.2f}",
            factor[top] < most_factor,
        ),
    )
    return Sesame(
        *(
            tuple(Criterion(demand, found, bool(met)) for demand, found, met in group)
            for group in (reliability, clarity)
        )
    )
