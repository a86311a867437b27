import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QMessageBox

from swpp_qt.formats.reader import read_content
from swpp_qt.gui.dialogs.hv.dialog import HvDialog
from tests.generators.make_noise_example import EXAMPLE, write_miniseed
from tests.processing.test_hv import RATE, resonant, tilting


@pytest.fixture
def opened(qtbot):
    def open_dialog(*paths):
        dialog = HvDialog(paths)
        qtbot.addWidget(dialog, before_close_func=lambda widget: widget.done(0))
        dialog.show()
        qtbot.waitUntil(lambda: not dialog.task.busy, timeout=20_000)
        return dialog

    return open_dialog


def click(qtbot, plot, x, y):
    plot.grab()
    place = plot.plotItem.vb.mapViewToScene(QPointF(plot.to_x(x), plot.to_y(y)))
    qtbot.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=plot.mapFromScene(place))


def rejected(dialog):
    return np.flatnonzero(~dialog.outcome.stations[0].kept).tolist()


def test_windows_switch_by_mouse_and_keyboard_and_the_reading_is_the_csv(qtbot, opened):
    dialog = opened(EXAMPLE)
    view = dialog.station_view
    assert dialog.minimumSizeHint().height() < 700
    click(qtbot, view.record, 5.5, 1.0)
    assert rejected(dialog) == [3, 5, 9, 15]
    qtbot.keyClick(view.record, Qt.Key.Key_Right)
    qtbot.keyClick(view.record, Qt.Key.Key_Space)
    assert rejected(dialog) == [3, 5, 6, 9, 15]
    view.toggle_button.click()
    windows = dialog.outcome.stations[0].windows
    window, point = np.unravel_index(windows.ratio.argmin(), windows.ratio.shape)
    click(qtbot, view.curves, windows.frequency[point], windows.ratio.min())
    assert rejected(dialog) == sorted({3, 5, 9, 15} ^ {window})

    dialog.use_button.click()
    source, (curve,) = dialog.reading.source, dialog.reading.curves
    assert np.array_equal(read_content(source.name, source.content).curves[0].value, curve.value)
    assert "1 rejected by hand (no. 6)" in " ".join(source.notes)


def test_dragging_the_band_moves_f0_and_keeps_rejections(qtbot, opened):
    dialog = opened(EXAMPLE)
    dialog.station_view.toggle_button.click()
    for name, frequency in (("peak_highest", 3.0), ("peak_lowest", 5.0)):
        line = dialog.station_view.curves.band_ends[name]
        line.setValue(np.log10(frequency))
        line.sigPositionChangeFinished.emit(line)
        qtbot.waitUntil(lambda: dialog.outcome.stations[0].settings.peak_highest == 3)
    qtbot.waitUntil(lambda: "must stay left" in dialog.status.text())
    assert dialog.outcome.curves[0].peak[0] < 3
    assert rejected(dialog) == [0, 3, 9, 15]

    dialog.reject()
    assert dialog.isVisible()
    dialog.findChild(QMessageBox).button(QMessageBox.StandardButton.Discard).click()
    assert (dialog.isVisible(), dialog.reading) == (False, None)


def test_unticking_a_station_leaves_it_out_of_the_average(opened, tmp_path):
    paths = [
        write_miniseed(
            tmp_path / name, dict(zip("NEZ", 500 * resonant(f0), strict=True)), RATE, name
        )
        for name, f0 in (("A", 2.0), ("B", 2.1), ("C", 4.0))
    ]
    dialog = opened(*paths)
    site = dialog.site_view
    assert "not uniform" in site.statement.text()
    site.table.topLevelItem(2).setCheckState(0, Qt.CheckState.Unchecked)
    assert "is uniform" in site.statement.text()
    for row in (1, 0):
        site.table.topLevelItem(row).setCheckState(0, Qt.CheckState.Unchecked)
    assert "one station must stay" in dialog.status.text()
    site.table.topLevelItem(1).setCheckState(0, Qt.CheckState.Checked)
    dialog.accept()
    assert [c.name for c in dialog.reading.curves] == ["XX.A", "XX.B", "Average of 2 stations"]


def test_a_stale_curve_cannot_be_used(qtbot, opened):
    dialog = opened(EXAMPLE)
    box = dialog.form.editor("window")
    box.setText("3000")
    qtbot.keyClick(box, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: "shorter than one window" in dialog.status.text())
    dialog.accept()
    assert (dialog.use_button.isEnabled(), dialog.reading) == (False, None)


def test_a_bad_file_is_named(opened, tmp_path):
    dialog = opened(tmp_path / "<b>gone.mseed")
    assert "<b>gone.mseed is missing" in dialog.status.text()
    assert not dialog.use_button.isEnabled()


def test_stop_and_start_again(qtbot, monkeypatch):
    def slow_reader(_paths, progress, options):
        progress.stop.wait(10)
        progress.check()

    with monkeypatch.context() as patch:
        patch.setattr("swpp_qt.gui.dialogs.hv.dialog.read_survey", slow_reader)
        dialog = HvDialog([EXAMPLE])
    qtbot.addWidget(dialog)
    dialog.stop_button.click()
    qtbot.waitUntil(lambda: "Stopped" in dialog.status.text())
    dialog.again_button.click()
    qtbot.waitUntil(dialog.use_button.isEnabled, timeout=20_000)


@pytest.mark.parametrize("seconds", [60, 600])
def test_a_tilting_or_very_short_record_is_shown_and_explained(opened, tmp_path, seconds):
    motion = resonant(seconds=seconds) if seconds == 60 else tilting(seconds)
    dialog = opened(
        write_miniseed(tmp_path / "a", dict(zip("NEZ", 500 * motion, strict=True)), RATE)
    )
    assert dialog.use_button.isEnabled()
    assert ("one window" if seconds == 60 else "switched off") in dialog.notes.toPlainText()
