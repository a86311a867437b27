"""A curve on a sheet of an Excel workbook."""

from dataclasses import replace

from swpp_qt.formats.curve_files import swpp_csv
from swpp_qt.formats.curve_files.plain_table import blocks_of
from swpp_qt.formats.options import AmbiguousInputError
from swpp_qt.formats.tables.cells.table import excerpt
from swpp_qt.formats.tables.cells.workbook import is_workbook, read_sheets, sheet_tables
from swpp_qt.formats.tables.columns.headings import curve_facts
from swpp_qt.formats.tables.document import Block, Document


def recognises(document: Document) -> bool:
    return is_workbook(document.content)


def read(document: Document) -> list[Block]:
    sheets = read_sheets(document)
    filled = [rows for rows in sheets.values() if rows]
    if len(filled) == 1 and (own := swpp_csv.blocks_of(document, filled[0])):
        return own
    tables = sheet_tables(document, sheets)
    if len(tables) > 1:
        raise AmbiguousInputError(
            f"{document.name} has tables on {len(tables)} sheets.",
            "sheet",
            {
                sheet: f"the {len(table.values)} rows of sheet {excerpt(sheet)}"
                for sheet, table in tables.items()
            },
        )
    ((sheet, table),) = tables.items()
    document.note(f"Sheet {excerpt(sheet)} was read.")
    named = curve_facts(sheet)
    return [replace(block, stated=named | block.stated) for block in blocks_of(document, table)]
