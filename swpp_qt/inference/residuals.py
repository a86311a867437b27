"""Checks that residuals look like the errors that the likelihood assumes."""

from dataclasses import dataclass
from math import erfc, sqrt

import numpy as np

from swpp_qt.numpy_types import Floats

_FEWEST = 8


@dataclass(frozen=True)
class ResidualCheck:
    """Of whitened residuals. A p-value under 0.01 speaks against the error model."""

    rms: float
    normal_p: float
    """Shapiro-Wilk test."""
    lag: float
    """The lag-1 correlation that is left."""
    uncorrelated_p: float


def check_residuals(whitened: Floats) -> ResidualCheck | None:
    """None if there are too few to test."""
    from swpp_qt.inference.rank_statistics import shapiro_wilk_p

    count = len(whitened)
    if count < _FEWEST or np.ptp(whitened) < 1e-12:
        return None
    lag = float(whitened[1:] @ whitened[:-1] / (whitened @ whitened))
    return ResidualCheck(
        rms=float(np.sqrt(np.mean(whitened**2))),
        normal_p=shapiro_wilk_p(whitened[:5000]),
        lag=lag,
        uncorrelated_p=erfc(abs(lag + 1 / count) * sqrt(count / 2)),
    )
