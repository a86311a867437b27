import numpy as np
import pytest
from scipy.special import j0

from swpp_qt.curves.array_records import ArraySurvey
from swpp_qt.errors import InputError
from swpp_qt.processing.arrays import coherency, windows
from swpp_qt.processing.arrays.settings import FkSettings
from swpp_qt.processing.arrays.spac import process_spac
from tests.processing.synthetic_arrays import aperture, misses, ring, soil

ARM = np.column_stack([10.0 * np.arange(6), np.zeros(6)])
ELL = np.vstack([ARM, ARM[1:, ::-1]])
BAND = FkSettings(lowest_frequency=2, highest_velocity=1200)


def process(positions, **options):
    return process_spac(ArraySurvey((aperture(positions, 600, 40, **options),)), BAND)


def test_measured_coherency_is_the_coherent_share_times_j0():
    stations = aperture(ring(20), 1200, 40, noise=0.5, waves=30).stations
    starts = windows.window_starts(windows.shared_spans(stations, 8), 100 / 4)
    measured = windows.coherency(stations, starts, 4.0, 100).mean(axis=0)[0, 1:].mean()
    assert measured == pytest.approx(j0(2 * np.pi * 4 * 20 / soil(4)) / (1 + 0.5**2), abs=0.02)


def test_one_sided_waves_of_a_known_speed_are_fitted_on_an_uneven_l():
    pairs, wavenumber = coherency.Pairs.of(ELL[:8]), np.geomspace(0.01, 0.2, 600)
    directions = np.radians(np.linspace(-50, 70, 25))[:, np.newaxis]
    exact = 0.8 * np.cos(0.04 * pairs.distance * np.cos(pairs.azimuth - directions)).mean(axis=0)
    fits = coherency.fit(pairs, exact, wavenumber, 0.9, 0.002)
    assert wavenumber[fits.cost.argmin()] == pytest.approx(0.04, rel=0.03)
    assert fits.coherent[fits.cost.argmin()] == pytest.approx(0.8, abs=0.01)


@pytest.mark.parametrize(
    ("positions", "options", "tolerance"),
    [
        pytest.param(ring(20), {}, 0.02, id="ring"),
        pytest.param(ring(20), {"noise": 0.8}, 0.03, id="ring with 39 % incoherent"),
        pytest.param(ring(15, 3)[1:], {}, 0.02, id="triangle"),
        pytest.param(ELL, {"azimuths": (0, 60)}, 0.02, id="L in one-sided noise"),
        pytest.param(ARM, {}, 0.04, id="line"),
        pytest.param(ARM[[0, 2]], {}, 0.08, id="pair"),
    ],
)
def test_a_known_curve_is_recovered_within_its_errors(positions, options, tolerance):
    picking = process(positions, **options)
    error, deviations = misses(picking.picks)
    assert len(error) >= 5
    assert np.median(np.abs(error)) < tolerance
    assert np.abs(deviations).max() < 2
    is_line = not positions[:, 1].any()
    assert any("along one line" in warning for warning in picking.warnings) == is_line


def test_picks_outside_the_limits_start_switched_off():
    (curve,) = process(ring(20)).curves()
    nearest, farthest = 40 * np.sin(np.pi / 7), 40 * np.sin(3 * np.pi / 7)
    inside = (curve.wavelength >= 2 * np.pi * nearest / 2.8) & (
        curve.wavelength <= 2 * np.pi * farthest / 1.3
    )
    assert np.array_equal(curve.enabled, inside)
    assert not inside.all()


@pytest.mark.parametrize("positions", [ring(20), ARM[[0, 2]]], ids=["ring", "pair"])
def test_incoherent_noise_gives_no_curve(positions):
    with pytest.raises(InputError, match="no ridge"):
        process(positions, noise=100).curves()
