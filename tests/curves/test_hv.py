from dataclasses import replace

import numpy as np
import pytest

from swpp_qt import Curve, InputError
from swpp_qt.curves.hv import average, converted, peak_of, reduced, resonant_band
from swpp_qt.curves.hv_stations import station_table, uniformity
from swpp_qt.inference.fit import CurveFit, is_poor_fit, relative_rms
from swpp_qt.inference.observations import observe
from swpp_qt.inference.settings import ErrorSettings, HvTargetSettings

FREQUENCY = np.geomspace(0.2, 20, 1000)


def total_energy(curve):
    return converted(curve, "total-energy")


def bump(f0, width, frequency=FREQUENCY):
    return np.exp(-0.5 * (np.log(frequency / f0) / width) ** 2)


def station(f0=2.0, width=0.15, frequency=FREQUENCY, **fields):
    value = np.exp(1.5 * bump(f0, width, frequency))
    return Curve(frequency, value, 0.2 * value, kind="hv", **fields)


def test_a_mean_of_the_horizontals_gains_root_two_once():
    curve = station()
    total = total_energy(total_energy(curve))
    assert total.horizontal == "total-energy"
    assert total.value == pytest.approx(curve.value * 2**0.5)
    assert total.std == pytest.approx(curve.std * 2**0.5)


def test_reduction_keeps_narrow_peaks_and_troughs():
    level = 1.5 * bump(1.13, 0.03) - bump(2.9, 0.03) + 0.7 * bump(7.1, 0.03)
    short = reduced(Curve(FREQUENCY, np.exp(level), kind="hv"))
    assert 20 <= len(short.value) <= 30
    for frequency in (0.2, 1.13, 2.9, 7.1, 20):
        assert np.abs(np.log(short.frequency / frequency)).min() < 0.003
    assert reduced(short) is short


def test_reduction_of_a_rough_curve_stays_short_and_switched_on():
    value = np.exp(np.random.default_rng(0).normal(0, 0.3, 1000))
    short = reduced(Curve(FREQUENCY, value, kind="hv", enabled=(FREQUENCY < 1) | (FREQUENCY > 4)))
    assert len(short.value) <= 32
    assert not np.any((short.frequency >= 1) & (short.frequency <= 4))


def test_the_peak_is_found_between_points_and_a_broad_one_is_less_certain():
    coarse = np.geomspace(0.2, 20, 60)
    f0, sharp = peak_of(station(2.13, 0.15, coarse))
    assert f0 == pytest.approx(2.13, rel=0.005)
    assert peak_of(station(2.13, 0.45, coarse))[1] == pytest.approx(3 * sharp, rel=0.15)


def test_a_stated_peak_holds_only_while_it_is_switched_on():
    value = np.exp(1.5 * bump(1, 0.1) + bump(6, 0.1))
    curve = Curve(FREQUENCY, value, kind="hv", peak=(1.02, 0.1))
    assert peak_of(curve) == (1.02, 0.1)
    assert peak_of(replace(curve, enabled=FREQUENCY > 2))[0] == pytest.approx(6, rel=1e-3)


def test_a_slope_has_no_peak():
    with pytest.raises(InputError, match="no peak"):
        peak_of(Curve(FREQUENCY, 1 / FREQUENCY, kind="hv"))


def test_the_average_is_geometric_in_one_convention_over_the_shared_band():
    flat = Curve(FREQUENCY, np.full(1000, 1.0), np.full(1000, 0.2), kind="hv")
    other = Curve([1, 10], [4, 4], [0.8, 0.8], kind="hv")
    mean = average([flat, total_energy(other)])
    assert mean.frequency[[0, -1]] == pytest.approx([1, 10], rel=0.01)
    assert mean.value == pytest.approx(2)
    assert mean.std == pytest.approx(2 * np.hypot(0.2, np.log(4) / 2**0.5))
    with pytest.raises(InputError, match="share no"):
        average([other, Curve([20, 30], [1, 1], kind="hv")])


def test_neither_a_surface_peak_nor_a_ripple_on_a_slope_is_f0():
    frequency = np.geomspace(0.2, 50, 1000)
    level = 1.2 * bump(1.5, 0.15, frequency) + 2 * bump(30, 0.1, frequency)
    level += 2.5 * bump(0.2, 0.4, frequency) + 0.2 * bump(0.25, 0.02, frequency)
    assert peak_of(Curve(frequency, np.exp(level), kind="hv"))[0] == pytest.approx(1.5, rel=0.01)
    thin = Curve(frequency, np.exp(2 * bump(30, 0.1, frequency)), kind="hv")
    assert peak_of(thin)[0] == pytest.approx(30, rel=0.01)


def test_the_station_table_lists_hv_curves_only():
    slope = Curve(FREQUENCY, 1 / FREQUENCY, kind="hv", source="b.hv")
    rows = station_table([station(name="A", peak=(2.0, 0.1)), Curve([5], [200]), slope])
    assert [row.cells for row in rows] == [
        ("A", "2.00", "0.10", "0.500", "4.48"),
        ("b.hv", "–", "–", "–", "–"),
    ]


def test_uniformity_names_the_stations_that_differ():
    alike = [station(1.9, name="A"), station(2.1, name="B")]
    weak = total_energy(Curve(FREQUENCY, 1 + 0.8 * bump(2, 0.2), kind="hv", name="D"))
    assert uniformity([*alike, average(alike)]).is_uniform
    assert "all 2 stations" in uniformity([*alike, average(alike)]).statement
    for odd in (station(3.0, name="C"), weak):
        verdict = uniformity([*alike, odd])
        assert verdict.is_uniform is False
        assert f"at {odd.name}." in verdict.statement
    assert uniformity(alike[:1]).is_uniform is None
    assert uniformity([weak, weak]).is_uniform is None


def test_the_band_holds_the_peak_and_its_trough_and_a_deeper_peak_too():
    one = np.exp(1.4 * bump(2.0, 0.2))
    assert resonant_band(Curve(FREQUENCY, one, kind="hv")) == pytest.approx((0.9, 9), rel=0.1)
    two = np.exp(1.0 * bump(0.8, 0.15) + 1.6 * bump(6.0, 0.15))
    assert resonant_band(Curve(FREQUENCY, two, kind="hv")) == pytest.approx((0.4, 12), rel=0.05)
    assert resonant_band(Curve(FREQUENCY, 1 + FREQUENCY, kind="hv")) is None


def test_a_model_without_the_peak_fits_poorly_however_small_its_rms():
    frequency = np.geomspace(1, 10, 15)
    value = np.where(np.arange(15) == 6, 5.0, 2.5)
    curve = Curve(frequency, value, kind="hv", horizontal="total-energy")
    (observation,) = observe([curve], ErrorSettings(), HvTargetSettings())
    flat, high = (
        CurveFit(each, 0.1 * value, 0 * value, np.zeros(1), np.nan, None)
        for each in (np.full(15, 2.5), 1.1 * value)
    )
    assert relative_rms(observation, flat) < 0.25
    assert is_poor_fit(observation, flat)
    assert not is_poor_fit(observation, high)
