"""Running the Typst templates. Text reaches them as JSON, so none of it is read as markup."""

import json
import struct
import zlib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from swpp_qt.errors import InputError
from swpp_qt.resource_files import resource_path

if TYPE_CHECKING:
    import typst

DPI = 300
_PNG_HEADER_BYTES = 33
BUILT_IN_FONT = "Libertinus Serif"
# Tried before Typst's own choice of fallback, which can mix several fonts within one name.
_CJK_FONTS = (
    "Noto Serif CJK SC",
    "Noto Sans CJK SC",
    "Songti SC",
    "PingFang SC",
    "Microsoft YaHei",
    "SimSun",
)


Files = Mapping[str, bytes]


def to_pdf(template: str, content: Mapping[str, Any], pictures: Files) -> bytes:
    return _compiled(template, content, pictures, format="pdf")


def fitted_png(picture: bytes, width: float, height: float) -> bytes:
    """A PNG, JPEG or SVG picture, as large as fits so many points."""
    return to_png("picture", {"width": width, "height": height}, DPI, {"picture": picture})


def to_png(
    template: str, content: Mapping[str, Any], dpi: int = DPI, pictures: Files | None = None
) -> bytes:
    picture = _compiled(template, content, pictures or {}, format="png", ppi=dpi)
    # Typst leaves out the resolution, without which a word processor picks its own size.
    per_metre = round(dpi / 0.0254)
    chunk = b"pHYs" + struct.pack(">IIB", per_metre, per_metre, 1)
    sized = struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return picture[:_PNG_HEADER_BYTES] + sized + picture[_PNG_HEADER_BYTES:]


def _compiled(template: str, content: Mapping[str, Any], pictures: Files, **options: Any) -> bytes:
    import typst

    fonts = installed_fonts()
    families = [BUILT_IN_FONT, *(name for name in _CJK_FONTS if name in fonts.families())]
    text = json.dumps({**content, "fonts": families}, ensure_ascii=False, allow_nan=False)
    files = {path.name: path.read_bytes() for path in resource_path("report").glob("*.typ")}
    # A file name that the system could not decode holds characters that UTF-8 cannot.
    files |= {"content.json": text.encode(errors="replace"), **pictures}
    # Typst takes only text from memory, and reads nothing outside this folder.
    try:
        with TemporaryDirectory(prefix="swpp-", ignore_cleanup_errors=True) as folder:
            for name, data in files.items():
                Path(folder, name).write_bytes(data)
            main = Path(folder, f"{template}.typ")
            return bytes(typst.compile(main, root=Path(folder), font_paths=fonts, **options))
    except OSError as error:
        raise InputError(
            f"The report cannot be prepared in the temporary folder: {error.strerror}."
        ) from error


@cache
def installed_fonts() -> "typst.Fonts":
    import typst

    return typst.Fonts()
