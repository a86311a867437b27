"""The pieces of a chapter, as the PDF's template and the Word writer take them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from swpp_qt.ground.distribution import Distribution
from swpp_qt.report.units import number

Block = dict[str, Any]
Blocks = Iterator[Block]

_LISTING_COLUMNS = 3
SPREAD_HEADINGS = ("Median", "Mean ± deviation", "66 % interval", "95 % interval")


def heading(text: str, level: int = 1, new_page: bool = False) -> Block:
    return {"kind": "heading", "text": text, "level": level, "new_page": new_page}


def paragraphs(text: str) -> list[str]:
    """Of what the user typed: each line is one."""
    return [line.strip() for line in text.splitlines() if line.strip()]


def paragraph(*sentences: str, leads: bool = False) -> Block:
    """One that `leads` stays on the page of what follows it."""
    return {"kind": "paragraph", "text": " ".join(filter(None, sentences)), "leads": leads}


def points(items: Iterable[str], leads: bool = False) -> Block:
    return {"kind": "points", "items": [item for item in items if item], "leads": leads}


def table(
    layout: str,
    headings: Sequence[str],
    rows: Iterable[Sequence[str]],
    bold: Iterable[int] = (),
    caption: str = "",
) -> Block:
    """`layout` has l or r for each column's alignment, in capitals to share the spare width.

    t is a narrow column of text.
    """
    content = {"layout": layout, "headings": headings, "rows": list(rows), "bold": list(bold)}
    return {"kind": "table", "caption": caption, **content}


def figure(key: str) -> Block:
    """It is left out where it does not apply."""
    return {"kind": "figure", "key": key}


def picture(file: str, title: str) -> Block:
    """One of the user's."""
    return {"kind": "picture", "file": file, "title": title}


def banner(text: str) -> Block:
    return {"kind": "banner", "text": text}


def listing(text: str) -> Block:
    """In columns of about equal length, which break only at blank lines."""
    columns: list[list[str]] = [[] for _ in range(_LISTING_COLUMNS)]
    entries, start = text.split("\n\n"), 0
    for entry in entries:
        columns[_LISTING_COLUMNS * (start + len(entry) // 2) // len(text)].append(entry)
        start += len(entry) + 2
    return {"kind": "listing", "columns": columns}


def spread_cells(spread: Distribution, scale: float = 1.0) -> list[str]:
    """Under SPREAD_HEADINGS."""
    mean, std = spread.mean * scale, spread.std * scale
    # Enough decimals for three figures of the mean, and for a deviation that is not all zeros.
    decimals = len(number(mean).partition(".")[2])
    decimals += 0 < std < 0.5 * 10**-decimals
    return [
        number(spread.median * scale),
        f"{mean:.{decimals}f} ± {std:.{decimals}f}",
        *(
            f"{number(low * scale)} to {number(high * scale)}"
            for low, high in (spread.hpd66, spread.hpd95)
        ),
    ]
