import shutil

import numpy as np
from PySide6.QtCore import Qt

from swpp_qt.gui.dialogs.folder import FolderDialog
from swpp_qt.gui.dialogs.picking.again import PickAgainDialog
from swpp_qt.gui.pages.points_table import toggled
from swpp_qt.project.file import save_project
from tests.formats.records.array_files import write_sounding
from tests.gui.test_wizard import click, until
from tests.project.studies import QUICK
from tests.synthetic import solved, study_of


def shown(qtbot, window, kind):
    until(qtbot, lambda: [each for each in window.findChildren(kind) if each.isVisible()])
    return next(each for each in window.findChildren(kind) if each.isVisible())


def test_a_dropped_folder_and_its_picks_in_a_reopened_project(qtbot, new_window, tmp_path):
    window, folder = new_window(), write_sounding(tmp_path / "Quarry Road")
    window.open_paths([folder])
    dialog = shown(qtbot, window, FolderDialog)
    until(qtbot, lambda: dialog.sounding)
    assert "taken for shots on one line" in dialog.notes.toPlainText()
    click(qtbot, dialog.confirmation.box)
    click(qtbot, dialog.use_button)
    study = window.document.study
    assert study.settings.site.name == "Quarry Road"
    assert [curve.name for curve in study.inputs.curves][:2] == ["MASW", "f-k ring"]
    save_project(solved(study.with_settings(QUICK)), tmp_path / "site.h5")
    shutil.rmtree(folder)

    window = new_window()
    window.open_paths([tmp_path / "site.h5"])
    until(qtbot, lambda: window.document.result)
    window.go_to(0)
    page, before = window.pages[0], window.document.study.inputs.curves[0]
    first = int(before.enabled.argmax())
    page.points.edited.emit(toggled(before, first))
    click(qtbot, page.check)
    picker = shown(qtbot, window, PickAgainDialog)
    history, (lines,) = picker.editor.history, picker.editor.plot.lines
    assert np.isfinite(lines.velocity[0]).all()
    assert not history.picks[first].enabled
    history.selected = {history.picks[first + 3]}
    qtbot.keyClick(picker.editor.plot, Qt.Key.Key_Up)
    click(qtbot, picker.use_button)

    inputs = window.document.study.inputs
    (after,) = (curve for curve in inputs.curves if curve.name == "MASW")
    assert np.flatnonzero(after.value != before.value).tolist() == [first + 3]
    assert np.flatnonzero(after.enabled != before.enabled).tolist() == [first]
    assert (after.any_mode, after.spreads) == (True, before.spreads)
    assert inputs.files == study.inputs.files
    assert not window.document.study.inversion.is_current(inputs)


def test_one_control_declares_or_frees_the_mode(qtbot, window):
    window.document.reset(study_of())
    control = window.pages[0].mode
    until(qtbot, control.count)
    assert control.currentText() == "Fundamental"
    for text, state in (
        ("Any mode", (True, 0)),
        ("Higher mode 2", (False, 2)),
        ("Any mode", (True, 0)),
        ("Fundamental", (False, 0)),
    ):
        qtbot.wait(20)
        control.setCurrentText(text)
        control.activated.emit(control.currentIndex())
        (curve,) = window.document.study.inputs.curves
        assert (curve.any_mode, curve.mode) == state
