import csv
import json
import multiprocessing
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from swpp_qt.engine import pipeline
from swpp_qt.engine.batch.entries import find_entries
from swpp_qt.progress import Progress
from swpp_qt.project.file import open_project, save_project
from swpp_qt.study.study import Study
from tests.cli.sites import interrupt, skip_the_drawing, summary_in, write
from tests.project.studies import QUICK, curve_text, differences, hv_text


@pytest.fixture
def folder(tmp_path, monkeypatch):
    skip_the_drawing(monkeypatch)
    folder = tmp_path / "sites"
    write(folder / "settings.toml", QUICK.to_toml())
    write(folder / "north.csv", curve_text(1))
    write(folder / "école" / "curve.csv", curve_text(2))
    return folder


@pytest.fixture
def searched(monkeypatch):
    """The name of each site whose candidates get fitted in this process."""
    names, compete = [], pipeline.compete

    def noting(inputs, *others):
        names.append(inputs.settings.site.name)
        return compete(inputs, *others)

    monkeypatch.setattr(pipeline, "compete", noting)
    return names


def table_in(out):
    with (out / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["site"]: row for row in csv.DictReader(file)}


def test_what_counts_as_a_site(folder):
    for name in ("north.txt", "summary.csv.txt", "results/north/x.csv", "README.txt", ".hidden"):
        write(folder / name, curve_text())
    site = folder / "école"
    write(site / "station.csv", hv_text(3))
    write(site / "A2_HV.txt", hv_text(4).partition("\n")[2])
    write(site / "shvets.csv", curve_text(3))
    write(site / "photo.JPG", "")
    write(site / "settings.toml", "sampler.chains = 3")
    sites = {site.name: site for site in find_entries(folder, folder / "results")}
    assert list(sites) == ["north.csv", "north.txt", "summary.csv (2)", "école"]
    study = sites["école"].study(QUICK.changed(site={"name": "All", "client": "City"}), Progress())
    kinds = [(curve.kind, curve.used) for curve in study.inputs.curves]
    assert kinds == [*[("rayleigh", True)] * 2, *[("hv", False)] * 2, ("hv", True)]
    assert study.settings.sampler == QUICK.sampler.changed(chains=3)
    assert (study.settings.site.name, study.settings.site.client) == ("école", "City")


def test_bad_sites_are_listed_and_only_changed_ones_run_again(swpp, folder, searched):
    out = folder / "results"
    command = ("batch", folder, "--out", out, "--jobs", 1)
    write(folder / "=1+1;@x.txt", "no numbers")
    write(folder / "theirs.csv", curve_text())
    (out / "theirs").mkdir(parents=True)
    save_project(Study(page=1), out / "theirs" / "project.h5")
    status, said, errors = swpp(*command)
    assert (status, errors, searched) == (0, "", ["north", "école"])
    assert "Failed: =1+1;@x, theirs." in said
    table = table_in(out)
    assert table["'=1+1,@x"]["problem"].startswith("'=1+1,@x.txt holds no table")
    assert "not made by a batch" in table["theirs"]["problem"]
    assert open_project(out / "theirs" / "project.h5").page == 1
    summary = summary_in(out / "école")
    assert table["école"]["vs30_median_m_s"] == f"{summary['vs30']['median']:.1f}"
    assert table["école"]["NBCC2020_class"] == "D"

    assert "2 of them from before" in swpp(*command)[1]
    assert table_in(out) == table
    write(folder / "north.csv", curve_text(5))
    write(folder / "école" / "settings.toml", "codes.soft_clay = true")
    swpp(*command)
    assert searched == ["north", "école", "north"]
    assert table_in(out)["école"]["NBCC2020_class"] == "E"
    (out / "north" / "report.pdf").unlink()
    assert "1 of them from before" in swpp(*command)[1]


def test_an_upgrade_runs_finished_sites_again(swpp, folder, searched, monkeypatch):
    command = ("batch", folder, "--out", folder / "results", "--jobs", 1)
    swpp(*command)
    monkeypatch.setattr("swpp_qt.engine.batch.job.program_fingerprint", lambda: "newer")
    assert "from before" not in swpp(*command)[1]
    assert "2 of them from before" in swpp(*command)[1]
    assert searched == ["north", "école"] * 2


def test_refusals(swpp, folder, tmp_path):
    (tmp_path / "empty").mkdir()
    for arguments, words in [
        ((tmp_path / "absent",), "no such folder"),
        ((tmp_path / "empty",), "holds no curve file"),
        ((folder, "--out", folder), "must not be the folder"),
        ((folder, "--jobs", 0), "--jobs"),
        ((folder, "--kind", "hv"), "No site gave a result"),
        ((folder, "--scheduler", "nonsense://127.0.0.1"), "No Dask scheduler"),
    ]:
        status, _, errors = swpp("batch", "--out", tmp_path / "out", *arguments)
        assert (status, errors.count("\n"), words in errors) == (2, 1, True), errors


def whole_and_stopped(swpp, folder, monkeypatch):
    """A finished batch and one stopped in its first site, both run in this process."""
    whole, stopped = folder.parent / "whole", folder.parent / "stopped"
    assert swpp("batch", folder, "--out", whole, "--jobs", 1)[0] == 0
    with monkeypatch.context() as patch:
        interrupt(patch, lambda: signal.raise_signal(signal.SIGINT), lambda study: study.inversion)
        assert swpp("batch", folder, "--out", stopped, "--jobs", 1)[0] == 130
    assert table_in(stopped)["north"]["status"] == "not run"
    return whole, stopped


def assert_same(first, second):
    assert table_in(first) == table_in(second)
    for name in table_in(first):
        projects = (open_project(out / name / "project.h5") for out in (first, second))
        assert differences(*projects) == []
        assert summary_in(first / name) == summary_in(second / name)


def first_found(look):
    deadline = time.monotonic() + 300
    while not (found := list(look())):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found[0]


def test_a_stopped_batch_resumes(swpp, folder, monkeypatch, searched):
    whole, stopped = whole_and_stopped(swpp, folder, monkeypatch)
    searched.clear()
    assert swpp("batch", folder, "--out", stopped, "--jobs", 1)[0] == 0
    assert searched == ["école"]
    assert_same(stopped, whole)


def test_processes_give_the_same_though_one_is_killed(swpp, folder, monkeypatch):
    whole, out = whole_and_stopped(swpp, folder, monkeypatch)

    def kill_one():
        first_found(lambda: out.glob("école/*.lock"))
        multiprocessing.active_children()[0].kill()

    with ThreadPoolExecutor() as pool:
        killing = pool.submit(kill_one)
        assert swpp("batch", folder, "--out", out, "--jobs", 2)[0] == 0
        killing.result()
    assert_same(out, whole)
    assert (out / "north" / "report.pdf").read_bytes().startswith(b"%PDF")
    assert not [*out.glob("*/*.lock"), *out.glob("*/*.part"), *multiprocessing.active_children()]


def test_a_cluster_gives_the_same_though_a_worker_is_killed(swpp, folder, monkeypatch, tmp_path):
    pytest.importorskip("distributed")
    whole, out = whole_and_stopped(swpp, folder, monkeypatch)
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as running, ThreadPoolExecutor() as pool:

        def start(program, *arguments):
            command = [sys.executable, "-m", f"distributed.cli.{program}", *loopback, *arguments]
            process = running.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            running.callback(process.kill)
            return process

        card = tmp_path / "scheduler.json"
        start("dask_scheduler", "--port", "0", "--scheduler-file", card)
        text = first_found(lambda: [card.read_text()] if card.exists() and card.read_text() else [])
        address = json.loads(text)["address"]
        alone = [address, "--no-nanny", "--nthreads", "1", "--local-directory"]
        doomed = start("dask_worker", *alone, tmp_path / "doomed")

        def kill_in_mid_run():
            first_found(lambda: (tmp_path / "doomed").glob("*/*/swpp-*/project.h5"))
            doomed.kill()
            start("dask_worker", *alone, tmp_path / "survivor")

        killing = pool.submit(kill_in_mid_run)
        status, said, _ = swpp("batch", folder, "--out", out, "--scheduler", address)
        killing.result()
    assert (status, "2 of 2 sites" in said) == (0, True)
    assert_same(out, whole)
    assert (out / "north" / "report.pdf").read_bytes().startswith(b"%PDF")
