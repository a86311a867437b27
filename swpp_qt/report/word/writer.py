"""The report's blocks as Word's own headings, lists, tables and captions."""

import io
from collections import Counter
from collections.abc import Sequence
from copy import deepcopy
from functools import cache
from typing import Any

from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Emu, Pt
from docx.table import Table, _Cell
from docx.text.paragraph import Paragraph

from swpp_qt.report.word.styles import SHADE, TEXT_WIDTH, add_field, plain

_RULES = "".join(
    f'<w:{side} w:val="single" w:sz="4" w:color="C5CAD1"/>' for side in ("bottom", "insideH")
)
_LETTER, _PADDING, _WRAPPED = 4.7, 13.0, 24
"""For the widths of columns: points a letter, points a cell, and letters."""
_MOST_KEPT_TOGETHER = 14


class Writer:
    def __init__(self, document: Document) -> None:
        self.document, section = document, document.sections[-1]
        edges = section.page_width, section.left_margin, section.right_margin
        page, left, right = (each or 0 for each in edges)
        self.width = Emu(page - left - right if page else TEXT_WIDTH)
        self._numbers: Counter[str] = Counter()
        # python-docx searches all styles for each paragraph, which takes most of a table's time.
        self._style_ids = {style.name: style.style_id for style in document.styles}
        self._has_bullets = bool(document.styles["List Bullet"].element.xpath("w:pPr/w:numPr"))

    def paragraph(self, text: str = "", style: str = "Normal", *, leads: bool = False) -> Paragraph:
        paragraph = self.styled(self.document.add_paragraph(plain(text)), style)
        paragraph.paragraph_format.keep_with_next = leads or None
        return paragraph

    def styled(self, paragraph: Paragraph, style: str) -> Paragraph:
        paragraph._p.style = self._style_ids[style]
        return paragraph

    def point(self, text: str, *, leads: bool = False) -> Paragraph:
        if self._has_bullets:
            return self.paragraph(text, "List Bullet", leads=leads)
        paragraph = self.paragraph(f"•\t{text}", "List Bullet", leads=leads)
        paragraph.paragraph_format.left_indent = Pt(14)
        paragraph.paragraph_format.first_line_indent = Pt(-14)
        return paragraph

    def caption(self, kind: str, title: str, text: str = "", *, leads: bool = False) -> None:
        self._numbers[kind] += 1
        paragraph = self.paragraph(f"{kind} ", "Caption", leads=leads)
        add_field(paragraph, f"SEQ {kind} \\* ARABIC", str(self._numbers[kind]))
        paragraph.add_run(plain(f". {title}. {text}".strip()))

    def picture(self, png: bytes, title: str, paragraph: Paragraph | None = None) -> Paragraph:
        """At its own size, or less where the text is narrower."""
        paragraph = paragraph or self.paragraph(leads=True)
        shape = paragraph.add_run().add_picture(io.BytesIO(png))
        scale = min(self.width / shape.width, 1.0)
        shape.width, shape.height = Emu(int(shape.width * scale)), Emu(int(shape.height * scale))
        shape._inline.docPr.set("descr", plain(title))
        shape._inline.attrib.update(dict.fromkeys(("distL", "distR"), "0"))
        paragraph.paragraph_format.space_after = Pt(0)
        return paragraph

    def grid(self, rows: int, shares: Sequence[float]) -> Table:
        """An empty table, as wide as the text."""
        table = self.document.add_table(rows, len(shares))
        table.autofit = False
        widths = [Emu(int(self.width * share / sum(shares))) for share in shares]
        for column, width in zip(table.columns, widths, strict=True):
            column.width = width
        for row in table.rows:
            row._tr.get_or_add_trPr().append(parse_xml(f"<w:cantSplit {nsdecls('w')}/>"))
            for cell, width in zip(row.cells, widths, strict=True):
                cell.width = width
                self.styled(cell.paragraphs[0], "Table Text")
        return table

    def table(self, block: dict[str, Any]) -> None:
        if block["caption"]:
            self.caption("Table", block["caption"], leads=True)
        lines, layout = [block["headings"], *block["rows"]], block["layout"]
        table = self.grid(1, self._shares(lines, layout))
        rules = parse_xml(f"<w:tblBorders {nsdecls('w')}>{_RULES}</w:tblBorders>")
        table._tbl.tblPr.insert_element_before(rules, "w:tblLayout", "w:tblLook")
        together = len(lines) <= _MOST_KEPT_TOGETHER and sum(len("".join(x)) for x in lines) < 1500
        blank = table.rows[0]._tr
        table._tbl.remove(blank)

        # Copying a row is ten times quicker than formatting one.
        @cache
        def pattern(heads: bool, bold: bool, leads: bool) -> Any:
            return _formatted(deepcopy(blank), table, layout, heads, bold, leads)

        for at, line in enumerate(lines):
            leads = at == 0 or (together and at < len(lines) - 1)
            row = deepcopy(pattern(at == 0, at == 0 or at - 1 in block["bold"], leads))
            for run, text in zip(row.xpath(".//w:r"), line, strict=True):
                run.text = plain(text)
            table._tbl.append(row)
        self.gap()

    def gap(self) -> None:
        """Word joins tables that touch, and sets text right against them."""
        spacing = self.paragraph().paragraph_format
        spacing.line_spacing, spacing.space_after = Pt(6), Pt(0)

    def _shares(self, lines: Sequence[Sequence[str]], layout: str) -> list[float]:
        # Bold headings are wider, and must not break inside a word.
        longest = [
            max(*map(len, column), *(len(word) + 2 for word in column[0].split()), 1)
            for column in zip(*lines, strict=True)
        ]
        # A column that shares the spare width may wrap.
        widths = [
            125.0
            if kind == "t"
            else _LETTER * min(each, _WRAPPED if kind == "L" else each) + _PADDING
            for kind, each in zip(layout, longest, strict=True)
        ]
        spare = max(self.width.pt - sum(widths), 0) / max(sum(map(str.isupper, layout)), 1)
        return [w + spare * kind.isupper() for kind, w in zip(layout, widths, strict=True)]


def _formatted(row: Any, table: Table, layout: str, heads: bool, bold: bool, leads: bool) -> Any:
    """The row, with an empty run in each cell."""
    if heads:
        row.get_or_add_trPr().append(parse_xml(f"<w:tblHeader {nsdecls('w')}/>"))
    for element, side in zip(row.tc_lst, layout, strict=True):
        cell = _Cell(element, table)
        (paragraph,) = cell.paragraphs
        paragraph.add_run().bold = bold or None
        if side in "rR":
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        if leads:
            paragraph.paragraph_format.keep_with_next = True
        if heads:
            shade(cell)
    return row


def shade(cell: Any) -> None:
    fill = parse_xml(f'<w:shd {nsdecls("w")} w:val="clear" w:color="auto" w:fill="{SHADE}"/>')
    cell._tc.get_or_add_tcPr().append(fill)
