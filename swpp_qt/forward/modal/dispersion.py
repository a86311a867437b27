"""Phase velocity, group velocity and ellipticity of the modes of a layered model."""

from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from swpp_qt.errors import InputError
from swpp_qt.forward.modal.group import predict_group
from swpp_qt.forward.modal.modes import predict_phase, scratch_size
from swpp_qt.forward.modal.surface_motion import predict_ellipticity
from swpp_qt.forward.predictor import Predictor
from swpp_qt.ground.model import LayeredModel
from swpp_qt.numpy_types import Floats, frozen_vector

WAVES = ("rayleigh", "love")
HIGHEST_MODE = 1000


def phase_velocity(
    model: LayeredModel, frequency: ArrayLike, wave: str = "rayleigh", mode: int = 0
) -> Floats:
    """Phase velocity in m/s at each frequency in Hz, in any order; NaN where it is not trapped.

    `wave` is "rayleigh" or "love". Mode 0 is the fundamental, and mode n the (n + 1)-th slowest.
    """
    return _in_any_order(phase_predictor(wave, mode), model, frequency)


def group_velocity(
    model: LayeredModel, frequency: ArrayLike, wave: str = "rayleigh", mode: int = 0
) -> Floats:
    """Group velocity in m/s of the mode that `phase_velocity` gives."""
    return _in_any_order(group_predictor(wave, mode), model, frequency)


def ellipticity(model: LayeredModel, frequency: ArrayLike, mode: int = 0) -> Floats:
    """Horizontal over vertical surface amplitude of a Rayleigh mode, without its sign."""
    return _in_any_order(ellipticity_predictor(mode), model, frequency)


def phase_predictor(wave: str, mode: int) -> Predictor:
    return Predictor(predict_phase, *_setup(wave, mode), scratch_size)


def group_predictor(wave: str, mode: int) -> Predictor:
    return Predictor(predict_group, *_setup(wave, mode), scratch_size)


def ellipticity_predictor(mode: int) -> Predictor:
    return Predictor(predict_ellipticity, *_setup("rayleigh", mode), scratch_size)


def _setup(wave: str, mode: int) -> tuple[tuple[float, float], int]:
    """A predictor's options, and the number of branches that it remembers."""
    if not isinstance(wave, str) or wave not in WAVES:
        raise InputError(f'wave must be "rayleigh" or "love", not {wave!r}.')
    if isinstance(mode, bool) or not isinstance(mode, Integral) or not 0 <= mode <= HIGHEST_MODE:
        raise InputError(
            f"mode must be a whole number from 0 (the fundamental) to {HIGHEST_MODE}, not {mode!r}."
        )
    is_love = wave == "love"
    return (float(is_love), float(mode)), 1 if is_love else int(mode) + 1


def _in_any_order(predictor: Predictor, model: LayeredModel, frequency: ArrayLike) -> Floats:
    if not isinstance(model, LayeredModel):
        raise InputError(f"model must be a LayeredModel, not {type(model).__name__}.")
    hertz = frozen_vector(frequency, "frequency")
    for value in hertz[~(np.isfinite(hertz) & (hertz > 0))]:
        raise InputError(f"Every frequency must be positive and finite, not {value:g} Hz.")
    if np.all(hertz[1:] > hertz[:-1]):
        return predictor.predict(model, hertz)
    ascending, places = np.unique(hertz, return_inverse=True)
    return predictor.predict(model, ascending)[places]
