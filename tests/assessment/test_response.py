import numpy as np
import pytest

from swpp_qt.assessment.shaking.amplification import amplification
from swpp_qt.assessment.shaking.transfer import sh_amplitude, transfer_function
from tests.assessment.grounds import ground, random_profiles
from tests.assessment.peer import pystrata_amplitude

FREQUENCY = np.geomspace(0.1, 50, 300)


def test_ground_motion_factors():
    found = amplification(np.array([250.0, 760, 1300, 1500, 2000]))
    assert found["BA08"].pga[:2] == pytest.approx([1.4922, 1], abs=5e-5)
    assert found["BA08"].pgv[:2] == pytest.approx([1.9486, 1], abs=5e-5)
    assert found["BSSA14"].pga[:2] == pytest.approx([1.9486, 1], abs=5e-5)
    assert found["BSSA14"].pgv[0] == pytest.approx(np.exp(0.84 * np.log(3.04)))
    assert found["BA08"].sa_1_0[0] == pytest.approx(2.1778, abs=5e-5)
    assert found["BSSA14"].sa_1_0[[0, 2]] == pytest.approx([3.2138, 0.6719], abs=5e-5)
    assert np.all(np.diff(found["BA08"].pgv) < 0)
    assert found["BSSA14"].pga[2] > found["BSSA14"].pga[3] == found["BSSA14"].pga[4]
    assert found["BSSA14"].pgv[2:] == pytest.approx(0.6370, abs=1e-4)


@pytest.mark.parametrize(("name", "low", "high"), [("BA08", 180, 1300), ("BSSA14", 150, 1500)])
def test_range_of_each_model(name, low, high):
    found = amplification(np.array([low - 0.1, low, high, high + 0.1]))[name]
    assert found.outside == 0.5
    assert "50 %" in found.warning
    assert amplification(np.array([400.0]))[name].warning == ""


@pytest.mark.parametrize("damping", [0, 0.02, 0.2])
def test_one_layer_matches_the_closed_form(damping):
    profiles = ground([25, 200, 900], [10, 200, 5, 200, 10, 200, 900])
    velocity = 200 * np.exp(0.5j * np.arcsin(2 * damping))
    phase = 2 * np.pi * FREQUENCY * 25 / velocity
    exact = 1 / np.abs(np.cos(phase) + 1j * velocity / 900 * np.sin(phase))
    np.testing.assert_allclose(sh_amplitude(profiles, FREQUENCY, damping), [exact] * 2, rtol=1e-11)


def test_layered_ground_matches_pystrata():
    profiles = random_profiles(10, 15)
    expected = pystrata_amplitude(profiles, FREQUENCY, 0.03)
    np.testing.assert_allclose(sh_amplitude(profiles, FREQUENCY, 0.03), expected, rtol=1e-9)


def test_bands_and_first_peak():
    profiles = ground(*[[25, vs, 900] for vs in np.linspace(180, 220, 41)])
    found = transfer_function(profiles, 0.0, 40)
    assert np.median(found.peak_frequency) == pytest.approx(2, rel=0.01)
    assert np.median(found.peak_amplitude) == pytest.approx(4.5, rel=0.01)
    assert "not resolved" not in found.sentence
    amplitude = sh_amplitude(profiles, found.frequency, 0.0)
    for (low, high), share in ((found.band66, 0.66), (found.band95, 0.95)):
        inside = np.mean((amplitude >= low - 1e-12) & (amplitude <= high + 1e-12))
        assert inside == pytest.approx(share, abs=0.03)
    assert np.mean(amplitude < found.median) == pytest.approx(0.5, abs=0.02)


def test_a_deep_basin_keeps_its_first_peak_and_does_not_overflow():
    basin = ground([3000, 300, 2000])
    found = transfer_function(basin, 0.01, 60)
    assert found.peak_frequency == pytest.approx([0.025], rel=0.02)
    assert "not resolved" in found.sentence
    assert np.all(np.isfinite(sh_amplitude(basin, FREQUENCY, 0.3)))


def test_a_half_space_does_not_resonate():
    found = transfer_function(ground(900), 0.02, 0)
    assert np.all(found.median == 1)
    assert "no resonance" in found.sentence
