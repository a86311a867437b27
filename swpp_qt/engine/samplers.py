"""The sampler that a run needs, new or resumed, and draws from the priors."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from swpp_qt.ground.free.direct import prior_draws
from swpp_qt.ground.free.prior import FreeLayering
from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.realise import free_values
from swpp_qt.inference.fit import Fit
from swpp_qt.inference.free.sampler import FreeSampler
from swpp_qt.inference.problem import target_of
from swpp_qt.inference.sampling.sampler import Chains, Sampler
from swpp_qt.inference.workers import Mapper, generator_for
from swpp_qt.numpy_types import Floats
from swpp_qt.study.inversion import Inversion, Run

_PRIOR_BURN_IN, _PRIOR_SWEEPS = 400, 1000
_FREE_PRIOR_DRAWS = 2000
_GOOD_ENOUGH = 6.0
"""Free layering starts from fits this far below the best log-likelihood, or closer."""


class CandidateSampler(Sampler):
    """Gives the parameters' values, as free layering does, in place of points of the cube."""

    def advance(self, sweeps: int, mapper: Mapper = map) -> tuple[Floats, Floats]:
        unit, likelihood = super().advance(sweeps, mapper)
        return free_values(self._target.problem.layout, unit), likelihood


def sampler_of(inversion: Inversion, run: Run) -> Chains:
    competition, settings = inversion.competition, inversion.settings
    prior, observations = inversion.prior_of(run), competition.observations
    generator = generator_for(competition.inputs.settings.seed, "sample", run.name)
    ladder = settings.chains, settings.temperatures
    if isinstance(prior, FreeLayering):
        if run.state is not None:
            return FreeSampler(prior, observations, run.state)
        examples = _good_models(competition.ranked)
        return FreeSampler.start(prior, observations, examples, *ladder, generator)
    target = target_of(prior, observations)
    if run.state is not None:
        return CandidateSampler(target, run.state)
    return CandidateSampler.start(target, competition.fit(run.name).starts, *ladder, generator)


def with_prior_draws(inversion: Inversion, mapper: Mapper) -> Inversion:
    """A candidate's come from the sampler with no data: few random models meet its conditions."""
    competition, free = inversion.competition, inversion.free_layering
    fit = competition.fit(inversion.runs[0].name)
    generator = generator_for(competition.inputs.settings.seed, "prior")
    sampler = CandidateSampler.start(target_of(fit.prior, ()), fit.starts, 2, 1, generator)
    draws = sampler.draw(_PRIOR_BURN_IN + _PRIOR_SWEEPS, mapper)[:, _PRIOR_BURN_IN:]
    inversion = replace(inversion, prior_draws=np.concatenate(list(draws)))
    if free is None:
        return inversion
    return replace(inversion, free_prior_draws=prior_draws(free, _FREE_PRIOR_DRAWS, generator))


def _good_models(fits: Sequence[Fit]) -> list[LayeredModel]:
    best = max(fit.log_likelihood for fit in fits)
    return [fit.model for fit in fits if fit.log_likelihood >= best - _GOOD_ENOUGH]
