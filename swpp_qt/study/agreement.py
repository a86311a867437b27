"""Whether dispersion curves that overlap can come from one ground."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import PurePath

import numpy as np

from swpp_qt.curves.curve import Curve
from swpp_qt.numpy_types import Floats
from swpp_qt.study.caution import Caution

_LEAST_ERROR, _UNSTATED_ERROR = 0.03, 0.05
_DEVIATIONS = 2.0
_FREQUENCY_PLAY = 0.05
"""Where a curve is steep, this much in frequency is a large gap in velocity, and no news."""
_STEPS_AN_OCTAVE = 12
_FEWEST_POINTS = 3
_LEAST_OCTAVES, _LEAST_SHARE = 0.5, 0.3
_WIDE_OCTAVES, _THROUGHOUT = 1.5, 0.7
"""Two surveys of one ground do not keep to different modes over most of so wide a band."""
_ALIKE = 1.5


@dataclass(frozen=True, eq=False)
class Gap:
    """A band in which two curves differ by more than their errors."""

    slower: Curve
    faster: Curve
    band: tuple[float, float]
    shortfall: float
    """The median share by which the slower is slower."""
    may_be_a_mode: bool
    """Whether the faster could lie on a higher mode there."""

    @property
    def sentence(self) -> str:
        return (
            f"{_name(self.slower)} is {100 * self.shortfall:.0f} % slower than "
            f"{_name(self.faster)} from {self.band[0]:.3g} to {self.band[1]:.3g} Hz"
        )


def gaps(curves: Sequence[Curve]) -> tuple[Gap, ...]:
    """Among the curves in use, the widest first."""
    used = [c for c in curves if c.used and c.is_dispersion and c.enabled.sum() >= _FEWEST_POINTS]
    found = [
        gap
        for first, second in combinations(used, 2)
        if _measure(first) == _measure(second)
        for gap in _gaps_between(first, second)
    ]
    return tuple(sorted(found, key=lambda gap: gap.band[0] / gap.band[1]))


def described(found: Sequence[Gap]) -> str:
    more = len({(id(gap.slower), id(gap.faster)) for gap in found}) - 1
    others = f", and {more} more pair{'s differ' if more > 1 else ' differs'} too" * bool(more)
    return f"{found[0].sentence}{others}."


def disagreement(found: Sequence[Gap]) -> Caution:
    return Caution(
        "curves-disagree",
        f"The curves disagree: {described(found)} Neither their errors nor a change of mode "
        "explains that, so the ground may differ between them. One profile for all can hide the "
        "softest.",
        "Make them separate soundings, or check their units and modes.",
    )


def agreeing_groups(curves: Sequence[Curve], found: Sequence[Gap]) -> list[list[int]]:
    """Indices of the curves, with no gap inside a group. A curve stays with its file if it can."""
    apart = {frozenset((gap.slower, gap.faster)) for gap in found}
    groups: list[list[int]] = []
    for at, curve in enumerate(curves):
        fitting = [g for g in groups if not any({curve, curves[i]} in apart for i in g)]
        own = [g for g in fitting if any(curves[i].source == curve.source for i in g)]
        if fitting:
            (own or fitting)[0].append(at)
        else:
            groups.append([at])
    return groups


def _name(curve: Curve) -> str:
    named = dict.fromkeys(filter(None, (PurePath(curve.source).stem, curve.name)))
    return ", ".join(named) or curve.description


def _measure(curve: Curve) -> tuple[str, str, int]:
    return curve.kind, curve.velocity_type, curve.mode


def _gaps_between(first: Curve, second: Curve) -> Iterator[Gap]:
    ends = [np.log2(curve.frequency[curve.enabled]) for curve in (first, second)]
    low, high = max(each[0] for each in ends), min(each[-1] for each in ends)
    if any(np.sum((each >= low) & (each <= high)) < _FEWEST_POINTS for each in ends):
        return
    octaves = np.arange(low, high, 1 / _STEPS_AN_OCTAVE)
    if len(octaves) < _LEAST_OCTAVES * _STEPS_AN_OCTAVE:
        return
    for slower, faster in ((first, second), (second, first)):
        (slow, slow_error), (fast, fast_error) = _along(slower, octaves), _along(faster, octaves)
        is_apart = fast - slow > _DEVIATIONS * np.hypot(slow_error, fast_error)
        span, share = is_apart.sum() / _STEPS_AN_OCTAVE, is_apart.mean()
        if span < _LEAST_OCTAVES or (share < _LEAST_SHARE and span < _WIDE_OCTAVES):
            continue
        is_throughout = span >= _WIDE_OCTAVES and share >= _THROUGHOUT
        start, end = 2 ** octaves[is_apart][[0, -1]]
        yield Gap(
            slower,
            faster,
            (float(start), float(end)),
            float(1 - np.exp(np.median((slow - fast)[is_apart]))),
            faster.any_mode and not is_throughout and not _measured_alike(slower, faster),
        )


def _along(curve: Curve, octaves: Floats) -> tuple[Floats, Floats]:
    """ln velocity and its error."""
    on = curve.enabled
    own, value = np.log2(curve.frequency[on]), np.log(curve.value[on])
    stated = np.full(len(own), _UNSTATED_ERROR)
    if curve.std is not None:
        stated = np.maximum(curve.std[on] / curve.value[on], _LEAST_ERROR)
    play = np.log2(1 + _FREQUENCY_PLAY)
    before, at, after = (np.interp(octaves + shift, own, value) for shift in (-play, 0, play))
    return at, np.hypot(np.interp(octaves, own, stated), (after - before) / (2 * _DEVIATIONS))


def _measured_alike(first: Curve, second: Curve) -> bool:
    """On one ground, like spreads see the same mode."""
    if len(first.spreads) != 1 or len(second.spreads) != 1:
        return False
    sizes = [(c.spreads[0].aperture, c.spreads[0].offset) for c in (first, second)]
    return all(0 < max(pair) <= _ALIKE * min(pair) for pair in zip(*sizes, strict=True))
