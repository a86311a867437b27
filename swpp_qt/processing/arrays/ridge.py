"""Automatic picks: the chain of peaks that best continues itself across frequency."""

from collections.abc import Sequence

import numpy as np

from swpp_qt.curves.array_picks import DispersionImage, Peak, Pick

PICKS_PER_OCTAVE = 8

# Slopes are d ln(velocity) / d ln(frequency). Aliases and side lobes rise much faster than this.
_STEEPEST_FALL = -2.5
_STEEPEST_RISE = 0.25
_SLOPE_MEMORY = 0.15
"""The span of ln(frequency) over which a chain's slope is averaged."""
_LONGEST_GAP = np.log(2) / 3
_SHORTEST_RIDGE = np.log(2) / 2
_OUTSIDE_WEIGHT = 0.15
"""Peaks outside the array's limits can extend a ridge, but should not choose it."""
_SLOWER_RIDGE_SHARE = 0.2


def automatic_picks(image: DispersionImage, index: int = 0) -> tuple[tuple[Pick, ...], list[str]]:
    """Picks on the strongest ridge, or on a slower one that leads elsewhere; and any warning.

    The fundamental is slowest, and is the strongest wave at some frequencies. A side lobe or an
    alias is never stronger than the ridge that casts it.
    """
    ridge, score = _best_chain(image, image.peaks)
    if not _is_ridge(image, ridge):
        return (), []
    strongest = np.zeros(len(image.frequency))
    np.maximum.at(
        strongest, [peak.column for peak in image.peaks], [peak.strength for peak in image.peaks]
    )
    while True:
        slower, slower_score = _slower_chain(image, ridge)
        if slower_score < _SLOWER_RIDGE_SHARE * score or not _is_ridge(image, slower):
            return _thinned(image, ridge, index, mode=0), []
        if not _is_ridge(image, [p for p in slower if p.strength == strongest[p.column]]):
            return _thinned(image, ridge, index, mode=0), [_passed_over(image, slower)]
        ridge = slower


def _passed_over(image: DispersionImage, chain: Sequence[Peak]) -> str:
    middle = chain[len(chain) // 2]
    return (
        f"A weaker ridge, near {middle.velocity:.0f} m/s at {image.frequency[middle.column]:.3g} "
        "Hz, lies under the picks. It was taken for a side lobe, or for softer ground under some "
        "of the sensors. If it is the fundamental mode, pick it instead."
    )


def picks_through(image: DispersionImage, peak: Peak, index: int, mode: int) -> tuple[Pick, ...]:
    """Picks on the ridge that passes through one of the image's peaks."""
    return _thinned(image, _best_chain(image, image.peaks, peak)[0], index, mode)


def _best_chain(
    image: DispersionImage, peaks: Sequence[Peak], through: Peak | None = None
) -> tuple[list[Peak], float]:
    """Dynamic programming. It runs down in frequency, from where curves are flat and sharp."""
    if not peaks:
        return [], 0.0
    peaks = sorted(peaks, key=lambda peak: -peak.column)
    log_frequency = np.log(image.frequency[[peak.column for peak in peaks]])
    log_velocity = np.log([peak.velocity for peak in peaks])
    score = np.array([1e6 if peak is through else _weight(image, peak) for peak in peaks])
    slope, parent = np.zeros(len(peaks)), np.full(len(peaks), -1)
    # The fastest that a chain has lately been: small steps must not add up to a change of mode.
    summit = log_velocity.copy()
    spacing = np.log(image.frequency[1] / image.frequency[0])
    for this, peak in enumerate(peaks):
        gap = log_frequency[:this] - log_frequency[this]
        before = np.flatnonzero((gap > 0) & (gap < _LONGEST_GAP + spacing / 2))
        if not len(before):
            continue
        gap, rise = gap[before], log_velocity[before] - log_velocity[this]
        tolerance = 0.01 + 0.15 * min(peak.width, 0.4) + 0.1 * gap
        surprise = np.abs(rise - slope[before] * gap) / tolerance
        offer = score[before] - 0.1 * surprise**2 - 0.1 * (gap / spacing - 1)
        climb = summit[before] - _STEEPEST_RISE * gap - log_velocity[this]
        offer[(surprise > 2.5) | (climb > 0.03 + 0.25 * peak.width)] = -np.inf
        best = int(np.argmax(offer))
        if offer[best] > 0:
            parent[this] = before[best]
            score[this] += offer[best]
            summit[this] += max(climb[best], 0)
            earlier = slope[before[best]]
            turn = (rise[best] - earlier * gap[best]) / (gap[best] + _SLOPE_MEMORY / 2)
            slope[this] = np.clip(earlier + turn, _STEEPEST_FALL, _STEEPEST_RISE)
    chain, link = [], int(np.argmax(score))
    while link >= 0:
        chain.append(peaks[link])
        link = int(parent[link])
    return chain, float(score.max())


def _resolved(image: DispersionImage, peak: Peak) -> bool:
    return image.resolves(image.frequency[peak.column], peak.velocity)


def _weight(image: DispersionImage, peak: Peak) -> float:
    return peak.strength * (1.0 if _resolved(image, peak) else _OUTSIDE_WEIGHT)


def _is_ridge(image: DispersionImage, chain: Sequence[Peak]) -> bool:
    """Noise also lines up a few peaks, but not for long."""
    spacing = np.log(image.frequency[1] / image.frequency[0])
    return bool(len(chain) * spacing >= _SHORTEST_RIDGE)


def _slower_chain(image: DispersionImage, ridge: Sequence[Peak]) -> tuple[list[Peak], float]:
    """The best chain that ends clearly below a ridge: beside it, or before it takes over."""
    columns = [peak.column for peak in ridge]
    edge = [peak.velocity * np.exp(-0.05 - min(peak.width, 0.1)) for peak in ridge]
    peaks = [
        peak
        for peak in image.peaks
        if peak.velocity < np.interp(peak.column, columns, edge, left=np.inf, right=0)
    ]
    chain, score = _best_chain(image, peaks)
    if chain and chain[-1].velocity < np.interp(chain[-1].column, columns, edge):
        return chain, score
    return [], 0.0


def _thinned(
    image: DispersionImage, ridge: Sequence[Peak], index: int, mode: int
) -> tuple[Pick, ...]:
    """Neighbouring columns share their errors, so only some of them become picks."""
    stride = round(1 / np.log2(image.frequency[1] / image.frequency[0]) / PICKS_PER_OCTAVE)
    picks, last = [], -stride
    for peak in ridge:
        if peak.column - last >= stride:
            frequency, last = float(image.frequency[peak.column]), peak.column
            picks.append(
                Pick(frequency, peak.velocity, peak.error, index, mode, _resolved(image, peak))
            )
    return tuple(picks)
