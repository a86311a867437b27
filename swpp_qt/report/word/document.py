"""From the report's content to report.docx."""

import io
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt, RGBColor

from swpp_qt.files import write_files
from swpp_qt.report.content import content_of
from swpp_qt.report.figures.registry import row_pictures
from swpp_qt.report.scene import Scene
from swpp_qt.report.typesetting import fitted_png
from swpp_qt.report.word.styles import ACCENT, ALARM, MUTED, blank_document, plain
from swpp_qt.report.word.writer import Writer, shade
from swpp_qt.study.result import Result
from swpp_qt.study.study import Study

_LOGO_ROOM, _PLAN_ROOM, _SEAL_HEIGHT = (130, 48), (482, 200), 100
_SHORT_WARNINGS = 350
_FRAME = "".join(
    f'<w:{side} w:val="single" w:sz="4" w:color="{MUTED}"/>'
    for side in ("top", "left", "bottom", "right")
)


def write_word(result: Result, path: str | Path) -> None:
    content = content_of(Scene(result))
    word = docx_of(result.study, content, lambda key: row_pictures(content["figures"][key]))
    write_files({Path(path): word})


def docx_of(
    study: Study, content: dict[str, Any], pictures_of: Callable[[str], list[bytes]]
) -> bytes:
    cover = content["cover"]
    footer = f"{cover['footer']}\t{content['program']}"
    document = blank_document(study.template, content["paper"], footer, content["flags"])
    facts = document.core_properties
    facts.title, facts.author = (plain(cover[key])[:250] for key in ("title", "engineer"))
    facts.comments = facts.last_modified_by = ""
    facts.created = facts.modified = datetime.now(UTC)
    writer = Writer(document)

    def figure(key: str) -> None:
        drawn = content["figures"][key]
        for flag in (flag for flag in drawn["flags"] if flag not in content["flags"]):
            writer.paragraph(flag, "Banner", leads=True)
        for part in (parts := pictures_of(key)):
            place = writer.picture(part, drawn["title"])
            place.paragraph_format.keep_with_next = part is parts[-1]
        writer.caption("Figure", drawn["title"], drawn["caption"])

    _head(writer, cover, study.logo)
    figure(cover["figure"])
    _foot(writer, cover)
    # Word cannot shrink page one to fit, and a break after it has run over would waste a page.
    texts = [each["text"] + each["response"] for each in cover["warnings"]]
    is_short = not (study.template or cover["own_texts"]) and len("".join(texts)) < _SHORT_WARNINGS
    for index, block in enumerate(content["blocks"]):
        match block["kind"]:
            case "heading":
                heading = writer.paragraph(block["text"], f"Heading {block['level']}")
                heading.paragraph_format.page_break_before = (
                    block["new_page"] or (is_short and not index) or None
                )
            case "paragraph" if block["text"]:
                writer.paragraph(block["text"], leads=block["leads"])
            case "points":
                for item in block["items"]:
                    writer.point(item, leads=block["leads"])
            case "banner":
                writer.paragraph(block["text"], "Banner", leads=True)
            case "table":
                writer.table(block)
            case "figure":
                figure(block["key"])
            case "picture":
                plan = writer.picture(fitted_png(study.site_plan, *_PLAN_ROOM), block["title"])
                plan.alignment = WD_ALIGN_PARAGRAPH.CENTER
                writer.caption("Figure", block["title"])
            case "listing":
                cells = writer.grid(1, [1.0] * len(block["columns"])).rows[0].cells
                for cell, entries in zip(cells, block["columns"], strict=True):
                    writer.styled(cell.paragraphs[0], "Listing").add_run(
                        plain("\n\n".join(entries))
                    )
                writer.gap()
    saved = io.BytesIO()
    document.save(saved)
    return saved.getvalue()


def _run(paragraph: Any, text: str, colour: str = "", size: float = 0, bold: bool = False) -> None:
    run = paragraph.add_run(plain(text))
    run.bold, run.font.size = bold or None, Pt(size) if size else None
    if colour:
        run.font.color.rgb = RGBColor.from_string(colour)


def _head(writer: Writer, cover: dict[str, Any], logo: bytes) -> None:
    words, corner = writer.grid(1, (5, 2) if logo else (50, 1)).rows[0].cells
    _run(writer.styled(words.paragraphs[0], "Subtitle"), cover["subtitle"])
    _run(writer.styled(words.add_paragraph(), "Title"), cover["title"])
    if logo:
        place = writer.picture(fitted_png(logo, *_LOGO_ROOM), "Logo", corner.paragraphs[0])
        place.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    writer.gap()
    details = cover["details"]
    table = writer.grid(-(-len(details) // 2), (2, 5, 2, 5))
    for at, (title, value) in enumerate(details):
        cells = table.rows[at // 2].cells
        _run(cells[at % 2 * 2].paragraphs[0], title, MUTED)
        _run(cells[at % 2 * 2 + 1].paragraphs[0], value)
    writer.gap()
    _run(writer.paragraph(), cover["conclusion"], ACCENT, 12.5, bold=True)

    for cell, card in zip(writer.grid(1, (1, 1)).rows[0].cells, cover["answers"], strict=True):
        shade(cell)
        _run(cell.paragraphs[0], card["title"], MUTED, bold=True)
        value = writer.styled(cell.add_paragraph(), "Table Text")
        _run(value, card["value"], ACCENT, 24, bold=True)
        _run(value, card.get("subscript", ""), ACCENT, 24, bold=True)
        value.runs[-1].font.subscript = True
        _run(value, f"  {card['beside']}", ACCENT, 12)
        for line in filter(None, (card["reservation"], *card["lines"])):
            is_grave = line is card["reservation"]
            _run(
                writer.styled(cell.add_paragraph(), "Table Text"),
                line,
                ALARM * is_grave,
                0,
                is_grave,
            )
    writer.gap()
    writer.paragraph(f"{cover['statement']} {cover['basis']}")


def _foot(writer: Writer, cover: dict[str, Any]) -> None:
    writer.paragraph("Warnings", "Heading 3")
    if not cover["warnings"]:
        writer.paragraph("None of the program's checks raised one.")
    for warning in cover["warnings"]:
        point = writer.point(warning["text"])
        if warning["response"]:
            point.add_run(plain(f"\nResponse: {warning['response']}")).italic = True
    for title, paragraphs in cover["own_texts"]:
        writer.paragraph(title, "Heading 3")
        for text in paragraphs:
            writer.paragraph(text)

    writer.gap()
    row = writer.grid(1, (3, 1)).rows[0]
    row.height = Pt(_SEAL_HEIGHT)
    lines, seal = row.cells
    for at, title in enumerate(cover["signatures"]):
        line = writer.styled(lines.add_paragraph() if at else lines.paragraphs[0], "Table Text")
        line.paragraph_format.space_before, line.paragraph_format.right_indent = Pt(30), Pt(14)
        _run(line, f"{title}: {'_' * 24}   Date: {'_' * 12}", MUTED, 8.5)
    _run(seal.paragraphs[0], "Seal", MUTED, 8.5)
    frame = parse_xml(f"<w:tcBorders {nsdecls('w')}>{_FRAME}</w:tcBorders>")
    seal._tc.get_or_add_tcPr().append(frame)
