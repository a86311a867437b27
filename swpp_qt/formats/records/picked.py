"""Picks as the table that `swpp fk` and `swpp masw` write and that a project keeps."""

from dataclasses import replace

from swpp_qt.curves.array_picks import Picking
from swpp_qt.curves.source import Reading, Source
from swpp_qt.formats.curve_files.swpp_csv import write_curves


def picked_reading(picking: Picking, name: str) -> Reading:
    """The curves, with their CSV as the source called `name`."""
    curves = tuple(replace(curve, source=name) for curve in picking.curves())
    notes = (*picking.warnings, *picking.notes)
    return Reading(Source(name, write_curves(curves, notes).encode(), notes), curves)
