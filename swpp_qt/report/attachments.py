"""The user's own pictures and Word template, checked when they are chosen."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from swpp_qt.errors import InputError
from swpp_qt.formats.limits import MEGABYTE, read_bytes
from swpp_qt.report.typesetting import to_pdf
from swpp_qt.study.study import Study

if TYPE_CHECKING:
    from docx.document import Document

Attachment = Literal["logo", "site_plan", "template"]
TITLES: dict[Attachment, str] = {
    "logo": "logo",
    "site_plan": "site plan",
    "template": "Word template",
}
_LARGEST_MB, _LARGEST_UNPACKED_MB = 10, 100


def attached(study: Study, kind: Attachment, path: Path | None) -> Study:
    if path is None:
        return study
    content = read_bytes(path)
    if kind == "template":
        open_template(content)
    else:
        check_picture(content, TITLES[kind])
    return replace(study, **{kind: content})  # type: ignore[arg-type]


def check_picture(content: bytes, title: str = "logo") -> None:
    """Raise InputError unless this is a PNG, JPEG or SVG picture that the report can show."""
    import typst

    is_svg = b"<svg" in content and content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")
    if not (is_svg or content.startswith((b"\x89PNG", b"\xff\xd8\xff"))):
        raise InputError(f"The {title} must be a PNG, JPEG or SVG picture.")
    _check_size(content, title)
    try:
        to_pdf("picture", {"width": 100, "height": 100}, {"picture": content})
    except typst.TypstError as error:
        raise InputError(f"The {title} cannot be read: {error.message}.") from error


def open_template(content: bytes) -> "Document":
    import docx

    _check_size(content, TITLES["template"])
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(entry.file_size for entry in archive.infolist())
        if unpacked <= _LARGEST_UNPACKED_MB * MEGABYTE:
            document = docx.Document(io.BytesIO(content))
            _ = document.styles, document.sections[-1]
            return document
    except Exception as error:  # python-docx lets through whatever zipfile and lxml raise.
        raise InputError(
            "The Word template cannot be read. Open it in Word, and save it as a .docx document."
        ) from error
    raise InputError(f"The Word template unpacks to over {_LARGEST_UNPACKED_MB} MB.")


def _check_size(content: bytes, title: str) -> None:
    if len(content) > _LARGEST_MB * 2**20:
        raise InputError(f"The {title} is larger than {_LARGEST_MB} MB. Use a smaller copy.")
