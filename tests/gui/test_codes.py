"""Page 4 under other building codes."""

from swpp_qt.gui.pages.site_tabs import SpectraTab
from tests.assessment.test_own_codes import BY_VS30, written
from tests.gui.test_wizard import until
from tests.synthetic import solved, study_of


def test_page_4_follows_the_code_and_takes_the_users_own(
    qtbot, window, answer, tmp_path, monkeypatch
):
    result = solved(study_of())
    window.document.reset(result.study)
    window.go_to(3)
    page, document = window.pages[3], window.document
    until(qtbot, lambda: page.verdict.text().startswith(f"X_{result.vs30.median:.0f} (class "))

    page.tabs.setCurrentWidget(spectra := page.findChild(SpectraTab))
    until(qtbot, lambda: "for X_" in spectra.text.text())
    page.code.setCurrentIndex(page.code.findData("ASCE7-22"))
    until(qtbot, lambda: spectra.choice.currentData() == "ASCE7-22")
    page.record.setText("AB, 3 May")
    page.record.editingFinished.emit()
    until(qtbot, lambda: page.provenance.text().endswith("in force: AB, 3 May"))

    refusals = []
    monkeypatch.setattr(
        "swpp_qt.gui.pages.code_choice.show_error", lambda *said: refusals.append(said[-1])
    )
    answer(written(tmp_path, BY_VS30.replace("depth", "depht")))
    page.code.setCurrentIndex(page.code.count() - 1)
    assert "depht" in refusals[0]
    assert page.code.currentData() == "ASCE7-22"
    answer(written(tmp_path, BY_VS30))
    page.code.setCurrentIndex(page.code.count() - 1)
    until(qtbot, lambda: page.verdict.text().startswith("Site class M"))
    assert page.code.currentText() == "Example annex (user’s table)"
    assert document.study.inversion.is_current(document.study.inputs)
