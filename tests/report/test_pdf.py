import hashlib
import io
import re
from dataclasses import replace

import pytest
import typst
from PIL import Image
from pypdf import PdfReader

from swpp_qt import InputError
from swpp_qt.ground.vs_log import VsLog
from swpp_qt.report.attachments import check_picture
from swpp_qt.report.content import content_of
from swpp_qt.report.figures.registry import FIGURES, draw
from swpp_qt.report.pdf import pdf_of, write_pdf
from swpp_qt.report.scene import Scene
from swpp_qt.study.result import Result
from tests.report.conftest import CANDIDATE, CURVE, SITE, pages_of, squeezed

SVG = b'<svg xmlns="http://www.w3.org/2000/svg" width="90" height="9"><circle r="5"/></svg>'


def picture(kind, size=(40, 20)):
    content = io.BytesIO()
    Image.effect_noise(size, 60).convert("RGB").save(content, kind)
    return content.getvalue()


def brief_pages(study):
    """With no figure but the profile, which is quicker."""
    scene = Scene(Result.of(study))
    return pages_of(
        io.BytesIO(pdf_of(study, content_of(scene, {"profile": draw(scene, "profile")})))
    )


def missing(text, *phrases):
    return [phrase for phrase in phrases if squeezed(phrase) not in text]


@pytest.fixture(scope="module")
def pages(report):
    return pages_of(report / "report.pdf")


@pytest.fixture(scope="module")
def full_pages(full_report):
    return pages_of(full_report / "report.pdf")


def test_page_one_stands_alone(result, pages):
    low, high = result.vs30.hpd95
    assert not missing(
        pages[0],
        *(SITE, "Client & Söhne", "@Engineer", "1 May"),
        result.assessment.classification.headline,
        f"{result.vs30.median:.0f} m/s",
        f"95 % interval: {low:.0f} to {high:.0f} m/s",
        *("Depth (m)", "66 % band", "Resolved depth", "Warnings", "Signature"),
    )


def test_the_body_holds_the_evidence_and_what_repeats_the_run(result, pages):
    assert not missing(
        "".join(pages),
        *(CURVE, CANDIDATE, "Velocities were taken as m/s.", "1 point switched off, at 5.50 Hz"),
        *(f"{abs(fit.bic):.1f}" for fit in result.competition.fits),
        result.assessment.classification.edition,
        *("The sampling converged", "seed = 1", hashlib.sha256(b"synthetic").hexdigest()),
    )


def test_sections_appear_only_where_they_apply(pages, full_pages):
    optional = (
        *("Peak H/V", "Design spectra", "What each kind of data adds", "Model made by hand"),
        *("AICc ensemble from a search", "Ensemble from repeated annealing", "not a posterior"),
    )
    assert missing("".join(pages), *optional) == list(optional)
    assert not missing("".join(full_pages), *optional, "not uniform by H/V")


def test_every_figure_has_a_place_in_the_pdf(full_pages):
    assert not missing("".join(full_pages), *(f"{each.title}." for each in FIGURES.values()))


def test_figures_are_vectors(report):
    assert not re.search(rb"/Subtype ?/Image", (report / "report.pdf").read_bytes())


def test_only_an_unconverged_result_says_so_and_on_every_page(pages, full_pages):
    assert all("NOTCONVERGED" in page for page in full_pages)
    assert not any("NOTCONVERGED" in page for page in pages)


def test_paper_and_units(report, full_report, full_result, full_pages):
    sizes = [PdfReader(each / "report.pdf").pages[0].mediabox for each in (report, full_report)]
    assert [(round(box.width), round(box.height)) for box in sizes] == [(595, 842), (612, 792)]
    assert not missing(full_pages[0], f"{full_result.vs30.median / 0.3048:.0f} ft/s", "Depth (ft)")
    text = "".join(full_pages)
    assert not missing(text, "This model has a Vs30 of 1000 ft/s")
    assert "(m/s)" not in text
    assert "(m)" not in text


def test_changed_inputs_flag_every_page_and_the_extras(full_result):
    pages = brief_pages(full_result.study.with_settings(seed=99))
    assert all("NOTCURRENT" in page for page in pages)
    text = "".join(pages)
    assert text.count("NOTCURRENT") == len(pages) + 3
    assert "seed=99" not in text


def test_long_text_is_kept_whole_and_page_one_keeps_the_signature(result):
    site = {"name": "Long name " * 20, "client": "W" * 200, "notes": "A note.\n" * 150 + "The end"}
    study = result.study.with_settings(site=site, codes={"class_f_soil": True})
    log = VsLog("Borehole #2 $x$", [0, 40], [200, 500])
    pages = brief_pages(replace(study, logo=picture("PNG", (20, 900)), overlays=(log,)))
    assert not missing(pages[0], site["name"], site["client"], log.name, "as declared", "Signature")
    assert "".join(pages).count("Anote.") == 150


def test_chinese_is_set_in_a_font_that_has_it(result, tmp_path):
    if not any(
        "CJK" in name or "YaHei" in name or " SC" in name for name in typst.Fonts().families()
    ):
        pytest.skip("no Chinese font is installed")
    write_pdf(
        Result.of(result.study.with_settings(site={"name": "北京第一中学"})), tmp_path / "a.pdf"
    )
    fonts = {}
    PdfReader(tmp_path / "a.pdf").pages[0].extract_text(
        visitor_text=lambda text, _cm, _tm, font, _size: fonts.update({text.strip(): font})
    )
    assert "Libertinus" not in fonts["北京第一中学"]["/BaseFont"]


def test_a_run_stopped_before_its_first_test_has_a_report(result):
    inversion = result.study.inversion
    first, rival = inversion.runs
    early = {"draws": first.draws[:, :16], "log_likelihood": first.log_likelihood[:, :16]}
    unfinished = {"finished": False, "convergence": None}
    runs = (replace(first, count=16, **early, **unfinished), replace(rival, count=0, **unfinished))
    text = "".join(brief_pages(replace(result.study, inversion=replace(inversion, runs=runs))))
    assert not missing(text, "was stopped before it had finished", "unfinished")


@pytest.mark.parametrize("logo", [picture("PNG"), picture("JPEG"), SVG], ids=["png", "jpeg", "svg"])
def test_a_logo_is_accepted_but_not_the_start_of_one(logo):
    check_picture(logo)
    with pytest.raises(InputError, match="cannot be read"):
        check_picture(logo[:70])


@pytest.mark.parametrize("content", [b"", b"words", picture("GIF"), b"%PDF-1.7"], ids=range(4))
def test_other_files_are_no_logo(content):
    with pytest.raises(InputError, match="PNG, JPEG or SVG"):
        check_picture(content)


def test_odd_characters_do_no_harm_on_a_computer_with_no_fonts(result, monkeypatch):
    bare = typst.Fonts(include_system_fonts=False)
    monkeypatch.setattr("swpp_qt.report.typesetting.installed_fonts", lambda: bare)
    site = {"name": "Школа Ωμέγα 北京 🙂", "client": "tab\tnul\0 bell\a", "engineer": "\r\n"}
    assert not missing(brief_pages(result.study.with_settings(site=site))[0], "Школа Ωμέγα", "bell")


def test_the_report_says_what_was_assumed_and_where_the_result_comes_from(report, full_report):
    fixed, free = ("".join(pages_of(each / "report.pdf")) for each in (report, full_report))
    for words in ("No water table was given", "What was assumed of the ground"):
        assert squeezed(words) in fixed
        assert squeezed(words) in free
    for words in ("any number of uniform layers", "its depth is an unknown", "measured by H/V"):
        assert squeezed(words) in free
        assert squeezed(words) not in fixed
    assert squeezed("Free layering was not used") in fixed
