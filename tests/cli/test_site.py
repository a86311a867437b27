import csv
import json
import subprocess
import sys
from xml.etree import ElementTree

import docx
import numpy as np
import openpyxl
import pytest
from pypdf import PdfReader

import swpp_qt
from swpp_qt.engine import pipeline
from swpp_qt.project.file import open_site, save_site
from tests.cli.sites import summary_in, write
from tests.formats.records.array_files import write_seg2
from tests.processing.synthetic_arrays import shot
from tests.project.studies import QUICK
from tests.site.sites import FACTORS, scaled_text, write_site

ODD = "=1+1 <b>&"
POSITIONS = (
    "name,x,y,elevation\nnorth,500000,5000000,10\nMiddle,500030,5000040,12\nSoft,500060,5000080,9\n"
)


def count_inversions(monkeypatch):
    begun, compete = [], pipeline.compete
    monkeypatch.setattr(pipeline, "compete", lambda *a: begun.append(a[0]) or compete(*a))
    return begun


def test_a_site_from_its_folder_to_its_report(swpp, tmp_path):
    folder, out = write_site(tmp_path / "School"), tmp_path / "out"
    write(folder / "broken.txt", "no numbers")
    write(folder / "positions.csv", POSITIONS + "Nobody,1,2,3\n")
    write(folder / "settings.toml", QUICK.changed(site={"epsg": 32610}).to_toml())
    status, said, _ = swpp("site", folder, "--out", out, "--jobs", 1)
    assert status == 0
    assert "broken has no result" in said
    assert "not used: Nobody" in said

    summary = summary_in(out)
    assert [each["name"] for each in summary["soundings"]] == ["Middle", "North", "Soft"]
    for each in summary["soundings"]:
        assert each["vs30"]["median"] == pytest.approx(293 * FACTORS[each["name"]], rel=0.1)
        assert sum(each["site_class"]["EC8"].values()) == pytest.approx(1)
    assert (summary["governing"]["ASCE7-16"], summary["failed"][0]["name"]) == ("E", "broken")

    features = json.loads((out / "soundings.geojson").read_text())["features"]
    assert [each["geometry"] is None for each in features] == [True, False, False, False]
    assert features[2]["geometry"]["coordinates"] == pytest.approx([-123, 45.15348], abs=1e-4)
    marks = ElementTree.parse(out / "soundings.kml").findall(".//{*}coordinates")
    assert [mark.text for mark in marks][1].startswith("-123.0,45.153")

    lines = (line for line in (out / "section.csv").read_text().splitlines() if line[0] != "#")
    cells = list(csv.DictReader(lines))
    assert {(cells[at]["x_m"], cells[at]["y_m"]) for at in (0, -1)} == {
        ("500000", "5000000"),
        ("500060", "5000080"),
    }
    text = " ".join(" ".join(p.extract_text().split()) for p in PdfReader(out / "report.pdf").pages)
    for words in ("INCOMPLETE", "stands lowest", "interpolated between one-dimensional", "4. Soft"):
        assert words in text

    site = open_site(out / "project.h5").with_sounding(3, name=ODD)
    save_site(site, out / "project.h5")
    assert "--overwrite" in swpp("site", folder, "--out", out)[2]
    short = write(tmp_path / "short.toml", '[report]\nappendix_soundings = false\nunits = "feet"')
    assert (
        swpp("report", out / "project.h5", "--out", tmp_path / "again", "--settings", short)[0] == 0
    )
    cell = openpyxl.load_workbook(tmp_path / "again" / "results.xlsx")["Soundings"]["A5"]
    assert (cell.value, cell.data_type) == (ODD, "s")
    word = docx.Document(tmp_path / "again" / "report.docx")
    assert ODD in [cell.text for table in word.tables for row in table.rows for cell in row.cells]
    assert not any(
        "Each sounding" in each.text for each in word.paragraphs if "Head" in each.style.name
    )
    kml = ElementTree.parse(tmp_path / "again" / "soundings.kml")
    assert kml.findall(".//{*}Placemark/{*}name")[3].text == ODD
    assert "<b>" not in kml.findall(".//{*}description")[3].text


def test_only_what_changed_is_run_again_and_a_sounding_has_its_own_settings(tmp_path, monkeypatch):
    folder, out, begun = (
        write_site(tmp_path / "in"),
        tmp_path / "out",
        count_inversions(monkeypatch),
    )
    first = swpp_qt.invert_site(folder, out=out)
    write(folder / "Soft.csv", scaled_text(0.9))
    write(folder / "Clay" / "line.csv", scaled_text(1.0))
    write(folder / "Clay" / "settings.toml", "[codes]\nsoft_clay = true")
    second = swpp_qt.invert_site(folder, out=out, positions={"Clay": {"x": 4}})
    assert len(begun) == 3 + 2
    assert second.result("North").vs30 == first.result("North").vs30
    assert second.under("ASCE7-16").at == ("Clay",)
    assert swpp_qt.open_site(out / "project.h5").summary() == second.summary()
    assert second.result("North").vs30 == swpp_qt.invert(folder / "North.csv", settings=QUICK).vs30


def test_a_kill_loses_no_finished_sounding(tmp_path, monkeypatch):
    folder, out = write_site(tmp_path / "in"), tmp_path / "out"
    command = [sys.executable, "-u", "-m", "swpp_qt", "site", folder, "--out", out, "--jobs", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        next(line for line in process.stdout if line.startswith("Middle: Vs30"))
        process.kill()
    assert "Middle" in [each.name for each in swpp_qt.open_site(out / "project.h5").findings]
    begun = count_inversions(monkeypatch)
    assert len(swpp_qt.invert_site(folder, out=out).findings) == 3
    assert "Middle.csv" not in [inputs.sources[0].name for inputs in begun]


def test_loose_shots_are_a_line_and_a_bad_record_is_named(tmp_path):
    for number in (9, 10):
        write_seg2(tmp_path / f"{number}.dat", shot(2.0 * np.arange(24), -10, seed=number))
    settings = QUICK.changed(line={"move": 6}, errors={"free_modes": "none"})
    result = swpp_qt.invert_site(tmp_path, settings)
    assert [(each.name, each.position.x) for each in result.findings] == [
        ("Chainage 23 m", 23),
        ("Chainage 29 m", 29),
    ]
    assert [each.name for each in result.site.study(1).inputs.sources[0].records] == ["10.dat"]
    (tmp_path / "11.dat").write_bytes((tmp_path / "9.dat").read_bytes()[:900])
    with pytest.raises(swpp_qt.InputError, match="cannot be placed"):
        swpp_qt.invert_site(tmp_path, settings)
    assert list(swpp_qt.invert_site(tmp_path, settings.changed(line={})).failed) == ["11.dat"]


def test_a_site_with_no_result_is_refused(swpp, tmp_path):
    write(tmp_path / "in" / "a.txt", "words")
    status, _, error = swpp("site", tmp_path / "in", "--out", tmp_path / "out")
    assert (status, "No sounding has a result. a:" in error) == (2, True)
