"""From the trails of a candidate's searches to its best fit."""

from collections.abc import Sequence

import numpy as np

from swpp_qt.ground.layout import lay_out, to_unit
from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.ground.profiles import evenly_spaced
from swpp_qt.ground.realise import free_values, profiles_of
from swpp_qt.inference.data_types import second_opinion
from swpp_qt.inference.fit import BestDraw, CurveFit, Fit, normalised_misfit
from swpp_qt.inference.observations import Observation, per_relative_error, point_count
from swpp_qt.inference.problem import packed
from swpp_qt.inference.residuals import check_residuals
from swpp_qt.inference.search.trail import Trail, joined_sample
from swpp_qt.inference.target import REPAIR
from swpp_qt.numpy_types import Floats

_STARTS = 24
_GOOD_ENOUGH = 6.0
"""Chains may start this far below the best log-likelihood."""
_HISTORY_ROWS = 400


def starting_point(prior: Parameterization) -> Floats | None:
    """The user's starting values in the unit cube, with the middle for those not given."""
    given = np.array([parameter.bounds.start is not None for parameter in prior.free])
    if not given.any():
        return None
    values = np.array(
        [p.bounds.low if p.bounds.start is None else p.bounds.start for p in prior.free]
    )
    return np.where(given, to_unit(lay_out(prior), values), 0.5)


def best_fit(
    prior: Parameterization, observations: Sequence[Observation], trails: Sequence[Trail]
) -> Fit:
    best = max(trails, key=lambda trail: trail.best)
    target, point = best.target, best.best_point[np.newaxis].copy()
    state = target.new_state()
    log_likelihood = float(target.evaluate(point, REPAIR, state)[0])
    values = free_values(target.problem.layout, point)[0]
    model = profiles_of(prior, values).model(0)

    curves = _curve_fits(observations, model, state)
    history = np.array(best.history, np.float64)
    return Fit(
        prior=prior,
        values=values,
        model=model,
        log_likelihood=log_likelihood,
        misfit=normalised_misfit(observations, [curve.predicted for curve in curves]),
        curves=curves,
        starts=_unlike_starts(trails, best.best),
        history=np.vstack([history[evenly_spaced(len(history), _HISTORY_ROWS)], history[-1]]),
        tried=sum(trail.tried for trail in trails),
    )


def best_draw(observations: Sequence[Observation], model: LayeredModel) -> BestDraw:
    state = packed(observations, len(model.vs)).solve(model)[1]
    return BestDraw(model, _curve_fits(observations, model, state))


def _curve_fits(
    observations: Sequence[Observation], model: LayeredModel, state: Floats
) -> tuple[CurveFit, ...]:
    """From the state that the likelihood left."""
    count, own = point_count(observations), packed(observations, len(model.vs))
    levels = iter(state[2 * count :].tolist())
    curves, start = [], 0
    for index, observation in enumerate(observations):
        value = observation.curve.value
        std, whitened, lags = np.empty(len(value)), np.empty(len(value)), []
        predicted = state[count + start : count + start + len(value)].copy()
        for group in observation.groups:
            std[group.points] = next(levels) * group.shape
            lags.append(next(levels))
            whitened[group.points] = state[start : start + len(group.points)]
            start += len(group.points)
        std *= value / per_relative_error(value, observation.space)
        whitened /= np.sqrt(observation.weight)
        difference = second_opinion(observation, model, predicted)
        modes = own.modes(index, state) if observation.curve.any_mode else None
        check = check_residuals(whitened if modes is None else whitened[modes >= 0])
        curves.append(CurveFit(predicted, std, whitened, np.array(lags), difference, check, modes))
    return tuple(curves)


def _unlike_starts(trails: Sequence[Trail], best: float) -> Floats:
    """Each is as far as possible from those before it, so that chains begin in disagreement."""
    points, values = joined_sample(trails)
    good = points[values >= best - _GOOD_ENOUGH]
    chosen = [points[np.argmax(values)]]
    distance = np.full(len(good), np.inf)
    while len(chosen) < min(_STARTS, len(good)):
        distance = np.minimum(distance, np.sum((good - chosen[-1]) ** 2, axis=1))
        chosen.append(good[np.argmax(distance)])
    return np.array(chosen)
