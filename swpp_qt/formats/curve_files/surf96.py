"""SURF96 lines of Computer Programs in Seismology: velocity in km/s against period."""

from collections import defaultdict

from swpp_qt.formats.curve_files.tagged_lines import has_tag, numbers_of, tagged_rows
from swpp_qt.formats.tables.cells.table import COMMENT_MARKS, excerpt, fault
from swpp_qt.formats.tables.document import Block, Column, Document

_WAVES = {"R": "rayleigh", "L": "love"}
_TYPES = {"C": "phase", "U": "group"}
_ATTENUATION = "G"
_LAYOUT = "SURF96, R or L, C or U, a letter, mode, period, velocity and error"
_COLUMNS = (
    Column("mode"),
    Column("period", "s"),
    Column("velocity", "km/s"),
    Column("error", error="std"),
)


def recognises(document: Document) -> bool:
    return has_tag(document, r"SURF96\W{1,9}[RL]\W")


def read(document: Document) -> list[Block]:
    document.note("Read as SURF96 lines.")
    groups = defaultdict(list)
    for row in tagged_rows(document, "SURF96"):
        wave, quantity, *_ = [cell.upper() for cell in row.cells] + ["", ""]
        if len(row.cells) < 7 or wave not in _WAVES or quantity not in (*_TYPES, _ATTENUATION):
            raise fault(document.name, row.line, f"{excerpt(row.text)} is not {_LAYOUT}.")
        if quantity == _ATTENUATION:
            document.note("Its attenuation (G) lines are not used.")
        else:
            groups[wave, quantity].append(row._replace(cells=row.cells[3:7]))
    for at, line in enumerate(document.lines, 1):
        text = line.strip(' \t",;')
        if text and not text.upper().startswith(("SURF96", *COMMENT_MARKS)):
            document.note(f"Other lines were ignored, such as line {at}: {excerpt(line)}.")
            break
    return [
        Block(
            numbers_of(document, groups[wave, quantity], _LAYOUT),
            _COLUMNS,
            {"kind": kind, "velocity_type": velocity_type},
        )
        for wave, kind in _WAVES.items()
        for quantity, velocity_type in _TYPES.items()
        if (wave, quantity) in groups
    ]
