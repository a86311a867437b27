"""The report as a PDF."""

from pathlib import Path
from typing import Any

from swpp_qt.files import write_files
from swpp_qt.report.content import content_of
from swpp_qt.report.scene import Scene
from swpp_qt.report.typesetting import to_pdf
from swpp_qt.study.result import Result
from swpp_qt.study.study import Study


def write_pdf(result: Result, path: str | Path) -> None:
    write_files({Path(path): pdf_of(result.study, content_of(Scene(result)))})


def pdf_of(study: Study, content: dict[str, Any]) -> bytes:
    return to_pdf("report", content, {"logo": study.logo, "site-plan": study.site_plan})
