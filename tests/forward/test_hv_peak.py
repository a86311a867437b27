import numpy as np
import pytest

from swpp_qt import InputError, LayeredModel, diffuse_hv
from swpp_qt.forward.hv.peak import peak_predictor


def peak(model, low, high):
    return peak_predictor(low, high).predict(model, np.ones(1))[0]


def soil(thickness):
    return LayeredModel([thickness], [500, 2600], [200, 1400], [1800, 2300])


@pytest.mark.parametrize("band", [(0.1, 1.0), (1.5, 8.0), (0.1, 20.0)])
def test_it_is_the_top_of_the_diffuse_field_curve_in_the_band(band):
    basin = LayeredModel(
        [15, 135, 450], [450, 1700, 2200, 4800], [160, 560, 850, 2700], [1750, 1950, 2150, 2600]
    )
    frequency = np.geomspace(*band, 3000)
    expected = frequency[diffuse_hv(basin, frequency).argmax()]
    assert peak(basin, *band) == pytest.approx(expected, rel=0.004)


def test_it_follows_the_thickness_without_steps():
    thickness = np.linspace(20, 30, 60)
    scaled = np.array([peak(soil(h), 1, 4) * h for h in thickness])
    assert np.ptp(scaled) / scaled.mean() < 0.002
    assert scaled.mean() == pytest.approx(200 / 4, rel=0.05)


def test_a_peak_outside_the_band_gives_the_nearer_end():
    assert peak(soil(25), 0.5, 1.5) == pytest.approx(1.5)
    assert peak(soil(25), 2.3, 3.0) == pytest.approx(2.3)


def test_a_half_space_has_no_peak_inside_the_band():
    assert peak(LayeredModel([], [1800], [1000], [2000]), 1, 4) == pytest.approx(1)


def test_an_empty_band_is_refused():
    with pytest.raises(InputError, match="band"):
        peak_predictor(4, 1)
