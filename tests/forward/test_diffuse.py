import json
from dataclasses import replace

import numpy as np
import pytest

from swpp_qt import InputError, LayeredModel, diffuse_hv
from swpp_qt.forward.hv.diffuse import diffuse_predictor
from swpp_qt.forward.predictor import PREDICT
from tests.benchmarks.diffuse_hv_accuracy import quarter_wave_frequency, random_model
from tests.forward.ratios import careful_diffuse_hv

SOFT_ON_HARD = LayeredModel([20], [500, 4000], [200, 2200], [1800, 2500])
QUICK = diffuse_predictor()
each_method = pytest.mark.parametrize("solve", [QUICK.predict, diffuse_hv, careful_diffuse_hv])


@each_method
def test_a_poisson_half_space_has_the_known_ratio(solve):
    model = LayeredModel([], [1000 * 3**0.5], [1000], [2000])
    assert solve(model, np.array([0.1, 50.0])) == pytest.approx(1.328859, rel=1e-5)


@each_method
def test_complex_poles_and_a_backward_mode(solve):
    frequency = np.array([5.60, 5.65, 5.70, 5.75, 5.90])
    expected = [0.9794, 0.9778, 1.1456, 1.2480, 1.2681]
    assert solve(SOFT_ON_HARD, frequency) == pytest.approx(expected, abs=1e-4)


@each_method
def test_agrees_with_modal_summation(solve, reference):
    for case in json.loads((reference / "diffuse-hv.json").read_text()):
        model = LayeredModel(case["thickness_m"], case["vp"], case["vs"], case["rho"])
        assert solve(model, np.array(case["freq_hz"])) == pytest.approx(case["hv"], rel=1e-3)


def test_random_models_agree_with_the_slow_method():
    rng = np.random.default_rng(1)
    for _ in range(30):
        model = random_model(rng)
        frequency = quarter_wave_frequency(model) * np.geomspace(0.25, 12, 40)
        expected = careful_diffuse_hv(model, frequency)
        assert QUICK.predict(model, frequency) == pytest.approx(expected, rel=0.01)


def test_the_fallback_is_right_until_its_allowance_runs_out():
    without_contour = replace(QUICK, options=(0.0, *QUICK.options[1:]))
    frequency = np.linspace(5, 20, 200)
    value = without_contour.predict(SOFT_ON_HARD, frequency)
    assert value[:5] == pytest.approx(diffuse_hv(SOFT_ON_HARD, frequency[:5]), rel=2e-3)
    assert np.isnan(value[-1])


def test_frequencies_come_in_any_order():
    frequency = np.array([9.0, 0.5, 2.5, 9.0])
    singly = [diffuse_hv(SOFT_ON_HARD, hertz)[0] for hertz in frequency]
    assert diffuse_hv(SOFT_ON_HARD, frequency).tolist() == singly
    assert len(diffuse_hv(SOFT_ON_HARD, [])) == 0


@pytest.mark.parametrize("frequency", [[0.0], [-1.0], [np.nan], ["high"]])
def test_bad_frequencies_are_refused(frequency):
    with pytest.raises(InputError, match="frequency"):
        diffuse_hv(SOFT_ON_HARD, frequency)


def test_absurd_layers_return_and_stay_inside_the_scratch():
    rng = np.random.default_rng(2)
    frequency, size = np.geomspace(0.01, 500, 10), QUICK.scratch_size(8, 10)
    for spoiled in (1.0, 0.0, np.nan, np.inf, -5.0) * 4:
        layers = 10 ** rng.uniform(-1, 5, (8, 4))
        layers[rng.integers(8), rng.integers(4)] = spoiled
        scratch, predicted = np.full(size + 500, 7.0), np.zeros(10)
        QUICK.kernel(layers, frequency, np.array(QUICK.options), np.empty(0), predicted, scratch)
        assert np.all(np.isnan(predicted) | (predicted > 0))
        assert np.all(scratch[size:] == 7.0)


def test_layers_of_no_thickness_and_old_scratch_change_nothing():
    frequency, predicted = np.geomspace(1, 10, 30), np.empty(30)
    layers = np.insert(SOFT_ON_HARD.table(), 1, [0, 900, 400, 2000], axis=0)
    scratch = np.full(QUICK.scratch_size(3, 30), np.nan)
    QUICK.kernel(layers, frequency, np.array(QUICK.options), np.empty(0), predicted, scratch)
    assert predicted == pytest.approx(diffuse_hv(SOFT_ON_HARD, frequency), rel=1e-3)
    assert PREDICT.address(QUICK.kernel) != 0
