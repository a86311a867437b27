from typing import Literal

import numpy as np
from PySide6.QtCore import Qt

from swpp_qt.errors import InputError
from swpp_qt.gui.widgets.form import SettingsForm
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.tasks import Task
from swpp_qt.settings_table import SettingsTable, setting


class Sample(SettingsTable):
    length: float = setting(60.0, "Length", "Of a window.", "s", gt=0)
    mean: Literal["a", "b"] = setting("a", "Mean", "Which.")
    band: tuple[float, float] | None = setting(None, "Band", "Where.", "Hz")


def enter(qtbot, box, text):
    box.setText(text)
    qtbot.keyClick(box, Qt.Key.Key_Return)


def test_form_keeps_the_last_valid_value(qtbot):
    form = SettingsForm(Sample())
    qtbot.addWidget(form)
    enter(qtbot, form.editor("band"), "0.5, 2")
    enter(qtbot, form.editor("length"), "-3")
    form.editor("mean").setCurrentText("b")
    assert form.table == Sample(length=60, mean="b", band=(0.5, 2))
    assert form.editor("length").text() == "60"


def test_every_item_lands_at_its_value_on_a_log_axis(qtbot):
    plot = Plot("x", "y", log_x=True)
    qtbot.addWidget(plot)
    x, y = [1, 100], [3, 4]
    items = (
        plot.line(x, y, "red", name="a"),
        plot.points(x, y, "red"),
        plot.error_bars(x, y, y, "red"),
    )
    plot.band(x, [1, 1], y, "red", name="b")
    assert plot.rule(10, "red", vertical=True, label="{f0}").value() == 1
    assert all(set(item.getData()[0]) == {0, 2} for item in items)
    plot.image(np.eye(2), (1, 100), (0, 1))
    assert not plot.grab().isNull()


def test_task_reports_only_its_newest_job(qtbot):
    task, heard = Task(), []
    task.succeeded.connect(heard.append)
    task.start(lambda progress: progress.stop.wait(5) and "old")
    with qtbot.waitSignal(task.succeeded):
        task.start(lambda progress: "new")
    task.shut_down()
    qtbot.wait(10)
    assert heard == ["new"]


def test_task_passes_on_a_refusal(qtbot):
    def refuse(progress):
        raise InputError("No.")

    task = Task()
    with qtbot.waitSignal(task.refused) as signal:
        task.start(refuse)
    assert signal.args == ["No."]
