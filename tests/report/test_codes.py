"""The report under other building codes."""

import pytest

from swpp_qt.report.folder import write_report
from swpp_qt.study.result import Result
from tests.report.conftest import pages_of, squeezed


def test_the_designation_leads_page_one_and_the_table(result, report):
    label = result.assessment.classification.designation.label
    assert squeezed(f"Design for site designation {label.replace('_', '')}") in pages_of(
        report / "report.pdf"
    )[0].replace("_", "")
    assert label in (report / "vs30-summary.csv").read_text("utf-8-sig")


@pytest.mark.parametrize(
    ("code", "phrases"),
    [
        ("EC8-2024", ["second generation (draft)", "site category E", "drafts of 2018 and 2019"]),
        ("TS1170.5", ["Design for the envelope of site class V, IV, III and II"]),
    ],
)
def test_a_code_gives_its_own_answer_with_what_it_rests_on(result, tmp_path, code, phrases):
    settings = result.study.settings
    codes = settings.codes.changed(code=code, checks={code: "<AB>, 3 May"}, range_factor=1.45)
    write_report(Result.of(result.study.with_settings(settings.changed(codes=codes))), tmp_path)
    text = "".join(pages_of(tmp_path / "report.pdf"))
    for phrase in (*phrases, "Checked against the edition in force: <AB>, 3 May"):
        assert squeezed(phrase) in text
