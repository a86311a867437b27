"""Everything that is exported of a site."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from swpp_qt import __version__
from swpp_qt.files import make_folder, write_files
from swpp_qt.progress import Progress
from swpp_qt.report.design_tables import DESIGN_COLUMNS
from swpp_qt.report.figures.registry import png_of, row_pictures
from swpp_qt.report.pdf import pdf_of
from swpp_qt.report.scene import Scene
from swpp_qt.report.site import tables, wording
from swpp_qt.report.site.content import FIGURES, Details, site_content, site_figures
from swpp_qt.report.site.maps import geojson_of, kml_of
from swpp_qt.report.tables import csv_of, encoded, json_of
from swpp_qt.report.word.document import docx_of
from swpp_qt.report.workbook import Row, workbook_from
from swpp_qt.site.result import SiteResult

_DETAILS_SHARE = 0.6
_DIGITS = 12
"""Enough for a northing to the millimetre."""


def write_site_document(result: SiteResult, path: Path, progress: Progress) -> None:
    """The PDF, or the Word document if the path ends in .docx."""
    content = site_content(result, site_figures(result), Details.of(result, progress))
    is_word = path.suffix.lower() == ".docx"
    write_files({path: _word(result, content) if is_word else pdf_of(result.site.shared, content)})


def write_site_report(result: SiteResult, folder: Path, progress: Progress) -> list[Path]:
    study, flags = result.site.shared, wording.flags(result)
    drawn, properties = site_figures(result), tables.properties_of(result)
    make_folder(folder)
    details = Details.of(result, progress.part(0, _DETAILS_SHARE))
    progress.step(_DETAILS_SHARE, "Writing the report")
    content = site_content(result, drawn, details)
    soundings: list[Row] = [list(properties[0]), *(list(row.values()) for row in properties)]
    designs: list[Row] = [("sounding", "case", *DESIGN_COLUMNS), *details.design_rows]
    sheets = {
        "Soundings": soundings,
        "Governing": list(tables.governing_rows(result)),
        "Design profiles": designs,
        "Class probabilities": list(tables.class_rows(result)),
    }
    texts = {"soundings.csv": csv_of(soundings, _DIGITS), "design-profiles.csv": csv_of(designs)}
    if result.section is not None:
        about = f"# SWPP {__version__}. {wording.INTERPOLATED}\n"
        texts["section.csv"] = about + csv_of(tables.section_rows(result.section), _DIGITS)
    comments = "".join(f"# {flag}\n" for flag in flags)
    with ThreadPoolExecutor(1, "swpp-report") as typesetter:
        pdf, word = typesetter.submit(pdf_of, study, content), _word(result, content)
    contents = {
        "report.pdf": pdf.result(),
        "report.docx": word,
        "results.xlsx": workbook_from(sheets, flags, _DIGITS),
        "summary.json": json_of(result.summary()),
        "settings-used.toml": study.settings.to_toml(complete=True).encode(errors="replace"),
        "soundings.geojson": geojson_of(result, properties),
        "soundings.kml": kml_of(result, properties),
        **{name: encoded(comments + text) for name, text in texts.items()},
        **{f"figure-{key}.png": png_of(Scene(study), each) for key, each in drawn.items()},
    }
    progress.check()
    optional = ["section.csv", *(f"figure-{key}.png" for key in FIGURES)]
    obsolete = [folder / name for name in optional if name not in contents]
    write_files({folder / name: each for name, each in contents.items()}, obsolete)
    return [folder / name for name in contents]


def _word(result: SiteResult, content: dict[str, Any]) -> bytes:
    with ThreadPoolExecutor(2, "swpp-report") as typesetter:
        rows = {key: typesetter.submit(row_pictures, v) for key, v in content["figures"].items()}
        return docx_of(result.site.shared, content, lambda key: rows[key].result())
