import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from swpp_qt import InputError, LayeredModel, ellipticity, group_velocity, phase_velocity
from swpp_qt.forward.modal import cross_check
from swpp_qt.forward.modal.cross_check import disba_curve
from swpp_qt.forward.modal.sensitivity import vs_sensitivity
from tests.forward.soils import BAND, gradient_soil, random_soil

SITE = LayeredModel([5, 20], [400, 1500, 2000], [160, 300, 800], [1800, 1900, 2100])


def assert_confirmed(own, peer, tolerance):
    answered = np.isfinite(peer)
    assert answered.sum() >= 0.9 * np.isfinite(own).sum() > 0
    assert_allclose(own[answered], peer[answered], rtol=tolerance)


@pytest.mark.parametrize("mode", [0, 1])
@pytest.mark.parametrize("wave", ["rayleigh", "love"])
def test_phase_and_group_velocity_agree_with_disba(wave, mode):
    rng = np.random.default_rng(0)
    for model in (gradient_soil(rng, 12), *(random_soil(rng, 5, True) for _ in range(4))):
        own = phase_velocity(model, BAND, wave, mode)
        assert_confirmed(own, disba_curve(model, BAND, wave, mode, "phase"), 2e-5)
        own = group_velocity(model, BAND, wave, mode)
        assert_confirmed(own, disba_curve(model, BAND, wave, mode, "group"), 3e-3)


@pytest.mark.parametrize("mode", [0, 1])
def test_ellipticity_agrees_with_disba(mode):
    rng = np.random.default_rng(1)
    for model in (SITE, *(gradient_soil(rng, 5) for _ in range(4))):
        peer = disba_curve(model, BAND, "ellipticity", mode, "phase")
        assert_confirmed(ellipticity(model, BAND, mode), peer, 2e-3)


def test_a_search_that_visits_the_cut_off_does_not_stop_there():
    model = LayeredModel(
        [10.657, 12.957, 9.983],
        [334, 3841, 372, 3796],
        [213.26, 894.575, 61.3453, 2000],
        [1976.3, 1694.9, 1775.6, 1875],
    )
    assert_confirmed(
        phase_velocity(model, BAND, "love", 1), disba_curve(model, BAND, "love", 1), 2e-5
    )


def test_a_wrong_solver_is_not_echoed(monkeypatch):
    monkeypatch.setattr(cross_check, "phase_velocity", lambda *given: 1.05 * phase_velocity(*given))
    monkeypatch.setattr(cross_check, "ellipticity", lambda *given: 1.05 * ellipticity(*given))
    frequency = [20, 3, 20, 8]
    assert_allclose(disba_curve(SITE, frequency, "rayleigh"), phase_velocity(SITE, frequency), 1e-5)
    assert_allclose(disba_curve(SITE, frequency, "ellipticity"), ellipticity(SITE, frequency), 1e-3)


@pytest.mark.parametrize("kind", ["rayleigh", "ellipticity"])
def test_disba_failing_at_one_frequency_spares_the_rest(kind):
    model = LayeredModel([2, 15], [300, 1400, 600], [150, 700, 300], [1800, 2100, 1900])
    assert_array_equal(np.isnan(disba_curve(model, [0.2, 15, 80], kind)), [False, True, False])


@pytest.mark.parametrize(("wave", "mode"), [("rayleigh", 0), ("rayleigh", 1), ("love", 0)])
def test_sensitivity_adds_up_to_disbas_change_for_each_layer(wave, mode):
    frequency, depths = [30.0, 8.0, 15.0], np.arange(0.1, 25, 0.2)
    sensitivity = vs_sensitivity(SITE, frequency, wave, mode, depths)
    for layer, inside in enumerate([depths < 5, depths > 5]):
        curves = []
        for factor in (1.005, 0.995):
            table = SITE.table()
            table[layer, 2] *= factor
            curves.append(disba_curve(LayeredModel.from_table(table), frequency, wave, mode))
        expected = np.log(curves[0] / curves[1]) / 0.01
        assert_allclose(0.2 * sensitivity[:, inside].sum(axis=1), expected, atol=5e-3)


def test_love_sensitivity_adds_up_to_phase_over_group_velocity():
    total = 0.5 * vs_sensitivity(SITE, [3.0], "love", 0, np.arange(0.25, 400, 0.5)).sum()
    expected = phase_velocity(SITE, 3, "love") / group_velocity(SITE, 3, "love")
    assert total == pytest.approx(expected[0], rel=1e-2)


def test_sensitivity_is_nan_where_the_mode_is_not_trapped():
    sensitivity = vs_sensitivity(SITE, [1, 20], "rayleigh", 1, [0, 5, 25])
    assert_array_equal(np.isnan(sensitivity), [[True] * 3, [False] * 3])
    with pytest.raises(InputError, match="depth"):
        vs_sensitivity(SITE, [20], "rayleigh", 0, [-1])
