"""All that can be shown of a file, whether or not it can be read."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from swpp_qt.curves.source import Reading
from swpp_qt.errors import InputError
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.reader import format_of, read_content
from swpp_qt.formats.tables.cells.table import Table
from swpp_qt.formats.tables.cells.text import decode
from swpp_qt.formats.tables.columns.settle import settle_columns
from swpp_qt.formats.tables.document import Column, Document

_OPENING_BYTES = 20_000


@dataclass(frozen=True)
class Preview:
    """Either `reading` or `error` is set."""

    reading: Reading | None
    error: InputError | None
    opening: str
    """The start of the file, if it is text."""
    table: Table | None
    """Its first table, if one was found."""
    columns: tuple[Column, ...]
    """As much as is settled about that table's columns."""


def preview_content(name: str, content: bytes, options: ReadOptions) -> Preview:
    reading, error, opening, table = None, None, "", None
    columns: tuple[Column, ...] = ()
    try:
        reading = read_content(name, content, options)
    except InputError as refusal:
        error = refusal
    with suppress(InputError):
        opening, _ = decode(name, content[:_OPENING_BYTES], options.encoding)
    with suppress(InputError), np.errstate(all="ignore"):
        document = Document(name, content, options)
        for block in format_of(document).read(document)[:1]:
            table, columns = block.table, block.columns
            columns = settle_columns(document, block)
    return Preview(reading, error, opening, table, columns)
