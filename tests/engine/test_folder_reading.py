"""A folder of synthetic field records, with nothing typed."""

import hashlib
import shutil
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from swpp_qt import InputError, Settings, invert, open_project, read_curves, save_project
from swpp_qt.engine.batch.entries import Entry
from swpp_qt.engine.folder_reading import read_sounding
from swpp_qt.engine.new_study import new_study
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.reader import read_content
from swpp_qt.progress import Progress
from swpp_qt.resource_files import resource_path
from swpp_qt.study.examples import NOISE_RECORD
from tests.cli.sites import skip_the_drawing, summary_in, write
from tests.formats.records.array_files import (
    write_array,
    write_seg2,
    write_sounding,
    write_station,
)
from tests.processing.synthetic_arrays import ambient, noise_gather, soil
from tests.project.studies import QUICK, curve_text, differences, hv_text


@pytest.fixture
def folder(tmp_path):
    return write_sounding(tmp_path / "Quarry Road")


def read(folder):
    return read_sounding(folder, Settings(), Progress())


def use_of(sounding, name):
    (use,) = (use for use in sounding.files if name in use.names)
    return use


def test_each_file_is_taken_for_what_it_holds(folder):
    shutil.copy(resource_path("examples", NOISE_RECORD), folder / "x.bin")
    write(folder / "old" / "a.txt", curve_text())
    write(folder / "old" / "b.txt", curve_text())
    write(folder / "photo.jpg", "")
    write(folder / "results" / "summary.json", "{}")
    write(folder / "results" / "curve.csv", curve_text(1))
    sounding = read(folder)

    taken = {
        "shots/1.dat": "shots on one line",
        "ring/S3.mseed": "an array: f-k ring",
        "ring/coordinatesS.txt": "an array",
        "x.bin": "three-component noise",
        "old/a.txt": "a curve file",
        "old/b.txt": "a copy",
        "photo.jpg": "nothing",
        "results": "nothing, as it holds earlier results",
    }
    for name, start in taken.items():
        assert use_of(sounding, name).taken_for.startswith(start)
    assert not any(use.problem for use in sounding.files)
    picked = [reading for reading in sounding.readings if reading.source.picking]
    for curve in (curve for reading in picked for curve in reading.curves):
        on = curve.enabled
        assert curve.any_mode
        assert curve.value[on] == pytest.approx(soil(curve.frequency[on]), rel=0.12)
    (line,) = picked[0].curves[0].spreads
    assert (line.aperture, line.shortest, line.offset) == pytest.approx((46, 4, 35.5))


def test_what_gives_no_curve_is_named_and_the_rest_go_on(folder, swpp, tmp_path, monkeypatch):
    paths, _ = write_array(folder / "dead")
    for index, path in enumerate(paths):
        write_station(path, f"S{index}", np.random.default_rng(index).normal(size=6400))
    write_array(folder / "unplaced")[1].unlink()
    (folder / "shots" / "3.dat").write_bytes((folder / "shots" / "1.dat").read_bytes()[:900])
    write(folder / "remarks.csv", "Windy day")
    write(folder / "settings.toml", QUICK.changed(seed=7).to_toml())
    skip_the_drawing(monkeypatch)

    status, output, _ = swpp("invert", folder, "--out", folder / "out")
    summary = summary_in(folder / "out")
    assert (status, summary["site"], summary["seed"]) == (0, "Quarry Road", 7)
    left_out = [each["message"] for each in summary["warnings"] if each["code"] == "data-left-out"]
    for name in ("dead/S0.mseed", "unplaced/S0.mseed", "shots/3.dat", "remarks.csv"):
        (message,) = (text for text in left_out if name in text)
        assert message in output
    assert "shots/1.dat, shots/2.dat: taken for shots" in output
    assert [each["curve"] for each in summary["modes"]][:2] == ["MASW", "f-k ring"]
    # The results that are now in the folder are not taken for data.
    assert swpp("invert", folder, "--out", folder / "out", "--resume")[0] == 0


def test_a_folder_with_nothing_of_use_is_refused_with_the_causes(tmp_path):
    with pytest.raises(InputError, match="holds no records or curves"):
        invert(tmp_path)
    write_array(tmp_path / "ring")[1].unlink()
    with suppress(OSError):  # Windows lets few users make links.
        (tmp_path / "ring" / "loop").symlink_to(tmp_path)
    with pytest.raises(InputError, match="no table of the stations"):
        invert(tmp_path)


def test_spac_serves_a_line_and_no_frequency_counts_twice(tmp_path):
    places = np.column_stack([8.0 * np.arange(5), np.zeros(5)])
    (tmp_path / "line").mkdir()
    for index, row in enumerate(ambient(places, 600, 40, waves=12)):
        write_station(tmp_path / "line" / f"{index}.mseed", f"L{index}", row)
    write(tmp_path / "line" / "xy.txt", "".join(f"L{i} {8 * i} 0\n" for i in range(5)))
    write_array(tmp_path / "small", radius=7, seconds=400)
    write_seg2(tmp_path / "noise.dat", noise_gather(5.0 * np.arange(24), 200, 50))

    curves = {r.curves[0].name: r.curves[0] for r in read(tmp_path).readings}
    assert set(curves) == {"ReMi", "SPAC line", "f-k small", "SPAC small"}
    by_fk, by_spac = (c.frequency[c.enabled] for c in (curves["f-k small"], curves["SPAC small"]))
    assert by_spac.min() < by_fk.min()
    assert np.abs(np.log(by_spac[:, None] / by_fk)).min() > 0.1


def test_the_project_keeps_images_geometry_picks_and_hashes(folder, tmp_path):
    result = invert(folder, settings=QUICK)
    digest = hashlib.sha256((folder / "shots" / "1.dat").read_bytes()).hexdigest()
    save_project(result, tmp_path / "site.h5")
    shutil.rmtree(folder)
    again = open_project(tmp_path / "site.h5")
    assert not differences(result.study, again.study)
    assert again.summary() == result.summary()
    source = again.study.inputs.sources[0]
    assert (source.records[0].name, source.records[0].sha256) == ("1.dat", digest)
    assert source.picking.images[0].layout.shots == ((-15, 0), (-10, 0))
    assert source.picks == source.picking.picks


def test_the_table_of_picks_carries_their_geometry_and_freedom(folder):
    for reading in read(folder).readings:
        source, (curve,) = reading.source, reading.curves
        (again,) = read_content(source.name, source.content).curves
        assert (again.any_mode, again.spreads) == (True, curve.spreads)
        retitled = source.content.replace(b"_", b" ")
        assert read_content(source.name, retitled).curves[0].spreads == curve.spreads
        (declared,) = read_content(source.name, source.content, ReadOptions(mode=0)).curves
        assert not declared.any_mode


@pytest.mark.parametrize("was_picked", [True, False])
def test_a_table_of_the_first_release_is_free_if_its_mode_was_assumed(tmp_path, was_picked):
    header = "frequency_hz,value,std,unit,enabled,subset,curve,name,kind,mode,velocity_type,"
    header += "horizontal,f0_hz,f0_std_hz,used,weight,notes"
    note = "The automatic picks are assumed to be the fundamental Rayleigh mode." * was_picked
    rows = [f"{f},{900 / f},3,m/s,1,1,1,MASW,rayleigh,0,phase,,,,1,1.0,{note}" for f in (3, 4, 5)]
    (curve,) = read_curves(write(tmp_path / "old.csv", "\n".join([header, *rows]))).curves
    assert curve.any_mode == was_picked


def test_a_batch_takes_records_but_leaves_those_beside_ready_curves(folder):
    site = Entry("a", folder)
    assert [c.name for c in site.study(QUICK, Progress()).inputs.curves][:2] == ["MASW", "f-k ring"]
    write(folder / "curve.csv", curve_text())
    write(folder / "hv.csv", hv_text())
    assert [curve.name for curve in site.study(QUICK, Progress()).inputs.curves] == ["curve", "hv"]


def test_wellingtons_folder_gives_class_d(field):
    study = new_study([field / "wghs"], (), Settings())
    kinds = {curve.name: curve.kind for curve in study.inputs.curves if curve.used}
    assert {"MASW", "f-k array-c50"} <= set(kinds)
    assert list(kinds.values()).count("hv") == 1
    # The joint run is in tests/benchmarks/joint_inversion.py.
    picked = [c for c in study.inputs.curves if c.spreads]
    result = invert([replace(curve, source="") for curve in picked])
    assert 225 < result.vs30.median < 275
    assert result.site_class["NBCC2020"]["D"] > 0.9
