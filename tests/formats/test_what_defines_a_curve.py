"""Units, scales, modes and what a row is: understood, asked about, or marked as assumed."""

import numpy as np
import pytest

from swpp_qt import InputError
from swpp_qt.formats.ground_files.profiles import read_overlay
from swpp_qt.formats.options import AmbiguousInputError
from tests.formats.samples import FREQUENCY as F
from tests.formats.samples import VELOCITY as V
from tests.formats.samples import read, table

RATIO = np.array([1.1, 1.3, 2.5, 5.0, 2.2, 0.8, 1.0])


def test_only_what_the_file_leaves_open_is_assumed():
    stated = table(F, V, header="Frequency (Hz),Rayleigh phase velocity (ft/s)")
    assert read(stated).source.assumptions == ()
    assumed = " ".join(read(table(F, V)).source.assumptions)
    assert all(words in assumed for words in ("in m/s", "Rayleigh", "column 1 is frequency"))


@pytest.mark.parametrize("header", ["f (Hz),Velocity (km/h)", "f (Hz),V [mph]", "f (MHz),V (m/s)"])
def test_an_unknown_unit_is_asked_about(header):
    with pytest.raises(AmbiguousInputError, match="not a unit of"):
        read(table(F, V, header=header))


@pytest.mark.parametrize(
    ("title", "values", "slope"),
    [
        ("Ellipticity (rad)", np.arctan(RATIO), 1 / (1 + RATIO**2)),
        ("Ellipticity [°]", -np.degrees(np.arctan(RATIO)), np.degrees(1 / (1 + RATIO**2))),
        ("H/V (dB)", 20 * np.log10(RATIO), 20 / np.log(10) / RATIO),
        ("log10(H/V)", np.log10(RATIO), 1 / np.log(10) / RATIO),
        ("ln H/V", np.log(RATIO), 1 / RATIO),
    ],
)
def test_angles_and_logarithms_become_ratios_with_their_errors(title, values, slope):
    (curve,) = read(table(F, values, 0.1 * slope, header=f"Frequency,{title},Std")).curves
    assert curve.value == pytest.approx(RATIO, rel=1e-4)
    assert curve.std == pytest.approx(0.1, rel=1e-2)


def test_a_logarithm_of_no_stated_base_is_refused():
    with pytest.raises(InputError, match="base"):
        read(table(F, np.log(RATIO), header="Frequency,log H/V"))


@pytest.mark.parametrize(("title", "spread"), [("hv_mad", 0.06745), ("IQR", 0.1349)])
def test_robust_spreads(title, spread):
    (curve,) = read(table(F, RATIO, 0 * F + spread, header=f"freq,hv_median,{title}")).curves
    assert curve.std == pytest.approx(0.1, rel=1e-3)


def test_numbers_that_part_the_rows_are_never_passed_over():
    columns = np.tile(F, 2), np.append(V, 1.5 * V), [0] * 7 + [1] * 7
    assert [c.mode for c in read(table(*columns, header="f,v,imode")).curves] == [0, 1]
    with pytest.raises(AmbiguousInputError, match="“Ast” part its rows"):
        read(table(*columns, header="f,v,Ast"))


@pytest.mark.parametrize("word", ["Mittelwert", "MAX:", "All lines"])
def test_a_worded_last_row_is_no_curve(word):
    (curve,) = read(table(["A"] * 7, F, V, header="Site,f,v") + f"\n{word},12,300").curves
    assert len(curve.value) == 7


def test_a_point_that_is_dropped_for_a_word_is_marked():
    reading = read(table(range(1, 8), F, V, header="No,f,v") + "\nlast,60,150")
    assert any("last" in each for each in reading.source.assumptions)


def test_older_geopsy_peaks_among_incoherent_windows():
    random, lines = np.random.default_rng(0), ["# seconds from start | cfreq | slow | az | beampow"]
    for frequency, velocity in zip(F, V, strict=True):
        chance = 12 * np.sqrt(random.uniform(size=60))
        for slowness in (*(1000 / velocity * random.normal(1, 0.04, 80)), *chance):
            lines.append(f"0 {frequency} {slowness} {random.uniform(0, 360)} 1")
    (curve,) = read("\n".join(lines)).curves
    assert curve.value == pytest.approx(V, rel=0.03)


@pytest.mark.parametrize(
    "text",
    [
        "Layer,Thickness (m),Vs (m/s)\n1 (fill),5,160\n2,15,300\n3,half-space,800\n",
        "Top;Bottom;Vs;N\nm;m;m/s;\n0;5;160;4\n5;20;300;>50\n20;∞;800;R\nLogged in May;;;\n",
    ],
)
def test_words_in_a_log_cost_no_layer(tmp_path, text):
    (tmp_path / "log.csv").write_text(text, "utf-8")
    log = read_overlay(tmp_path / "log.csv")
    assert (list(log.depth[::2]), list(log.vs[::2])) == ([0, 5, 20], [160, 300, 800])


def test_a_log_gives_its_boundaries_and_its_own_vs30(tmp_path):
    text = "Base (ft),Soil,Vs (m/s)\n10,Clay,100\n20,Clay,200\n100,Sand,400\n"
    (tmp_path / "log.csv").write_text(text)
    log = read_overlay(tmp_path / "log.csv")
    assert log.boundaries == (6.1,)
    assert log.vs30 == pytest.approx(30 / (3.048 / 100 + 3.048 / 200 + 23.904 / 400), rel=1e-3)
