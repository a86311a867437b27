from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from swpp_qt.curves.array_records import LineSurvey
from swpp_qt.errors import InputError
from swpp_qt.formats.records.gathers import read_line
from swpp_qt.processing.arrays.line_geometry import with_geometry
from swpp_qt.processing.arrays.masw import process_line
from swpp_qt.processing.arrays.settings import MaswSettings
from tests.processing.synthetic_arrays import misses, noise_gather, shot, soil

LINE = 2.0 * np.arange(24)
BAND = MaswSettings(lowest_frequency=7, highest_frequency=70, highest_velocity=800)


def process(*gathers, settings=BAND):
    return process_line(LineSurvey(gathers), settings)


@pytest.mark.parametrize("sources", [[-10], [56], [23], [-10, -5, 56]])
def test_a_known_curve_is_recovered_from_any_side(sources):
    picking = process(*(shot(LINE, source) for source in sources))
    error, deviations = misses(picking.picks)
    assert len(error) >= 6
    assert np.abs(error).max() < 0.02
    assert np.abs(deviations).max() < 1


def test_picks_outside_the_limits_start_switched_off():
    (curve,) = process(shot(LINE, -10)).curves()
    assert np.array_equal(curve.enabled, (curve.wavelength >= 4) & (curve.wavelength <= 24.75))
    assert not curve.enabled[[0, -1]].any()


def test_stacking_lessens_the_errors_whatever_the_rates_and_pre_triggers():
    shots = [
        shot(LINE, -10, noise=1.0, seed=seed, rate=(500, 250)[seed % 2], delay=-0.013 * seed)
        for seed in range(8)
    ]
    one, stacked = (process(*shots[:count]).picks for count in (1, 8))
    assert np.std(misses(stacked)[0]) < 0.7 * np.std(misses(one)[0])


def test_positions_that_disagree_widen_the_errors():
    faster = shot(LINE, 56, [(lambda frequency: 1.08 * soil(frequency), 1)])
    errors = [pick.error for pick in process(shot(LINE, -10), faster).picks]
    assert min(errors) > 0.045


@pytest.mark.parametrize("takeover", [20, 30, 45])
def test_picks_stay_on_the_fundamental_when_a_higher_mode_takes_over(takeover):
    higher = (lambda frequency: 1.5 * soil(frequency), lambda hertz: (hertz / takeover) ** 3)
    picks = process(shot(LINE, -10, [(soil, 1), higher])).picks
    assert sum(pick.enabled for pick in picks) >= 5
    assert max(abs(pick.velocity / soil(pick.frequency) - 1) for pick in picks) < 0.1


@pytest.mark.parametrize("azimuths", [(0, 360), (-5, 5), (180, 260)])
def test_remi_recovers_a_known_curve_from_any_noise_that_runs_along_the_line(azimuths):
    records = (noise_gather(2.5 * LINE, 60, 60, azimuths=azimuths, seed=seed) for seed in range(4))
    picking = process(*records, settings=BAND.changed(method="ReMi", lowest_frequency=6))
    error, deviations = misses(picking.picks)
    assert len(error) >= 10
    assert abs(error.mean()) < 0.03
    assert np.abs(deviations).max() < 1.5
    assert "along the line" in picking.warnings[0]


@pytest.mark.parametrize("method", ["MASW", "ReMi"])
def test_incoherent_noise_gives_no_curve(method):
    with pytest.raises(InputError, match="no ridge"):
        process(shot(LINE, -10, noise=1e3), settings=BAND.changed(method=method)).curves()


def test_missing_geometry_is_asked_for_and_can_be_given():
    true = shot(LINE + 3, -7)
    bare = LineSurvey((replace(true, receivers=np.full(24, np.nan), source=None),))
    with pytest.raises(InputError, match="--spacing"):
        process_line(bare)
    with pytest.raises(InputError, match="--source"):
        process_line(with_geometry(bare, 2.0))
    for wrong in ({"interval": 0.0}, {"first": np.nan}, {"sources": [1, 2]}):
        with pytest.raises(InputError, match="osition"):
            with_geometry(bare, **wrong)
    given = process_line(with_geometry(bare, 2.0, 3.0, [-7.0]), BAND)
    assert given.picks == process(true).picks
    assert "set by the user" in given.notes[0]


def test_a_side_lobe_is_named_and_not_picked():
    """The shot is within the line, whose first 45 m are 20 % slower. The main ridge is at 205."""
    picking = process_line(read_line([Path(__file__).parent / "data" / "synthetic-side-lobe.sg2"]))
    (curve,) = picking.curves()
    assert np.interp(10, curve.frequency, curve.value) == pytest.approx(205, rel=0.03)
    assert any("weaker ridge" in warning for warning in picking.warnings)


@pytest.mark.parametrize("slower", [0.7, 0.8])
def test_softer_ground_under_a_third_of_the_line_does_not_take_the_picks(slower):
    line = 2.0 * np.arange(48)
    soft = shot(line, 30, [(lambda frequency: slower * soil(frequency), 1)])
    mixed = np.where((line < 30)[:, np.newaxis], soft.samples, shot(line, 30).samples)
    assert np.abs(misses(process(replace(soft, samples=mixed)).picks)[0]).max() < 0.05
