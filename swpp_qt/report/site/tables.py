"""A site's results as rows, in SI units."""

from collections.abc import Iterator
from math import isfinite
from typing import Any

import numpy as np

from swpp_qt.report.workbook import Row
from swpp_qt.site.result import SiteResult
from swpp_qt.site.section import Section

_PLACES = ("x_m", "y_m", "elevation_m", "latitude", "longitude")
_VS30 = ("vs30_median_m_s", "vs30_hpd95_low_m_s", "vs30_hpd95_high_m_s")
_ROCK = ("rock_depth_hpd95_low_m", "rock_depth_median_m", "rock_depth_hpd95_high_m")


def properties_of(result: SiteResult) -> list[dict[str, Any]]:
    """For every sounding, the same keys; None where there is no value."""
    chosen, rows = result.under(), []
    digests = {each.index: each.digest for each in result.findings}
    for index, (name, each) in enumerate(zip(result.names, result.site.soundings, strict=True)):
        position, (longitude, latitude) = each.position, result.degrees[index].round(7).tolist()
        y = None if position.x is None else position.y or 0.0
        row: dict[str, Any] = {"name": name}
        row |= zip(_PLACES, (position.x, y, position.elevation, latitude, longitude), strict=True)
        if (digest := digests.get(index)) is not None:
            speeds = np.round([digest.vs30.median, *digest.vs30.hpd95], 1).tolist()
            row |= zip(_VS30, speeds, strict=True)
            likeliest = digest.likeliest[chosen.code.name]
            row |= {
                "code": chosen.code.name,
                "designation": digest.designation,
                "class": likeliest,
                "class_probability": round(digest.site_class[chosen.code.name][likeliest], 3),
                "governs": "yes" if name in chosen.at else "no",
                "resolved_depth_m": digest.resolved_depth,
                **dict(zip(_ROCK, np.round(digest.rock_depth, 1).tolist(), strict=True)),
                "converged": "yes" if digest.converged else "no",
                "reservations": "; ".join(digest.reservations),
                "warnings": " ".join(dict.fromkeys(w.code for w in digest.warnings)),
            }
        rows.append(row | {"problem": result.failed.get(name, "")})
    keys = max(rows, key=len)
    return [{key: _known(row.get(key)) for key in keys} for row in rows]


def class_rows(result: SiteResult) -> Iterator[Row]:
    yield "sounding", "code", "class", "probability"
    for each in result.findings:
        for code, shares in each.digest.site_class.items():
            yield from ((each.name, code, name, share) for name, share in shares.items())


def governing_rows(result: SiteResult) -> Iterator[Row]:
    yield "code", "governing_class", "found_at", "rule"
    for each in map(result.under, result.governing):
        yield each.code.label, each.name, "; ".join(each.at), each.rule


def section_rows(section: Section) -> Iterator[Row]:
    """The resolved cells only."""
    speeds = (f"vs_{name}_m_s" for name in ("median", "hpd95_low", "hpd95_high"))
    yield "distance_m", "x_m", "y_m", "depth_m", "elevation_m", *speeds
    places = section.line.at(section.distance)
    for column, row in np.argwhere(np.isfinite(section.median.T)).tolist():
        depth, surface = section.depth[row], section.surface
        values = (round(g[row, column], 1) for g in (section.median, section.low, section.high))
        elevation = None if surface is None else round(surface[column] - depth, 3)
        yield section.distance[column], *places[column].round(3), depth, elevation, *values


def _known(value: Any) -> Any:
    return None if isinstance(value, float) and not isfinite(value) else value
