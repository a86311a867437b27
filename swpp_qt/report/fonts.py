"""Whether the user's own words can be printed."""

import unicodedata
from functools import cache

from swpp_qt.report.typesetting import installed_fonts
from swpp_qt.site.site import Site
from swpp_qt.study.study import Study

_BUILT_IN = ("LATIN", "GREEK", "CYRILLIC", "HEBREW", "MODIFIER", "MICRO", "MASCULINE", "FEMININE")
_MOST_QUOTED = 8


def font_warning(subject: Study | Site) -> str:
    """Empty unless a name or a note has letters that no font on this computer holds."""
    settings = subject.settings
    names = subject.names if isinstance(subject, Site) else [c.name for c in subject.inputs.curves]
    text = f"{settings.site.model_dump_json()}{names}"
    rare = (
        c
        for c in dict.fromkeys(text)
        if c.isalpha() and not unicodedata.name(c, "").startswith(_BUILT_IN)
    )
    if not (missing := "".join(letter for letter in rare if not _has_font(letter))):
        return ""
    script = unicodedata.name(missing[0], "unknown").split()[0].title()
    return (
        f"No font on this computer has “{missing[:_MOST_QUOTED]}” ({script} script), so the PDF "
        "and the figures show boxes there. Install a font for it, such as one of Noto, and start "
        "SWPP again."
    )


@cache
def _has_font(letter: str) -> bool:
    from matplotlib.ft2font import FT2Font

    for path in dict.fromkeys(font.path for font in installed_fonts().fonts() if font.path):
        try:
            if FT2Font(path).get_char_index(ord(letter)):
                return True
        except (OSError, RuntimeError):  # A font that FreeType cannot open.
            continue
    return False
