"""What given models predict of an observation."""

from collections.abc import Sequence

import numpy as np

from swpp_qt.ground.model import LayeredModel
from swpp_qt.inference.data_types import predictor_of
from swpp_qt.inference.observations import Observation
from swpp_qt.inference.problem import packed
from swpp_qt.numpy_types import Floats, Ints


def predict(observation: Observation, model: LayeredModel) -> Floats:
    """NaN where there is no value."""
    if observation.curve.any_mode:
        return np.asarray(readings(observation, [model])[0][0])
    return predictor_of(observation).predict(model, observation.curve.frequency)


def readings(observation: Observation, models: Sequence[LayeredModel]) -> tuple[Floats, Ints]:
    """For a curve whose mode is free: each model's likeliest ridges, and their modes.

    Both are (model, pick). A stray has the mode -1, and so have all picks of a model with no mode.
    """
    own = packed([observation], max(len(model.vs) for model in models))
    count = len(observation.curve.value)
    ridges, modes = np.full((len(models), count), np.nan), np.full((len(models), count), -1)
    for index, model in enumerate(models):
        value, state = own.solve(model)
        if value > -np.inf:
            ridges[index], modes[index] = state[count : 2 * count], own.modes(0, state)
    return ridges, modes
