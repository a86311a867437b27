"""The output of Geopsy's gpdc: the modes of one model or of many, as slowness against frequency."""

import re
from dataclasses import dataclass, field
from typing import Any

from swpp_qt.formats.limits import MOST_CURVES, check_count
from swpp_qt.formats.tables.cells.table import excerpt, fault
from swpp_qt.formats.tables.cells.text import split_table
from swpp_qt.formats.tables.document import Block, Column, Document

_WAVE = re.compile(r"(?i)#\s{0,9}\d{1,3} (rayleigh|love) (?:(group|phase) )?(?:\w+ )?mode\(s\)")
_MODE = re.compile(r"(?i)#\s{0,9}mode (\d{1,2})\b")
_MODEL = re.compile(r"(?i)#\s{0,9}layered model (\d+)")


@dataclass
class _Mode:
    model: str
    stated: dict[str, Any]
    first_line: int
    lines: list[str] = field(default_factory=list)


def recognises(document: Document) -> bool:
    wave = _WAVE.search(document.text, 0, 5000)
    return bool(wave and "dispersion" in wave[0].lower())


def read(document: Document) -> list[Block]:
    name, wanted = document.name, document.options.model_number or 1
    models = _models(document)
    if wanted > len(models):
        raise fault(name, 0, f"it holds the curves of {len(models)} models, so no model {wanted}.")
    document.note("Read as gpdc output: curves computed for a model, with no errors.")
    if len(models) > 1:
        document.note(
            f"It holds the curves of {len(models)} models; those of number {wanted} were read "
            "(--model-number picks another)."
        )
    check_count(name, len(models[wanted - 1]), MOST_CURVES, "curves")
    blocks = []
    for mode in models[wanted - 1]:
        if any(map(str.strip, mode.lines)):
            table = split_table(name, mode.lines, document.options.decimal, mode.first_line)
            for row in (*table.above, *table.between):
                raise fault(name, row.line, f"{excerpt(row.text)} is not a frequency and slowness.")
            document.note(*table.notes)
            rest = [Column("skip")] * (table.width - 2)
            columns = (Column("frequency", "Hz"), Column("slowness", "s/m"), *rest)
            blocks.append(Block(table, columns, mode.stated))
    return blocks


def _models(document: Document) -> list[list[_Mode]]:
    """The modes of each model. A model's Love modes may come after other models' Rayleigh modes."""
    models: dict[tuple[str, int], list[_Mode]] = {}
    seen: dict[tuple[str, str, str], int] = {}
    wave: dict[str, str] = {}
    model, current = "", None
    for at, line in enumerate(document.lines, 1):
        text = line.strip(' \t"')
        if not text.startswith("#"):
            if current is not None:
                current.lines.append(line)
            elif re.match(r"[0-9.]+[\s,;]+[0-9.]", text):
                raise fault(document.name, at, "numbers come before any line “# Mode”.")
        elif found := _MODE.match(text):
            current = _Mode(model, {**wave, "mode": int(found[1])}, at + 1)
            # Models may share a number, or have none: a repeated mode starts the next.
            key = (model, wave.get("kind", ""), found[1])
            seen[key] = seen.get(key, 0) + 1
            models.setdefault((model, seen[key]), []).append(current)
        else:
            if current is not None:
                current.lines.append("")
            if found := _MODEL.match(text):
                model = found[1]
            elif found := _WAVE.match(text):
                wave = {"kind": found[1].lower()}
                wave |= {"velocity_type": found[2].lower()} if found[2] else {}
    return list(models.values())
