"""What the user does while the window is busy, or has not finished typing."""

from threading import Event

import pytest
from PySide6.QtWidgets import QFileDialog

from swpp_qt.gui.pages.assumptions_tab import AssumptionsTab
from swpp_qt.gui.widgets.file_dialogs import ask_where
from swpp_qt.gui.widgets.form import SettingsForm
from swpp_qt.project.file import open_project, save_project
from tests.gui.test_wizard import question, until
from tests.synthetic import rayleigh, study_of


@pytest.fixture
def gate():
    """Holds a worker until it is set."""
    event = Event()
    yield event
    event.set()


def test_a_half_typed_value_is_saved(qtbot, window, answer, tmp_path):
    window.document.reset(study_of())
    window.activateWindow()
    tabs = window.pages[0].tabs
    tabs.setCurrentIndex(2)
    box = tabs.currentWidget().findChild(SettingsForm).editor("name")
    until(qtbot, lambda: box.isVisible() and window.isActiveWindow())
    box.setFocus()
    qtbot.keyClicks(box, "<b>Hill")
    project = answer(tmp_path / "site.h5")
    window.files.save()
    until(qtbot, lambda: window.files.path)
    assert open_project(project).settings.site.name == "<b>Hill"


def test_new_during_a_save_cannot_tie_the_file_to_an_empty_study(
    qtbot, window, answer, gate, tmp_path, monkeypatch
):
    monkeypatch.setattr("swpp_qt.gui.project_files.save_site", lambda *_: gate.wait(10))
    window.document.reset(study := study_of())
    answer(tmp_path / "site.h5")
    window.files.save()
    window.files.new()
    gate.set()
    until(qtbot, lambda: window.files.path)
    assert window.document.study is study


def test_closing_waits_for_an_export(qtbot, window, gate, tmp_path):
    def export(progress):
        gate.wait(10)
        progress.check()
        (tmp_path / "report").touch()

    window.exporter._write(tmp_path / "report", export)
    assert not window.close()
    gate.set()
    until(qtbot, lambda: not window.isVisible())
    assert (tmp_path / "report").exists()


def test_next_lets_an_ensemble_finish(qtbot, window, gate, monkeypatch):
    stops = []
    monkeypatch.setattr(
        "swpp_qt.engine.run_extras.sweep",
        lambda _inputs, progress: stops.append(gate.wait(10) and progress.stop.is_set()),
    )
    window.document.reset(study_of())
    window.jobs.sweep()
    window.go_to(2)
    gate.set()
    until(qtbot, lambda: window.document.study.has_result)
    assert stops == [False]


def test_a_fault_in_the_search_is_not_retried_for_ever(qtbot, window, monkeypatch):
    monkeypatch.setattr("swpp_qt.engine.compete.compete", lambda *_, **__: 1 / 0)
    window.document.reset(study_of())
    with qtbot.captureExceptions() as faults:
        window.go_to(2)
        until(qtbot, lambda: faults)
    assert not window.jobs.running


def test_a_candidate_that_has_gone_is_named(qtbot, window):
    window.document.reset(study_of(sampler={"candidate": "Gone"}))
    window.go_to(2)
    assert "'Gone'" in question(qtbot, window).text()
    until(qtbot, lambda: window.pages[2].choice.currentText() == "Only Gone (not fitted)")


def test_a_preset_keeps_what_is_known_of_the_ground(window):
    window.document.reset(study_of(ground={"water_table": 3}))
    window.findChild(AssumptionsTab).classic.click()
    ground = window.document.settings.ground
    assert (ground.water_table.low, ground.prior) == (3, "uniform")


def test_too_few_points_send_the_user_back_to_the_data(qtbot, window):
    window.document.reset(study_of(rayleigh(points=1)))
    window.go_to(1)
    banner = window.pages[1].banner
    until(qtbot, lambda: "back to the data" in banner.label.text())
    assert not banner.button.isVisible()


def test_a_curve_with_only_long_waves_is_flagged_at_once(qtbot, window):
    window.document.reset(study_of(rayleigh(band=(1, 4))))
    until(qtbot, lambda: "too long" in window.pages[0].outlook.text())


def test_open_files_opens_a_project_too(qtbot, window, answer, tmp_path):
    save_project(study_of(site={"name": "Hill"}), answer(tmp_path / "site.h5"))
    window.importer.browse()
    until(qtbot, lambda: window.files.path)
    assert window.document.settings.site.name == "Hill"


def test_an_added_suffix_never_overwrites_unasked(window, tmp_path, monkeypatch):
    (tmp_path / "old.pdf").touch()
    typed, offered = iter([tmp_path / "old", tmp_path / "new"]), []

    def dialog(_window, _title, path, _kinds):
        offered.append(path)
        return str(next(typed)), ""

    monkeypatch.setattr(QFileDialog, "getSaveFileName", dialog)
    assert ask_where(window, "", "Export", "PDF", ".pdf") == tmp_path / "new.pdf"
    assert offered[1] == str(tmp_path / "old.pdf")
