"""The .DC file of MASW programs: lines of DATA, frequency, velocity, signal-to-noise and mode."""

import re

from swpp_qt.formats.curve_files.tagged_lines import has_tag, numbers_of, tagged_rows
from swpp_qt.formats.tables.cells.table import fault
from swpp_qt.formats.tables.columns.headings import has, plain, unit_in
from swpp_qt.formats.tables.columns.units import measures
from swpp_qt.formats.tables.document import Block, Column, Document


def recognises(document: Document) -> bool:
    return has_tag(document, ">> ?start") and has_tag(document, r"DATA\W")


def read(document: Document) -> list[Block]:
    rows = [row for row in tagged_rows(document, "DATA") if re.match(r"(?i)\W*DATA\W+\d", row.text)]
    table = numbers_of(document, rows, "DATA, a frequency and a velocity")
    counts = re.findall(r"(?i)>> ?start\W{0,20}([0-9]{1,9})", document.text)
    if counts and (promised := sum(map(int, counts))) != len(rows):
        cause = f"it announces {promised} points but holds {len(rows)}. Correct the >>Start line."
        raise fault(document.name, 0, cause)
    document.note("Read as a .DC file. Its third number is a signal-to-noise ratio, not an error.")
    if len(counts) > 1 and table.width < 4:
        raise fault(document.name, 0, "it holds several curves but no mode numbers. Split it.")
    columns = [Column("frequency", "Hz"), Column("velocity", _unit(document))]
    columns += [Column("skip"), Column("mode"), *[Column("skip")] * table.width]
    return [Block(table, tuple(columns[: table.width]), counts_from_zero=False)]


def _unit(document: Document) -> str | None:
    """The unit on the velocity's label, or failing that the unit of distance."""
    lines = [plain(line[:200]) for line in document.lines[-200:]]
    for line in lines:
        if "phslabel" in line.replace(" ", "") and measures(unit_in(line)) == "velocity":
            return unit_in(line)
    for line in lines:
        if "distance unit" in line:
            return "ft/s" if has("ft|feet|foot", line) else "m/s"
    return None
