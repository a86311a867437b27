"""Everything that is exported of a result, written into one folder."""

from pathlib import Path

from swpp_qt.files import make_folder, write_files
from swpp_qt.progress import Progress
from swpp_qt.report.content import content_of
from swpp_qt.report.design_tables import PICKS_NAME, design_exports
from swpp_qt.report.easel import Easel
from swpp_qt.report.figures.registry import FIGURES
from swpp_qt.report.pdf import pdf_of
from swpp_qt.report.scene import Scene
from swpp_qt.report.site.folder import write_site_report
from swpp_qt.report.tables import INTERFACE_TABLE, encoded, json_of, text_exports
from swpp_qt.report.word.document import docx_of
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
    make_folder(Path(folder))
    scene = Scene(result)
    with Easel() as easel:
        easel.finish(scene, progress.part(0, _DRAWING_SHARE))
        return write_drawn(scene, easel, Path(folder), progress.part(_DRAWING_SHARE, 1))


def write_drawn(scene: Scene, easel: Easel, folder: Path, progress: Progress) -> list[Path]:
    """The rest of `write_report`, once the easel has finished."""
    progress.step(0.0, "Writing the report")
    result, content = scene.result, content_of(scene, easel.figures)
    rows = {key: easel.rows_of(key) for key in content["figures"]}
    pdf = easel.typesetter.submit(pdf_of, result.study, content)
    tables, workbook = text_exports(result) | design_exports(result), workbook_of(result)
    word = docx_of(result.study, content, lambda key: rows[key].result())
    # The PDF goes first, as it is the file that a viewer is likely to have locked.
    contents = {
        "report.pdf": pdf.result(),
        "report.docx": word,
        "results.xlsx": workbook,
        "summary.json": json_of(result.summary()),
        "settings-used.toml": result.settings.to_toml(complete=True).encode(errors="replace"),
        **{name: encoded(text) for name, text in tables.items()},
        **{_picture_name(key): picture.result() for key, picture in easel.pictures.items()},
    }
    progress.check()
    optional = [*map(_picture_name, FIGURES), INTERFACE_TABLE]
    optional += [path.name for path in folder.glob("picks-*") if PICKS_NAME.fullmatch(path.name)]
    obsolete = [folder / name for name in optional if name not in contents]
    write_files({folder / name: content for name, content in contents.items()}, obsolete)
    return [folder / name for name in contents]


def _picture_name(key: str) -> str:
    return f"figure-{key}.png"
