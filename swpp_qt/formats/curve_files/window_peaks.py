"""Geopsy's .max and its like: the peak of f-k in each window, which are reduced to a curve."""

import re
from typing import Any

import numpy as np

from swpp_qt.curves.assumptions import assumed
from swpp_qt.curves.window_peaks import LEAST_MEMBERS, histogram_peaks
from swpp_qt.formats.tables.cells.numbers import to_number
from swpp_qt.formats.tables.cells.table import Table, excerpt, fault
from swpp_qt.formats.tables.document import Block, Column, Document
from swpp_qt.numpy_types import Floats

_TITLES = {
    "frequency": "c?freq(?:uency)?",
    "slowness": "slow(?:ness)?",
    "azimuth": "(?:b|back_?)?az(?:imuth)?",
    "time": "(?:abs_)?time|seconds from start|window",
    "wave": "polari[sz]ation",
    "valid": "valid",
}
_WAVES = {"vertical": "rayleigh", "rayleigh": "rayleigh", "radial": "rayleigh"}
_WAVES |= {"love": "love", "transverse": "love"}
_VELOCITY = np.geomspace(30, 6000, 530)
_LEAST_ERROR, _MANY_WINDOWS, _MOST_FREQUENCIES = 0.02, 30, 2000


def recognises(document: Document) -> bool:
    return _heading(document) is not None


def read(document: Document) -> list[Block]:
    first, titles = _heading(document) or (0, {})
    rows = _rows(document, first, titles)
    # Older files give s/km, and newer ones s/m.
    size = 1000.0 if np.median([row[1] for own in rows.values() for row in own]) > 0.1 else 1.0
    blocks = []
    for wave, own in rows.items():
        frequency, slowness, azimuth = np.transpose(own)
        if len(np.unique(frequency)) > _MOST_FREQUENCIES:
            raise fault(document.name, 0, f"it has over {_MOST_FREQUENCIES:,} frequencies.")
        picks = [
            (value, *pick)
            for value in np.unique(frequency)
            if (pick := _pick(size / slowness[frequency == value], azimuth[frequency == value]))
        ]
        stated: dict[str, Any] = {"velocity_type": "phase"} | ({"kind": wave} if wave else {})
        columns = Column("frequency", "Hz"), Column("velocity", "m/s"), Column("error", error="std")
        blocks += [Block(Table.of(np.array(picks)), columns, stated)] if picks else []
    if not blocks:
        raise fault(document.name, 0, "it holds f-k peaks, but at no frequency do they cluster.")
    document.note(
        f"Its {sum(map(len, rows.values())):,} rows are f-k peaks of single windows, with slowness "
        f"in {'s/m' if size == 1 else 's/km'}. Each point is the median of the largest cluster at "
        "its frequency, and its error is their spread.",
        assumed("every frequency lies within the array's limits, which the file does not give."),
    )
    return blocks


def _heading(document: Document) -> tuple[int, dict[str, int]] | None:
    """The line of titles, and the column of each that matters."""
    for at, line in enumerate(document.text[:100_000].lower().split("\n")):
        if "az" not in line or "slow" not in line or len(line) > 1000:
            continue
        text = re.sub(r" ?[(\[][^)\]]*[)\]]", "", line.replace('"', "")).strip("#% \t")
        words = re.split(r"\s*[|;,\t]\s*" if re.search(r"[|;,\t]", text) else r"\s+", text)
        titles = {
            role: column
            for role, pattern in _TITLES.items()
            for column, word in enumerate(words)
            if re.fullmatch(pattern, word)
        }
        if {"frequency", "slowness", "azimuth", "time"} <= set(titles):
            return at + 1, titles
    return None


def _rows(document: Document, first: int, titles: dict[str, int]) -> dict[str, list[list[float]]]:
    """Frequency, slowness and azimuth, by wave."""
    rows: dict[str, list[list[float]]] = {}
    for at, line in enumerate(document.lines[first:], first + 1):
        if not line.strip(' \t,;"') or line.lstrip(' "').startswith(("#", "%")):
            continue
        parted = line.replace(";", " ").replace('"', "").split()
        cells = parted if len(parted) > max(titles.values()) else re.split(r"[\s,;]+", line.strip())
        if len(cells) <= max(titles.values()):
            raise fault(document.name, at, f"{excerpt(line)} has too few columns.")
        own = {role: cells[column].strip('",').lower() for role, column in titles.items()}
        values = [to_number(own[key].replace(",", ".")) for key in tuple(_TITLES)[:3]]
        if not np.all(np.isfinite(values)) or own.get("wave", "love") not in _WAVES:
            raise fault(document.name, at, f"{excerpt(line)} is no peak of a known wave.")
        if own.get("valid", "1").strip("0.,") and values[0] > 0 and values[1] > 0:
            rows.setdefault(_WAVES.get(own.get("wave", ""), ""), []).append(values)
    if not rows:
        raise fault(document.name, 0, "it has the titles of f-k peaks, but no valid peak.")
    return rows


def _pick(velocity: Floats, azimuth: Floats) -> tuple[float, float] | None:
    # Among many windows, the slowest shows how far the search went.
    slowest = velocity.min() if len(velocity) >= _MANY_WINDOWS else 0.0
    slowest = slowest if slowest < 0.6 * np.quantile(velocity, 0.9) else 0.0
    least = min(LEAST_MEMBERS, max(len(velocity) // 2, 2))
    turns = np.radians((azimuth + 180) % 360 - 180)
    peaks = histogram_peaks(velocity, turns, _VELOCITY, slowest, 0, least)
    best = max(peaks, key=lambda peak: peak.strength, default=None)
    return (best.velocity, best.velocity * max(best.error, _LEAST_ERROR)) if best else None
