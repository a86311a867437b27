import json
from threading import Event

import numpy as np
import pytest

from swpp_qt import InputError, diffuse_hv, read_curves
from swpp_qt.curves.hv import converted
from swpp_qt.curves.record import Record, Stretch, Survey
from swpp_qt.errors import StoppedError
from swpp_qt.formats.records.three_component import read_survey
from swpp_qt.processing.hv.konno_ohmachi import smoothed
from swpp_qt.processing.hv.settings import HvSettings
from swpp_qt.processing.hv.survey import process_hv
from swpp_qt.progress import Progress
from tests.generators.make_noise_example import BAYASI, EXAMPLE, shaped_noise, write_miniseed

RATE = 50.0


def resonant(f0=2.0, height=4.0, seconds=1200, seed=0):
    def ratio(frequency):
        return 1 + height * np.exp(-0.5 * (np.log(frequency / f0) / 0.15) ** 2)

    return shaped_noise(np.random.default_rng(seed), ratio, RATE, seconds)


def tilting(seconds):
    rng = np.random.default_rng(1)
    tilt = shaped_noise(rng, lambda frequency: 30 / (1 + (frequency / 0.15) ** 4), RATE, seconds)
    return resonant(seconds=seconds) + tilt * [[1], [1], [0]]


def survey_of(motion):
    return Survey((Record("A", RATE, (Stretch(0.0, motion),)),))


def station(motion, **settings):
    return process_hv(survey_of(motion), HvSettings(**settings)).stations[0]


def test_smoothing_matches_obspy():
    from obspy.signal.konnoohmachismoothing import konno_ohmachi_smoothing_window as window

    frequency = np.linspace(0, 25, 1501)
    spectrum = np.random.default_rng(0).uniform(1, 2, 1501)
    centres = np.geomspace(0.5, 10, 40)
    expected = [spectrum @ window(frequency, centre, 40, normalize=True) for centre in centres]
    assert smoothed(spectrum, frequency, centres, 40) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("smooth_energy", [False, True])
@pytest.mark.parametrize(
    ("horizontal", "expected"),
    [("quadratic-mean", 34**0.5), ("geometric-mean", 4), ("total-energy", 68**0.5)],
)
def test_each_way_of_combining_horizontals(horizontal, expected, smooth_energy):
    motion = np.outer([2, 8, 1], resonant(seconds=60)[2]) + np.arange(3000) * 0.3
    curve = station(motion, horizontal=horizontal, smooth_energy=smooth_energy).curve
    assert curve.value == pytest.approx(expected)
    assert (curve.horizontal, curve.std) == (horizontal, None)


def test_mean_and_spread_are_lognormal():
    up = resonant(seconds=180)[2]
    across = up * np.repeat([1, 2, 4], 3000)
    curve = station(np.array([across, across, up])).curve
    assert curve.value == pytest.approx(2)
    assert curve.std == pytest.approx(2 * np.log(2))


def test_a_resonance_is_found_and_passes_sesame_in_any_convention():
    sharp, total = station(resonant()), station(resonant(), horizontal="total-energy")
    assert sharp.curve.peak[0] == pytest.approx(2, rel=0.03)
    assert sharp.criteria.is_reliable
    assert sharp.criteria.is_clear
    assert total.criteria == sharp.criteria
    assert not station(resonant(height=0.5), horizontal="total-energy").criteria.is_clear


def test_f0_is_sought_in_the_band():
    motion = resonant(1.0, 3) + resonant(8.0, 6, seed=1)
    assert station(motion).curve.peak[0] == pytest.approx(8, rel=0.04)
    low = station(motion, peak_highest=3)
    assert low.curve.peak[0] == pytest.approx(1, rel=0.06)
    assert "A higher peak" in low.peak_note
    assert station(motion, peak_lowest=30).criteria is None


def test_tilt_at_the_low_end_is_switched_off():
    assert station(resonant()).curve.enabled.all()
    tilted = station(tilting(1200))
    assert 0.3 < tilted.curve.frequency[tilted.curve.enabled][0] < 0.6
    assert tilted.curve.peak[0] == pytest.approx(2, rel=0.03)
    assert any("switched off" in note for note in tilted.notes)


def test_clipped_windows_are_rejected_unless_all_are():
    motion = resonant()
    motion[0, 6000:9000] *= 4
    ceiling = 6 * motion[0, :6000].std()
    assert np.flatnonzero(~station(np.minimum(motion, ceiling)).kept).tolist() == [2]
    assert any("clipped" in text for text in station(np.minimum(motion, ceiling / 3)).warnings)
    assert station(np.round(2 * resonant())).kept.all()


def test_windows_never_cross_a_gap():
    motion = resonant(seconds=300)
    stretches = (Stretch(0.0, motion[:, :5000]), Stretch(130.0, motion[:, 6500:]))
    result = process_hv(Survey((Record("A", RATE, stretches),)))
    assert result.stations[0].windows.start.tolist() == [0, 130, 190]


def test_rejections_by_hand_outlive_a_change_of_smoothing_but_not_of_windows():
    survey = survey_of(resonant())
    first = process_hv(survey)
    edited = first.with_station(0, first.stations[0].toggled(3))
    assert "1 rejected by hand (no. 4)" in " ".join(edited.notes)
    assert (
        not process_hv(survey, HvSettings(smoothing=20)).with_choices_of(edited).stations[0].kept[3]
    )
    assert not process_hv(survey, HvSettings(window=30)).with_choices_of(edited).has_choices
    with pytest.raises(InputError, match="one window must stay"):
        station(resonant(seconds=60)).toggled(0)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"window": 200}, "shorter than one window"),
        ({"highest": 30}, "limit is 25 Hz"),
        ({"lowest": 0.01}, "at least 200 s"),
        ({"lowest": 22}, "would run from 22"),
    ],
)
def test_settings_that_the_record_cannot_meet(settings, cause):
    with pytest.raises(InputError, match=cause):
        station(resonant(seconds=120), **settings)


def test_short_windows_with_narrow_smoothing_leave_no_holes():
    assert station(resonant(seconds=20), window=2, smoothing=200, lowest=1, taper=0).kept.all()


def test_it_stops():
    stop = Event()
    stop.set()
    with pytest.raises(StoppedError):
        process_hv(survey_of(resonant()), progress=Progress(stop=stop))


def test_the_bundled_record_gives_back_its_model():
    survey = read_survey([EXAMPLE])
    usual = process_hv(survey).stations[0]
    assert np.flatnonzero(~usual.kept).tolist() == [3, 9, 15]

    def excess(**settings):
        curve = process_hv(survey, HvSettings(lowest=2, **settings)).curves[0]
        curve = converted(curve, "total-energy")
        return np.log(curve.value / diffuse_hv(BAYASI, curve.frequency))

    of_energy = excess(smooth_energy=True)
    assert np.sqrt(np.mean(of_energy**2)) < 0.03
    # The mean amplitude of two Gaussian components over that of one is 3 / (2 sqrt 2).
    assert (excess() - of_energy).mean() == pytest.approx(np.log(3 / 8**0.5), abs=0.01)
    assert excess(reject_transients=False).min() < -0.08
    assert EXAMPLE.stat().st_size < 600_000


def test_the_command_matches_geopsy(swpp, field, tmp_path):
    out = tmp_path / "hv.csv"
    assert swpp("hv", field / "hvsrpy" / "ut.stn11.a2_c50.mseed", "--out", out)[0] == 0
    (curve,) = read_curves(out).curves
    frequency, mean, _, upper = np.loadtxt(field / "hvsrpy" / "UT_STN11_c050.hv").T
    assert curve.peak[0] == pytest.approx(0.7076, rel=0.01)
    assert np.interp(frequency, curve.frequency, curve.value) == pytest.approx(mean, rel=0.03)
    spread = np.interp(frequency, curve.frequency, curve.std / curve.value)
    assert np.percentile(np.abs(spread - np.log(upper / mean)), 95) < 0.015


def test_the_command_averages_stations_and_reads_back(swpp, tmp_path):
    paths = [
        write_miniseed(
            tmp_path / name, dict(zip("NEZ", 500 * resonant(f0), strict=True)), RATE, name
        )
        for name, f0 in (("A", 2.0), ("B", 2.1), ("C", 3.0))
    ]
    out = tmp_path / "new" / "hv.csv"
    status, said, _ = swpp("hv", *paths, "--out", out, "--horizontal", "total-energy")
    assert status == 0
    assert "not uniform" in said
    curves = read_curves(out).curves
    assert [curve.used for curve in curves] == [False, False, False, True]
    assert {curve.horizontal for curve in curves} == {"total-energy"}
    assert curves[3].value == pytest.approx(np.prod([c.value for c in curves[:3]], 0) ** (1 / 3))
    notes = " ".join(json.loads(swpp("inspect", out, "--json")[1])["notes"])
    assert all(word in notes for word in ("SESAME", "60 s windows", "site period", "at XX.C"))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (("--window", 0), "window"),
        (("--peak-band", 5, 2), "must rise"),
        (("--out", "r"), "overwrite"),
    ],
)
def test_the_command_refuses_in_one_line(swpp, tmp_path, monkeypatch, flags, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "r").write_bytes(EXAMPLE.read_bytes())
    status, _, error = swpp("hv", "r", "--out", "hv.csv", *flags)
    assert (status, error.count("\n"), cause in error) == (2, 1, True)
    assert (tmp_path / "r").read_bytes() == EXAMPLE.read_bytes()
