import numpy as np
import pytest

from swpp_qt import InputError, LayeredModel
from swpp_qt.forward.hv.body_wave import body_wave_predictor
from tests.forward.ratios import body_wave_hv

FREQUENCY = np.geomspace(0.2, 40, 101)


def matrix_transfer(model, velocity, damping):
    """Surface over outcrop motion by Haskell's displacement-stress matrices."""
    velocity = velocity * np.sqrt(np.sqrt(1 - 4 * damping**2) + 2j * damping)
    impedance = model.density * velocity
    motion, stress = 1.0, 0.0
    for thickness, speed, z in zip(model.thickness, velocity, impedance, strict=False):
        angle = 2 * np.pi * FREQUENCY * thickness / speed
        motion, stress = (
            motion * np.cos(angle) + stress * np.sin(angle) / z,
            stress * np.cos(angle) - motion * np.sin(angle) * z,
        )
    return 1 / np.abs(motion - 1j * stress / impedance[-1])


def test_an_undamped_layer_amplifies_by_the_impedance_ratio():
    model = LayeredModel([25], [2000, 2000], [200, 1000], [2000, 2000])
    assert body_wave_hv(model, [2, 4, 6], 0, 0) == pytest.approx([5, 1, 5])


def test_damped_layers_match_the_matrix_method():
    model = LayeredModel(
        [4, 26, 60], [650, 1450, 1700, 3000], [320, 110, 450, 1500], [1900, 1550, 2000, 2400]
    )
    expected = matrix_transfer(model, model.vs, 0.04) / matrix_transfer(model, model.vp, 0.01)
    assert body_wave_hv(model, FREQUENCY, 0.04, 0.01) == pytest.approx(expected, rel=1e-10)


def test_kilometres_of_lossy_ground_stay_finite():
    model = LayeredModel([9000], [400, 4000], [50, 2000], [1800, 2500])
    assert np.all(np.isfinite(np.log(body_wave_hv(model, FREQUENCY, 0.3, 0.3))))


def test_damping_in_percent_is_refused():
    with pytest.raises(InputError, match="fraction"):
        body_wave_predictor(2, 1)
