"""Nothing that was assumed counts until it is confirmed, and messages speak of controls."""

import ast
import re
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtWidgets import QPushButton

import swpp_qt
from swpp_qt.gui.dialogs.hv.dialog import HvDialog
from swpp_qt.gui.dialogs.picking.masw import MaswDialog
from swpp_qt.gui.widgets.wording import for_wizard
from tests.formats.samples import CASES
from tests.gui.test_wizard import question, reply, until
from tests.synthetic import study_of


def test_an_untitled_curve_waits_for_its_unit_to_be_confirmed(qtbot, window, tmp_path):
    (path := tmp_path / "feet.txt").write_text("5 1115\n7 804\n10 696\n15 650\n20 610\n")
    window.importer.add_files([path])
    assert "velocity is in m/s" in question(qtbot, window).text()
    assert not window.document.study.inputs.curves
    reply(qtbot, window, "in ft/s")
    until(qtbot, lambda: window.document.study.inputs.curves)
    assert window.document.study.inputs.curves[0].value[0] == pytest.approx(340, abs=0.5)


def test_a_line_waits_for_its_tick_and_keeps_typed_geometry(qtbot):
    qtbot.addWidget(dialog := MaswDialog([CASES / "08-shot-columns.dat"]))
    until(qtbot, lambda: "spacing" in dialog.status.text())
    assert "--" not in dialog.status.text()
    qtbot.keyClicks(dialog.line.spacing, "2")
    dialog.line.spacing.editingFinished.emit()
    dialog.line.records.item(0, 1).setText("-8")
    until(qtbot, lambda: dialog.is_current)
    assert "vertical" in dialog.confirmation.text.text()
    assert not dialog.use_button.isEnabled()
    dialog.confirmation.box.click()
    assert dialog.use_button.isEnabled()
    dialog.corrections.editor("wave").setCurrentText("love")
    until(qtbot, lambda: dialog.is_current)
    dialog.accept()
    (curve,) = dialog.reading.curves
    assert (curve.kind, dialog.reading.source.assumptions) == ("love", ())
    assert np.interp(15, curve.frequency, curve.value) == pytest.approx(198, rel=0.02)


def test_the_hv_dialog_asks_which_channel_is_vertical(qtbot):
    qtbot.addWidget(dialog := HvDialog([CASES / "16-channels-123.mseed"]))
    until(qtbot, lambda: dialog.answers.findChildren(QPushButton))
    assert "--" not in dialog.status.text()
    dialog.answers.findChildren(QPushButton)[0].click()
    until(qtbot, dialog.use_button.isEnabled)
    assert dialog.outcome.curves[0].peak[0] == pytest.approx(2.85, abs=0.01)
    assert dialog.corrections.editor("components").text() == "Z,N,E"


def test_a_soil_log_offers_its_boundaries(qtbot, window, answer):
    window.document.reset(study_of(candidates=[]))
    answer(CASES / "18-soil-log.csv")
    window.importer.browse_overlay()
    reply(qtbot, window, "known interfaces")
    until(qtbot, lambda: window.document.settings.ground.interfaces == (1.5, 6, 18))
    assert window.document.settings.ground.interface_tolerance == 10
    assert window.document.study.inputs.priors


def test_no_flag_in_any_message_reaches_the_window():
    root, flag, seen = Path(swpp_qt.__file__).parent, re.compile(r"(?<![\w-])--[a-z]{3}"), 0
    # The first three are reached only by commands.
    skipped = "entries.py", "launch.py", "cluster.py", "wording.py"
    for path in (p for p in root.rglob("*.py") if p.name not in skipped):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            text = node.value if isinstance(node, ast.Constant) else None
            if "cli" not in path.parts and isinstance(text, str) and " " in text.strip():
                seen += bool(flag.search(text))
                assert not flag.search(for_wizard(text)), (path.name, text)
    assert seen > 10
    assert for_wizard("Raise ground.max_decrease for data.csv.") == (
        "Raise “Vs may drop by” for data.csv."
    )
