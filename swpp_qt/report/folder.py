"""Everything that is exported of a result, written into one folder."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from swpp_qt.files import make_folder, write_files
from swpp_qt.progress import Progress
from swpp_qt.report.content import content_of
from swpp_qt.report.design_tables import PICKS_NAME, design_exports
from swpp_qt.report.figures.registry import FIGURES, available, draw, png_of
from swpp_qt.report.pdf import pdf_of
from swpp_qt.report.scene import Scene
from swpp_qt.report.site.folder import write_site_report
from swpp_qt.report.tables import INTERFACE_TABLE, encoded, json_of, text_exports
from swpp_qt.report.word.document import docx_of, pictures_of
from swpp_qt.report.workbook import workbook_of
from swpp_qt.site.result import SiteResult
from swpp_qt.study.result import Result

_DRAWING_SHARE = 0.8
_SILENT = Progress()


def write_report(
    result: Result | SiteResult, folder: str | Path, progress: Progress = _SILENT
) -> list[Path]:
    """Write the report, summary.json, the settings, tables and figures; return their paths.

    They replace those of an earlier report, whose other figures are removed. A stop or a full
    disk leaves that report as it was.
    """
    if isinstance(result, SiteResult):
        return write_site_report(result, Path(folder), progress)
    folder, scene, titles = Path(folder), Scene(result), available(result)
    make_folder(folder)
    figures, pictures = {}, {}
    # Typst works without the interpreter's lock, so it renders one figure as the next is drawn.
    with ThreadPoolExecutor(2, "swpp-report") as typesetter:
        for done, (key, title) in enumerate(titles.items()):
            progress.step(_DRAWING_SHARE * done / len(titles), f"Drawing: {title}")
            figures[key] = draw(scene, key)
            pictures[_picture_name(key)] = typesetter.submit(png_of, scene, figures[key])
        progress.step(_DRAWING_SHARE, "Writing the report")
        content = content_of(scene, figures)
        bare = {k: typesetter.submit(pictures_of, v) for k, v in content["figures"].items()}
        pdf = typesetter.submit(pdf_of, result.study, content)
        tables, workbook = text_exports(result) | design_exports(result), workbook_of(result)
        word = docx_of(result.study, content, {key: job.result() for key, job in bare.items()})
        # The PDF goes first, as it is the file that a viewer is likely to have locked.
        contents = {
            "report.pdf": pdf.result(),
            "report.docx": word,
            "results.xlsx": workbook,
            "summary.json": json_of(result.summary()),
            "settings-used.toml": result.settings.to_toml(complete=True).encode(errors="replace"),
            **{name: encoded(text) for name, text in tables.items()},
            **{name: picture.result() for name, picture in pictures.items()},
        }
    progress.check()
    optional = [*map(_picture_name, FIGURES), INTERFACE_TABLE]
    optional += [path.name for path in folder.glob("picks-*") if PICKS_NAME.fullmatch(path.name)]
    obsolete = [folder / name for name in optional if name not in contents]
    write_files({folder / name: content for name, content in contents.items()}, obsolete)
    return [folder / name for name in contents]


def _picture_name(key: str) -> str:
    return f"figure-{key}.png"
