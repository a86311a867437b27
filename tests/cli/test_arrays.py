import json

import numpy as np
import pytest

from swpp_qt import read_curves
from tests.formats.records.array_files import write_array, write_seg2, write_segy
from tests.processing.synthetic_arrays import noise_gather, shot, soil

LINE = 2.0 * np.arange(24)


def read_back(swpp, *arguments):
    status, _, error = swpp(*arguments)
    assert (status, error) == (0, "")
    inspected = json.loads(swpp("inspect", arguments[-1], "--json")[1])
    (curve,) = inspected["curves"]
    return np.array(curve["frequency_hz"]), np.array(curve["value"]), " ".join(inspected["notes"])


def test_fk(swpp, tmp_path):
    paths, table = write_array(tmp_path)
    options = "--coordinates", table, "--frequencies", 6, 14, "--out", tmp_path / "new" / "fk.csv"
    frequency, velocity, notes = read_back(swpp, "fk", *paths, table, *options)
    assert velocity == pytest.approx(soil(frequency), rel=0.05)
    assert "lowest frequency 6 Hz" in notes


@pytest.mark.parametrize("count", [8, 2])
def test_spac(swpp, tmp_path, count):
    paths, table = write_array(tmp_path, seconds=600)
    options = "--coordinates", table, "--out", tmp_path / "spac.csv"
    frequency, velocity, notes = read_back(swpp, "spac", *paths[:count], *options)
    assert np.median(velocity / soil(frequency)) == pytest.approx(1, abs=0.08)
    assert "method SPAC" in notes
    assert "beam" not in notes


def test_masw_with_the_geometry_typed(swpp, tmp_path):
    path = write_seg2(tmp_path / "1.dat", shot(LINE, -10.0), geometry=False)
    options = "--spacing", 2, "--source", -10, "--out", tmp_path / "masw.csv"
    frequency, velocity, notes = read_back(swpp, "masw", path, *options)
    assert velocity == pytest.approx(soil(frequency), rel=0.02)
    assert "shot at -10 m" in notes


def test_remi(swpp, tmp_path):
    path = write_seg2(tmp_path / "1.dat", noise_gather(2.5 * LINE, 200, 50))
    frequency, velocity, notes = read_back(swpp, "masw", path, "--passive", "--out", tmp_path / "r")
    assert velocity == pytest.approx(soil(frequency), rel=0.08)
    assert "along the line" in notes


def test_refusals_leave_the_files_alone(swpp, tmp_path):
    path, out = write_segy(tmp_path / "1.sgy", [shot(LINE, -10.0)]), tmp_path / "out.csv"
    before = path.read_bytes()
    for arguments, cause in (
        ((path, "--out", path), "overwrite"),
        ((path, "--out", tmp_path), "cannot be written"),
        ((tmp_path / "2.sgy", "--out", out), "missing"),
        ((path, "--velocities", 500, 100, "--out", out), "highest velocity"),
        ((path, "--frequencies", 400, 900, "--out", out), "sampling rate"),
    ):
        status, _, error = swpp("masw", *arguments)
        assert (status, error.count("\n")) == (2, 1)
        assert cause in error
    assert path.read_bytes() == before
    assert not out.exists()


@pytest.mark.parametrize("command", ["fk", "spac", "masw"])
def test_wellington_agrees_with_its_authors(swpp, field, tmp_path, command):
    site, out = field / "wghs", tmp_path / "out.csv"
    if command != "masw":
        array, low = site / "array-c50", 4
        high, tolerance = (10, 0.06) if command == "fk" else (9, 0.08)
        inputs = *array.glob("*.miniseed"), "--coordinates", array / "coordinates.txt"
    else:
        inputs, low, high, tolerance = (site / "masw").glob("1[1-5].dat"), 10, 100, 0.05
    frequency, velocity, _ = read_back(swpp, command, *inputs, "--out", out)
    (authors,) = read_curves(site / "nz_wghs_rayleigh_0.txt").curves
    inside = (frequency >= low) & (frequency <= high)
    expected = np.interp(frequency[inside], authors.frequency, authors.value)
    assert frequency[0] <= low
    assert frequency[-1] >= min(high, 40)
    assert velocity[inside] == pytest.approx(expected, rel=tolerance)
