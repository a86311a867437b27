"""What every format makes of a file: tables, and what the file says about their columns."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from swpp_qt.formats.options import ErrorMeaning, ReadOptions, Role
from swpp_qt.formats.tables.cells.table import Table
from swpp_qt.formats.tables.cells.text import decode, split_lines
from swpp_qt.numpy_types import Ints


@dataclass
class Document:
    """A file being read, and the assumptions made so far."""

    name: str
    content: bytes
    options: ReadOptions
    notes: list[str] = field(default_factory=list)

    def note(self, *notes: str) -> None:
        self.notes.extend(note for note in notes if note not in self.notes)

    @cached_property
    def text(self) -> str:
        text, notes = decode(self.name, self.content, self.options.encoding)
        self.note(*notes)
        return text

    @cached_property
    def lines(self) -> list[str]:
        return split_lines(self.name, self.text)


@dataclass(frozen=True)
class Column:
    """What is known of a column. None stands for not known."""

    role: Role | None = None
    unit: str | None = None
    error: ErrorMeaning | None = None
    title: str = ""


@dataclass(frozen=True, eq=False)
class Block:
    """A table that holds one curve or several."""

    table: Table
    columns: tuple[Column, ...]
    stated: dict[str, Any] = field(default_factory=dict)
    """Fields of Curve that the file states, such as its kind, mode and name."""
    subset: Ints | None = None
    counts_from_zero: bool = True
    """Whether the format is known to number the fundamental mode 0."""
