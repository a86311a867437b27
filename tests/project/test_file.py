import json
import shutil
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import h5py
import numpy as np
import pytest

from swpp_qt.curves.source import Source
from swpp_qt.engine.pipeline import complete
from swpp_qt.engine.sample import sample
from swpp_qt.progress import Progress
from swpp_qt.project import access
from swpp_qt.project.file import open_project, save_project
from swpp_qt.project.reading import Reader
from swpp_qt.project.writing import Writer
from swpp_qt.study.result import Result
from swpp_qt.study.study import Study
from tests.project.studies import all_samples, curve_text, differences, finished, fresh

FIXTURE = Path(__file__).with_name("format-1.h5")
FIXTURES = sorted(FIXTURE.parent.glob("format-*.h5"))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "site.h5"


def reopened(study, path):
    save_project(study, path)
    return open_project(path)


@pytest.mark.parametrize("make", [Study, fresh, finished])
def test_a_study_comes_back_exactly(make, path):
    study = make()
    assert differences(reopened(study, path), study) == []
    assert list(path.parent.iterdir()) == [path]


def test_odd_text_and_stale_results_come_back(path):
    study = finished().with_settings(
        seed=2**63 - 1, site={"name": "東京 \0 😀", "notes": "x" * 99_999}
    )
    source = Source("caf\udce9.txt", bytes(range(256)), ("a\nb",))
    study = replace(study, inputs=replace(study.inputs, sources=(source,)))
    again = reopened(study, path)
    assert differences(again, study) == []
    assert not again.inversion.is_current(again.inputs)


def test_every_checkpoint_resumes_to_the_unbroken_result(path):
    states = []
    unbroken = complete(fresh(), Progress(), 1, states.append)
    assert len(states) > 4
    for state in states[:-1:2]:
        assert differences(complete(reopened(state, path), Progress(), 2), unbroken) == []


def test_plain_h5py_reads_named_columns_and_the_headline(path):
    study = finished()
    save_project(study, path)
    with h5py.File(path) as project:
        assert project["inputs/sources/0/content"][:].tobytes() == curve_text().encode()
        assert project["inputs/curves/0/value"].attrs["unit"] == b"m/s"
        samples = project["inversion/runs/0/samples"]
        column = list(samples.attrs["columns"]).index(b"vs30")
        assert samples.attrs["units"][column] == b"m/s"
        np.testing.assert_array_equal(samples, all_samples(study.inversion.runs[0]))
        summary = json.loads(project["result"].attrs["summary"])
        assert summary["vs30"]["median"] == pytest.approx(np.median(samples[..., column]))
        depth, _, median, _, _, low, high = project["result/profile"][:].T
        assert np.all((np.diff(depth) > 0) & (low <= median)[1:] & (median <= high)[1:])
        assert project["inversion/competition"] == project["competition"]
        assert project["competition/inputs"] == project["inputs"]
        assert Result.of(open_project(path)).summary() == summary


def test_the_work_is_saved_even_if_its_summary_fails(path, monkeypatch, caplog):
    monkeypatch.setattr(Result, "summary", lambda _self: 1 / 0)
    assert differences(reopened(finished(), path), finished()) == []
    assert "ZeroDivisionError" in caplog.text


def test_saving_keeps_a_link_and_takes_the_longest_name(tmp_path):
    real, link = tmp_path / f"{'n' * 240}.h5", tmp_path / "link.h5"
    with suppress(OSError):
        link.symlink_to(real)
    if not link.is_symlink():
        pytest.skip("links cannot be made here")
    save_project(Study(page=2), link)
    assert link.is_symlink()
    assert open_project(real).page == 2


def test_a_field_added_with_a_default_does_not_break_old_files(path):
    @dataclass
    class Before:
        count: int

    @dataclass
    class After:
        count: int
        words: tuple[str, ...] = ("new",)
        picture: bytes = b"new"

    with h5py.File(path, "w") as project:
        Writer(lambda: None).fields(project, Before(3))
        assert Reader(project, lambda _kind, stored: stored).fields(project, After) == After(3)


def test_migrations_run_in_turn_on_older_files_only(path, monkeypatch):
    save_project(Study(page=0), path)
    monkeypatch.setattr(access, "FORMAT_VERSION", 5)
    monkeypatch.setitem(access.MIGRATIONS, (3, Study), lambda old: old | {"page": old["page"] + 1})
    monkeypatch.setitem(access.MIGRATIONS, (4, Study), lambda old: old | {"page": old["page"] * 3})
    assert open_project(path).page == 3
    assert reopened(Study(page=0), path).page == 0


def test_opening_imports_no_solver_and_no_window():
    code = (
        "import sys, swpp_qt; swpp_qt.open_project(sys.argv[1]);"
        "sys.exit(', '.join({'numba', 'PySide6', 'matplotlib'} & set(sys.modules)) or 0)"
    )
    ended = subprocess.run([sys.executable, "-c", code, FIXTURE], capture_output=True, text=True)
    assert (ended.returncode, ended.stderr) == (0, "")


def holds(new, old):
    """Whether all of the old JSON is in the new, which may have more keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old or old != old


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda each: each.stem)
def test_nothing_in_a_fixture_is_lost(fixture, path):
    """A renamed field would otherwise take its default in silence."""
    save_project(open_project(fixture), path)
    with h5py.File(fixture) as old, h5py.File(path) as new:
        names = ["/"]
        old.visit_links(names.append)
        assert {"ensemble", "repeats", "comparison", "overlays/0", "logo"} < set(names)
        # Those two are worked out from the rest.
        for name in (n for n in names if not n.startswith("result") and "/digest" not in n):
            if isinstance(old[name], h5py.Dataset):
                np.testing.assert_array_equal(new[name], old[name], name)
            for key in set(old[name].attrs) - {"swpp_version", "format_version"}:
                was, now = old[name].attrs[key], new[name].attrs[key]
                if isinstance(was, bytes) and was.startswith((b"{", b"[")):
                    assert holds(json.loads(now), json.loads(was)), (name, key)
                else:
                    np.testing.assert_array_equal(now, was, f"{name} {key}")


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda each: each.stem)
def test_a_fixture_gives_its_numbers_and_samples_on(fixture, path):
    assert fixture.stat().st_size < 500_000
    with h5py.File(fixture) as project:
        then = json.loads(project["result"].attrs["summary"])
    study = open_project(shutil.copy(fixture, path))
    path.unlink()
    assert (study.page, study.settings.site.location) == (3, "Montréal")
    now = Result.of(study).summary()
    for key in ("mean", "std", "median", "hpd95"):
        assert now["vs30"][key] == pytest.approx(then["vs30"][key], rel=1e-9)
    assert now["site_class"]["EC8"] == pytest.approx(then["site_class"]["EC8"])
    assert "stale-result" not in [warning["code"] for warning in now["warnings"]]
    longer = sample(study.inversion.extended(), Progress(), 1)
    for before, after in zip(study.inversion.runs, longer.runs, strict=True):
        assert after.count == 2 * before.count
        np.testing.assert_array_equal(all_samples(after)[:, : before.count], all_samples(before))


def test_format_1_keeps_the_method_that_it_was_run_with():
    study = open_project(FIXTURE)
    for settings in (study.settings, Result.of(study).settings):
        assert settings.sampler.free_layering is False
        assert (settings.ground.max_decrease, settings.ground.vp) == (40, "poisson")
        assert not settings.data.automatic_hv_band
        assert (settings.hv.most_correlation, settings.hv.allow_for_smoothing) == (0.9, False)
    (*_, saved), (*_, again) = study.competition.observations, study.inputs.observations
    assert again.curve.value == pytest.approx(saved.curve.value)


def test_a_few_kills():
    command = [sys.executable, "-m", "tests.benchmarks.kill_and_resume", "4"]
    ended = subprocess.run(command, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stdout + ended.stderr
