"""From each window's wave to the histogram of velocities and its peaks, at one frequency."""

import numpy as np

from swpp_qt.curves.array_picks import Peak
from swpp_qt.numpy_types import Floats, local_maxima

_RIDGE = 0.25
"""Windows within this distance of a ridge, in ln(velocity), are counted as part of it."""
_SMOOTHING = 0.04
_SECTOR = np.radians(15)
LEAST_MEMBERS = 5


def histogram(found: Floats, velocity: Floats) -> Floats:
    """The smoothed count of the windows' velocities at each of `velocity`."""
    distance = np.log(velocity[:, None] / found) / _SMOOTHING
    return np.exp(-0.5 * distance**2).sum(axis=1)


def histogram_peaks(
    found: Floats,
    azimuth: Floats,
    velocity: Floats,
    slowest: float,
    column: int,
    least: int = LEAST_MEMBERS,
) -> list[Peak]:
    """The median and spread of each cluster of windows that chance does not explain.

    `slowest` is the velocity at the rim of the disc that was searched.
    """
    counts = histogram(found, velocity)
    peaks: list[Peak] = []
    for mode in sorted(local_maxima(counts), key=lambda row: -counts[row]):
        centre = velocity[mode]
        if np.sum(np.abs(np.log(found / centre)) < _RIDGE) < least:
            continue
        for _ in range(3):
            members = np.abs(np.log(found / centre)) < _RIDGE
            weights = _direction_weights(azimuth[members])
            centre = _median(found[members], weights)
        if any(abs(np.log(centre / peak.velocity)) < _RIDGE / 2 for peak in peaks):
            continue
        # Incoherent windows peak anywhere in the searched disc, so most of them near its rim.
        outer, inner = np.minimum((slowest / centre * np.exp([_RIDGE, -_RIDGE])) ** 2, 1)
        chance = outer - inner
        excess = members.mean() - chance
        scatter = np.sqrt(2 * chance * (1 - chance) / len(found))
        if excess > max(3 * scatter, 0.2) and centre > 1.1 * slowest:
            spread = 1.4826 * _median(np.abs(centre / found[members] - 1), weights)
            peaks.append(Peak(column, centre, spread, float(excess), _RIDGE))
    return peaks


def _direction_weights(azimuth: Floats) -> Floats:
    """Uneven ground and clock errors make the velocity depend on the direction of the wave.

    Windows from a crowded direction count less, so that one busy road does not set the pick.
    Only by the square root: in full, the stray windows of empty directions would set it instead.
    """
    around = np.sort(np.concatenate([azimuth - 2 * np.pi, azimuth, azimuth + 2 * np.pi]))
    neighbours = around.searchsorted(azimuth + _SECTOR) - around.searchsorted(azimuth - _SECTOR)
    even_share = len(azimuth) * _SECTOR / np.pi
    return 1 / np.sqrt(np.maximum(neighbours, even_share))


def _median(values: Floats, weights: Floats) -> float:
    return float(np.quantile(values, 0.5, weights=weights, method="inverted_cdf"))
