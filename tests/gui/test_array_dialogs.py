import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMessageBox

from swpp_qt.formats.reader import read_content
from swpp_qt.gui.dialogs.picking.fk import FkDialog
from swpp_qt.gui.dialogs.picking.masw import MaswDialog
from tests.formats.records.array_files import write_array, write_seg2
from tests.processing.synthetic_arrays import noise_gather, shot, soil

LINE = 2.0 * np.arange(24)
LEFT, Key = Qt.MouseButton.LeftButton, Qt.Key


@pytest.fixture
def opened(qtbot):
    def show(dialog):
        qtbot.addWidget(dialog, before_close_func=lambda dialog: dialog.done(0))
        dialog.show()
        settle(qtbot, dialog)
        return dialog

    return show


def settle(qtbot, dialog):
    qtbot.wait(1)
    qtbot.waitUntil(lambda: not dialog.task.busy, timeout=60_000)
    dialog.confirmation.box.setChecked(True)


@pytest.fixture
def masw(opened, tmp_path):
    modes = (soil, 1), (lambda frequency: 1.7 * soil(frequency), lambda hertz: (hertz / 40) ** 3)
    return opened(MaswDialog([write_seg2(tmp_path / "1.dat", shot(LINE, -10.0, modes))]))


def test_accepting_gives_the_curve_and_its_table(masw):
    assert masw.minimumSizeHint().width() <= masw.width() <= 1366
    assert masw.height() <= 700
    masw.use_button.click()
    source, (curve,) = masw.reading.source, masw.reading.curves
    (again,) = read_content(source.name, source.content).curves
    assert curve.value[curve.enabled] == pytest.approx(soil(curve.frequency[curve.enabled]), 0.06)
    for column in ("frequency", "value", "std", "enabled"):
        assert np.array_equal(getattr(again, column), getattr(curve, column))
    assert "edited" not in " ".join(source.notes)


def test_editing_by_keyboard(qtbot, masw):
    plot, history = masw.editor.plot, masw.editor.history
    automatic = history.picks
    for key in (Key.Key_Left, Key.Key_Up, Key.Key_1):
        qtbot.keyClick(plot, key)
    (moved,) = history.selected
    assert (moved.mode, moved.velocity) == (1, pytest.approx(1.005 * automatic[-1].velocity))
    qtbot.keyClick(plot, Key.Key_Space)
    assert history.picks[-1].enabled != moved.enabled
    qtbot.keyClick(plot, Key.Key_Plus)
    assert len(history.picks) == len(automatic) + 1
    qtbot.keyClick(plot, Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(plot, Key.Key_Delete)
    assert not masw.use_button.isEnabled()
    for _ in range(5):
        masw.editor.buttons["Undo"].click()
    assert history.picks == automatic
    masw.editor.buttons["Redo"].click()
    assert history.is_edited


def test_editing_by_mouse(qtbot, masw):
    plot, history = masw.editor.plot, masw.editor.history
    automatic, view = history.picks, plot.viewport()

    def drag(start, end):
        qtbot.mousePress(view, LEFT, pos=start)
        qtbot.mouseMove(view, (start + end) / 2)
        qtbot.mouseMove(view, end)
        qtbot.mouseRelease(view, LEFT, pos=end)

    pick = automatic[15]
    drag(plot.pixel(pick.frequency, pick.velocity), plot.pixel(pick.frequency, 400) + QPoint(30, 0))
    assert history.picks[15].velocity == pytest.approx(400, rel=0.02)
    assert history.picks[15].frequency == pick.frequency
    history.undo()
    assert history.picks == automatic
    drag(plot.pixel(10.5, 900), plot.pixel(20, 80))
    inside = [pick for pick in automatic if 10.5 < pick.frequency < 20]
    assert history.selected == set(inside)
    masw.editor.buttons["Delete"].click()
    assert len(history.picks) == len(automatic) - len(inside)


def test_a_higher_mode_is_added_by_following_its_ridge(qtbot, masw):
    editor = masw.editor
    editor.modes.activated.emit(1)
    qtbot.mouseDClick(editor.plot.viewport(), LEFT, pos=editor.plot.pixel(50, 305))
    editor.buttons["Follow ridge"].click()
    masw.accept()
    fundamental, higher = masw.reading.curves
    assert (fundamental.mode, higher.mode) == (0, 1)
    assert len(higher.value) >= 5
    assert higher.value == pytest.approx(1.7 * soil(higher.frequency), rel=0.06)
    assert "edited by the user" in masw.reading.source.notes[-1]


def test_edited_picks_survive_new_settings_and_escape(qtbot, masw):
    history = masw.editor.history
    qtbot.keyClick(masw.editor.plot, Key.Key_Left)
    qtbot.keyClick(masw.editor.plot, Key.Key_Delete)
    edited = history.picks
    masw.line.channels.item(4, 0).setCheckState(Qt.CheckState.Unchecked)
    assert not masw.use_button.isEnabled()
    settle(qtbot, masw)
    assert "without channel 5" in masw.notes.toPlainText()
    masw.editor.buttons["Undo"].click()
    assert history.picks == edited
    qtbot.keyClick(masw, Key.Key_Escape)
    assert masw.isVisible()
    masw.findChild(QMessageBox).button(QMessageBox.StandardButton.Discard).click()
    assert (masw.isVisible(), masw.reading) == (False, None)


def test_geometry_is_typed_when_the_headers_have_none(qtbot, opened, tmp_path):
    path = write_seg2(tmp_path / "1.dat", shot(LINE, -10.0), geometry=False)
    dialog = opened(MaswDialog([path]))
    assert "where the geophones were" in dialog.status.text()
    for text in ("two", "2,0"):
        qtbot.keyClicks(dialog.line.spacing, text)
        qtbot.keyClick(dialog.line.spacing, Key.Key_Return)
    dialog.line.records.item(0, 1).setText("-10")
    settle(qtbot, dialog)
    dialog.accept()
    (curve,) = dialog.reading.curves
    assert curve.value[curve.enabled] == pytest.approx(soil(curve.frequency[curve.enabled]), 0.02)


def test_long_records_start_as_remi(opened, tmp_path):
    dialog = opened(MaswDialog([write_seg2(tmp_path / "1.dat", noise_gather(LINE, 20, 50))]))
    assert dialog.editor.history.picking.method == "ReMi"


def test_fk_from_no_coordinates_to_two_apertures(qtbot, opened, tmp_path):
    paths, table = write_array(tmp_path / "small", 15, seconds=100)
    dialog = opened(FkDialog(paths))
    assert "Coordinates" in dialog.status.text()
    dialog.set_coordinates([table])
    dialog.stop_button.click()
    settle(qtbot, dialog)
    assert "Stopped" in dialog.status.text()
    assert not dialog.use_button.isEnabled()
    dialog.again_button.click()
    settle(qtbot, dialog)
    assert dialog.use_button.isEnabled()
    more, other = write_array(tmp_path / "large", 30, start=900, seconds=100)
    dialog.add_files([*more, other])
    settle(qtbot, dialog)
    dialog.stations.topLevelItem(1).child(0).setCheckState(0, Qt.CheckState.Unchecked)
    settle(qtbot, dialog)
    dialog.editor.images.activated.emit(1)
    assert {pick.image for pick in dialog.editor.history.in_view} == {1}
    dialog.accept()
    assert set(dialog.reading.curves[0].subset) == {0, 1}
    assert "Aperture 2: the user left out S0." in dialog.reading.source.notes


def test_a_pair_is_refused_by_fk_and_picked_by_spac(qtbot, opened, tmp_path):
    paths, table = write_array(tmp_path, seconds=600)
    dialog = opened(FkDialog(paths[:2], table))
    assert "needs 3 stations" in dialog.status.text()
    dialog.form.editor("method").setCurrentText("SPAC")
    settle(qtbot, dialog)
    dialog.accept()
    assert dialog.reading.curves[0].name == "SPAC"
