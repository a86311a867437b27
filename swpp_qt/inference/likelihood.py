"""The one log-likelihood behind every search and the sampler.

Errors within a group are a stationary AR(1) series. Their level takes its maximum-likelihood
value within its limits, which without limits equals integrating it out, and the likelihood is
averaged over lag-1 coefficients from 0 to a limit. The sampler thus has no error parameters.
A curve whose mode is free has a likelihood of its own, in `any_mode`.
"""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.forward.predictor import call_predictor
from swpp_qt.ground.layer_kernels import fill_layers
from swpp_qt.ground.prior_kernels import fill_values, meets_conditions, repair
from swpp_qt.inference.target import (
    ADDRESS,
    END,
    GREATEST,
    GROUP_END,
    GROUP_START,
    KEEP_WEIGHTS,
    LAGS,
    LEAST,
    MEMORY_END,
    MEMORY_START,
    OPTIONS_END,
    OPTIONS_START,
    OWN_LIKELIHOOD,
    PRIOR_ONLY,
    REPAIR,
    SPACE,
    START,
    WEIGHT,
    Data,
    Problem,
    Work,
    call_curve_likelihood,
)
from swpp_qt.numpy_types import Floats

LOG_SPACE, LINEAR_SPACE, INVERSE_SPACE = range(3)

LAG_STEP = 0.1


@kernel
def log_likelihood(unit: Floats, flags: int, problem: Problem, state: Floats, work: Work) -> float:
    layout = problem.layout
    fill_values(layout, unit, work.values)
    if flags & REPAIR:
        repair(layout, unit, work.values)
    if not meets_conditions(layout, work.values):
        return -math.inf
    rows = fill_layers(layout, work.values, work.table)
    if rows == 0:
        return -math.inf
    if flags & PRIOR_ONLY:
        return 0.0
    return table_likelihood(work.table[:rows], flags, problem.data, state, work.scratch)


@kernel
def table_likelihood(
    table: Floats, flags: int, data: Data, state: Floats, scratch: Floats
) -> float:
    """The state is whitened residuals, predictions, each group's level and lag, then memory."""
    count = len(data.frequency)
    predicted, errors = state[count : 2 * count], scratch[:count]
    total = 0.0
    for row in range(len(data.curves)):
        curve = data.curves[row]
        if curve[OWN_LIKELIHOOD]:
            arguments = (table, flags, data, curve, state, scratch[count:])
            total += call_curve_likelihood(curve[OWN_LIKELIHOOD], arguments)
            if total == -math.inf:
                return total
            continue
        points = slice(curve[START], curve[END])
        options = data.options[curve[OPTIONS_START] : curve[OPTIONS_END]]
        memory = state[curve[MEMORY_START] : curve[MEMORY_END]]
        inputs = (table, data.frequency[points], options)
        call_predictor(curve[ADDRESS], inputs + (memory, predicted[points], scratch[count:]))  # noqa: RUF005
        for point in range(curve[START], curve[END]):
            # A mode that is not trapped rejects the model; the datum is never dropped.
            if not 0.0 < predicted[point] < math.inf:
                return -math.inf
            errors[point] = data.observed[point] - in_space(predicted[point], curve[SPACE])

    for index, group in enumerate(data.groups):
        if group[LAGS] == 0:
            continue
        residual = state[group[GROUP_START] : group[GROUP_END]]
        for offset in range(len(residual)):
            at = group[GROUP_START] + offset
            residual[offset] = errors[data.grouped[at]] * data.inverse_shape[at]
        limits, fitted = data.group_limits[index], state[2 * (count + index) :]
        value, level, lag = _group_likelihood(
            residual, group[LAGS], limits[LEAST], limits[GREATEST]
        )
        total += limits[WEIGHT] * value
        if not flags & KEEP_WEIGHTS:
            fitted[0], fitted[1] = level, lag
        _whiten(residual, fitted[0] / math.sqrt(limits[WEIGHT]), fitted[1])
    return total


@inlined
def in_space(value: float, space: int) -> float:
    if space == LOG_SPACE:
        return math.log(value)
    return value if space == LINEAR_SPACE else 1 / value


@inlined
def _group_likelihood(
    residual: Floats, lags: int, least: float, greatest: float
) -> tuple[float, float, float]:
    """The log-likelihood up to a constant, with the error level and lag that it implies."""
    count = len(residual)
    squares, products = residual[0] ** 2, 0.0
    for index in range(1, count):
        squares += residual[index] ** 2
        products += residual[index] * residual[index - 1]
    inner = squares - residual[0] ** 2 - residual[-1] ** 2

    top, mass, lag_sum, precision_sum = -math.inf, 0.0, 0.0, 0.0
    for step in range(lags):
        lag = step * LAG_STEP
        fresh = 1 - lag * lag
        form = (squares - 2 * lag * products + lag * lag * inner) / fresh
        variance = min(max(form / count, least * least), greatest * greatest)
        value = -0.5 * (
            count * math.log(variance) + (count - 1) * math.log(fresh) + form / variance
        )
        if value > top:
            shrink = math.exp(top - value)
            top, mass = value, mass * shrink
            lag_sum, precision_sum = lag_sum * shrink, precision_sum * shrink
        share = math.exp(value - top)
        mass += share
        lag_sum += share * lag
        precision_sum += share / (variance * fresh)
    lag = lag_sum / mass
    level = math.sqrt(mass / precision_sum / (1 - lag * lag))
    return top + math.log(mass / lags), level, lag


@inlined
def _whiten(residual: Floats, level: float, lag: float) -> None:
    scale = 1 / (level * math.sqrt(1 - lag * lag))
    for index in range(len(residual) - 1, 0, -1):
        residual[index] = (residual[index] - lag * residual[index - 1]) * scale
    residual[0] /= level
