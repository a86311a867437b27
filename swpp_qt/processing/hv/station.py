"""One station's H/V: which windows count, their lognormal mean, and its peak."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from swpp_qt.curves.curve import Curve
from swpp_qt.curves.hv import (
    DISTINCT_HEIGHT,
    SAME_PEAK,
    contenders,
    converted,
    distinct_peaks,
    refined_peak,
    site_peak,
)
from swpp_qt.curves.record import Record
from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Bools
from swpp_qt.processing.hv.sesame import Sesame, sesame
from swpp_qt.processing.hv.settings import HvSettings
from swpp_qt.processing.hv.windows import Windows

_LEAST_KEPT_SHARE = 1 / 3
_FEW_WINDOWS = 10
_MOST_LISTED, _MOST_RIVALS = 40, 3


@dataclass(frozen=True, eq=False)
class Station:
    record: Record
    settings: HvSettings
    windows: Windows
    overruled: frozenset[int] = frozenset()
    """Windows that the user has switched from what the automatic rejection chose."""

    def toggled(self, window: int) -> "Station":
        """The station with one window rejected, or taken back."""
        station = replace(self, overruled=self.overruled ^ {window})
        if not station.kept.any():
            raise InputError("At least one window must stay.")
        return station

    @cached_property
    def faulty(self) -> Bools:
        """Windows that are clipped or, if transients are rejected, hold one."""
        limit = self.settings.transient_ratio if self.settings.reject_transients else np.inf
        return self.windows.clipped | (self.windows.burst > limit)

    @cached_property
    def kept(self) -> Bools:
        """The sound windows, made up to a third with the best of the rest; then the user's say."""
        kept = ~self.faulty
        best_first = np.lexsort((self.windows.burst, self.windows.clipped))
        kept[best_first[: int(np.ceil(_LEAST_KEPT_SHARE * len(kept)))]] = True
        kept[list(self.overruled)] ^= True
        return kept

    @cached_property
    def band(self) -> Bools:
        """The frequencies among which f0 is sought."""
        frequency, settings = self.windows.frequency, self.settings
        return (frequency >= (settings.peak_lowest or 0)) & (
            frequency <= (settings.peak_highest or np.inf)
        )

    @cached_property
    def curve(self) -> Curve:
        frequency, level = self.windows.frequency, np.log(self.windows.ratio[self.kept])
        mean = np.exp(level.mean(axis=0))
        spread = level.std(axis=0, ddof=1) if len(level) > 1 else np.zeros(len(mean))
        curve = Curve(
            frequency,
            mean,
            mean * spread if np.all(spread > 0) else None,
            kind="hv",
            horizontal=self.settings.horizontal,
            name=self.record.name,
            smoothing="energy" if self.settings.smooth_energy else "amplitude",
        )
        curve = replace(curve, peak=self._peak(curve))
        return replace(curve, enabled=np.arange(len(mean)) >= _tilt_points(curve))

    @cached_property
    def criteria(self) -> Sesame | None:
        """None without a peak, or without the spread that takes two windows."""
        return self._judged(self.curve, self.curve.peak)

    def _judged(self, curve: Curve, peak: tuple[float, float] | None) -> Sesame | None:
        curve = converted(curve, "quadratic-mean")
        if peak is None or curve.std is None:
            return None
        factor, count = np.exp(curve.std / curve.value), int(self.kept.sum())
        return sesame(
            curve.frequency, curve.value, factor, peak, self.band, self.windows.length, count
        )

    @property
    def notes(self) -> list[str]:
        """What was done and found, each as a sentence that names the station."""
        name = self.record.name
        notes = [f"{name}: {note}" for note in (self._windows_note(), *self.record.notes)]
        notes.append(f"{name}: {self.peak_note}")
        if not self.curve.enabled.all():
            notes.append(
                f"{name}: points under {self.curve.frequency[self.curve.enabled][0]:.3g} Hz are "
                "switched off, because H/V is high there without a clear peak. Wind or tilt does "
                "that; so does a deeper contrast, which longer windows would show."
            )
        if criteria := self.criteria:
            every = (*criteria.reliability, *criteria.clarity)
            unmet = "; ".join(f"{c.demand} (found {c.found})" for c in every if not c.met)
            notes.append(f"{name}: by SESAME (2004), {criteria.verdict}.")
            notes[-1] += f" Not met: {unmet}." if unmet else ""
        return notes + [f"Warning: {name}: {warning}" for warning in self.warnings]

    @property
    def peak_note(self) -> str:
        curve = self.curve
        if curve.peak is None:
            return "no peak lies in the band where f0 is sought."
        f0, std = curve.peak
        spread = f" ± {std:.2g}" if self.kept.sum() > 1 else ""
        height = np.interp(f0, curve.frequency, curve.value)
        note = f"f0 = {f0:.3g}{spread} Hz, site period {1 / f0:.3g} s, H/V {height:.3g}."
        rivals = distinct_peaks(curve, np.abs(np.log(curve.frequency / f0)) > SAME_PEAK)
        for top in rivals[:_MOST_RIVALS]:
            judged = self._judged(curve, self._peak_at(curve, top))
            merit = "" if judged is None else "meets" if judged.is_met else "fails"
            note += (
                f" {'A higher' if curve.value[top] > height else 'Another'} peak, "
                f"{curve.value[top]:.3g}, is at {curve.frequency[top]:.3g} Hz"
                + (f"; it {merit} SESAME's criteria." if merit else ".")
            )
        return note

    @property
    def warnings(self) -> list[str]:
        count, warnings = int(self.kept.sum()), []
        if count == 1:
            warnings.append("one window gives no spread, and SESAME's criteria cannot be judged.")
        elif count < _FEW_WINDOWS:
            warnings.append(f"only {count} windows are used. Record longer or shorten the window.")
        if clipped := np.sum(self.kept & self.windows.clipped):
            warnings.append(f"the signal is clipped in {clipped} of the windows used.")
        if bursts := np.sum(self.kept & self.faulty & ~self.windows.clipped):
            warnings.append(f"a transient remains in {bursts} of the windows used.")
        return warnings

    def status(self, window: int) -> str:
        """Whether a window is used and why, in a few words."""
        if window in self.overruled:
            return "taken back by hand" if self.kept[window] else "rejected by hand"
        if self.kept[window]:
            return "used"
        return "rejected as clipped" if self.windows.clipped[window] else "rejected as transient"

    def _peak(self, curve: Curve) -> tuple[float, float] | None:
        """The peak that SESAME's criteria favour; among equals, the one that the mean suggests."""
        prefer_deep = self.settings.peak_highest is None
        if (usual := site_peak(curve, self.band, prefer_deep=prefer_deep)) is None:
            return None

        def merit(peak: tuple[float, float]) -> tuple[bool, bool]:
            judged = self._judged(curve, peak)
            return (judged.is_met, judged.is_clear) if judged else (False, False)

        tops = (usual, *contenders(curve, self.band, prefer_deep=prefer_deep))
        return max((self._peak_at(curve, top) for top in tops), key=merit)

    def _peak_at(self, curve: Curve, top: int) -> tuple[float, float]:
        """f0, and the spread of the single windows' peaks within an octave of it."""
        frequency = self.windows.frequency
        f0 = refined_peak(frequency, curve.value, top)
        near = np.flatnonzero(
            (self.band | ~self.band[top]) & (np.abs(np.log2(frequency / f0)) <= 1)
        )
        each = frequency[near[self.windows.ratio[self.kept][:, near].argmax(axis=1)]]
        # One window cannot show a spread: the width of the smoothing stands in for it.
        return f0, float(each.std(ddof=1) if len(each) > 1 else f0 * 2.3 / self.settings.smoothing)

    def _windows_note(self) -> str:
        groups: dict[str, list[str]] = {}
        for window in range(len(self.kept)):
            groups.setdefault(self.status(window), []).append(str(window + 1))
        groups.pop("used", None)
        listed = ""
        for status, numbers in groups.items():
            few = len(numbers) <= _MOST_LISTED
            listed += f"; {len(numbers)} {status}" + (f" (no. {', '.join(numbers)})" if few else "")
        record = self.record
        files = ", ".join(record.files[:6]) + (" and others" if len(record.files) > 6 else "")
        return (
            f"{record.duration / 60:.4g} min at {record.rate:g} Hz from {files}; "
            f"{self.kept.sum()} of {len(self.kept)} windows used{listed}."
        )


def _tilt_points(curve: Curve) -> int:
    """How many points at the low end climb away from the trough under f0, to no peak or a hump
    that is higher than f0's own."""
    if curve.peak is None:
        return 0
    value = converted(curve, "quadratic-mean").value[curve.frequency <= curve.peak[0]]
    if (hump := int(value.argmax())) < len(value) - 1 and value[hump:].min() < value[-1] / 2:
        return hump + int(np.argmax(value[hump:] <= 1.2 * value[hump:].min()))
    foot = int(np.argmax(value <= 1.2 * value.min()))
    climbs = value[0] > max(DISTINCT_HEIGHT, 1.6 * value.min(), 0.8 * value[: foot + 1].max())
    return foot if climbs else 0
