"""A record as text: any lines of header, then a column for each channel, and perhaps of time."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from swpp_qt.curves.assumptions import assumed
from swpp_qt.errors import InputError
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.records.decoders.sampling import stated_rate, time_column
from swpp_qt.formats.records.trace import Trace, check_length
from swpp_qt.formats.tables.cells.numbers import is_missing, is_number, to_number
from swpp_qt.formats.tables.cells.table import COMMENT_MARKS, excerpt, fault
from swpp_qt.formats.tables.cells.text import split_cells
from swpp_qt.formats.tables.columns.headings import describe, has, plain
from swpp_qt.numpy_types import Floats

_FEWEST_ROWS, _MOST_HEADER_LINES, _MOST_COLUMNS = 32, 2000, 1000
_MINISHARK = re.compile(r"(?is)#sample rate \(sps\).*#conversion factor")
_NOT_GROUND = r"trig\w*|aux\w*|temp\w*|volt\w*|batt\w*|gps|pps|flag|status|index|samples?|date"
_OF_TABLES = r"\w*depth|thick\w*|easting|northing|lat\w*|lon\w*|station|slow\w*|azimuth"


@dataclass(frozen=True)
class _Block:
    first: int
    separator: str
    width: int
    numeric: list[int]


def recognises(head: str) -> bool:
    """Curves and coordinates are columns too, but do not swing about as ground motion does."""
    lines = head.split("\n")[:-1]
    try:
        block = _find_block("", lines)
        titles, samples = _titles(lines, block), _samples("", lines, block)
    except InputError:
        return False
    if any(
        describe(title).role in ("frequency", "wavelength") or has(_OF_TABLES, plain(title))
        for title in titles
    ):
        return False
    is_timed = bool(stated_rate(lines[: block.first])) or has("time|t", plain(" ".join(titles)))
    is_counts = is_timed and bool(np.all(samples[:, -1] % 1 == 0))
    centred = samples - np.median(samples, axis=0) * is_counts
    crossings = np.sum(np.diff(np.sign(centred), axis=0) != 0, axis=0)
    both_ways = np.minimum(np.mean(centred < 0, axis=0), np.mean(centred > 0, axis=0)) > 0.1
    swinging = np.sum((crossings >= 4) & both_ways)
    return bool(swinging >= (1 if is_timed else 3 if len(samples) >= 500 else 6))


def read(file: str, lines: list[str], options: ReadOptions) -> list[Trace]:
    block = _find_block(file, lines)
    check_length(file, len(lines) * block.width)
    header, titles = lines[: block.first], _titles(lines, block)
    samples = _samples(file, lines, block)
    rows = [line for line in lines[block.first :] if _is_row(line)]
    ends = [split_cells(line, block.separator) for line in (rows[0], rows[-1])]
    timing = time_column(file, titles, samples, ends, stated_rate(header), options.rate)
    kept = [
        at
        for at in range(len(titles))
        if at not in timing.columns and not has(_NOT_GROUND, plain(titles[at]))
    ]
    if not kept:
        raise InputError(f"{file} has no column of ground motion.")
    notes = list(timing.notes)
    if unused := [titles[at] for at in range(len(titles)) if at not in (*kept, *timing.columns)]:
        notes.append(f"the columns {', '.join(map(excerpt, unused[:8]))} are not used.")
    names = [titles[at] for at in kept]
    if _MINISHARK.search("\n".join(header)) and len(kept) == 3:
        names = ["Z", "N", "E"]
        notes.append("it was read as a MiniShark record: vertical, north and east.")
    return column_traces(file, timing.rate, names, samples[:, kept], notes, delay=timing.first)


def column_traces(
    file: str,
    rate: float,
    names: Sequence[str],
    samples: Floats,
    notes: Sequence[str] = (),
    station: str = "",
    start: float = 0.0,
    delay: float = 0.0,
) -> list[Trace]:
    is_named = len(set(names)) == len(names)
    return [
        Trace(
            np.ascontiguousarray(column),
            rate,
            start,
            station=station,
            channel=name[:40] if is_named else "",
            file=file,
            format="TEXT",
            number=number,
            delay=delay,
            notes=tuple(notes),
        )
        for number, (name, column) in enumerate(zip(names, samples.T, strict=False), 1)
    ]


def length_notes(rate: float, count: int, stated: int | None) -> list[str]:
    if stated is None or abs(stated - count) <= rate:
        return []
    said = f"it holds {count / rate:.6g} s, but its header says {stated / rate:.6g} s"
    return [assumed(f"its rate of {rate:g} Hz is right, though {said}.")]


def _is_row(line: str) -> bool:
    return bool(line.strip(" \t,;|")) and not line.lstrip().startswith(COMMENT_MARKS)


def _shape(line: str, separator: str) -> str:
    cells = split_cells(line, separator)
    return "".join("n" if is_number(c) or c.lower() == "nan" else "t" if c else "-" for c in cells)


def _find_block(file: str, lines: list[str]) -> _Block:
    """The first long run of lines that part alike, under the separator that gives most numbers."""
    rows = [at for at, line in enumerate(lines[:_MOST_HEADER_LINES]) if _is_row(line)]
    if len(rows) >= _FEWEST_ROWS:
        probe = [lines[at][:100_000] for at in rows[len(rows) // 2 :][: _FEWEST_ROWS // 2]]
        # A comma parts numbers only where nothing else does; otherwise it is a decimal mark.
        separator = max("\t;| ,", key=lambda mark: _merit(probe, mark))
        shapes = [_shape(line, separator).rstrip("-") for line in probe]
        shape = max(shapes, key=shapes.count)
        numeric = [at for at, letter in enumerate(shape) if letter == "n"]
        run = 0
        for index, at in enumerate(rows if 0 < len(numeric) <= _MOST_COLUMNS else ()):
            run = run + 1 if _shape(lines[at], separator).rstrip("-") == shape else 0
            if run == _FEWEST_ROWS // 2:
                first = _first_row(lines, rows[: index + 2 - run], separator, shape)
                return _Block(first, separator, len(shape), numeric)
    raise InputError(
        f"{file} is not a seismic record in a known format (miniSEED, SAC, SEG-2, SEG-Y, GCF and "
        f"others), nor text with {_FEWEST_ROWS} rows of samples or more. Unpack archives first."
    )


def _first_row(lines: list[str], rows: list[int], separator: str, shape: str) -> int:
    """The last of `rows` begins an unbroken run, but a spoilt row may have others before it."""
    first, count = rows[-1], shape.count("n")
    for at in rows[-2::-1]:
        own = _shape(lines[at], separator).rstrip("-")
        if own.count("n") < max(count - 1, 2):
            break
        first = at if own == shape or len(own) >= len(shape) else first
    # Channels may be titled by their numbers or positions.
    cells = [c.replace(",", ".") for c in split_cells(lines[first], separator) if is_number(c)]
    steps = np.diff([to_number(cell) for cell in cells[1:]])
    is_titles = len(steps) > 3 and steps[0] > 0 and np.allclose(steps, steps[0])
    return first + bool(is_titles)


def _merit(probe: list[str], separator: str) -> tuple[bool, int]:
    cells = [split_cells(line, separator) for line in probe]
    count = min(sum(map(is_number, row)) for row in cells)
    words = (cell for row in cells for cell in row if not is_number(cell) and not is_missing(cell))
    is_clean = not any(re.search(r"\d[,;|\t]|[,;|\t]-?\d|\d +-?\d+[.,]", word) for word in words)
    return is_clean and count > 0, count


def _titles(lines: list[str], block: _Block) -> list[str]:
    """One for each numeric column, with a row of units joined on; empty if no line names them."""
    above = [line.strip().lstrip("#%!/ ") for line in lines[: block.first] if line.strip(" \t,;")]
    found: list[list[str]] = []
    for line in above[:-3:-1]:
        partings = (
            split_cells(line, block.separator),
            re.split(r"\s*[\t;,|]\s*|\s{2,}", line),
            re.findall(r"[^\s(\[]+(?: \d+\b)?(?: ?[(\[][^()\[\]]*[)\]])?", line),
        )
        fitting = (cells for cells in partings if len(list(filter(None, cells))) <= block.width)
        cells = next((each for each in fitting if len(each) >= block.width), None)
        if (
            cells is None
            or re.search(r"[:=]\s*\d", line)
            or all(map(is_number, cells[1:] or cells))
        ):
            break
        found.insert(0, cells)
        if not all(re.fullmatch(r"[(\[].*|.*/.*|m?s|sec|m?V|counts?|g|", cell) for cell in cells):
            break
    return [" ".join(row[at] for row in found).strip() for at in block.numeric]


def _samples(file: str, lines: list[str], block: _Block) -> Floats:
    separator = block.separator
    numbered = [
        (at, line) for at, line in enumerate(lines, 1) if at > block.first and _is_row(line)
    ]
    # A line of words may close the file.
    while _shape(numbered[-1][1], separator)[block.numeric[0] :][:1] != "n":
        numbered.pop()
    rows = [line if separator == "," else line.replace(",", ".") for _, line in numbered]
    with suppress(ValueError):
        delimiter = None if separator == " " else separator
        columns = None if len(block.numeric) == block.width and not delimiter else block.numeric
        return np.loadtxt(
            rows, delimiter=delimiter, usecols=columns, ndmin=2, comments=None, quotechar='"'
        )
    values = []
    for at, line in numbered:
        cells = [cell.replace(",", ".") for cell in split_cells(line, separator)]
        try:
            if any(cells[block.width :]):
                raise IndexError
            values.append(
                [np.nan if is_missing(cells[c]) else float(cells[c]) for c in block.numeric]
            )
        except (ValueError, IndexError):
            cause = f"{excerpt(line)} is not a row of {len(block.numeric)} numbers."
            raise fault(file, at, cause) from None
    return np.array(values)
