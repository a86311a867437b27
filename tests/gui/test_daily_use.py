"""What a new user met on the way, and what is remembered for the next job."""

from dataclasses import replace
from threading import Event

import numpy as np
import pytest
from PySide6.QtCore import QRectF, QUrl
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QCheckBox, QPushButton

from swpp_qt import Curve, diffuse_hv
from swpp_qt.engine import compete
from swpp_qt.gui.dialogs.hv.dialog import HvDialog
from swpp_qt.gui.dialogs.picking.fk import FkDialog
from swpp_qt.gui.manual import TOPICS
from swpp_qt.gui.views.fit_view import FitView
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.style import Style
from swpp_qt.project.file import save_project
from swpp_qt.report.fonts import font_warning
from tests.formats.records.array_files import write_array, write_station
from tests.gui.test_feet import retyped
from tests.gui.test_wizard import ENDLESS, click, until
from tests.synthetic import TRUTH, rayleigh, solved, study_of


def test_the_firm_carries_over_but_not_from_a_project_that_is_only_opened(
    qtbot, new_window, tmp_path
):
    first = new_window()
    first.pages[0].code.setCurrentIndex(first.pages[0].code.findData("ASCE7-22"))
    first.document.edit_settings(report={"units": "feet"}, site={"firm": "A & B", "client": "C"})
    first.document.edit(logo=b"\0logo")
    save_project(study_of(site={"firm": "Others"}), tmp_path / "theirs.h5")
    first.document.saved = first.document.site
    first.files.open(tmp_path / "theirs.h5")
    until(qtbot, lambda: first.files.path)
    first.close()

    second = new_window()
    settings = second.document.settings
    assert (settings.codes.code, settings.report.units) == ("ASCE7-22", "feet")
    assert (settings.site.firm, settings.site.client) == ("A & B", "")
    assert (second.document.study.logo, second.document.modified) == (b"\0logo", False)
    click(qtbot, second.pages[0].welcome.recent[0])
    until(qtbot, lambda: second.document.settings.site.firm == "Others")


def test_help_opens_at_the_present_page_and_follows_links(window):
    window.document.reset(solved(study_of()).study)
    tops = []
    for page in range(4):
        window.go_to(page)
        window.show_help()
        tops.append(window.manual.text.verticalScrollBar().value())
    assert 0 < tops[0] < tops[1] < tops[2] < tops[3]
    window.manual.text.anchorClicked.emit(QUrl(TOPICS[-1]))
    assert window.manual.text.toPlainText().startswith("A site with several soundings")
    assert window.manual.text.verticalScrollBar().value() > 0
    window.manual.back.click()
    assert window.manual.text.toPlainText().startswith("Tutorial")


def test_known_interfaces_after_an_edited_bound_keep_the_edit(qtbot, window):
    document, page = window.document, window.pages[1]
    document.reset(study_of(candidates=[], search={"models": 100}))
    window.go_to(1)
    until(qtbot, lambda: document.study.competition)
    page.candidates.selectRow([prior.name for _, prior in page._rows].index("Power law"))
    page.bounds.item(1, 1).setText("111")
    retyped(qtbot, window.pages[0].ground.known, "interfaces", "6, 18")
    until(qtbot, lambda: page.run.isEnabled() and "changed" in page.banner.label.text())
    (edited,) = (each for each in document.settings.candidates if each.bounds)
    assert (edited.family, edited.layers, edited.bounds["vs1_top"].low) == ("power-law", 1, 111)
    assert page.candidates.rowCount() == len(document.settings.candidates) > 3
    assert "gained layers" in window.status.text()


@pytest.mark.parametrize("then", ["run", "new"])
def test_a_bounds_error_goes_with_the_next_run_or_project(qtbot, window, then):
    page = window.pages[1]
    window.document.reset(solved(study_of()).study)
    window.go_to(1)
    until(qtbot, page.bounds.rowCount)
    page.bounds.item(0, 1).setText("1000")
    assert "Layer 1" in page._problem.text()
    assert not page._problem.isHidden()
    page.run.click() if then == "run" else window.files.new()
    assert page._problem.isHidden()


def test_stop_keeps_the_finished_fits(qtbot, window, monkeypatch):
    whole = compete.compete

    def halted(inputs, progress, on_fit):
        whole(inputs, progress, on_fit=on_fit)
        progress.stop.wait(30)
        progress.check()

    monkeypatch.setattr(compete, "compete", halted)
    window.document.reset(study_of())
    window.go_to(1)
    page = window.pages[1]
    until(qtbot, lambda: page.candidates.text(0, 2))
    click(qtbot, window.stop)
    until(qtbot, lambda: "Stopped" in page.banner.label.text())
    assert page.candidates.text(0, 2)


def test_a_new_run_shows_no_old_vs30_and_one_stop_button(qtbot, window, monkeypatch):
    document, page, gate, whole = window.document, window.pages[2], Event(), compete.compete
    document.reset(study_of())
    window.go_to(2)
    until(qtbot, lambda: "Converged" in page.headline.text())
    top = page.choice.mapTo(window, page.choice.rect().center()).y()
    monkeypatch.setattr(compete, "compete", lambda *a, **k: gate.wait(30) and whole(*a, **k))
    document.edit_settings(seed=5, sampler=ENDLESS)
    click(qtbot, page.banner.button)
    until(qtbot, lambda: "Fitting" in page.headline.text())
    assert page.choice.mapTo(window, page.choice.rect().center()).y() == top
    stops = [each for each in window.findChildren(QPushButton) if "Stop" in each.text()]
    assert sum(each.isVisible() for each in stops) == 1
    gate.set()


def test_the_winner_is_explained_where_another_fits_closer(qtbot, window):
    study = solved(study_of(candidates=[{"layers": 1}, {"layers": 3}])).study
    fits = [replace(fit, misfit=fit.misfit / len(fit.prior.free)) for fit in study.competition.fits]
    window.document.reset(replace(study, competition=replace(study.competition, fits=tuple(fits))))
    window.go_to(1)
    until(qtbot, lambda: "3 uniform layers fits closer, but" in window.pages[1].why.text())


def test_hv_is_drawn_as_measured_with_residuals_of_its_own(qtbot):
    frequency = np.geomspace(2, 12, 12)
    ratio = Curve(frequency, diffuse_hv(TRUTH, frequency), kind="hv")
    inputs = study_of(rayleigh(), ratio, data={"automatic_hv_band": False}).inputs
    qtbot.addWidget(view := FitView())
    view.measured = inputs.curves
    view.draw(inputs.observations, [each.curve.value * 1.1 for each in inputs.observations])
    until(qtbot, lambda: view.ratio_residuals.plotItem.items)
    assert inputs.observations[1].curve.value.max() > 1.3 * ratio.value.max()
    assert view.ratios.plotItem.items[0].getData()[1] == pytest.approx(ratio.value)
    assert len(view.residuals.plotItem.items[0].getData()[0]) == 25


def test_a_legend_leaves_a_corner_that_holds_data(qtbot):
    qtbot.addWidget(plot := Plot())
    plot.resize(400, 300)
    plot.show()
    corner = QRectF(250, 10, 140, 45).toRect()
    for x, y, is_clear in (([0, 0.1], [0, 0.1], False), ([0.97, 0.9], [0.95, 0.93], True)):
        plot.reset()
        plot.points(x, y, "#00000000", name="A curve")
        plot.frame((0, 1), (0, 1))
        picture = plot.grab(corner).toImage()
        inked = sum(
            picture.pixelColor(a, b).lightness() < 100 for a in range(140) for b in range(45)
        )
        assert (inked == 0) == is_clear


def test_an_unticked_box_stands_out_in_the_dark(qtbot, qapp):
    usual, style = qapp.palette(), Style()
    qapp.setPalette(QPalette(QColor("#303030"), QColor("#202020")))
    try:
        qtbot.addWidget(box := QCheckBox())
        box.setStyle(style)
        picture = box.grab().toImage()
        assert (
            max(picture.pixelColor(x, picture.height() // 2).lightness() for x in range(14)) > 150
        )
    finally:
        qapp.setPalette(usual)


def test_letters_that_no_font_holds_are_named(monkeypatch):
    assert font_warning(study_of(site={"name": "École Ωμέγα Школа"})) == ""
    monkeypatch.setattr("swpp_qt.report.fonts._has_font", lambda letter: letter != "ሀ")
    assert "“ሀ” (Ethiopic script)" in font_warning(study_of(site={"client": "学校 ሀ"}))


def test_an_arrays_records_go_on_to_hv(qtbot, window, tmp_path):
    paths, table = write_array(tmp_path)
    for channel, row in zip("NE", np.random.default_rng(0).normal(size=(2, 6400)), strict=True):
        paths.append(write_station(tmp_path / channel, "S0", row, channel=f"HH{channel}"))
    window.importer.process("fk", [*paths, table])
    dialog = window.findChild(FkDialog)
    until(qtbot, lambda: dialog.is_current and dialog.also_hv.isVisible())
    dialog.also_hv.click()
    dialog.confirmation.box.click()
    dialog.use_button.click()
    click(qtbot, window.findChild(HvDialog).use_button)
    assert [curve.kind for curve in window.document.study.inputs.curves] == ["rayleigh", "hv"]
