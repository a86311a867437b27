"""Other people's files, against what numpy reads from them and what their sources report."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

from swpp_qt import InputError, read_curves


def assert_curve(curve, frequency, value, std=None, rtol=1e-9):
    order = np.argsort(frequency, kind="stable")
    on = curve.enabled
    assert_allclose(curve.frequency[on], frequency[order], rtol=rtol)
    assert_allclose(curve.value[on], value[order], rtol=rtol)
    if std is None:
        assert curve.std is None
    else:
        assert_allclose(curve.std[on], std[order], rtol=rtol)


def only(path):
    (curve,) = read_curves(path).curves
    return curve


@pytest.mark.parametrize(
    ("name", "origin"),
    [
        ("example.csv", "example.csv"),
        ("example_dv2.txt", "example.csv"),
        ("example_dv3.txt", "example.csv"),
        ("swinvert_tar1.csv", "swinvert_tar1.csv"),
        ("from_tar1_2.10.1_dinver.target", "swinvert_tar1.csv"),
        ("from_tar1_3.4.2_dinver.target", "swinvert_tar1.csv"),
    ],
)
def test_dinver_files_equal_the_csv_that_they_came_from(field, name, origin):
    expected = np.loadtxt(field / "swprepost" / origin, delimiter=",")
    assert_curve(only(field / "swprepost" / name), *expected.T)


def test_target_that_mixes_versions(field):
    curve = only(field / "swprepost/from_tar_complex.target")
    assert len(curve.value) == 60
    assert_allclose(curve.std / curve.value, 0.05, rtol=1e-6)


def test_wghs(field):
    path = field / "wghs/nz_wghs_rayleigh_0.txt"
    curve, (_, slowness, factor) = only(path), np.loadtxt(path).T
    share = curve.std / curve.value
    assert_allclose(curve.value, 1 / slowness)
    assert_allclose((1 + share + 1 / (1 - share)) / 2, factor)


def test_two_plain_columns(field, reference):
    paths = [*field.glob("mirandola/*"), field / "hv-inv/DC_Ray_fund_3layer.txt"]
    tables = {path: np.loadtxt(path) for path in paths}
    for path in reference.glob("sites/site*.csv"):
        tables[path] = np.loadtxt(path, delimiter=",", skiprows=1)
    assert len(tables) == 89
    for path, rows in tables.items():
        curve = only(path)
        assert curve.description == "Rayleigh phase velocity, any mode"
        assert_curve(curve, *rows[rows[:, 1] > 0].T)


def test_reference_sites_need_no_header(reference, tmp_path):
    for path in reference.glob("sites/site*.csv"):
        rows = np.loadtxt(path, delimiter=",", skiprows=1)
        np.savetxt(tmp_path / "bare.txt", rows)
        assert_curve(only(tmp_path / "bare.txt"), *rows.T)


def test_hv_inv_ratio(field):
    curve = only(field / "hv-inv/HV3layer.txt")
    assert (curve.kind, curve.horizontal) == ("hv", "total-energy")
    assert_curve(curve, *np.loadtxt(field / "hv-inv/HV3layer.txt").T)


def test_maswavespy(field):
    path = field / "oysand/Oysand_dc.txt"
    wavelength, mean, low, high = np.loadtxt(path, skiprows=1).T
    assert_curve(only(path), mean / wavelength, mean, (high - low) / 2)


def test_neopsy(field):
    frequency, slowness, sigma = np.loadtxt(field / "neopsy/Data_R0.dat").T
    assert_curve(only(field / "neopsy/Data_R0.dat"), frequency, 1 / slowness, sigma / slowness**2)
    rows = np.loadtxt(field / "neopsy/Data_ELL.dat")
    frequency, ratio, factor = rows[rows[:, 2] > 0].T
    curve = only(field / "neopsy/Data_ELL.dat")
    assert curve.kind == "ellipticity"
    assert_curve(curve, frequency, ratio, ratio * np.log(factor))


@pytest.mark.parametrize(
    ("name", "f0"),
    [
        ("hvsrpy/UT_STN11_c050.hv", 0.713548),
        ("hvsrpy/example_output.hv", 0.787959),
        ("brussels/170626_0933.201.hv", 0.860526),
    ],
)
def test_geopsy_hv(field, name, f0):
    frequency, average, _, high = np.loadtxt(field / name).T
    curve = only(field / name)
    assert_curve(curve, frequency, average, average * np.log(high / average), rtol=1e-3)
    assert curve.peak[0] == pytest.approx(f0, rel=1e-5)


def test_hvsrpy_csv(field):
    path = field / "wghs/STN15_hvsrpy2.csv"
    rows, curve = np.loadtxt(path, delimiter=","), only(path)
    assert_curve(curve, rows[:, 0], rows[:, -2], rows[:, -2] * rows[:, -1])
    assert curve.horizontal == "geometric-mean"


def test_tromino(field):
    path = field / "ferrara-grilla/sito_06.asc"
    assert_curve(only(path), *np.loadtxt(path, skiprows=28, usecols=(0, 1, 2)).T)


def test_mode_columns(field):
    rows = np.loadtxt(field / "qedispinv/data.txt") * [1, 1000, 1]
    dc = np.loadtxt(field / "xiongan-dc/chan49.DC", skiprows=1, usecols=(1, 2, 4))
    for name, table, count in (("qedispinv/data.txt", rows, 4), ("xiongan-dc/chan49.DC", dc, 2)):
        curves = read_curves(field / name).curves
        assert [curve.mode for curve in curves] == list(range(count))
        for curve in curves:
            assert_curve(curve, *table[table[:, 2] == curve.mode, :2].T)


@pytest.mark.parametrize("name", ["SREGN.dsp", "disp.d"])
def test_surf96(field, name):
    lines = [line.split() for line in (field / "cps" / name).read_text().splitlines() if line]
    curves = read_curves(field / "cps" / name).curves
    assert sum(len(curve.value) for curve in curves) == sum(line[2] != "G" for line in lines)
    for curve in curves:
        key = [curve.kind[0].upper(), {"phase": "C", "group": "U"}[curve.velocity_type]]
        rows = [line[5:8] for line in lines if line[1:3] == key and int(line[4]) == curve.mode]
        period, velocity, error = np.array(rows, float).T
        assert_curve(curve, 1 / period, 1000 * velocity, 1000 * error)


def test_picks(field):
    path = field / "wghs/nz_wghs_trimmed_rayleigh_masw.json"
    for curve, picks in zip(
        read_curves(path).curves, json.loads(path.read_text()).values(), strict=True
    ):
        assert_curve(curve, *np.array([picks["frequency"], picks["velocity"]])[:, picks["valid"]])


@pytest.mark.filterwarnings("ignore")
def test_gpdc_against_swprepost(field):
    import swprepost

    paths = [*field.glob("swpr*/*_dc.txt"), *field.glob("swprepost/test_dc*")]
    assert len(paths) == 6
    for path in paths:
        model = swprepost.DispersionSet.from_geopsy(str(path))
        curves = read_curves(path).curves
        ours = {(curve.kind, curve.mode): curve for curve in curves}
        for kind in ("rayleigh", "love"):
            for mode, expected in (getattr(model, kind) or {}).items():
                assert_curve(ours.pop((kind, mode)), expected.frequency, expected.velocity)
        # swprepost stops at comments between modes, which this one file has.
        assert list(ours) == ([("rayleigh", 1), ("rayleigh", 2)] if "tar12" in path.name else [])


def test_xls(field):
    curve = only(field / "yang-excel/numerical_fun.xls")
    assert (len(curve.value), curve.std) == (41, None)
    assert (curve.frequency[[0, -1]].tolist(), curve.value[[0, -1]].tolist()) == (
        [6, 48],
        [495.809, 237.58],
    )


@pytest.mark.parametrize(
    ("pattern", "what"),
    [
        ("swprepost/*gm*.txt", "layered model"),
        ("qedispinv/model_data.txt", "layered model"),
        ("ferrara-grilla/*subsurface.txt", "layered model"),
        ("hvsrpy/*.sac", "SAC seismic record"),
        ("hvsrpy/*.saf", "seismic record"),
        ("hvsrpy/*.log", "log of settings"),
        ("*/*/*.miniseed", "miniSEED"),
        ("wghs/masw/*", "SEG-2"),
        ("tromino-excerpt/*", "Tromino seismic record"),
        ("wghs/array-c50/coordinates.txt", "station coordinates"),
    ],
)
def test_files_that_are_no_curves(field, pattern, what):
    paths = list(field.glob(pattern))
    assert paths
    for path in paths:
        with pytest.raises(InputError, match=what):
            read_curves(path)
