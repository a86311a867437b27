"""The sweep of parameterizations, and the ensemble under its AICc ceiling."""

from dataclasses import dataclass, replace
from math import log

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.ground.candidates import parameterize
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.ground.profiles import Profiles, evenly_spaced
from swpp_qt.ground.realise import free_values, profiles_of
from swpp_qt.ground.settings import CandidateSettings
from swpp_qt.inference.fit import aicc_penalty
from swpp_qt.inference.observations import ErrorGroup, Observation, point_count
from swpp_qt.inference.search.trail import Trail, joined_sample
from swpp_qt.numpy_types import Floats
from swpp_qt.study.extras import AICC_UNDEFINED, Ensemble, SweepEntry
from swpp_qt.study.inputs import Inputs

_KEPT_OF_EACH, _MOST_PROFILES = 4000, 4000


@dataclass(frozen=True, eq=False)
class Searched:
    prior: Parameterization
    values: Floats
    misfit: Floats
    tried: int


def digest(prior: Parameterization, trails: list[Trail]) -> Searched:
    points, values = joined_sample(trails)
    kept = np.union1d(evenly_spaced(len(values), _KEPT_OF_EACH), [np.argmax(values)])
    target = trails[0].target
    models = free_values(target.problem.layout, points[kept])
    misfit = np.sqrt(np.maximum(-2 * values[kept] / target.residual_count, 1e-24))
    return Searched(prior, models, misfit, sum(trail.tried for trail in trails))


def swept_priors(inputs: Inputs) -> list[Parameterization]:
    ground = inputs.settings.ground
    return [
        prior
        for layers in range(
            max(len(ground.interfaces), 1), inputs.settings.extras.ensemble_layers + 1
        )
        for candidate in (
            CandidateSettings(family="uniform", layers=layers),
            CandidateSettings(family="power-law", layers=layers - 1),
            CandidateSettings(family="linear", layers=layers - 1),
            CandidateSettings(family="layering-ratio", layers=layers),
        )
        for prior in parameterize(candidate, inputs.scales, ground)
    ]


def with_stated_errors(observation: Observation) -> Observation:
    """Then the log-likelihood is -n/2 times the squared normalised misfit."""
    points = np.arange(len(observation.curve.value))
    group = ErrorGroup(0, points, observation.stated_std, 1.0, 1.0, "given", correlated=False)
    if observation.curve.any_mode:
        stated = replace(observation.curve, any_mode=False)
        observation = replace(observation, curve=stated, theory="phase-velocity")
    return replace(observation, space="velocity", groups=(group,), weight=1.0)


def under_ceiling(inputs: Inputs, searched: list[Searched]) -> Ensemble:
    count = point_count(inputs.observations)
    penalties = [aicc_penalty(len(each.prior.free), count) for each in searched]
    scores = [
        count * np.log(each.misfit**2) + (np.inf if penalty is None else penalty)
        for each, penalty in zip(searched, penalties, strict=True)
    ]
    ceiling = penalties[int(np.argmin([score.min() for score in scores]))] if scores else None
    if ceiling is None:
        raise InputError(f"There is no ensemble for {count} points. {AICC_UNDEFINED}")
    total = sum(int(np.sum(score <= ceiling)) for score in scores)
    entries, members = [], []
    for each, score in zip(searched, scores, strict=True):
        size, least, under = len(each.prior.free), float(each.misfit.min()), score <= ceiling
        entries.append(
            SweepEntry(
                name=each.prior.name,
                family=each.prior.family,
                parameters=size,
                misfit=least,
                aicc=float(score.min()) if np.isfinite(score.min()) else None,
                bic=count * log(least**2) + size * log(count),
                tried=each.tried,
                members=int(under.sum()),
            )
        )
        share = -(-_MOST_PROFILES * int(under.sum()) // max(total, 1))
        members.append(profiles_of(each.prior, each.values[under]).thinned(share))
    return Ensemble(inputs, tuple(entries), ceiling, Profiles.joined(members))
