import os
import subprocess
import sys
from pathlib import Path

import docx
import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QLineEdit, QMessageBox, QTabWidget

from swpp_qt import Curve, LayeredModel, Settings
from swpp_qt.gui.crash_log import report_errors_in
from swpp_qt.gui.dialogs.add_candidate import AddCandidate
from swpp_qt.gui.dialogs.hand_model import HandModelDialog
from swpp_qt.gui.pages.report_tabs import ConclusionTab, DesignTab
from swpp_qt.gui.pages.site_tabs import SpectraTab
from swpp_qt.gui.widgets.form import SettingsForm
from swpp_qt.project.file import open_project, save_project
from swpp_qt.study.editing import with_start_from
from swpp_qt.study.examples import EXAMPLES
from tests.forward.ratios import body_wave_hv
from tests.synthetic import BRIEF, TRUTH, noisy, rayleigh, solved, study_of

# Long enough for a first compilation.
PATIENCE = 300_000
ENDLESS = {"min_samples": 10**8, "max_samples": 10**8}


def until(qtbot, condition):
    qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)


def click(qtbot, widget):
    until(qtbot, lambda: widget.isEnabled() and widget.isVisible())
    qtbot.mouseClick(widget, Qt.MouseButton.LeftButton)


def question(qtbot, window):
    def shown():
        return [box for box in window.findChildren(QMessageBox) if box.isVisible()]

    until(qtbot, shown)
    return shown()[0]


def reply(qtbot, window, text):
    buttons = question(qtbot, window).findChildren(QAbstractButton)
    next(each for each in buttons if text in each.text()).click()


def test_from_a_file_through_four_pages_to_a_pdf_and_back(qtbot, new_window, answer, tmp_path):
    window, example = new_window(), EXAMPLES[0]
    assert not window.next.isEnabled()
    answer(example.paths[0])
    window.importer.browse()
    for _ in range(3):
        click(qtbot, window.next)
    report = window.pages[3]
    until(qtbot, lambda: window.document.result and "(class C" in report.verdict.text())
    result = window.document.result
    assert result.converged
    assert result.vs30.hpd95[0] < example.truth.average_vs() < result.vs30.hpd95[1]

    pdf = answer(tmp_path / "report.pdf")
    click(qtbot, report.export_pdf)
    until(qtbot, pdf.exists)
    assert f"{result.vs30.hpd95[1]:.0f}" in PdfReader(pdf).pages[0].extract_text()

    project = answer(tmp_path / "site.h5")
    window.files.save()
    until(qtbot, lambda: not window.document.modified)
    again = new_window()
    again.files.open(project)
    assert "another SWPP window" in question(qtbot, again).text()
    window.close()
    again.files.open(project)
    until(qtbot, lambda: again.document.result and again.pages[3].vs30.text())
    assert again.page == 3
    assert again.document.result.summary() == result.summary()
    assert again.files.recent() == [project]


def test_page_3_shows_both_results_and_the_winner_alone_is_one_choice_away(qtbot, window):
    window.document.reset(solved(study_of(sampler=BRIEF)).study)
    window.go_to(2)
    page, document = window.pages[2], window.document
    until(qtbot, lambda: document.result and page.runs.rowCount() == 2)
    assert [page.runs.item(row, 0).text() for row in (0, 1)] == ["1 uniform layer", "Free layering"]
    assert page.interfaces.isVisible()
    assert "free layering" in page.choice.currentText()
    page.choice.setCurrentText("Winner alone")
    page.choice.activated.emit(page.choice.currentIndex())
    assert not document.settings.uses_free_layering
    assert not document.study.inversion.is_current(document.study.inputs)


def test_a_poor_fit_shows_while_sampling_and_short_data_in_both_headlines(qtbot, window):
    window.document.reset(study_of(rayleigh(band=(12, 60), level=0.2), sampler=ENDLESS))
    window.go_to(2)
    page = window.pages[2]
    until(qtbot, lambda: "so far" in page.headline.text())
    assert any("Poor fit" in label.text() for label in page.banner.findChildren(QLabel))
    click(qtbot, window.stop)
    until(qtbot, lambda: window.document.result and "poor fit" in page.headline.text())
    window.go_to(3)
    verdict = window.pages[3].verdict
    until(qtbot, lambda: "poor fit" in verdict.text())
    assert "extrapolated below" in verdict.text() or "not resolved" in verdict.text()


def test_a_wrong_file_is_named_and_nothing_is_lost(qtbot, window, tmp_path):
    window.document.reset(before := study_of())
    name = "&lt;bad.csv" if sys.platform == "win32" else "<b>bad.csv"
    (tmp_path / name).write_text("frequency_hz,velocity_m_s\n5,300\n6,oops\n7,250\n8,240\n")
    window.open_paths([tmp_path / name])
    box = question(qtbot, window)
    assert name in box.text()
    assert "line 3" in box.text()
    assert box.textFormat() == Qt.TextFormat.PlainText
    assert window.document.study is before


def test_the_posterior_grows_live_and_can_be_stopped_and_resumed(qtbot, window):
    window.document.reset(study_of(sampler=ENDLESS))
    window.go_to(2)
    page, document = window.pages[2], window.document
    until(qtbot, lambda: "so far" in page.headline.text())
    first = document.study.inversion.runs[0].count
    until(qtbot, lambda: document.study.inversion.runs[0].count > first)
    click(qtbot, window.stop)
    until(qtbot, lambda: document.result and "not converged" in page.headline.text())
    stopped = document.study.inversion.runs[0].count
    click(qtbot, page.resume)
    until(qtbot, lambda: document.study.inversion.runs[0].count > stopped)


def test_a_change_in_mid_run_stops_it_and_keeps_the_result_as_stale(qtbot, window):
    window.document.reset(study_of(sampler=ENDLESS))
    window.go_to(2)
    until(qtbot, lambda: window.document.study.has_result)
    window.go_to(0)
    data = window.pages[0]
    until(qtbot, data.points.rowCount)
    data.points.setData(data.points.index(3, 0), 0, Qt.ItemDataRole.CheckStateRole)
    until(qtbot, lambda: not window.jobs.running)
    kept = window.document.study.inversion
    window.go_to(3)
    until(qtbot, lambda: "have changed" in window.pages[3].banner.label.text())
    assert window.document.study.inversion is kept
    assert window.steps.steps[2].state[0] == "Out of date"
    click(qtbot, window.pages[3].banner.button)
    until(qtbot, lambda: window.document.study.inversion.competition.winner.points == 24)


def test_closing_in_mid_run_asks_and_saves_a_run_that_can_resume(qtbot, window, answer, tmp_path):
    window.document.reset(study_of(sampler=ENDLESS))
    window.go_to(2)
    until(qtbot, lambda: window.document.study.has_result)
    window.close()
    reply(qtbot, window, "Cancel")
    assert window.isVisible()
    project = answer(tmp_path / "site.h5")
    window.close()
    reply(qtbot, window, "Save")
    until(qtbot, lambda: not window.isVisible())
    saved = open_project(project)
    assert (saved.page, saved.has_result, saved.inversion.finished) == (2, True, False)


def test_unsaved_work_is_offered_after_a_crash(qtbot, new_window):
    crashed = new_window()
    crashed.document.reset(study_of(site={"name": "Lost"}), saved=False)
    crashed._turn_to(1)
    autosave = crashed.files.autosave
    with qtbot.waitSignal(autosave._task.succeeded, timeout=PATIENCE):
        autosave.keep()
    autosave._recovery._lock.release()
    window = new_window()
    window.files.offer_recovery()
    reply(qtbot, window, "Recover")
    until(qtbot, lambda: window.document.settings.site.name == "Lost")
    assert window.document.modified
    assert window.page == 1


def test_an_unexpected_error_shows_its_log_and_keeps_the_work(qtbot, window, monkeypatch, tmp_path):
    monkeypatch.setattr("swpp_qt.gui.crash_log.user_log_path", lambda *_, **__: tmp_path)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    window.document.reset(study := study_of())
    report_errors_in(window)
    sys.excepthook(KeyError, KeyError("lost key"), None)
    assert "swpp-errors.log" in question(qtbot, window).text()
    assert "lost key" in (tmp_path / "swpp-errors.log").read_text()
    assert window.document.study is study


def test_candidates_and_bounds_are_edited_and_saved_as_settings(qtbot, window, answer, tmp_path):
    window.document.reset(study_of())
    window.go_to(1)
    page = window.pages[1]
    until(qtbot, lambda: "★" in page.candidates.text(0, 0))
    page.bounds.item(1, 1).setText("150")
    until(qtbot, lambda: page.banner.is_raised)
    page.bounds.item(1, 2).setText("100")
    until(qtbot, lambda: page.bounds.text(1, 2) != "100")
    page._add()
    dialog = page.findChild(AddCandidate)
    dialog.family.setCurrentText("Bernstein polynomial")
    dialog.accept()
    until(qtbot, lambda: page.candidates.rowCount() == 5)
    path = answer(tmp_path / "method.toml")
    window.exporter.settings()
    until(qtbot, path.exists)
    first, second = Settings.load(path).candidates
    assert (first.bounds["vs1"].low, second.family) == (150, "bernstein")


def test_a_model_is_refined_by_hand_with_undo(qtbot, window):
    window.document.reset(solved(study_of()).study)
    window.go_to(1)
    click(qtbot, window.pages[1].by_hand)
    dialog = window.findChild(HandModelDialog)
    best, verdict = dialog.model, dialog.verdict.text()
    dialog.handles[-1].setPos(300, 20)
    assert dialog.model.thickness == pytest.approx([20])
    assert dialog.verdict.text() != verdict
    dialog._commit()
    dialog.table.item(0, 3).setText("9999")
    dialog.table.item(0, 3).setText("180")
    assert dialog.model.vs[0] == 180
    click(qtbot, dialog.undo)
    assert dialog.model.vs[0] == best.vs[0]
    dialog._start()
    settings = window.document.settings
    assert settings.hand_model.thickness == (20,)
    assert settings.candidates[-1].bounds["thickness1"].start == 20
    assert window.jobs.running == "competition"


def test_a_finely_layered_hand_model_can_start_a_search():
    vs = np.linspace(150, 500, 15)
    model = LayeredModel(np.full(14, 2.0), 3 * vs, vs, np.full(15, 1900))
    bounds = with_start_from(study_of().inputs, model).candidates[-1].bounds
    thickness, start = (
        np.array([bounds[f"{key}{layer}"].start for layer in range(1, 10)])
        for key in ("thickness", "vs")
    )
    assert thickness.sum() == 28
    assert np.sum(thickness / start) == pytest.approx(np.sum(2 / vs[:-1]), rel=1e-3)


def test_every_tab_draws_a_joint_study_with_all_extras_and_fits_a_small_screen(
    qtbot, window, answer, tmp_path
):
    frequency = np.geomspace(1.5, 20, 20)
    ratio = Curve(frequency, noisy(body_wave_hv(TRUTH, frequency), 0.05), kind="hv")
    extras = {"ensemble_layers": 1, "ensemble_models": 500, "repeat_runs": 2, "repeat_models": 300}
    hazard = {
        "nbcc2015": dict.fromkeys(
            ["pga", *(f"sa_{t}" for t in ("0_2", "0_5", "1_0", "2_0", "5_0", "10_0"))], 0.3
        )
    }
    study = study_of(rayleigh(), ratio, hv={"theory": "body-wave"}, extras=extras, hazard=hazard)
    study = study.with_settings(codes={"code": "NBCC2015"})
    window.document.reset(solved(study).study)
    answer(tmp_path / "log.csv").write_text("depth (m),Vs (m/s)\n0,200\n10,250\n20,500\n")
    window.importer.browse_overlay()
    for job in (window.jobs.sweep, window.jobs.repeat, window.jobs.compare):
        job()
        until(qtbot, lambda: not window.jobs.running)
    until(qtbot, lambda: window.document.result)
    study = window.document.study
    assert all((study.ensemble, study.repeats, study.comparison, study.overlays))
    for index, page in enumerate(window.pages):
        window.go_to(index)
        assert window.exporter.figures(index)
        for tabs in page.findChildren(QTabWidget):
            for tab in range(tabs.count()):
                tabs.setCurrentIndex(tab)
                qtbot.wait(50)
                window.grab()
    size = window.minimumSizeHint()
    assert size.width() <= 1340
    assert size.height() <= 690
    assert "Class" in window.pages[3].findChild(SpectraTab).text.text()
    for form in window.findChildren(SettingsForm):
        assert all(
            box.toolTip() for kind in (QLineEdit, QComboBox) for box in form.findChildren(kind)
        )


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("display", [{}, {"QT_QPA_PLATFORM": "missing"}], ids=["none", "no plugin"])
def test_without_a_display_the_command_says_what_to_do(display):
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {key: value for key, value in os.environ.items() if key not in names} | display
    ended = subprocess.run(
        [sys.executable, "-m", "swpp_qt"],
        env=environment,
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert ended.returncode == 2
    assert "swpp invert" in ended.stderr
    assert "Traceback" not in ended.stderr


def test_page_4_leads_with_the_median_and_keeps_the_engineers_words(
    qtbot, window, answer, tmp_path
):
    result = solved(study_of(rayleigh(band=(12, 60))))
    window.document.reset(result.study)
    window.go_to(3)
    page, document = window.pages[3], window.document
    until(qtbot, lambda: document.result and page.export_word.isEnabled())
    assert page.vs30.text() == f"Vs30 {result.vs30.median:.0f} m/s"

    page.tabs.setCurrentWidget(design := page.findChild(DesignTab))
    until(qtbot, design.table.rowCount)
    assert design.table.text(0, 1) == f"{result.design[0].model.vs[0]:.0f}"
    page.tabs.setCurrentWidget(words := page.findChild(ConclusionTab))
    until(qtbot, words.warning.count)
    qtbot.keyClicks(words.conclusion, "Class D.")
    qtbot.keyClicks(words.response, "A borehole confirms it.")
    assert document.settings.site.responses == {result.warnings[0].code: "A borehole confirms it."}
    assert document.study.inversion.is_current(document.study.inputs)

    docx.Document().save(answer(tmp_path / "firm.docx"))
    window.exporter.attach("template")
    path = answer(tmp_path / "report.docx")
    click(qtbot, page.export_word)
    until(qtbot, path.exists)
    text = "".join(paragraph.text for paragraph in docx.Document(path).paragraphs)
    assert "Class D." in text
    assert "Response: A borehole confirms it." in text
    save_project(document.study, tmp_path / "site.h5")
    again = open_project(tmp_path / "site.h5")
    assert (again.template, again.settings) == (
        (tmp_path / "firm.docx").read_bytes(),
        document.settings,
    )
