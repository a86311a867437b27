"""Telling the user what a file is, when it is clearly no curve."""

import re
from itertools import permutations
from typing import NoReturn

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.formats.ground_files.geopsy_models import is_geopsy_model
from swpp_qt.formats.records.decoders import seg2, text_columns
from swpp_qt.formats.tables.cells.table import Table
from swpp_qt.formats.tables.columns.appearance import is_between
from swpp_qt.formats.tables.columns.headings import describe, has, plain
from swpp_qt.formats.tables.columns.units import ABSCISSAS
from swpp_qt.formats.tables.document import Document

_RECORD = "seismic record, not a curve. Make a curve from it with swpp {}, or on the Data page"
_NOISE = _RECORD.format("hv or swpp fk")
_MODEL = "a layered model or a borehole log, not a curve. It can be drawn over a result"
_PICTURE = "a picture. SWPP needs the curve's numbers, as text or in a workbook"
_COORDINATES = "a list of station coordinates, not a curve. It goes with swpp fk --coordinates"
_SIGNATURES = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP": _PICTURE,
    rb"(?:<\?xml[^>]*>\s*)?<(?:svg|!DOCTYPE svg)": _PICTURE,
    rb"%PDF": "a PDF. SWPP needs the curve's numbers, as text or in a workbook",
    rb"\x89HDF\r\n": "an HDF5 file, not a curve. If it is an SWPP project, use swpp open",
    rb"MATLAB \d": "a MATLAB file. Save its curve as text",
    rb"[0-9 \0]{6}[DRQM][ \0][ \w]{12}..(?:[\0\x01].|.[\0\x01])|MS\x03": ("a miniSEED " + _NOISE),
    rb".{304}(?:[\x06\x07]\0\0\0|\0\0\0[\x06\x07]).{132}[ -~]{4}": "a SAC " + _NOISE,
    rb"\xc3[\x40\xf0][\xf1\x40]\x40": "a SEG-Y " + _RECORD.format("masw"),
    rb"PK\x03\x04.{26}mimetype": "an OpenDocument file. Save its table as .xlsx or CSV",
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": "an archive or a document, not an Excel workbook or text",
    rb"(?i)\s*<(?:\?xml|!doctype|html)|\{\\rtf": "a formatted document. Save its table as CSV",
}
_OPENINGS = {
    r"\A\s*SESAME ASCII data format": "a SESAME (SAF) " + _NOISE,
    r"(?m)^\W{0,40}NS\W{1,40}EW\W{1,40}(?:Z|UD)\b": "a Tromino " + _NOISE,
    r"\A### Parameters ###": "Geopsy's log of settings. The curve is in the .hv file beside it",
}
_MOST_MODEL_ROWS = 50


def recognises(document: Document) -> bool:
    return _what(document) is not None


def read(document: Document) -> NoReturn:
    raise InputError(f"{document.name} is {_what(document)}.")


def _what(document: Document) -> str | None:
    if seg2.recognises(document.content[:100]) or document.content[:4] in (b"U:\1\0", b":U\0\1"):
        return "a SEG-2 " + _RECORD.format("masw")
    for signature, what in _SIGNATURES.items():
        if re.match(signature, document.content[:1000], re.DOTALL):
            return what
    for opening, what in _OPENINGS.items():
        if re.search(opening, document.text[:10_000]):
            return what
    if not document.options.columns and text_columns.recognises(document.text[:200_000]):
        return "a " + _RECORD.format("hv or swpp masw")
    return _MODEL if is_geopsy_model(document.lines) else None


def refuse_other_table(document: Document, table: Table, titles: list[str]) -> None:
    """For a table whose columns the user has not named."""
    if document.options.columns or any(describe(title).role in ABSCISSAS for title in titles):
        return
    words = plain(" ; ".join(titles)[:2000])
    values = table.values[:, ~np.isnan(table.values).all(axis=0)]
    signed = np.count_nonzero(values < 0, axis=0) > 0.2 * len(values)
    stations = np.isnan(table.values[:, 0]).all() and len({row[0] for row in table.cells}) == len(
        values
    )
    if has(r"depths?|thick\w*|vp|density", words) or _has_layer_columns(values):
        what = _MODEL
    elif has("easting|northing|lat|latitude", words) or (stations and signed.any()):
        what = _COORDINATES
    elif len(values) > 500 and signed[:3].sum() >= 2:
        what = "a " + _NOISE
    else:
        return
    raise InputError(f"{document.name} looks like {what}. If it is a curve, give --columns.")


def _has_layer_columns(values: np.ndarray) -> bool:
    """Whether three columns of a short table could be Vs, Vp and density."""
    rows, width = values.shape
    if not (4 <= width <= 8 and rows <= _MOST_MODEL_ROWS):
        return False
    if is_between(*values.T[[2, 1, 3]]):
        return False
    for vs, vp, density in permutations(values.T, 3):
        grams = density / 1000 if density[0] > 100 else density
        elastic = (vs > 0.04) & (vp > 1.35 * vs) & (vp < 20 * vs) & ((vs > 40) | (vp < 9))
        if np.all(elastic & (grams > 1.25) & (grams < 3.4)):
            return True
    return False
