"""Which solver predicts which kind of data, and which one checks it. A new kind is one entry."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from swpp_qt.forward.hv.body_wave import body_wave_predictor
from swpp_qt.forward.hv.diffuse import diffuse_hv, diffuse_predictor
from swpp_qt.forward.hv.peak import peak_predictor
from swpp_qt.forward.modal.cross_check import disba_curve
from swpp_qt.forward.modal.dispersion import ellipticity_predictor, group_predictor, phase_predictor
from swpp_qt.forward.predictor import Predictor
from swpp_qt.ground.model import LayeredModel
from swpp_qt.inference.any_mode import tables
from swpp_qt.inference.observations import Observation
from swpp_qt.numpy_types import Floats


@dataclass(frozen=True)
class DataType:
    predictor: Callable[[Observation], Predictor]
    check: Callable[[Observation, LayeredModel], Floats] | None = None


def _disba(observation: Observation, model: LayeredModel) -> Floats:
    curve = observation.curve
    return disba_curve(model, curve.frequency, curve.kind, curve.mode, curve.velocity_type)


DATA_TYPES = {
    "phase-velocity": DataType(lambda o: phase_predictor(o.curve.kind, o.curve.mode), _disba),
    "any-mode": DataType(tables.predictor_of, _disba),
    "group-velocity": DataType(lambda o: group_predictor(o.curve.kind, o.curve.mode), _disba),
    "ellipticity": DataType(lambda o: ellipticity_predictor(o.curve.mode), _disba),
    "diffuse": DataType(
        lambda _: diffuse_predictor(), lambda o, model: diffuse_hv(model, o.curve.frequency)
    ),
    "body-wave": DataType(lambda o: body_wave_predictor(*o.options)),
    "peak": DataType(lambda o: peak_predictor(*o.options)),
}


def predictor_of(observation: Observation) -> Predictor:
    return DATA_TYPES[observation.theory].predictor(observation)


def second_opinion(observation: Observation, model: LayeredModel, predicted: Floats) -> float:
    """The largest relative difference from the checking solver; NaN if it has no value at all."""
    check, curve = DATA_TYPES[observation.theory].check, observation.curve
    if check is None:
        return np.nan
    if curve.any_mode:
        # The checking solver has no ridges, and often skips a higher mode.
        predicted = phase_predictor(curve.kind, 0).predict(model, curve.frequency)
    return float(np.fmax.reduce(np.abs(check(observation, model) / predicted - 1)))
