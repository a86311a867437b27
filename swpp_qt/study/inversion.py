"""The sampling of the winner, and of free layering or its rivals, as far as it has got."""

from dataclasses import dataclass, replace

import numpy as np

from swpp_qt.curves.curve import Curve
from swpp_qt.errors import InputError
from swpp_qt.ground.free.prior import FreeLayering
from swpp_qt.ground.interfaces import hides_a_layer
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.inference.convergence import FEWEST_DRAWS, Convergence
from swpp_qt.inference.fit import BestDraw, pooled_weights
from swpp_qt.inference.settings import SamplerSettings
from swpp_qt.numpy_types import Floats
from swpp_qt.study.competition import Competition
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.sample_file import SampleFile

_FEW_SAMPLES, _SMOOTH_SAMPLES = 1200, 4000
_FREE_BURN_IN, _FREE_SAMPLES = 320, 2400
# Of `max_samples`. A sample of free layering is ten of a candidate's, and H/V costs twenty times.
_FREE_SHARE, _COSTLY_FREE_SHARE = 0.4, 0.02
_ANY_MODE_SHARE, _NOISE_SHARE = 0.2, 0.08
"""A free mode costs more, and most where it is that of ambient noise on a known array."""
_USUAL_COST = 14
"""In diffuse-field frequencies. More of them shrink the share further."""
# Beside free layering, the winner is not worth a long wait.
_WINNER_SHARE, _COSTLY_WINNER_SHARE, _COSTLY_WINNER_BURN_IN = 0.05, 0.012, 2400
_WINNER_WEIGHT = 0.25
"""Where no data can check free layering's prior down to 30 m, a second one widens it."""


@dataclass(frozen=True, eq=False)
class Run:
    """The chains of one candidate, or of free layering. Counts are of draws in each chain."""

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
    best: BestDraw | None = None
    """Of free layering, which has no search."""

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
    """Candidates, the weightiest first, and then free layering."""
    prior_draws: Floats
    """Of the first run's parameters with the data left out; empty until sampling starts."""
    free_layering: FreeLayering | None = None
    free_prior_draws: Floats | None = None

    @classmethod
    def planned(cls, competition: Competition, settings: SamplerSettings) -> "Inversion":
        """Nothing is sampled yet."""
        inputs, free = competition.inputs, None
        if settings.frees_layering(named=bool(inputs.settings.candidates)):
            free = FreeLayering.of(competition.scales, inputs.settings.ground)
            if any(fit.name == free.name for fit in competition.fits):
                raise InputError(f"The name {free.name!r} is taken: rename that candidate.")
            is_short = hides_a_layer(competition.scales, inputs.ground)
            has_say = is_short and not inputs.settings.candidates
            weights = {competition.winner.name: _WINNER_WEIGHT * has_say}
        elif settings.candidate is not None:
            weights = {competition.fit(settings.candidate).name: 1.0}
        elif settings.pool:
            weights = pooled_weights(competition.fits, competition.selector)
        else:
            weights = {competition.winner.name: 1.0}
        cost = sum(observation.diffuse_solves for observation in competition.observations)
        is_costly = cost > 0
        runs = []
        for name, weight in weights.items():
            size = competition.fit(name).parameters
            # The proposals have a number of coefficients to learn that grows as size squared.
            burn_in, usual, share = 600 + 24 * size**2, 0, _WINNER_SHARE
            if free is None:
                # Beyond what the test needs, samples only smooth the bands.
                usual, share = round(_SMOOTH_SAMPLES * weight / max(weights.values())), 1.0
            elif is_costly:
                burn_in, share = min(burn_in, _COSTLY_WINNER_BURN_IN), _COSTLY_WINNER_SHARE
            counts = burn_in, 0 if is_costly else usual, share
            runs.append(_planned_run(name, weight, size, settings, *counts))
        if free is not None:
            share = min(_share_for(each.curve) for each in competition.observations)
            if is_costly:
                share = _COSTLY_FREE_SHARE * min(_USUAL_COST / cost, 1)
            counts = _FREE_BURN_IN, 0 if is_costly else _FREE_SAMPLES, share
            rest = 1 - runs[0].weight
            runs.append(_planned_run(free.name, rest, len(free.columns), settings, *counts))
        return cls(competition, settings, tuple(runs), np.empty((0, 0)), free)

    def prior_of(self, run: Run) -> Parameterization | FreeLayering:
        free = self.free_layering
        return free if free and run.name == free.name else self.competition.fit(run.name).prior

    @property
    def finished(self) -> bool:
        return all(run.finished for run in self.runs)

    @property
    def converged(self) -> bool:
        """A run with no weight is there only to be compared."""
        return self.finished and all(run.converged for run in self.runs if run.weight)

    @property
    def sampled(self) -> tuple[Run, ...]:
        """The runs with enough draws to show."""
        return tuple(run for run in self.runs if run.count >= FEWEST_DRAWS)

    def with_run(self, run: Run) -> "Inversion":
        return replace(self, runs=tuple(run if old.name == run.name else old for old in self.runs))

    def with_ended(self, run: Run) -> "Inversion":
        """Beside free layering, a winner that fails its test loses its weight."""
        ended, free = self.with_run(run), self.free_layering
        if free is None or run.name == free.name or run.converged or not run.finished:
            return ended
        runs = (replace(each, weight=float(each.name == free.name)) for each in ended.runs)
        return replace(ended, runs=tuple(runs))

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


def _share_for(curve: Curve) -> float:
    if not curve.any_mode:
        return _FREE_SHARE
    return _ANY_MODE_SHARE if all(spread.offset for spread in curve.spreads) else _NOISE_SHARE


def _planned_run(
    name: str,
    weight: float,
    size: int,
    settings: SamplerSettings,
    usual_burn_in: int,
    usual_samples: int,
    share_of_most: float,
) -> Run:
    """The counts given are over all chains."""
    chains, asked = settings.chains, settings.min_samples
    least = max(usual_samples, _FEW_SAMPLES) if asked is None else asked
    most = min(max(round(share_of_most * settings.max_samples), least), settings.max_samples)
    most = max(most // chains, FEWEST_DRAWS)
    first_check = min(max(-(-least // chains), 4 * FEWEST_DRAWS), most)
    burn_in = usual_burn_in if settings.burn_in is None else settings.burn_in
    empty = np.empty((chains, 0, size)), np.empty((chains, 0))
    return Run(name, weight, burn_in // chains, first_check, most, *empty)
