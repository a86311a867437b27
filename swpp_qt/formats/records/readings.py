"""Curves made from records, as the table that the commands write and that a project keeps."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from swpp_qt.curves.array_picks import Pick, Picking
from swpp_qt.curves.curve import Curve
from swpp_qt.curves.source import Reading, Source
from swpp_qt.formats.curve_files.swpp_csv import write_curves
from swpp_qt.formats.records.traces import fingerprints


def picked_reading(
    picking: Picking, name: str, title: str = "", picks: tuple[Pick, ...] | None = None
) -> Reading:
    """The curves, with their CSV as the source called `name`. `picks` are the user's own."""
    edited = picking if picks is None else picking.edited(picks)
    curves = tuple(replace(c, source=name, name=title or c.name) for c in edited.curves())
    notes = (*edited.warnings, *edited.notes)
    content = write_curves(curves, notes).encode()
    return Reading(Source(name, content, notes, picking.records, picking, edited.picks), curves)


def hv_reading(
    curves: Sequence[Curve], notes: tuple[str, ...], name: str, records: Sequence[str | Path]
) -> Reading:
    source = Source(name, write_curves(curves, notes).encode(), notes, fingerprints(records))
    return Reading(source, tuple(replace(curve, source=name) for curve in curves))
