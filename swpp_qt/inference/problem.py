"""Packing a parameterization and the observations for the compiled likelihood."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from swpp_qt.forward.predictor import PREDICT
from swpp_qt.ground.layout import lay_out, row_count
from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.inference import likelihood
from swpp_qt.inference.any_mode.likelihood import curve_likelihood
from swpp_qt.inference.any_mode.tables import error_models
from swpp_qt.inference.data_types import predictor_of
from swpp_qt.inference.observations import Observation, point_count, to_space
from swpp_qt.inference.target import (
    CURVE_LIKELIHOOD,
    END,
    LOG_LIKELIHOOD,
    MEMORY_END,
    PLAIN,
    START,
    TABLE_LIKELIHOOD,
    Data,
    Problem,
    Target,
)
from swpp_qt.numpy_types import Floats, Ints

_SPACES = {
    "log-velocity": likelihood.LOG_SPACE,
    "velocity": likelihood.LINEAR_SPACE,
    "slowness": likelihood.INVERSE_SPACE,
}


@dataclass(frozen=True)
class Packed:
    """The observations, ready for `table_likelihood`."""

    data: Data
    state_size: int
    scratch_size: int

    @property
    def address(self) -> int:
        return TABLE_LIKELIHOOD.address(likelihood.table_likelihood)

    def solve(self, model: LayeredModel) -> tuple[float, Floats]:
        """The log-likelihood from a cold start, and the state that it leaves."""
        state, scratch = np.full(self.state_size, np.nan), np.zeros(self.scratch_size)
        return likelihood.table_likelihood(model.table(), PLAIN, self.data, state, scratch), state

    def modes(self, index: int, state: Floats) -> Ints:
        """The likeliest mode of each pick of a curve whose mode is free; -1 for a stray."""
        curve = self.data.curves[index]
        end = curve[MEMORY_END] - 1
        return state[end - (curve[END] - curve[START]) : end].astype(np.int64)


def target_of(prior: Parameterization, observations: Sequence[Observation]) -> Target:
    """With no observations the target is the prior."""
    layout = lay_out(prior)
    rows = row_count(layout)
    own = packed(observations, rows)
    address = LOG_LIKELIHOOD.address(likelihood.log_likelihood)
    is_costly = any(observation.is_costly for observation in observations)
    sizes = len(prior.free), point_count(observations), own.state_size, rows, own.scratch_size
    return Target(address, Problem(layout, own.data), *sizes, is_costly)


def packed(observations: Sequence[Observation], rows: int) -> Packed:
    """For tables of at most `rows` layers."""
    count = point_count(observations)
    curves, groups, limits = [], [], []
    options: list[float] = []
    grouped: list[int] = []
    start, scratch = 0, 0
    memory = 2 * count + 2 * sum(len(observation.groups) for observation in observations)
    for observation in observations:
        predictor, size = predictor_of(observation), len(observation.curve.value)
        is_free = observation.curve.any_mode
        remembered = predictor.memory_per_point * size + is_free
        curves.append(
            [
                *(PREDICT.address(predictor.kernel), _SPACES[observation.space]),
                *(start, start + size),
                *(len(options), len(options) + len(predictor.options)),
                *(memory, memory + remembered),
                CURVE_LIKELIHOOD.address(curve_likelihood) if is_free else 0,
            ]
        )
        options += predictor.options
        for group in observation.groups:
            most = group.most_correlation if group.correlated and len(group.points) > 1 else 0.0
            lags = 1 + int(most / likelihood.LAG_STEP + 1e-9)
            models = error_models(observation, group).tolist() if is_free else []
            points = len(grouped), len(grouped) + len(group.points)
            groups.append(
                [*points, 0 if is_free else lags, len(options), len(options) + len(models)]
            )
            options += models
            limits.append([group.least_factor, group.greatest_factor, observation.weight])
            grouped += (start + group.points).tolist()
        start, memory = start + size, memory + remembered
        scratch = max(scratch, predictor.scratch_size(rows, size))

    data = Data(
        curves=np.array(curves, np.int64).reshape(-1, 9),
        groups=np.array(groups, np.int64).reshape(-1, 5),
        group_limits=np.array(limits, np.float64).reshape(-1, 3),
        options=np.array(options, np.float64),
        frequency=np.concatenate([[], *(o.curve.frequency for o in observations)]),
        observed=np.concatenate([[], *(to_space(o.curve.value, o.space) for o in observations)]),
        grouped=np.array(grouped, np.int64),
        inverse_shape=1 / np.concatenate([[], *(g.shape for o in observations for g in o.groups)]),
    )
    return Packed(data, memory, count + scratch + 4 * len(groups))
