import shutil
import signal

import pytest

from swpp_qt.engine import pipeline
from swpp_qt.errors import StoppedError
from swpp_qt.project.file import open_project, save_project
from swpp_qt.project.lock import ProjectLock
from swpp_qt.study.result import Result
from tests.assessment.test_own_codes import BY_VS30
from tests.cli.sites import interrupt, quick_site, skip_the_drawing, summary_in, write
from tests.generators.make_project_fixture import LOGO
from tests.project.studies import differences, finished, fresh


@pytest.fixture
def out(tmp_path, monkeypatch):
    skip_the_drawing(monkeypatch)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "out"


def test_a_run_writes_its_project_and_says_the_result(swpp, tmp_path, out):
    log = write(tmp_path / "log.csv", "depth (m),Vs (m/s)\n0,180\n10,250\n30,500\n")
    logo = write(tmp_path / "logo.svg", LOGO.decode())
    status, said, errors = swpp(
        "invert", *quick_site(tmp_path), "--out", out, "--overlay", log, "--logo", logo, "--seed", 3
    )
    assert (status, errors) == (0, "")
    summary, study = summary_in(out), open_project(out / "project.h5")
    assert f"Vs30: {summary['vs30']['median']:.0f} m/s" in said
    assert "site class: D" in said
    assert "Warning (not-converged)" in said
    assert (summary["site"], summary["seed"], study.page) == ("synthetic", 3, 3)
    assert (study.logo, study.overlays[0].vs[-1]) == (LOGO, 500)
    assert {path.name for path in out.iterdir()} == {"project.h5", "report.pdf", "summary.json"}


def test_a_project_is_replaced_only_when_asked_and_free(swpp, tmp_path, out):
    project, command = out / "project.h5", ("invert", *quick_site(tmp_path), "--out", out)
    write(project, "precious")
    assert "--overwrite" in swpp(*command)[2]
    assert "not an SWPP project" in swpp(*command, "--resume")[2]
    with ProjectLock(project):
        assert "open in another" in swpp(*command, "--overwrite")[2]
    assert project.read_text() == "precious"
    assert swpp(*command, "--overwrite")[0] == 0
    assert differences(open_project(project), finished()) == []


def test_ctrl_c_saves_and_the_resumed_run_is_the_unbroken_one(swpp, tmp_path, out, monkeypatch):
    curve, *settings = quick_site(tmp_path)
    with monkeypatch.context() as patch:
        interrupt(patch, lambda: signal.raise_signal(signal.SIGINT), lambda study: study.inversion)
        status, _, errors = swpp("invert", curve, *settings, "--out", out)
    assert (status, "--resume" in errors) == (130, True)
    assert not open_project(out / "project.h5").inversion.finished
    status, _, errors = swpp("invert", curve, "--seed", 9, "--resume", "--out", out)
    assert (status, "other data or settings" in errors) == (2, True)
    curve.unlink()
    monkeypatch.setattr(pipeline, "compete", None)
    assert swpp("invert", "--resume", "--out", out)[0] == 0
    assert differences(open_project(out / "project.h5"), finished()) == []


def test_a_stop_during_the_first_compilation_saves_the_inputs(swpp, tmp_path, out, monkeypatch):
    def stopped(_parts, progress):
        progress.stop.set()
        progress.check()

    monkeypatch.setattr("swpp_qt.engine.warm_up.warm_up", stopped)
    status, _, errors = swpp("invert", *quick_site(tmp_path), "--out", out, "--threads", 2)
    assert (status, "--resume" in errors) == (130, True)
    assert differences(open_project(out / "project.h5"), fresh()) == []


def test_a_stop_during_the_search_saves_the_inputs_but_not_over_work(
    swpp, tmp_path, out, monkeypatch
):
    def stop(*_arguments):
        raise StoppedError

    monkeypatch.setattr(pipeline, "compete", stop)
    command = ("invert", *quick_site(tmp_path), "--out", out)
    assert "--resume" in swpp(*command)[2]
    assert "still the old one" in swpp(*command, "--overwrite", "--seed", 2)[2]
    assert differences(open_project(out / "project.h5"), fresh()) == []


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("", "no data"),
        ("--resume", "no project to resume"),
        ("absent.csv", "no such file"),
        ("synthetic.csv --hv synthetic.csv", "cannot be read as hv"),
        ("synthetic.csv --settings synthetic.csv", "synthetic.csv: "),
        ("synthetic.csv --settings candidate.toml", "no candidate is called"),
        ("synthetic.csv --settings comparison.toml", "needs both"),
        ("synthetic.csv --seed -1", "seed"),
        ("synthetic.csv --threads 0", "--threads"),
        ("synthetic.csv --overlay absent.txt", "no such file"),
        ("synthetic.csv --logo quick.toml", "logo"),
        ("synthetic.csv --overwrite --resume", "not both"),
        ("synthetic.csv --out quick.toml/out", "cannot be written to"),
    ],
)
def test_bad_input_is_refused_before_any_work(swpp, tmp_path, out, monkeypatch, arguments, words):
    quick_site(tmp_path)
    write(tmp_path / "candidate.toml", "sampler.candidate = 'none such'")
    write(tmp_path / "comparison.toml", "extras.comparison = true")
    monkeypatch.setattr(pipeline, "complete", None)
    status, said, errors = swpp("invert", "--out", out, *arguments.split())
    assert (status, said, errors.count("\n")) == (2, "", 1)
    assert words in errors
    assert not out.exists()


def test_report_takes_new_details_but_not_a_new_method(swpp, tmp_path, out):
    project = tmp_path / "site.h5"
    save_project(finished(), project)
    before = shutil.copy(project, tmp_path / "before.h5")
    changes = "seed = 4\nsite.client = 'City'\ncodes.class_f_soil = true\nsearch.models = 200"
    settings = write(tmp_path / "new.toml", changes)
    with ProjectLock(project):
        status, said, errors = swpp("report", project, "--out", out, "--settings", settings)
    summary = summary_in(out)
    assert (status, summary["site"], summary["seed"]) == (0, "synthetic", 1)
    assert "F, as declared" in said
    assert "new inversion: seed in" in errors
    assert summary["vs30"] == Result.of(finished()).summary()["vs30"]
    assert "stale-result" not in said
    assert project.read_bytes() == before.read_bytes()


def test_the_terminal_leads_with_the_chosen_codes_own_answer(swpp, tmp_path, out):
    said = swpp("invert", *quick_site(tmp_path), "--out", out)[1]
    assert f"site designation: {summary_in(out)['nbcc2020_designation']};" in said
    again = "report", out / "project.h5", "--out", out, "--code"
    assert swpp(*again, write(tmp_path / "annex.toml", BY_VS30))[0] == 0
    summary = summary_in(out)
    assert (summary["code"], list(summary["site_class"]["annex"])) == ("annex", list("RMSX"))
    status, _, errors = swpp(*again, "EC9")
    assert (status, "NTC2018" in errors) == (2, True)


def test_resume_takes_the_lock_before_it_reads(swpp, out):
    write(out / "project.h5", "half written")
    with ProjectLock(out / "project.h5"):
        assert "open in another" in swpp("invert", "--resume", "--out", out)[2]
