"""The blank document: SWPP's own styles, header and footer, or those of a firm's template."""

import copy
import re
from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from swpp_qt.report.attachments import open_template

ACCENT, MUTED, ALARM, SHADE = "0B4F7C", "59616B", "A33A00", "EEF4F8"
TEXT_WIDTH = Pt(482)
_PAPERS = {"A4": (Mm(210), Mm(297)), "Letter": (Pt(612), Pt(792))}
# Size, colour, bold, and space before and after, in points.
_STYLES = {
    "Normal": (10, "", False, 0, 6),
    "Title": (22, ACCENT, True, 0, 6),
    "Subtitle": (11, MUTED, False, 0, 3),
    "Heading 1": (14, ACCENT, True, 16, 6),
    "Heading 2": (12, ACCENT, True, 12, 4),
    "Heading 3": (10.5, ACCENT, True, 10, 3),
    "Caption": (9, MUTED, False, 4, 6),
    "List Bullet": (9.5, "", False, 0, 3),
    "Table Text": (9, "", False, 1, 1),
    "Banner": (8.5, ALARM, True, 2, 4),
    "Listing": (7, "", False, 0, 4),
}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def plain(text: str) -> str:
    """Without the characters that a Word file cannot hold."""
    return _NOT_XML.sub(" ", text.replace("\r\n", "\n"))


def blank_document(template: bytes, paper: str, footer: str, flags: list[str]) -> Document:
    document = _emptied(open_template(template)) if template else docx.Document()
    for name, look in _STYLES.items():
        is_new = name not in document.styles
        if is_new:
            document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        if is_new or not template:
            _shape(document, name, *look)
    section = document.sections[-1]
    if not template:
        document.styles["Normal"].font.name = "Calibri"
        section.page_width, section.page_height = _PAPERS[paper]
        section.left_margin = section.right_margin = Pt((_PAPERS[paper][0].pt - TEXT_WIDTH.pt) / 2)
        section.top_margin = section.bottom_margin = Pt(54)
        section.header_distance = section.footer_distance = Pt(26)
        _number_pages(section.footer.paragraphs[0], footer)
    headers = [section.header]
    headers += [section.first_page_header] * section.different_first_page_header_footer
    headers += [section.even_page_header] * document.settings.odd_and_even_pages_header_footer
    for header in headers:
        for flag in flags:
            header.add_paragraph(flag, "Banner")
    return document


def add_field(paragraph: Paragraph, instruction: str, shown: str) -> None:
    """One that Word keeps up to date, such as a page or figure number."""
    field = OxmlElement("w:fldSimple", {qn("w:instr"): instruction})
    field.append(paragraph.add_run(shown)._r)
    paragraph._p.append(field)


def _emptied(document: Document) -> Document:
    """The last section's page stays, with any header or footer that it took from another."""
    body: Any = document.element.body
    *earlier, last = body.iter(qn("w:sectPr"))
    for section in reversed(earlier):
        for reference in section.xpath("w:headerReference | w:footerReference"):
            kind = reference.get(qn("w:type"))
            if not any(own.get(qn("w:type")) == kind for own in last.findall(reference.tag)):
                last.insert(0, copy.deepcopy(reference))
    body.clear_content()
    return document


def _shape(
    document: Document, name: str, size: float, colour: str, bold: bool, before: int, after: int
) -> None:
    style: Any = document.styles[name]
    for element in style.element.xpath("w:pPr/w:pBdr | w:pPr/w:contextualSpacing | w:rPr"):
        element.getparent().remove(element)
    if name != "Normal":
        style.base_style = document.styles["Normal"]
    style.font.size, style.font.bold = Pt(size), bold
    if colour:
        style.font.color.rgb = RGBColor.from_string(colour)
    if name == "Listing":
        style.font.name = "Consolas"
    spacing = style.paragraph_format
    spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.0
    if name.startswith("Heading"):
        spacing.keep_with_next = True
        if not style.element.xpath("w:pPr/w:outlineLvl"):
            level = f'<w:outlineLvl {nsdecls("w")} w:val="{int(name[-1]) - 1}"/>'
            style.element.pPr.append(parse_xml(level))


def _number_pages(paragraph: Paragraph, text: str) -> None:
    paragraph.style = "Caption"
    paragraph.paragraph_format.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
    paragraph.add_run(plain(text))
    paragraph.add_run(" · Page ")
    add_field(paragraph, "PAGE", "1")
    paragraph.add_run(" of ")
    add_field(paragraph, "NUMPAGES", "1")
