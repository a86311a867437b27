"""Repeated very fast simulated annealing near the winner's best model."""

from dataclasses import replace

import numpy as np

from swpp_qt.ground.bounds import Bounds
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.ground.realise import free_values, profiles_of
from swpp_qt.inference.fit import Fit
from swpp_qt.inference.search.trail import Trail, joined_sample
from swpp_qt.inference.workers import generator_for
from swpp_qt.study.extras import Repeats
from swpp_qt.study.inputs import Inputs

_DRAWN, _HISTORY_ROWS = 4000, 100


def digest(inputs: Inputs, prior: Parameterization, trails: list[Trail]) -> Repeats:
    """The visited models, drawn by their likelihood."""
    points, values = joined_sample(trails)
    odds = np.exp(values - values.max())
    generator = generator_for(inputs.settings.seed, "repeats")
    drawn = generator.choice(len(odds), _DRAWN, p=odds / odds.sum())
    models = free_values(trails[0].target.problem.layout, points[drawn])
    history = [
        np.array(trail.history)[np.linspace(0, len(trail.history) - 1, _HISTORY_ROWS, dtype=int)]
        for trail in trails
    ]
    tried = sum(trail.tried for trail in trails)
    return Repeats(inputs, prior, models, profiles_of(prior, models), np.array(history), tried)


def narrowed(fit: Fit, play: float) -> Parameterization:
    """The user's own bounds still hold."""
    best = dict(zip((parameter.key for parameter in fit.prior.free), fit.values, strict=True))
    parameters = []
    for parameter in fit.prior.parameters:
        if parameter.key in best:
            old, value = parameter.bounds, float(best[parameter.key])
            reach = play * (value or old.high)
            bounds = Bounds(low=max(value - reach, old.low), high=min(value + reach, old.high))
            parameter = replace(parameter, bounds=bounds)
        parameters.append(parameter)
    return replace(fit.prior, parameters=tuple(parameters))
