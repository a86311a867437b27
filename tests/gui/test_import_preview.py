import pytest
from PySide6.QtWidgets import QDialog

from swpp_qt import ReadOptions
from swpp_qt.gui.dialogs.import_preview import ImportPreview
from tests.formats.samples import FREQUENCY, STD, VELOCITY, assert_is_sample, table


@pytest.fixture
def preview(qtbot):
    def show(text, options=None):
        dialog = ImportPreview("site.txt", text.encode(), options)
        qtbot.addWidget(dialog)
        dialog.show()
        qtbot.waitUntil(lambda: not dialog.busy)
        return dialog

    return show


def test_correcting_the_unit_reads_again(preview, qtbot):
    dialog = preview(table(FREQUENCY, VELOCITY / 0.3048, STD / 0.3048))
    assert "Assumed: velocity is in m/s" in dialog.notes.toPlainText()
    assert [box.currentText() for box in dialog.table.boxes] == ["frequency", "velocity", "error"]
    assert dialog.table.item(1, 0).text() == "2.5"
    dialog.meaning.editor("value_unit").setCurrentText("ft/s")
    assert not dialog.import_button.isEnabled()
    qtbot.waitUntil(dialog.import_button.isEnabled)
    dialog.import_button.click()
    assert dialog.result() == QDialog.DialogCode.Accepted
    assert dialog.options == ReadOptions(value_unit="ft/s")
    assert_is_sample(dialog.reading)


def test_correcting_a_column_and_undoing_it(preview, qtbot):
    dialog = preview(table(FREQUENCY, VELOCITY, STD))
    qtbot.keyClicks(dialog.table.boxes[2], "sk")
    qtbot.waitUntil(lambda: not dialog.busy)
    assert_is_sample(dialog.reading, std=None)
    dialog.reset_button.click()
    qtbot.waitUntil(lambda: not dialog.busy)
    assert_is_sample(dialog.reading)


def test_an_ambiguous_file_asks(preview, qtbot):
    dialog = preview(table(VELOCITY / FREQUENCY, VELOCITY, STD))
    assert dialog.verdict.text().endswith("Which is right?")
    assert not dialog.import_button.isEnabled()
    answer = dialog.answers.layout().itemAt(0).widget()
    assert "wavelength" in answer.text()
    answer.click()
    qtbot.waitUntil(dialog.import_button.isEnabled)
    assert_is_sample(dialog.reading)
    assert dialog.answers.layout().count() == 0


def test_a_refused_file_shows_why_and_cannot_be_accepted(preview):
    dialog = preview("5 300\n6 <b>\n8 180\n10 170\n")
    assert "line 2: “<b>” is not a number" in dialog.verdict.text()
    assert dialog.text.toPlainText().startswith("5 300")
    dialog.accept()
    assert dialog.isVisible()
    assert dialog.reading is None
