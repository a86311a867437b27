"""A table's columns while their meaning is being worked out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from swpp_qt.formats.options import AmbiguousInputError, Role
from swpp_qt.formats.tables.columns.units import ABSCISSAS, VALUES
from swpp_qt.formats.tables.document import Block, Column, Document


def partner(columns: Sequence[Column], index: int, roles: tuple[Role, ...]) -> int:
    """The column with one of these roles that goes with column `index`: the nearest to its left."""
    found = [at for at, column in enumerate(columns) if column.role in roles]
    if roles == ABSCISSAS and len(found) > 1:
        values = [at for at, column in enumerate(columns) if column.role in VALUES]
        if values[0] < found[0]:
            return min((at for at in found if at > index), default=found[-1])
    return max((at for at in found if at < index), default=found[0])


class Columns:
    def __init__(self, document: Document, block: Block):
        self.document = document
        self.options = document.options
        self.table = block.table
        self.data = block.table.values.T
        self.columns = list(block.columns)
        self.kind = self.options.kind or block.stated.get("kind")
        self.titled = any(column.role in ABSCISSAS + VALUES for column in block.columns)

    def having(self, *roles: Role | None) -> list[int]:
        return [index for index, column in enumerate(self.columns) if column.role in roles]

    def update(self, index: int, **known: Any) -> None:
        self.columns[index] = replace(self.columns[index], **known)

    def ask_columns(
        self, question: str, *readings: Mapping[int, str | None]
    ) -> AmbiguousInputError:
        choices = {}
        for reading in readings:
            roles = [reading.get(at) or each.role or "skip" for at, each in enumerate(self.columns)]
            while roles[-1] == "skip":
                roles.pop()
            said = [f"column {at + 1}: {role}" for at, role in sorted(reading.items())]
            choices[",".join(roles)] = ", ".join(said).replace("skip", "not used")
        return AmbiguousInputError(f"{self.document.name}: {question}", "columns", choices)
