"""The soundings and their results for a map: GeoJSON and KML."""

import html
import json
from collections.abc import Sequence
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from swpp_qt.report.word.styles import plain
from swpp_qt.site.result import SiteResult

Properties = Sequence[dict[str, Any]]
"""Of each sounding."""


def geojson_of(result: SiteResult, properties: Properties) -> bytes:
    """A sounding that is not placed on the globe has a null geometry."""
    features = [
        {
            "type": "Feature",
            "geometry": point and {"type": "Point", "coordinates": point},
            "properties": own,
        }
        for point, own in zip(_points(result), properties, strict=True)
    ]
    collection = {"type": "FeatureCollection", "features": features}
    return f"{json.dumps(collection, indent=1, allow_nan=False)}\n".encode()


def kml_of(result: SiteResult, properties: Properties) -> bytes:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    SubElement(document, "name").text = plain(result.site.settings.site.name)
    for point, own in zip(_points(result), properties, strict=True):
        given = {key: plain(str(value)) for key, value in own.items() if value not in (None, "")}
        mark = SubElement(document, "Placemark")
        SubElement(mark, "name").text = given["name"]
        # Viewers read a description as HTML.
        lines = (html.escape(f"{key}: {value}") for key, value in given.items())
        SubElement(mark, "description").text = "<br>".join(lines)
        data = SubElement(mark, "ExtendedData")
        for key, value in given.items():
            SubElement(SubElement(data, "Data", name=key), "value").text = value
        if point:
            SubElement(SubElement(mark, "Point"), "coordinates").text = ",".join(map(str, point))
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True))


def _points(result: SiteResult) -> list[list[float] | None]:
    return [row.round(7).tolist() if np.isfinite(row).all() else None for row in result.degrees]
