"""The CSV of swprepost 1 and later, whose comments list the modes that its curve may be."""

import re
from dataclasses import replace

from swpp_qt.formats.curve_files.plain_table import blocks_of, whole_table
from swpp_qt.formats.tables.curves.kind_and_mode import likeliest_mode
from swpp_qt.formats.tables.document import Block, Document

_DESCRIPTION = re.compile(r"(?i)# ?(rayleigh|love) ([0-9]{1,2})\b")


def recognises(document: Document) -> bool:
    return "potential descriptions" in document.text[:1000].lower()


def read(document: Document) -> list[Block]:
    table = whole_table(document)
    found = _DESCRIPTION.findall(document.text[:2000])
    described = [{"kind": kind.lower(), "mode": int(mode)} for kind, mode in found]
    above = tuple(row for row in table.above if not _DESCRIPTION.search(row.text))
    (block,) = blocks_of(document, replace(table, above=above))
    return [replace(block, stated=likeliest_mode(document, described), counts_from_zero=True)]
