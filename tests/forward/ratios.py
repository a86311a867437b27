"""H/V curves of a model by the theories that have no public function."""

from dataclasses import replace

from swpp_qt.forward.hv.body_wave import body_wave_predictor
from swpp_qt.forward.hv.diffuse import diffuse_predictor, predict_anywhere


def body_wave_hv(model, frequency, *damping):
    return predict_anywhere(body_wave_predictor(*damping), model, frequency)


def careful_diffuse_hv(model, frequency):
    """By the slow integral alone, which no pole can mislead."""
    slow = (replace(diffuse_predictor(), options=(0, 0, each, 1e-5, 1e7)) for each in (1e-6, 2e-6))
    damped, twice_damped = (predict_anywhere(each, model, frequency) for each in slow)
    # The bias is proportional to the damping, so this removes it.
    return damped**2 / twice_damped
