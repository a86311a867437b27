import errno
import json
import shutil
from dataclasses import replace

import pytest

from swpp_qt import InputError
from swpp_qt.errors import StoppedError
from swpp_qt.files import write_files
from swpp_qt.progress import Progress
from swpp_qt.report.easel import Easel
from swpp_qt.report.folder import write_report
from swpp_qt.report.scene import Scene
from swpp_qt.study.inversion import Inversion
from swpp_qt.study.result import Result
from swpp_qt.study.settings import Settings


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_summary_and_settings_read_back(result, report):
    assert json.loads((report / "summary.json").read_text("utf-8")) == result.summary()
    assert Settings.load(report / "settings-used.toml") == result.settings


def test_figures_drawn_during_the_sampling_are_those_of_the_result(result, report):
    study = result.study
    planned = Inversion.planned(study.competition, study.settings.sampler)
    with Easel() as easel:
        easel.begin(replace(study, inversion=planned))
        easel._head_start.result()
        assert {"dispersion", "candidates", "search"} <= set(easel.figures)
        easel.finish(Scene(result), Progress())
        pictures = {f"figure-{key}.png": job.result() for key, job in easel.pictures.items()}
    assert pictures == {name: png for name, png in contents(report).items() if ".png" in name}


def test_a_new_report_replaces_an_old_one_and_spares_other_files(
    result, report, full_report, tmp_path
):
    folder = shutil.copytree(full_report, tmp_path / "again")
    (folder / "figure-mine.png").write_bytes(b"mine")
    inversion = result.study.inversion
    first = inversion.runs[0]
    odd = replace(first, convergence=replace(first.convergence, ess_vs30=float("nan")))
    write_report(Result.of(replace(result.study, inversion=inversion.with_run(odd))), folder)
    assert set(contents(folder)) == {*contents(report), "figure-mine.png"}
    assert json.loads(contents(folder)["summary.json"])["convergence"]["ess_vs30"] is None


def test_a_stop_leaves_the_old_report(result, full_report, tmp_path):
    folder = shutil.copytree(full_report, tmp_path / "again")
    progress = Progress(lambda _share, _message: progress.stop.set())
    with pytest.raises(StoppedError):
        write_report(result, folder, progress)
    assert contents(folder) == contents(full_report)


def test_a_full_disk_leaves_the_old_files(tmp_path, monkeypatch):
    room = [None]

    def sync(_handle):
        if not room:
            raise OSError(errno.ENOSPC, "No space left on device")
        room.pop()

    for name in "ac":
        (tmp_path / name).write_bytes(b"old")
    monkeypatch.setattr("os.fsync", sync)
    with pytest.raises(InputError, match="b cannot be written: the disk is full"):
        write_files({tmp_path / "a": b"new", tmp_path / "b": b"new"}, [tmp_path / "c"])
    assert contents(tmp_path) == {"a": b"old", "c": b"old"}


def test_a_file_in_place_of_the_folder_is_refused(result, tmp_path):
    (tmp_path / "taken").write_bytes(b"mine")
    with pytest.raises(InputError, match="taken cannot be written to: a file is in the way"):
        write_report(result, tmp_path / "taken")
