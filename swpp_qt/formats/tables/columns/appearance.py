"""What the numbers of a column look like, for tables that do not say what they hold."""

import numpy as np

from swpp_qt.numpy_types import Floats

LEAST_VELOCITY = 30.0
"""m/s. Typical values above this are velocities in m/s; below its inverse, slownesses in s/m."""


def typical(values: Floats) -> float:
    """The median of the positive values, or 0 if there are none."""
    positive = values[values > 0]
    return float(np.median(positive)) if len(positive) else 0.0


def _ordered(abscissa: Floats, value: Floats) -> Floats:
    kept = (abscissa > 0) & (value > 0)
    return value[kept][np.argsort(abscissa[kept], kind="stable")]


def trend(abscissa: Floats, value: Floats) -> int:
    """1 if values clearly rise along the abscissa, -1 if they clearly fall, otherwise 0."""
    ordered = _ordered(abscissa, value)
    if len(ordered) < 2:
        return 0
    third, end = max(1, len(ordered) // 3), min(len(ordered) // 2, max(3, len(ordered) // 10))
    # Many curves are flat or wavy but for a steep limb at one end.
    if np.median(ordered[:end]) > 1.3 * np.median(ordered[-third:]):
        return -1
    if np.median(ordered[-end:]) > 1.3 * np.median(ordered[:third]):
        return 1
    change = np.median(ordered[-third:]) / np.median(ordered[:third])
    ranks = np.argsort(np.argsort(ordered, kind="stable"))
    agreement = np.corrcoef(ranks, np.arange(len(ranks)))[0, 1]
    if change > 1.01 and agreement > 0.25:
        return 1
    return -1 if change < 1 / 1.01 and agreement < -0.25 else 0


def is_resonance(abscissa: Floats, value: Floats) -> bool:
    """Whether a curve peaks well above 1 and falls away on both sides, as H/V does."""
    ordered = _ordered(abscissa, value)
    if len(ordered) < 7:
        return False
    # Medians of three, so that one stray point makes no peak.
    smooth = np.median([ordered[:-2], ordered[1:-1], ordered[2:]], axis=0)
    flanks = np.maximum(np.minimum.accumulate(smooth), np.minimum.accumulate(smooth[::-1])[::-1])
    return bool(np.any((smooth > 1.5) & (flanks < 0.65 * smooth) & (flanks < 2.5)))


def is_between(low: Floats, value: Floats, high: Floats) -> bool:
    """Whether two columns could be the bounds of a third."""
    inside = (low <= value) & (value <= high) & (low < high)
    return bool(inside.mean() > 0.8) and typical(low) > 0.3 * typical(value) > 0.1 * typical(high)


def is_counter(values: Floats) -> bool:
    """Whether a column numbers its rows."""
    return len(values) > 2 and values[0] in (0, 1) and bool(np.all(np.diff(values) == 1))


def are_small_integers(values: Floats) -> bool:
    """Whether a column holds 0 or 1 and the next few integers, as mode numbers do."""
    distinct = np.unique(values)
    in_steps = distinct[0] in (0, 1) and bool(np.all(np.diff(distinct) == 1))
    return in_steps and len(distinct) <= min(12, max(2, len(values) // 2))


def are_modes(numbers: Floats, abscissa: Floats) -> bool:
    """Whether rows with the two lowest numbers form two curves that share a band."""
    first, second = (abscissa[numbers == number] for number in np.unique(numbers)[:2])
    overlap = min(first.max(), second.max()) >= max(first.min(), second.min())
    return bool(overlap) and not is_sweep(abscissa)


def is_sweep(values: Floats) -> bool:
    """Whether a column only ever rises, or only ever falls."""
    steps = np.diff(values)
    return bool(np.all(steps > 0) or np.all(steps < 0))


def is_multiple(values: Floats, of: Floats) -> bool:
    """Whether a column only restates another, to within rounding and a factor of 1000."""
    ratio = values / of
    ratio = ratio[np.isfinite(ratio) & (ratio > 0)]
    return len(ratio) > 1 and any(
        np.quantile(np.abs(ratio / scale - 1), 0.8) < 0.01 for scale in (1.0, 1e3, 1e-3)
    )
