import json

import pytest

from swpp_qt import ReadOptions
from tests.formats.samples import FREQUENCY, STD, VELOCITY, table, texts


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "site.txt").write_text(text)
        return tmp_path / "site.txt"

    return save


def test_json_lists_the_points_that_are_on(swpp, saved):
    path = saved(texts()["dinver.txt"].replace("28 1\n", "28 0\n", 1))
    status, output, _ = swpp("inspect", path, "--json")
    found = json.loads(output)
    (curve,) = found["curves"]
    assert (status, curve["kind"], curve["mode"]) == (0, "rayleigh", 0)
    assert curve["frequency_hz"] == pytest.approx(FREQUENCY[1:])
    assert curve["value"] == pytest.approx(VELOCITY[1:])
    assert curve["std"] == pytest.approx(STD[1:])
    assert any("Dinver 3" in note for note in found["notes"])


def test_the_table_for_people(swpp, saved):
    status, output, _ = swpp("inspect", saved(table(FREQUENCY, VELOCITY)))
    assert status == 0
    assert ["2.5", "1250", "500"] in [line.split() for line in output.splitlines()]
    assert "Assumed: velocity is in m/s" in output


def test_an_ambiguous_file_is_refused_until_its_flag_is_given(swpp, saved):
    path = saved(table(VELOCITY / FREQUENCY, VELOCITY / 0.3048))
    status, output, error = swpp("inspect", path, "--json")
    assert (status, output, error.count("\n")) == (2, "", 1)
    assert "--columns wavelength,velocity" in error
    flags = ["--columns", "wavelength,velocity", "--value-unit", "FT/S", "--abscissa-unit", "m"]
    (curve,) = json.loads(swpp("inspect", path, "--json", *flags)[1])["curves"]
    assert (curve["frequency_hz"], curve["std"]) == (pytest.approx(FREQUENCY), None)


def test_a_bad_flag_is_named(swpp, saved):
    status, _, error = swpp("inspect", saved("5 300\n9 200\n"), "--value-unit", "mph")
    assert status == 2
    assert "--value-unit mph" in error


def test_flags_win_over_settings():
    merged = ReadOptions(mode=0).over(ReadOptions(mode=2, kind="love"))
    assert merged == ReadOptions(mode=0, kind="love")
