from PySide6.QtGui import QAction

from swpp_qt.gui.pages.report_tabs import ConclusionTab
from tests.gui.test_wizard import click, until
from tests.site.sites import solved_site
from tests.synthetic import rayleigh, solved, study_of


def action(window, verb):
    return next(each for each in window.findChildren(QAction) if each.text().startswith(verb))


def test_a_removed_curve_comes_back_with_its_edits_and_its_name(qtbot, window):
    document, page = window.document, window.pages[0]
    document.reset(study_of(rayleigh(), rayleigh(band=(20, 60))))
    assert not action(window, "&Undo").isEnabled()
    until(qtbot, page.curves.count)
    page.plots.point_clicked.emit(0, 3)
    qtbot.wait(10)
    qtbot.keyClicks(page.name, "Line 1\r")
    qtbot.wait(10)
    page._remove()
    assert (len(document.study.inputs.curves), action(window, "&Undo").text()) == (
        1,
        "&Undo: Curves",
    )
    action(window, "&Undo").trigger()
    curve = document.study.inputs.curves[0]
    assert (curve.name, curve.enabled[3]) == ("Line 1", False)
    for _ in range(2):
        action(window, "&Undo").trigger()
    assert not document.modified
    for _ in range(3):
        action(window, "&Redo").trigger()
    assert len(document.study.inputs.curves) == 1


def test_undo_keeps_a_later_result_unless_an_earlier_one_fits(qtbot, window):
    document = window.document
    document.reset(study_of())
    document.edit_settings(site={"client": "A"})
    window.go_to(2)
    until(qtbot, lambda: document.result)
    first = document.study.inversion
    document.undo()
    assert (document.settings.site.client, document.study.inversion) == ("", first)

    document.edit_settings(ground={"water_table": 2})
    assert action(window, "&Undo").text() == "&Undo: Water table"
    window.go_to(1)
    click(qtbot, window.next)
    until(qtbot, lambda: document.result and document.study.inversion is not first)
    second = document.study.inversion
    assert second.is_current(document.study.inputs)
    document.undo()
    assert document.study.inversion is first
    document.redo()
    assert document.study.inversion is second


def test_typing_is_one_step_and_a_logo_can_be_undone(qtbot, window):
    document = window.document
    document.reset(solved(study_of()).study)
    document.edit(logo=b"<svg/>")
    qtbot.wait(10)
    qtbot.keyClicks(window.findChild(ConclusionTab).conclusion, "Class D", delay=2)
    document.undo()
    assert (document.settings.site.conclusion, document.study.logo) == ("", b"<svg/>")
    document.undo()
    assert document.study.logo == b""


def test_a_removed_sounding_comes_back(window):
    document = window.document
    document.reset(site := solved_site())
    document.edit_site(site.spliced(1, []), 0)
    document.undo()
    assert document.site is site
