"""Writes the tables of docs/settings.md: python -m tests.generators.make_settings_page"""

import json
from pathlib import Path
from typing import Literal, get_args, get_origin

from swpp_qt import Settings
from swpp_qt.ground.settings import CandidateSettings

PAGE = Path(__file__).resolve().parents[2] / "docs" / "settings.md"
DESCRIBED_ELSEWHERE = ("seed", "read", "hazard")


def choices(annotation):
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return [choice for part in get_args(annotation) for choice in choices(part)]


def row(key, field):
    unit, text = field.json_schema_extra["unit"], field.description
    default = "" if field.default in (None, "", (), {}) else f"`{json.dumps(field.default)}`"
    if any(choice not in text for choice in choices(field.annotation)):
        text += f" One of {', '.join(choices(field.annotation))}."
    for most in (each.max_length for each in field.metadata if hasattr(each, "max_length")):
        text += f" At most {most:,} {'characters' if key == 'components' else 'entries'}."
    return f"| `{key}` | {default} | {field.title}{f' ({unit})' if unit else ''}. {text} |"


def page():
    lines = [PAGE.read_text(encoding="utf-8").partition("-->")[0] + "-->"]
    for name, field in Settings.model_fields.items():
        if name not in DESCRIBED_ELSEWHERE:
            is_list = name == "candidates"
            section = CandidateSettings if is_list else field.annotation
            lines += ["", f"## `[[{name}]]`" if is_list else f"## `[{name}]`", ""]
            lines += ["| Key | Default | Meaning |", "|---|---|---|"]
            lines += [row(*item) for item in section.model_fields.items()]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
