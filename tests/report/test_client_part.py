"""What a firm issues: the client's part, its Word twin, and the files beside them."""

import io
import re
from dataclasses import replace

import docx
import numpy as np
import openpyxl
import pandas
import pytest
from docx.shared import Pt
from PIL import Image

from swpp_qt import InputError, LayeredModel, phase_velocity, read_curves
from swpp_qt.ground.simplify import rounded, simplified
from swpp_qt.report.attachments import open_template
from swpp_qt.report.chapters.cover import conclusion
from swpp_qt.report.content import content_of
from swpp_qt.report.figures.registry import draw, row_pictures, save_png
from swpp_qt.report.scene import Scene
from swpp_qt.report.word.document import docx_of
from swpp_qt.report.workbook import workbook_of
from swpp_qt.study.caution import Caution, without_advice
from swpp_qt.study.result import Result
from tests.report.conftest import CURVE, SITE, pages_of, squeezed
from tests.report.test_pdf import brief_pages, missing, picture

JOB = {
    "firm": "=Firm & Co",
    "job_number": "007",
    "revision": "B",
    "prepared_by": "First signer",
    "checked_by": "Second signer",
    "survey_date": "3 March",
    "equipment": "24 geophones\0",
    "coordinates": "49.26 N 123.11 W",
    "conclusion": "One <w:p> paragraph.\n\n" + "Another, which is long. " * 30,
}


def changed(result, **tables):
    return Result(result.study.with_settings(**tables), result.posterior)


def word_of(result):
    """With no figure but the profile, which is quicker."""
    scene = Scene(result)
    figures = {"profile": draw(scene, "profile")}
    word = docx_of(result.study, content_of(scene, figures), lambda key: row_pictures(figures[key]))
    return docx.Document(io.BytesIO(word))


def text_of(document):
    cells = (cell for table in document.tables for row in table.rows for cell in row.cells)
    return squeezed("".join(each.text for each in (*document.paragraphs, *cells)))


def test_the_clients_part_has_five_pages_at_most(full_report):
    pages = pages_of(full_report / "report.pdf")
    first = next(at for at, page in enumerate(pages) if "AppendixA" in page)
    assert first <= 5
    assert not missing(
        "".join(pages[:first]),
        *("Design values", "Best estimate", "Soft case", "Stiff case", "Gmax", "Poisson’s ratio"),
        *("Dispersion images and picks", "Layout and sample record", "Fit of the design profile"),
        *("SESAME", "What was assumed", "Limits", "References", "Seal"),
    )


def test_each_appendix_can_be_left_out_but_no_warning(full_result):
    report = full_result.settings.report
    switches = [name for name, _ in report if name.startswith("appendix_")]
    switches.remove("appendix_soundings")
    none = report.changed(**dict.fromkeys(switches, False))

    def appendices(settings):
        content = content_of(Scene(changed(full_result, report=settings)), {"profile": {}})
        assert len(content["cover"]["warnings"]) == len(full_result.warnings) > 0
        return [b["text"] for b in content["blocks"] if b.get("text", "").startswith("Appendix")]

    assert appendices(none) == []
    alone = [appendices(none.changed(**{name: True})) for name in switches]
    assert [title[12:] for (title,) in alone] == [title[12:] for title in appendices(report)]


def test_only_the_chosen_codes_conventions_are_printed(result):
    other = result.assessment.classifications["EC8"]
    assert squeezed(other.conventions[-1]) not in "".join(brief_pages(result.study))
    both = result.study.with_settings(report={"other_codes": ["EC8"]})
    assert squeezed(other.conventions[-1]) in "".join(brief_pages(both))


def test_the_conclusion_is_no_surer_than_the_result(result, full_result):
    assert conclusion(Scene(result)).startswith("Design for ")
    assert f"{result.vs30.median:.0f} m/s" in conclusion(Scene(result))
    assert conclusion(Scene(full_result)).startswith("Do not design")
    split = changed(result, codes={"code": "NBCC2015"})
    shown = split.assessment.classification
    shares = dict.fromkeys(shown.probabilities, 0.0) | {"C": 0.6, "D": 0.38, "E": 0.02}
    split.assessment.classifications[shown.code] = replace(shown, probabilities=shares)
    assert "whichever of site class C and D governs" in conclusion(Scene(split))


def test_job_fields_and_responses_reach_both_formats_and_advice_neither(full_result):
    warning = next(each for each in full_result.warnings if each.code == "not-converged")
    site = JOB | {"responses": {"not-converged": "Seen, and *accepted*.", "hv-only": "Unraised"}}
    result = changed(full_result, site=site)
    result = Result(replace(result.study, site_plan=picture("JPEG")), result.posterior)
    typed = [text.strip("\0") for value in JOB.values() for text in value.split("\n")]
    for text in ("".join(brief_pages(result.study)), text_of(word_of(result))):
        assert not missing(text, *typed, warning.limitation, "Response: Seen, and *accepted*.")
        assert not missing(text, "Site plan")
        assert missing(text, warning.advice, "Unraised") == [warning.advice, "Unraised"]
    assert warning.message.endswith(warning.advice)


def test_advice_is_parted_from_a_note():
    note = "a.dat: only 3 windows of 2.5 s are used. Record longer. If that is so, set the mode."
    assert without_advice(note) == "a.dat: only 3 windows of 2.5 s are used."
    assert Caution.of("x", note).message == note
    assert without_advice("Use of 1.5 m. Records are long.") == "Use of 1.5 m. Records are long."


def test_word_has_real_headings_tables_and_captions(result, report):
    document = docx.Document(report / "report.docx")
    styled = [(each.style.name, each.text) for each in document.paragraphs]
    content = content_of(Scene(result))
    expected = [(f"Heading {b['level']}", b["text"]) for b in content["blocks"] if "level" in b]
    assert [each for each in styled if each in expected] == expected
    captions = [each._p.xml for each in document.paragraphs if each.style.name == "Caption"]
    assert sum("SEQ Figure" in each for each in captions) == len(content["figures"])
    assert len(document.inline_shapes) >= len(content["figures"])
    found = [[[c.text for c in row.cells] for row in table.rows] for table in document.tables]
    for block in (each for each in content["blocks"] if each["kind"] == "table"):
        assert [list(block["headings"]), *map(list, block["rows"])] in found
    assert not missing(text_of(document), SITE, CURVE)


def test_a_tall_figure_is_cut_into_pictures_that_fit_a_page(result):
    drawn = draw(Scene(result), "candidates")
    parts = row_pictures(drawn | {"rows": drawn["rows"] * 4})
    heights = [Image.open(io.BytesIO(part)).height / 220 * 72 for part in parts]
    assert max(heights) < 600 < sum(heights)


def test_a_firms_template_gives_styles_header_and_footer_but_hides_no_flag(full_result):
    template, saved = docx.Document(), io.BytesIO()
    template.styles["Heading 1"].font.size = Pt(31)
    template.styles["Caption"].delete()
    template.sections[0].header.paragraphs[0].text = "The firm's letterhead"
    template.sections[0].footer.paragraphs[0].text = "The firm's address"
    template.add_paragraph("Specimen text")
    template.add_section().different_first_page_header_footer = True
    template.save(saved)
    study = replace(full_result.study, template=saved.getvalue())
    document = word_of(Result(study, full_result.posterior))

    (section,) = document.sections
    assert document.styles["Heading 1"].font.size == Pt(31)
    assert section.header.paragraphs[0].text == "The firm's letterhead"
    assert section.footer.paragraphs[0].text == "The firm's address"
    for header in (section.header, section.first_page_header):
        assert header.paragraphs[-1].text.startswith("NOT CONVERGED")
    assert "Specimen" not in text_of(document)
    for damaged in (b"words", saved.getvalue()[:5000], workbook_of(full_result)):
        with pytest.raises(InputError, match="template cannot be read"):
            open_template(damaged)


def test_the_workbook_has_numbers_as_numbers_and_text_as_text(result):
    book = openpyxl.load_workbook(io.BytesIO(workbook_of(changed(result, site=JOB))))
    assert book.sheetnames == ["Summary", "Design profiles", "Curves", "Class probabilities"]
    summary = {row[0].value: row[1] for row in book["Summary"].iter_rows()}
    assert [(summary[key].value, summary[key].data_type) for key in ("Firm", "Job number")] == [
        ("=Firm & Co", "s"),
        ("007", "s"),
    ]
    assert summary["Vs30, median"].value == pytest.approx(result.vs30.median, rel=1e-5)
    rows = list(book["Class probabilities"].values)[1:]
    assert sum(row[3] for row in rows) == pytest.approx(len(result.site_class), abs=1e-4)
    assert [row[6] for row in book["Curves"].values].count("no") == 1


def test_the_design_profiles_have_the_reported_vs30_and_fit(result, report):
    targets = {
        "": result.vs30.median,
        "-soft": result.vs30.hpd95[0],
        "-stiff": result.vs30.hpd95[1],
    }
    (curve,) = result.study.inputs.curves
    for ending, target in targets.items():
        table = pandas.read_csv(report / f"design-profile{ending}.csv")
        columns = table.thickness_m[:-1], table.vp_m_s, table.vs_m_s, table.density_kg_m3
        model = LayeredModel(*columns)
        assert model.average_vs() == pytest.approx(target, rel=0.01)
        miss = (phase_velocity(model, curve.frequency) - curve.value) / curve.std
        assert np.sqrt(np.mean(miss**2)) < (1.5 if ending else 1.0)
        assert table.gmax_mpa.to_numpy() == pytest.approx(model.density * model.vs**2 / 1e6)
        lame = model.vp**2 - 2 * model.vs**2
        assert table.poisson.to_numpy() == pytest.approx(lame / (2 * (lame + model.vs**2)), 1e-5)


@pytest.mark.parametrize("unit", [1.0, 0.3048])
@pytest.mark.parametrize("seed", range(10))
def test_simplifying_keeps_travel_times_and_rounding_keeps_vs30(seed, unit):
    generator = np.random.default_rng(seed)
    vs = 90 * np.exp(np.cumsum(generator.normal(0.1, 0.2, 25)))
    model = LayeredModel(np.exp(generator.uniform(-3, 2.5, 24)), 2.5 * vs, vs, np.full(25, 1900.0))
    simple = simplified(model, 10)
    assert len(simple.vs) == 10
    for depth in simple.tops[1:]:
        assert simple.average_vs(depth) == pytest.approx(model.average_vs(depth))
    neat = rounded(simple, 1.02 * simple.average_vs(), unit)
    assert neat.average_vs() == pytest.approx(1.02 * simple.average_vs(), rel=0.006)
    assert 10 * neat.tops / unit == pytest.approx(np.rint(10 * neat.tops / unit))


@pytest.mark.filterwarnings("ignore")
def test_pystrata_runs_the_profiles(result, report):
    import pystrata

    table = pandas.read_csv(report / "site-response.csv")
    assert list(table.profile.unique()[:4]) == ["best", "soft", "stiff", "sample-1"]
    motion = pystrata.motion.Motion(np.geomspace(0.5, 6, 400))
    for _, layers in table.groupby("profile"):
        profile = pystrata.site.Profile.from_dataframe(layers)
        base, top = (profile.location("outcrop", index=index) for index in (-1, 0))
        calculator = pystrata.propagation.LinearElasticCalculator()
        calculator(motion, profile, base)
        peak = motion.freqs[np.abs(calculator.calc_accel_tf(base, top)).argmax()]
        # The true ground is 18 m of 240 m/s.
        assert peak == pytest.approx(240 / (4 * 18), rel=0.2)


def test_swprepost_reads_the_picks_in_its_own_form_and_in_dinvers(result, report):
    import swprepost

    (curve,) = result.study.inputs.curves
    stem, on = report / "picks-1-rayleigh-mode0", curve.enabled
    for target in (
        swprepost.ModalTarget.from_csv(f"{stem}-swprepost.csv"),
        swprepost.ModalTarget.from_txt_dinver(f"{stem}-dinver.txt", version="3.4.2"),
    ):
        assert target.velocity == pytest.approx(curve.value[on], rel=1e-5)
        assert target.velstd == pytest.approx(curve.std[on], rel=1e-3)
    (again,) = read_curves(f"{stem}-swprepost.csv").curves
    assert (again.kind, again.mode, again.any_mode) == ("rayleigh", 0, False)


def test_a_figure_can_be_had_without_its_caption(data_only, tmp_path):
    save_png(data_only, "dispersion", tmp_path / "a.png")
    save_png(data_only.with_settings(report={"captions": False}), "dispersion", tmp_path / "b.png")
    with Image.open(tmp_path / "a.png") as full, Image.open(tmp_path / "b.png") as bare:
        assert bare.height < full.height - 200


def test_under_asce_7_in_feet_page_one_gives_the_average_over_100_ft(result):
    study = result.study.with_settings(codes={"code": "ASCE7-22"}, report={"units": "feet"})
    pages = brief_pages(study)
    expected = np.median(result.posterior.profiles.average_vs(30.48)) / 0.3048
    assert not missing(pages[0], f"Average Vs over 100 ft, median {expected:.0f} ft/s")
    text = "".join(pages)
    assert not re.search(r"Vs(5|10|20|50|100)\(", text)
    assert not re.search(r"\d\.\dft", text)
