"""A candidate's best fit, and how candidates are ranked."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, log

import numpy as np

from swpp_qt.curves.hv import DISTINCT_HEIGHT, converted, site_peak
from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.inference.observations import Observation
from swpp_qt.inference.residuals import ResidualCheck
from swpp_qt.numpy_types import Bools, Floats, Ints

RIVAL_WITHIN = 6.0
"""A candidate this far behind has 5 % of the winner's weight."""
MOST_POOLED = 4
_POOR_DISPERSION, _POOR_RATIO = 0.07, 0.25
_MOST_STRAYS = 0.1
_NEAR_PEAK, _LEAST_OF_PEAK = 0.2, 0.6


@dataclass(frozen=True, eq=False)
class CurveFit:
    """One observation against the model."""

    predicted: Floats
    std: Floats
    """The error of each point that the fit implies, in the curve's unit."""
    whitened: Floats
    """Residuals with their level and correlation taken out: N(0, 1) if the error model holds."""
    lags: Floats
    """Each subset's lag-1 correlation."""
    second_opinion: float
    """The largest relative difference from an independent solver; NaN if there was none."""
    check: ResidualCheck | None
    """Of `whitened`, if there are enough to test."""
    modes: Ints | None = None
    """Where the mode is free, each pick's likeliest; -1 for a stray."""

    @property
    def strays(self) -> Bools:
        return np.zeros(len(self.predicted), np.bool_) if self.modes is None else self.modes < 0


@dataclass(frozen=True, eq=False)
class BestDraw:
    """The likeliest model that a run without a search has drawn."""

    model: LayeredModel
    curves: tuple[CurveFit, ...]


@dataclass(frozen=True, eq=False)
class Fit:
    prior: Parameterization
    values: Floats
    """Of the free parameters."""
    model: LayeredModel
    log_likelihood: float
    misfit: float
    """RMS of the residuals over the stated errors."""
    curves: tuple[CurveFit, ...]
    starts: Floats
    """Good and unlike points of the unit cube, to start chains from."""
    history: Floats
    """Rows of models tried, best log-likelihood and present log-likelihood, in the best search."""
    tried: int

    @property
    def name(self) -> str:
        return self.prior.name

    @property
    def parameters(self) -> int:
        return len(self.values)

    @property
    def points(self) -> int:
        return sum(len(curve.predicted) for curve in self.curves)

    @property
    def bic(self) -> float:
        return -2 * self.log_likelihood + self.parameters * log(self.points)

    @property
    def aicc(self) -> float | None:
        penalty = aicc_penalty(self.parameters, self.points)
        return None if penalty is None else -2 * self.log_likelihood + penalty

    def score(self, selector: str) -> float:
        value = self.bic if selector == "bic" else self.aicc
        return inf if value is None else value


def aicc_penalty(parameters: int, points: int) -> float | None:
    """None where AICc is undefined: with no more points than parameters plus one."""
    spare = points - parameters - 1
    return 2 * parameters + 2 * parameters * (parameters + 1) / spare if spare > 0 else None


def normalised_misfit(observations: Sequence[Observation], predicted: Sequence[Floats]) -> float:
    pairs = zip(observations, predicted, strict=True)
    errors = np.concatenate([(o.curve.value - values) / o.stated_std for o, values in pairs])
    return float(np.sqrt(np.mean(errors**2)))


def relative_rms(observation: Observation, fit: CurveFit) -> float:
    """Without the strays, while they are few."""
    miss = np.log(observation.curve.value / fit.predicted)
    if fit.strays.mean() <= _MOST_STRAYS:
        miss = miss[~fit.strays]
    return float(np.sqrt(np.mean(miss**2)))


def is_poor_fit(observation: Observation, fit: CurveFit) -> bool:
    curve = observation.curve
    allowed = _POOR_DISPERSION if curve.is_dispersion else _POOR_RATIO
    if curve.std is not None:
        stated = float(np.sqrt(np.mean((curve.std / curve.value) ** 2)))
        allowed = max(allowed, (1.5 if curve.is_dispersion else 1.0) * stated)
    return relative_rms(observation, fit) > allowed or misses_peak(observation, fit.predicted)


def poorly_fitted(
    observations: Sequence[Observation], curves: Sequence[CurveFit]
) -> tuple[Observation, ...]:
    pairs = zip(observations, curves, strict=True)
    return tuple(each for each, fit in pairs if is_poor_fit(each, fit))


def misses_peak(observation: Observation, predicted: Floats) -> bool:
    """Whether the model stays far under a distinct H/V peak, however well it fits the rest."""
    curve = observation.curve
    top = site_peak(curve, curve.enabled) if curve.kind == "hv" else None
    if top is None or converted(curve, "quadratic-mean").value[top] < DISTINCT_HEIGHT:
        return False
    near = np.abs(np.log(curve.frequency / curve.frequency[top])) < _NEAR_PEAK
    return bool(predicted[near].max() < _LEAST_OF_PEAK * curve.value[top])


def pooled_weights(fits: Sequence[Fit], selector: str) -> dict[str, float]:
    """The winner and its close rivals, best first, with weights exp(-Δ/2) that sum to 1."""
    ranked = sorted(fits, key=lambda fit: fit.score(selector))[:MOST_POOLED]
    behind = {fit.name: fit.score(selector) - ranked[0].score(selector) for fit in ranked}
    weights = {name: np.exp(-gap / 2) for name, gap in behind.items() if gap <= RIVAL_WITHIN}
    return {name: float(weight / sum(weights.values())) for name, weight in weights.items()}
