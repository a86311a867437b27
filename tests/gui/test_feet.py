import re

import pytest
from PySide6.QtWidgets import QLabel, QTableWidget, QTabWidget

from swpp_qt import InputError
from swpp_qt.gui.widgets import measure
from swpp_qt.gui.widgets.plot import Plot
from tests.gui.test_wizard import until
from tests.synthetic import solved, study_of

FOOT = 0.3048


def retyped(qtbot, form, name, text):
    form.editor(name).clear()
    qtbot.keyClicks(form.editor(name), text + "\r")
    return form._problem.text() if not form._problem.isHidden() else ""


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("10 ft", [10 * FOOT]),
        ("2-4m", [2, 4]),
        ("6, 18 feet", [6 * FOOT, 18 * FOOT]),
        ("5' to 3 m", [5 * FOOT, 3]),
        ("-8", [-8]),
        ("1e-1 50cm", [0.001, 0.5]),
    ],
)
def test_lengths_are_typed_with_or_without_a_unit(text, metres):
    assert measure.typed(text, "m") == pytest.approx(metres)


@pytest.mark.parametrize("text", ["deep", "10 yd", "10 m/s", "1,200", "1 2", "1.2.3", ""])
def test_what_is_no_length_is_refused(text):
    with pytest.raises(InputError):
        measure.one_typed(text, "m")


def test_sentences_are_converted_but_for_definitions_and_names():
    measure.use(True, ["Line 10 m"])
    assert measure.in_units("Line 10 m: 200 to 300 m/s at 6 m, in the top 30 m.") == (
        "Line 10 m: 656 to 984 ft/s at 20 ft, in the top 30 m."
    )


def test_a_refusal_is_worded_for_an_engineer(qtbot, window):
    window.document.reset(study_of())
    form = window.pages[0].ground.known
    assert retyped(qtbot, form, "water_table", "10 ft") == ""
    assert window.document.settings.ground.water_table.low == pytest.approx(10 * FOOT)
    for name, text, said in (
        ("water_table", "high", "Water table was not changed. “high” is not a number."),
        ("water_table", "5 2", "The lower bound 5 m is above the upper one, 2 m."),
        ("interfaces", "0", "It must be over 0 m."),
        ("interface_tolerance", "80", "It must be at most 50 %."),
    ):
        assert retyped(qtbot, form, name, text).endswith(said)


def test_feet_are_shown_and_typed_on_every_page(qtbot, window):
    document, data = window.document, window.pages[0]
    document.reset(solved(study_of(ground={"water_table": 4})).study)
    until(qtbot, lambda: document.result)
    window.go_to(0)
    data.units.editor("units").setCurrentText("feet")
    data.tabs.setCurrentWidget(data.ground)
    until(qtbot, lambda: data.ground.known.editor("water_table").text() == "13.123")
    data.ground.known.editor("water_table").editingFinished.emit()
    assert document.study.inversion.is_current(document.study.inputs)

    metric = re.compile(
        r"\(m(/s)?\)|(?<![\d.])(?!30 m|36 m)\d[\d.]* m(/s)?+\b(?! \([\d.,]+ (to|ft))"
    )
    for index, page in enumerate(window.pages):
        window.go_to(index)
        for tabs in page.findChildren(QTabWidget):
            for tab in range(tabs.count()):
                tabs.setCurrentIndex(tab)
                qtbot.wait(30)
        texts = [label.text() for label in page.findChildren(QLabel)]
        texts += [plot.accessibleName() for plot in page.findChildren(Plot)]
        for table in page.findChildren(QTableWidget):
            texts += [table.horizontalHeaderItem(at).text() for at in range(table.columnCount())]
            texts += [table.text(at, 0) for at in range(table.rowCount())]
        assert [line for line in "\n".join(texts).splitlines() if metric.search(line)] == []
    assert window.pages[3].vs30.text() == f"Vs30 {document.result.vs30.median / FOOT:.0f} ft/s"
    axis = window.pages[3].profile.getAxis("left")
    (_, ticks), *_ = axis.tickValues(0, 30, 400)
    assert {"0", "20", "40"} <= set(axis.tickStrings(ticks, 1, 1))
    assert pytest.approx(20 * FOOT) in ticks

    retyped(qtbot, data.ground.known, "interfaces", "20 ft, 9 m")
    assert document.settings.ground.interfaces == pytest.approx((20 * FOOT, 9))
