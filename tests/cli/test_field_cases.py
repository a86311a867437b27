"""Small synthetic files, each with a fault that was seen in the field or that a standard allows.

The shots are over 4 m at 180 m/s and 14 m at 230, on 420. The noise has an f0 of 2.85 Hz.
"""

import numpy as np
import pytest

from swpp_qt import read_curves
from swpp_qt.curves.hv import peak_of, resonant_band
from swpp_qt.formats.ground_files.profiles import read_overlay
from swpp_qt.project.file import open_project
from tests.cli.sites import quick_site, skip_the_drawing, summary_in
from tests.formats.samples import CASES

TRUE = {10: 212, 15: 198, 20: 186, 30: 174}
GEOMETRY = "--spacing 2 --source -8"


@pytest.fixture
def made(swpp, tmp_path):
    def run(command, pattern, flags=""):
        out = tmp_path / "out.csv"
        status, said, errors = swpp(
            command, *sorted(CASES.glob(pattern)), *flags.split(), "--out", out
        )
        return (read_curves(out).curves[0], said) if status == 0 else (None, errors)

    return run


@pytest.mark.parametrize(
    ("pattern", "flags"),
    [
        *((path.name, "") for path in sorted(CASES.glob("07-*"))),
        ("ref-shot.sg2", ""),
        ("04-units-ft.sg2", ""),
        ("12-small-counts.sg2", ""),
        ("15-polarity.sg2", ""),
        ("15-descaling.sg2", ""),
        ("08-shot-columns.dat", GEOMETRY),
        ("09-sac-line/*", GEOMETRY),
        ("09-sac-line/*", ""),
        ("11-scalar.sgy", GEOMETRY),
    ],
)
def test_a_shot_gives_the_true_curve_unwarned(made, pattern, flags):
    curve, said = made("masw", pattern, flags)
    found = np.interp(list(TRUE), curve.frequency, curve.value)
    assert found == pytest.approx(list(TRUE.values()), rel=0.035)
    assert (curve.kind, "Warning" in said) == ("rayleigh", False)
    assert ("Assumed: the geophones were vertical" in said) == ("sac" not in pattern)


def test_a_missing_geophones_file_leaves_its_place_empty(made):
    curve, said = made("masw", "09-sac-line/g?[!5].sac", GEOMETRY)
    assert np.interp(15, curve.frequency, curve.value) == pytest.approx(198, rel=0.02)
    assert "channel 5" in said


def test_the_wave_follows_the_headers_or_the_user(made):
    assert made("masw", "15-sh-geophones.sg2")[0].kind == "love"
    curve, said = made("masw", "ref-shot.sg2", "--wave love")
    assert (curve.kind, "Assumed" in said) == ("love", False)


def test_an_absurd_spacing_is_quoted(made):
    said = made("masw", "11-scalar.sgy")[1]
    assert "headers put the geophones 0.02 m apart" in said
    assert "--spacing" in said


@pytest.mark.parametrize(
    ("pattern", "flags"),
    [
        ("ref-noise.mseed", ""),
        ("08-noise-columns.csv", ""),
        ("08-noise.minishark", ""),
        ("16-three-channel.sg2", ""),
        ("16-pier_*", ""),
        ("16-channels-123.mseed", "--components Z,N,E"),
        ("16-channels-123.mseed", "--components eh1=z"),
    ],
)
def test_noise_gives_the_controls_curve(made, pattern, flags):
    curve, control = made("hv", pattern, flags)[0], made("hv", "ref-noise.mseed")[0]
    assert curve.peak[0] == pytest.approx(2.85, abs=0.01)
    assert curve.value == pytest.approx(control.value, rel=0.02)


def test_channels_1_2_3_are_asked_about(made):
    said = made("hv", "16-channels-123.mseed")[1]
    assert "(EH1, EH2, EH3)" in said
    assert "--components Z,N,E (EH1 is vertical)" in said


def test_the_peak_that_meets_sesames_criteria_wins_and_its_rival_is_named(made):
    curve, said = made("hv", "05-low-hump.mseed")
    assert curve.peak[0] == pytest.approx(4.0, rel=0.02)
    assert "at 0.39 Hz; it fails" in said
    assert resonant_band(curve)[0] > 1


def test_a_stored_f0_yields_to_the_curves_own_peak():
    reading = read_curves(CASES / "14-stored-f0.hv")
    assert peak_of(reading.curves[0])[0] == pytest.approx(1.2, rel=0.02)
    assert "gives f0 as 40 Hz" in " ".join(reading.source.notes)


@pytest.mark.parametrize(
    ("name", "curves", "frequency", "value"),
    [
        ("02-window-peaks.max", [("rayleigh", 0, 6)], 5, 339),
        ("02-window-peaks.max", [("rayleigh", 0, 6)], 10, 212),
        ("03-modes-rayleigh.asc", [("rayleigh", 0, 7), ("rayleigh", 1, 7)], 10, 212),
        ("03-modes-l.asc", [("love", 0, 7), ("love", 1, 7)], 10, 216),
        ("03-swip-12.5.M1.pvc", [("rayleigh", 1, 5)], 15, 291),
        ("06-total-row.csv", [("rayleigh", 0, 6)], 30, 174),
        ("10-one-negative.txt", [("hv", 0, 15)], 2.8, 4.37),
        ("17-ellipticity-angle.txt", [("ellipticity", 0, 14)], 0.5, 0.70),
    ],
)
def test_curve_files(name, curves, frequency, value):
    found = read_curves(CASES / name).curves
    assert [(each.kind, each.mode, len(each.value)) for each in found] == curves
    assert np.interp(frequency, found[0].frequency, found[0].value) == pytest.approx(value, 0.03)


def test_a_figure_is_called_a_figure(swpp):
    assert "is a Geopsy figure" in swpp("inspect", CASES / "11-figure.page")[2]


def test_a_worded_last_layer_is_kept():
    assert list(read_overlay(CASES / "13-layers-half-space.csv").vs[::2]) == [140, 165, 210, 260]


def test_invert_tells_what_it_assumed_and_keeps_a_soil_log(swpp, tmp_path, monkeypatch):
    skip_the_drawing(monkeypatch)
    _, *settings = quick_site(tmp_path)
    curve, out = tmp_path / "bare.txt", tmp_path / "out"
    curve.write_text("5 340\n7 245\n10 212\n15 198\n20 186\n30 174\n")
    said = swpp("invert", curve, *settings, "--overlay", CASES / "18-soil-log.csv", "--out", out)[1]
    assert "Assumed: velocity is in m/s" in said
    assert any("velocity is in m/s" in each for each in summary_in(out)["assumptions"])
    assert "interfaces = [1.5, 6.0, 18.0]" in said
    assert open_project(out / "project.h5").overlays[0].strata[1].description == "Silty clay, soft"
