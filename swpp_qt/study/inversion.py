"""The sampling of the winner and its rivals, as far as it has got."""

from dataclasses import dataclass, replace

import numpy as np

from swpp_qt.inference.convergence import FEWEST_DRAWS, Convergence
from swpp_qt.inference.fit import pooled_weights
from swpp_qt.inference.settings import SamplerSettings
from swpp_qt.numpy_types import Floats
from swpp_qt.study.competition import Competition
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.sample_file import SampleFile

_FEW_SAMPLES, _SMOOTH_SAMPLES = 1200, 4000


@dataclass(frozen=True, eq=False)
class Run:
    """One candidate's chains. Counts are of draws in each chain."""

    name: str
    weight: float
    burn_in: int
    next_check: int
    most: int
    draws: Floats
    """Every `stride`-th draw after burn-in: (chain, draw, free parameter)."""
    log_likelihood: Floats
    """Of the same draws."""
    stride: int = 1
    count: int = 0
    finished: bool = False
    convergence: Convergence | None = None
    state: dict[str, np.ndarray] | None = None
    """The sampler's, from which the run continues exactly."""
    samples: SampleFile | None = None
    """All `count` draws, with the columns of `draws`, then Vs30 and the log-likelihood."""

    @property
    def converged(self) -> bool:
        return self.finished and self.convergence is not None and self.convergence.converged

    @property
    def sample_count(self) -> int:
        return self.count * len(self.draws)


@dataclass(frozen=True, eq=False)
class Inversion:
    competition: Competition
    settings: SamplerSettings
    runs: tuple[Run, ...]
    """Weightiest first."""
    prior_draws: Floats
    """Of the first run's parameters with the data left out; empty until sampling starts."""

    @classmethod
    def planned(cls, competition: Competition, settings: SamplerSettings) -> "Inversion":
        """Nothing is sampled yet."""
        if settings.candidate is not None:
            weights = {competition.fit(settings.candidate).name: 1.0}
        elif settings.pool:
            weights = pooled_weights(competition.fits, competition.selector)
        else:
            weights = {competition.winner.name: 1.0}
        chains, runs = settings.chains, []
        most = max(settings.max_samples // chains, FEWEST_DRAWS)
        is_costly = any(observation.is_costly for observation in competition.observations)
        for name, weight in weights.items():
            # Beyond what the test needs, samples only smooth the bands, in proportion to weight.
            usual = 0 if is_costly else round(_SMOOTH_SAMPLES * weight / max(weights.values()))
            least = (
                max(usual, _FEW_SAMPLES) if settings.min_samples is None else settings.min_samples
            )
            first_check = min(max(-(-least // chains), 4 * FEWEST_DRAWS), most)
            size = competition.fit(name).parameters
            # The proposals have a number of coefficients to learn that grows as size squared.
            burn_in = 600 + 24 * size**2 if settings.burn_in is None else settings.burn_in
            empty = np.empty((chains, 0, size)), np.empty((chains, 0))
            runs.append(Run(name, weight, burn_in // chains, first_check, most, *empty))
        return cls(competition, settings, tuple(runs), np.empty((0, 0)))

    @property
    def finished(self) -> bool:
        return all(run.finished for run in self.runs)

    @property
    def converged(self) -> bool:
        return all(run.converged for run in self.runs)

    @property
    def sampled(self) -> tuple[Run, ...]:
        """The runs with enough draws to show."""
        return tuple(run for run in self.runs if run.count >= FEWEST_DRAWS)

    def with_run(self, run: Run) -> "Inversion":
        return replace(self, runs=tuple(run if old.name == run.name else old for old in self.runs))

    def extended(self) -> "Inversion":
        """Set to go on until every run is at least twice as long."""
        runs = (
            replace(
                run,
                finished=False,
                next_check=max(2 * run.count, run.next_check),
                most=max(2 * run.count, run.most),
            )
            for run in self.runs
        )
        return replace(self, runs=tuple(runs))

    def is_current(self, inputs: Inputs) -> bool:
        return self.settings == inputs.settings.sampler and self.competition.is_current(inputs)
