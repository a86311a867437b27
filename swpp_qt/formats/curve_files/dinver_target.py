"""Dinver's .target, versions 2 and 3: XML in a gzipped tar, which is unpacked in memory only."""

import gzip
import io
import tarfile
import zlib
from typing import Any
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from swpp_qt.errors import InputError
from swpp_qt.formats.limits import (
    MOST_CURVES,
    MOST_POINTS,
    MOST_UNPACKED_BYTES,
    check_count,
    check_size,
)
from swpp_qt.formats.tables.cells.numbers import is_missing, is_number, to_number
from swpp_qt.formats.tables.cells.table import Table, excerpt, fault
from swpp_qt.formats.tables.cells.text import decode
from swpp_qt.formats.tables.curves.kind_and_mode import likeliest_mode
from swpp_qt.formats.tables.document import Block, Column, Document

_POINTS = ("StatPoint", "RealStatisticalPoint", "FactoryPoint")
_TAGS_PER_POINT = 12
_MOST_MEMBERS = 100
_OTHER_FILES = {
    "Dinver": "a Dinver file with no target in it, such as a parameterization",
    "SciFigs": "a Geopsy figure, not a curve",
}
_MODE_WORDS = {
    "kind": (("polarization", "polarisation"), ("rayleigh", "love")),
    "velocity_type": (("slowness",), ("phase", "group")),
}


def recognises(document: Document) -> bool:
    return document.content.startswith(b"\x1f\x8b")


def read(document: Document) -> list[Block]:
    root = _xml(document)
    targets = root.find("TargetList")
    if targets is None:
        what = _OTHER_FILES.get(root.tag, f"a Geopsy file of the kind {excerpt(root.tag)}")
        raise InputError(f"{document.name} is {what}. Export the curve as text or as a .target.")
    document.note("Read as a Dinver target. Its weights are not used.")
    blocks = []
    for target in targets:
        purpose, curves = target.get("type", target.tag), target.findall("ModalCurve")
        check_count(document.name, len(curves), MOST_CURVES, "curves")
        if purpose not in ("dispersion", "DispersionTarget"):
            if _word(target, "selected") == "true":
                document.note(
                    f"Its target {excerpt(purpose)} was left out: only dispersion is read."
                )
            continue
        for curve in curves:
            if "false" in (_word(target, "selected"), _word(curve, "enabled")):
                label = excerpt(curve.findtext("name", ""))
                document.note(f"The curve {label} is switched off in Dinver: left out.")
            else:
                blocks.append(_block(document, curve))
    if not blocks:
        raise fault(document.name, 0, "no dispersion curve is switched on in it.")
    return blocks


def _xml(document: Document) -> Element:
    name = document.name
    text, _ = decode(name, _contents(document))
    check_count(name, text.count("<") // _TAGS_PER_POINT, MOST_POINTS, "points")
    try:
        return fromstring(text.strip(), forbid_dtd=True)
    except DefusedXmlException as error:
        raise fault(name, 0, "its XML declares entities, which Dinver never does.") from error
    except ParseError as error:
        raise fault(name, 0, f"its XML is damaged ({error}).") from error


def _contents(document: Document) -> bytes:
    name = document.name
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(document.content)) as packed:
            archive = packed.read(MOST_UNPACKED_BYTES + 1)
        check_size(f"Unpacked, {name}", len(archive), MOST_UNPACKED_BYTES)
        if archive[257:262] == b"ustar" or b"contents.xml" in archive[:100]:
            with tarfile.open(fileobj=io.BytesIO(archive), mode="r:") as tar:
                for _, member in zip(range(_MOST_MEMBERS), tar, strict=False):
                    if member.isfile() and member.name.removeprefix("./") == "contents.xml":
                        return archive[member.offset_data :][: member.size]
    except InputError:
        raise
    except (OSError, EOFError, ValueError, RecursionError, zlib.error, tarfile.TarError) as error:
        raise InputError(f"{name} is a damaged or incomplete archive.") from error
    raise InputError(f"{name} is a compressed file, but no Dinver target. Unpack it first.")


def _word(element: Element, tag: str) -> str:
    return element.findtext(tag, "").strip().lower()


def _block(document: Document, curve: Element) -> Block:
    points = [point for point in curve if point.tag in _POINTS]
    values = np.array([_point(document.name, point) for point in points]).reshape(-1, 4)
    stated = likeliest_mode(document, [_identity(document.name, m) for m in curve.findall("Mode")])
    if label := " ".join(curve.findtext("name", "").split()):
        stated["name"] = label
    errors = values[values[:, 3] == 1, 2]
    errors = errors[errors > 0]
    # A deviation of slowness is far below 1 s/m, and a factor is never below 1.
    is_factor = bool(np.all(errors >= 1))
    columns = (
        Column("frequency", "Hz"),
        Column("slowness", "s/m"),
        Column("error", error="dinver-factor" if is_factor else "dinver-linear"),
        Column("valid"),
    )
    return Block(Table.of(values), columns, stated)


def _point(name: str, point: Element) -> list[float]:
    cells = [_word(point, tag) for tag in ("x", "mean", "stddev")]
    for cell in cells:
        if not is_number(cell) and not is_missing(cell):
            raise fault(name, 0, f"a point holds {excerpt(cell)}, which is not a number.")
    return [*map(to_number, cells), _word(point, "valid") not in ("false", "0")]


def _identity(name: str, mode: Element) -> dict[str, Any]:
    index = _word(mode, "index") or "0"
    if index not in map(str, range(100)):
        raise fault(name, 0, f"{excerpt(index)} is not a mode number.")
    facts: dict[str, Any] = {"mode": int(index)}
    for key, (tags, known) in _MODE_WORDS.items():
        if word := "".join(_word(mode, tag) for tag in tags):
            if word not in known:
                raise fault(name, 0, f"a curve is of type {excerpt(word)}, which SWPP cannot use.")
            facts[key] = word
    return facts
