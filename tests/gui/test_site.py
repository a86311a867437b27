from dataclasses import replace

from pypdf import PdfReader

from swpp_qt.gui.dialogs.site_folder import SiteFolderDialog
from swpp_qt.project.file import open_site
from swpp_qt.site.site import Site
from swpp_qt.site.sounding import Sounding
from swpp_qt.study.study import Study
from tests.gui.test_wizard import click, reply, until
from tests.project.studies import QUICK, fresh
from tests.site.sites import FACTORS, solved_site, unsolved, write_site


def listed(window):
    rows = window.soundings.list
    return [rows.item(at).text() for at in range(rows.count())]


def has_results(window, count):
    result = window.runs.result
    return result and result.site is window.document.site and len(result.findings) == count


def test_curves_that_disagree_become_a_site_with_a_report(qtbot, window, answer, tmp_path):
    folder = write_site(tmp_path / "curves")
    window.document.reset(Study().with_settings(QUICK))
    assert not window.soundings.isVisible()
    window.open_paths([folder / f"{name}.csv" for name in FACTORS])
    reply(qtbot, window, "That is right")
    banner = window.pages[0].banner
    until(qtbot, lambda: banner.is_raised)
    assert "The curves disagree: Soft is" in banner.label.text()
    click(qtbot, banner.button)
    reply(qtbot, window, "each")
    until(qtbot, window.soundings.isVisible)
    assert listed(window)[1:] == [f"{name}\nNot run" for name in FACTORS]

    click(qtbot, window.soundings.run_all)
    until(qtbot, lambda: has_results(window, 3) and not window.runs.running)
    view = window.site_view
    until(qtbot, lambda: "is found at Soft" in view.verdict.text())
    for row, x in enumerate(("0", "25", "east")):
        view.table.item(row, 1).setText(x)
    assert "was not changed" in view.problem.text()
    assert [each.position.x for each in window.document.site.soundings] == [0, 25, None]
    view.tabs.setCurrentWidget(view.section)
    until(qtbot, lambda: "leaves out 1 sounding" in view.section.notes.text())

    pdf = answer(tmp_path / "site.pdf")
    click(qtbot, view.exports[0])
    until(qtbot, lambda: pdf.exists() and not window.exporter.busy)
    assert "Governing" in PdfReader(pdf).pages[0].extract_text()
    project = answer(tmp_path / "site.h5")
    window.files.save()
    until(qtbot, lambda: not window.document.modified)
    window.soundings.list.setCurrentRow(3)
    until(qtbot, lambda: window.document.result)
    assert not window.document.modified
    assert window.document.result.vs30 == open_site(project).known_digest(2).vs30


def test_an_edit_stays_with_its_sounding_and_settings_go_to_all(qtbot, window):
    document = window.document
    document.reset(solved_site())
    window.show_sounding(1)
    window.pages[0]._toggle_point(0, 3)
    window.soundings.own.setChecked(True)
    document.edit_settings(codes=document.settings.codes.changed(soft_clay=True))
    window.show_sounding(0)
    assert document.study.inputs.curves[0].enabled.all()
    assert not document.settings.codes.soft_clay
    until(qtbot, lambda: listed(window)[2] == "Middle\nOut of date")
    click(qtbot, window.soundings.remove)
    reply(qtbot, window, "Remove")
    until(qtbot, lambda: document.site.names == ["Middle", "Soft"])
    assert document.settings.codes.soft_clay
    assert not document.study.inputs.curves[0].enabled[3]


def test_a_folder_of_soundings(qtbot, window, tmp_path):
    window.site.add_folder(write_site(tmp_path / "School"))
    dialog = window.findChild(SiteFolderDialog)
    until(qtbot, lambda: dialog.is_current)
    dialog.confirmation.box.setChecked(True)
    click(qtbot, dialog.use_button)
    assert window.document.site.names == sorted(FACTORS)
    assert window.document.settings.site.name == "School"


def test_a_crash_before_the_next_save_loses_no_finished_sounding(qtbot, new_window, monkeypatch):
    crashed = new_window()
    soundings = tuple(Sounding.of(name, unsolved(factor)) for name, factor in FACTORS.items())
    crashed.document.reset(replace(Site.of(fresh()), soundings=soundings))
    autosave = crashed.files.autosave
    crashed.runs.run_all()
    autosave._timer.stop()
    monkeypatch.setattr(autosave, "keep", lambda: None)
    until(qtbot, lambda: not crashed.runs.running)
    autosave._recovery._lock.release()
    assert not any(each.work.has_result for each in open_site(autosave._recovery.path).soundings)

    window = new_window()
    window.files.offer_recovery()
    reply(qtbot, window, "Recover")
    until(qtbot, lambda: has_results(window, 3))
