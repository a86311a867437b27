"""Whether independent chains agree."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.inference.settings import SamplerSettings
from swpp_qt.numpy_types import Floats

MARGINAL_TOLERANCE = 0.05
FEWEST_DRAWS = 16
"""In each chain, for the test to mean anything."""
_WORST_RHAT = 99.0


@dataclass(frozen=True)
class Convergence:
    converged: bool
    rhat_vs30: float
    ess_vs30: float
    worst_rhat: float
    """Over Vs30 and Vs at the watched depths."""
    least_ess: float
    marginal_gap: float
    """The most that two chains' cumulative marginals differ, over all parameters."""


def judge(vs30: Floats, watched: Floats, draws: Floats, settings: SamplerSettings) -> Convergence:
    """`vs30` is (chain, draw); `watched` and `draws` have one more axis, last."""
    from swpp_qt.inference.rank_statistics import rhat_and_ess

    series = np.concatenate([vs30[np.newaxis], np.moveaxis(watched, -1, 0)])
    # A Vs that the user fixed has nothing to converge. A chain that never moves has.
    varies = np.ptp(series, axis=(1, 2)) > 1e-9 * series.max(axis=(1, 2))
    varies |= np.ptp(draws, axis=1).max() == 0
    rhat, ess = np.ones(len(series)), np.full(len(series), float(vs30.size))
    for index in np.flatnonzero(varies):
        rhat[index], ess[index] = rhat_and_ess(series[index])
    rhat = np.fmin(rhat, _WORST_RHAT)
    gap = max(_marginal_gap(draws[:, :, axis]) for axis in range(draws.shape[2]))
    if settings.convergence == "marginals":
        converged = gap <= MARGINAL_TOLERANCE
    else:
        converged = bool(rhat.max() <= settings.max_rhat and ess.min() >= settings.min_ess)
    return Convergence(
        converged, float(rhat[0]), float(ess[0]), float(rhat.max()), float(ess.min()), gap
    )


def _marginal_gap(values: Floats) -> float:
    ordered = np.sort(values, axis=1)
    levels = ordered[:, :: max(ordered.shape[1] // 200, 1)].ravel()
    shares = np.array([np.searchsorted(chain, levels, side="right") for chain in ordered])
    return float(np.ptp(shares, axis=0).max() / ordered.shape[1])
