"""The engine's messages name flags, keys and metres. The window has its own controls and units."""

import re
from functools import cache

from pydantic import BaseModel

from swpp_qt.formats.options import ReadOptions, flag
from swpp_qt.gui.widgets.measure import in_units
from swpp_qt.study.settings import Settings

_PHRASES = {
    r" Add --overwrite.*?--out\.": " Choose another folder.",
    r"with swpp (?:hv|fk|masw)(?: or swpp \w+)?, or on the Data page": "under Records on page 1",
    r"with swpp fk --coordinates": "with an array's records",
    r"use swpp open": "use File > Open",
    r" \(--(?:spacing|source|passive)\)": "",
    r"--columns(?: [a-z]+(?:,[a-z]+)+)?": "the boxes above the columns",
}


def for_wizard(message: str) -> str:
    for pattern, words in _PHRASES.items():
        message = re.sub(pattern, words, message)
    titles = _titles()
    message = re.sub(
        r"(?<![\w./-])(?:--[a-z]+(?:-[a-z]+)*|[a-z]+(?:\.[a-z][a-z0-9_]+)+)(?![\w-])",
        lambda found: f"“{titles[found[0]]}”" if found[0] in titles else found[0],
        message,
    )
    return in_units(message)


@cache
def _titles() -> dict[str, str]:
    flags = {flag(name): str(field.title) for name, field in ReadOptions.model_fields.items()}
    return flags | _keys(Settings, "")


def _keys(table: type[BaseModel], prefix: str) -> dict[str, str]:
    titles: dict[str, str] = {}
    for name, field in table.model_fields.items():
        if isinstance(field.annotation, type) and issubclass(field.annotation, BaseModel):
            titles |= _keys(field.annotation, f"{prefix}{name}.")
        elif field.title:
            titles[prefix + name] = field.title
    return titles
