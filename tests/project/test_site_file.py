import os
import shutil
from dataclasses import replace
from pathlib import Path

import h5py
import pytest
from filelock import FileLock

import swpp_qt
from swpp_qt.project.file import open_project, open_site, save_site
from swpp_qt.site.position import Position
from swpp_qt.site.result import SiteResult
from swpp_qt.site.sounding import Sounding
from swpp_qt.study.scratch import sweep
from tests.project.studies import differences
from tests.site.sites import solved_site

HERE = Path(__file__).parent


@pytest.fixture
def path(tmp_path):
    site = solved_site().with_sounding(1, own={"codes": {"soft_clay": True}})
    site = site.spliced(3, [Sounding("Bad", Position(latitude=1, longitude=2), problem="No.")])
    site = replace(site, shared=replace(site.shared, logo=b"picture"), current=2)
    SiteResult.of(site)
    save_site(site, tmp_path / "site.h5")
    return tmp_path / "site.h5"


def test_a_site_is_kept_whole_through_two_saves_and_a_move(path):
    site = open_site(path)
    path.unlink()
    save_site(site, path)
    site = open_site(path)
    assert (site.names, site.current) == (["North", "Middle", "Soft", "Bad"], 2)
    assert (site.soundings[3].position.longitude, site.soundings[3].problem) == (2, "No.")
    assert site.settings_of(1).codes.soft_clay
    assert differences(site.study(2), replace(solved_site().study(2), logo=b"picture")) == []
    assert site.study(2).competition is not None


def test_opening_reads_no_samples_and_damage_costs_one_sounding(path):
    with h5py.File(path, "r+") as project:
        del project["studies/0/inversion/runs/0/draws"]
    result = swpp_qt.open_site(path)
    assert (len(result.findings), result.governing["ASCE7-16"]) == (3, "E")
    with pytest.raises(swpp_qt.InputError, match=r"site\.h5 is damaged"):
        result.result("North")
    site = result.site
    changed = SiteResult.of(site.with_settings(site.settings.changed(codes={"code": "EC8"})))
    assert list(changed.failed) == ["North", "Bad"]


@pytest.mark.parametrize("where", ["studies/1", "soundings/0/digest", "studies"])
def test_links_are_refused(path, where):
    with h5py.File(path, "r+") as project:
        del project[where]
        project[where] = h5py.SoftLink("/inputs")
    with pytest.raises(swpp_qt.InputError, match="a link"):
        open_site(path)


def test_what_wants_one_sounding_says_so(path):
    with pytest.raises(swpp_qt.InputError, match="site of 4 soundings"):
        swpp_qt.open_project(path)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_project_of_any_format_opens_as_a_site_of_one(version, tmp_path):
    fixture = HERE / f"format-{version}.h5"
    site, study = open_site(fixture), open_project(fixture)
    assert site.names == ["Sounding 1"]
    assert differences(site.study(0), study) == []
    (finding,) = SiteResult.of(site).findings
    assert finding.digest.current
    assert finding.digest.vs30 == swpp_qt.open_project(fixture).vs30
    save_site(site.spliced(1, [Sounding("New")]), tmp_path / "two.h5")
    assert differences(open_site(tmp_path / "two.h5").study(0), study) == []


def test_the_fixture_of_a_site_keeps_its_numbers(tmp_path):
    result = swpp_qt.open_site(shutil.copy(HERE / "site-format-3.h5", tmp_path))
    with h5py.File(HERE / "site-format-3.h5") as project:
        assert len(project["studies"]) == len(result.findings) == 2
    for each in result.findings:
        assert each.digest.current
        assert result.result(each.name).vs30.median == pytest.approx(each.digest.vs30.median)
    assert [each.position.x for each in result.findings] == [0, 40]


def test_scratch_files_of_a_live_process_are_never_swept(tmp_path):
    for name in ("live", "dead"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "samples.h5").touch()
    with FileLock(tmp_path / "live" / "in-use.lock"):
        for old in tmp_path.rglob("*"):
            os.utime(old, (0, 0))
        sweep(tmp_path)
    assert [path.parent.name for path in tmp_path.rglob("*.h5")] == ["live"]
