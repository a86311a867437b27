"""Statistics on normal scores. ArviZ and scipy.stats have them, but take a second to import."""

import math

import numpy as np
from scipy.special import ndtr, ndtri

from swpp_qt.numpy_types import Floats

# Royston's approximation to the Shapiro-Wilk test. Each polynomial has its highest power first.
_END_WEIGHTS = (
    (-2.706056, 4.434685, -2.071190, -0.147981, 0.221157, 0.0),
    (-3.582633, 5.682633, -1.752461, -0.293762, 0.042981, 0.0),
)
_FEW = 11
_LIMIT_OF_FEW = (0.459, -2.273)
_MEAN_OF_FEW = (-0.0006714, 0.025054, -0.39978, 0.5440)
_LOG_SPREAD_OF_FEW = (-0.0020322, 0.062767, -0.77857, 1.3822)
_MEAN = (0.0038915, -0.083751, -0.31082, -1.5861)
_LOG_SPREAD = (0.0030302, -0.082676, -0.4803)


def rhat_and_ess(draws: Floats) -> tuple[float, float]:
    """The rank-normalised split R-hat and bulk effective sample size of (chain, draw).

    R-hat is not finite where no chain moves.
    """
    half = draws.shape[1] // 2
    halves = np.concatenate([draws[:, :half], draws[:, -half:]])
    bulk, tails = _normal_scores(halves), _normal_scores(np.abs(halves - np.median(halves)))
    with np.errstate(divide="ignore", invalid="ignore"):
        rhat = np.fmax(_rhat(bulk), _rhat(tails))
    return float(rhat), _ess(bulk)


def shapiro_wilk_p(values: Floats) -> float:
    """The p-value of the test for normality, for 6 to 5,000 values that are not all equal."""
    count = len(values)
    scores = _score_of_rank(np.arange(1, count + 1), count)
    corrections = [np.polyval(series, count**-0.5) for series in _END_WEIGHTS]
    ends = scores[:-3:-1] / np.linalg.norm(scores) + corrections
    inner = scores[2:-2] * math.sqrt(1 - 2 * ends @ ends) / np.linalg.norm(scores[2:-2])
    weights = np.concatenate([-ends, inner, ends[::-1]])
    ordered = np.sort(values - values.mean())
    log_shortfall = math.log(max(1 - (weights @ ordered) ** 2 / (ordered @ ordered), 1e-300))
    if count <= _FEW:
        normal = -math.log(np.polyval(_LIMIT_OF_FEW, count) - log_shortfall)
        mean, log_spread = (np.polyval(each, count) for each in (_MEAN_OF_FEW, _LOG_SPREAD_OF_FEW))
    else:
        normal = log_shortfall
        mean, log_spread = (np.polyval(each, math.log(count)) for each in (_MEAN, _LOG_SPREAD))
    return float(ndtr((mean - normal) / math.exp(log_spread)))


def _score_of_rank(rank: np.ndarray, count: int) -> Floats:
    return np.asarray(ndtri((rank - 0.375) / (count + 0.25)))


def _normal_scores(values: Floats) -> Floats:
    """Equal values share their mean rank."""
    _, place, repeats = np.unique(values.ravel(), return_inverse=True, return_counts=True)
    rank = np.cumsum(repeats) - (repeats - 1) / 2
    return _score_of_rank(rank, values.size)[place].reshape(values.shape)


def _variances(chains: Floats) -> tuple[float, float]:
    """Within a chain, and as estimated from all of them."""
    return (
        chains.var(axis=1, ddof=1).mean(),
        chains.var(axis=1).mean() + chains.mean(axis=1).var(ddof=1),
    )


def _rhat(chains: Floats) -> float:
    within, overall = _variances(chains)
    return float(np.sqrt(overall / within))


def _ess(chains: Floats) -> float:
    if np.ptp(chains) == 0:
        return float(chains.size)
    length, (within, overall) = chains.shape[1], _variances(chains)
    padded = 1 << (2 * length - 1).bit_length()
    spectra = np.fft.rfft(chains - chains.mean(axis=1, keepdims=True), padded)
    covariance = np.fft.irfft(np.mean(np.abs(spectra) ** 2, axis=0))[:length] / length
    correlation = 1 - (within - covariance) / overall
    correlation[0] = 1

    # Geyer's rule: sums of pairs count while they are positive, and may only fall.
    pairs = correlation[: (length - 1) // 2 * 2].reshape(-1, 2).sum(axis=1)
    end = int(np.flatnonzero(pairs <= 0).min(initial=len(pairs) - 1))
    last = correlation[2 * end] if pairs[end] >= 0 else max(correlation[2 * end], 0)
    draws_per_sample = 2 * np.minimum.accumulate(pairs[:end]).sum() - 1 + last
    return float(chains.size / max(draws_per_sample, 1 / math.log10(chains.size)))
