"""Results beside the posterior: two ensembles from searches, and a comparison of data sets."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Floats
from swpp_qt.study.competition import DEPENDS_ON
from swpp_qt.study.inputs import Inputs

NOT_A_POSTERIOR = (
    "This is an ensemble from a search, not a posterior: its spread shows where the search went, "
    "and is no probability."
)
AICC_UNDEFINED = "AICc is undefined where there are no more points than parameters plus one."


@dataclass(frozen=True)
class SweepEntry:
    name: str
    family: str
    parameters: int
    misfit: float
    """The least normalised misfit."""
    aicc: float | None
    """n ln(misfit²) + 2K + 2K(K + 1)/(n - K - 1); None where n is at most K + 1."""
    bic: float
    tried: int
    members: int
    """Of the models that were kept, how many lie under the ceiling."""


@dataclass(frozen=True, eq=False)
class Ensemble:
    """Models of many parameterizations under one AICc ceiling, after Savvaidis and others."""

    inputs: Inputs
    entries: tuple[SweepEntry, ...]
    ceiling: float
    """The AICc that the best parameterization would have at a misfit of 1."""
    profiles: Profiles
    """Empty if no model fits within the stated errors."""

    @property
    def best(self) -> SweepEntry:
        return min(self.entries, key=lambda entry: np.inf if entry.aicc is None else entry.aicc)

    @property
    def closest(self) -> SweepEntry:
        return min(self.entries, key=lambda entry: entry.misfit)

    @property
    def tried(self) -> int:
        return sum(entry.tried for entry in self.entries)

    @property
    def sentence(self) -> str:
        best, closest = self.best, self.closest
        text = (
            f"{self.tried:,} models were tried in {len(self.entries)} parameterizations. "
            f"AICc picks {best.name} ({best.parameters} parameters, misfit {best.misfit:.3g}); "
            f"least misfit picks {closest.name} ({closest.parameters} parameters, "
            f"misfit {closest.misfit:.3g})."
        )
        if not len(self.profiles):
            text += " No model lies under the ceiling, as none fits within the stated errors."
        if any(curve.any_mode and curve.used for curve in self.inputs.active_curves):
            text += " This method needs a mode, so picks of any mode were taken as the fundamental."
        undefined = any(entry.aicc is None for entry in self.entries)
        return f"{text} {AICC_UNDEFINED}" if undefined else text

    def is_current(self, inputs: Inputs) -> bool:
        # The sweep has its own model of errors, but fits the resampled points.
        same_points = self.inputs.settings.errors.resample == inputs.settings.errors.resample
        return same_points and self.inputs.agrees_with(inputs, ("seed", "hv", "ground"))


@dataclass(frozen=True, eq=False)
class Repeats:
    """Very fast simulated annealing, run many times near one best model, after Schwed (2014)."""

    inputs: Inputs
    prior: Parameterization
    """With the narrowed bounds."""
    values: Floats
    """Visited models, drawn by their likelihood: (model, free parameter)."""
    profiles: Profiles
    history: Floats
    """(run, row, column), with the columns of `Fit.history`."""
    tried: int

    @property
    def correlation(self) -> Floats:
        return correlation_of(self.values)

    def is_current(self, inputs: Inputs) -> bool:
        return self.inputs.agrees_with(inputs, DEPENDS_ON)


@dataclass(frozen=True, eq=False)
class Branch:
    """The posterior from one choice of data."""

    title: str
    values: Floats
    profiles: Profiles
    converged: bool

    @property
    def correlation(self) -> Floats:
        return correlation_of(self.values)


@dataclass(frozen=True, eq=False)
class Comparison:
    """One parameterization, with one set of bounds, from dispersion, from H/V and from both."""

    inputs: Inputs
    prior: Parameterization
    branches: tuple[Branch, ...]

    def is_current(self, inputs: Inputs) -> bool:
        is_sampled = inputs.settings.sampler.candidate in (None, self.prior.name)
        return is_sampled and self.inputs.agrees_with(inputs, DEPENDS_ON)


def correlation_of(values: Floats) -> Floats:
    """Between the columns; 0 for one that does not vary."""
    centred = values - values.mean(axis=0)
    unit = centred / np.maximum(np.linalg.norm(centred, axis=0), 1e-300)
    return np.asarray(unit.T @ unit)


def mean_correlation(correlation: Floats) -> float:
    """The mean size of the correlations between different parameters."""
    between = np.abs(correlation[np.triu_indices(len(correlation), 1)])
    return float(between.mean()) if len(between) else 0.0
