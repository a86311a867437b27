"""The PDF report."""

from collections.abc import Mapping
from pathlib import Path

from swpp_qt import __version__
from swpp_qt.errors import InputError
from swpp_qt.files import write_files
from swpp_qt.report.chapters import (
    assumptions,
    candidates,
    classes,
    data,
    depths,
    extras,
    method,
    posterior,
    record,
    shaking,
)
from swpp_qt.report.chapters.cover import cover
from swpp_qt.report.figures.registry import Drawn, available, draw
from swpp_qt.report.scene import Scene, result_flags
from swpp_qt.report.typesetting import to_pdf
from swpp_qt.study.result import Result

_LARGEST_LOGO_MB = 10
_CHAPTERS = (
    classes.site_class,
    depths.averages_and_depths,
    data.data_and_fit,
    data.spectral_ratios,
    candidates.candidates,
    posterior.posterior,
    shaking.amplification,
    shaking.design_spectra,
    extras.comparison,
    extras.ensemble,
    extras.repeats,
    extras.hand_model,
    assumptions.assumptions,
    method.method_and_limits,
    classes.conventions,
    record.repeating,
)


def write_pdf(result: Result, path: str | Path) -> None:
    scene = Scene(result)
    figures = {key: draw(scene, key) for key in available(result)}
    write_files({Path(path): pdf_of(scene, figures)})


def pdf_of(scene: Scene, figures: Mapping[str, Drawn]) -> bytes:
    study = scene.study
    if study.logo:
        check_logo(study.logo)
    content = {
        "paper": {"A4": "a4", "Letter": "us-letter"}[study.settings.report.paper],
        "program": f"SWPP {__version__}",
        "flags": result_flags(scene.result),
        "cover": cover(scene),
        "figures": figures,
        "blocks": [
            block
            for chapter in _CHAPTERS
            for block in chapter(scene)
            if block["kind"] != "figure" or block["key"] in figures
        ],
    }
    return to_pdf("report", content, study.logo)


def check_logo(content: bytes) -> None:
    """Raise InputError unless this is a PNG, JPEG or SVG picture that the report can show."""
    import typst

    is_svg = b"<svg" in content and content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")
    if not (is_svg or content.startswith((b"\x89PNG", b"\xff\xd8\xff"))):
        raise InputError("The logo must be a PNG, JPEG or SVG picture.")
    if len(content) > _LARGEST_LOGO_MB * 2**20:
        raise InputError(f"The logo is larger than {_LARGEST_LOGO_MB} MB. Use a smaller copy.")
    try:
        to_pdf("logo", {}, content)
    except typst.TypstError as error:
        raise InputError(f"The logo cannot be read: {error.message}.") from error
