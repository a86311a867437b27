"""How well a model that the user made fits the data."""

from collections.abc import Sequence
from dataclasses import dataclass

from swpp_qt.ground.model import LayeredModel
from swpp_qt.inference.fit import normalised_misfit
from swpp_qt.inference.observations import Observation
from swpp_qt.numpy_types import Floats


@dataclass(frozen=True, eq=False)
class HandFit:
    model: LayeredModel
    predicted: tuple[Floats, ...]
    """For each observation."""
    misfit: float
    """NaN if the model does not trap some measured mode."""

    @classmethod
    def of(cls, model: LayeredModel, observations: Sequence[Observation]) -> "HandFit":
        from swpp_qt.inference.predictions import predict

        predicted = tuple(predict(observation, model) for observation in observations)
        return cls(model, predicted, normalised_misfit(observations, predicted))
