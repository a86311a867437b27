"""A table of station names and positions."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.formats.limits import MEGABYTE, read_bytes
from swpp_qt.formats.tables.cells.table import Table, excerpt, fault
from swpp_qt.formats.tables.cells.text import decode, split_lines, split_table
from swpp_qt.formats.tables.columns.units import FOOT
from swpp_qt.numpy_types import Floats

_TITLES = {
    "name": r"(station|name|id|code|sensor|receiver|channel|point).*",
    "east": r"(utm|local)?(x|e|east|easting)",
    "north": r"(utm|local)?(y|n|north|northing)",
    "longitude": r"lon|long|lng|longitude",
    "latitude": r"lat|latitude",
}
_UNITS = {"m": 1.0, "km": 1000.0, "cm": 0.01, "mm": 0.001, "ft": FOOT, "feet": FOOT}
_LEAST_WIDTH = 0.5
_MOST_WIDTH = 50_000.0
_EQUATORIAL_RADIUS = 6_378_137.0
_ECCENTRICITY_SQUARED = 6.69437999e-3


@dataclass(frozen=True, eq=False)
class Coordinates:
    path: Path
    positions: dict[str, tuple[float, float]]
    """East and north of each named station, in m."""
    notes: tuple[str, ...] = ()


def read_coordinates(path: str | Path) -> Coordinates:
    """Rows of a name, x and y. Column titles can give another order, a unit, or degrees."""
    path = Path(path)
    name = path.name
    text, notes = decode(name, read_bytes(path, MEGABYTE))
    table = split_table(name, split_lines(name, text))
    titles = _titles(table)
    roles = {
        role: column
        for role, pattern in _TITLES.items()
        for column, (word, _) in reversed(list(enumerate(titles)))
        if re.fullmatch(pattern, word)
    }
    numeric = np.flatnonzero(np.isfinite(table.values).any(axis=0)).tolist()
    worded = [at for at in range(table.width) if at not in numeric and table.cells[0][at]]
    label = roles.get("name", worded[0] if worded else numeric[0])
    in_degrees = {"longitude", "latitude"} <= set(roles) and not {"east", "north"} <= set(roles)
    axes = ("longitude", "latitude") if in_degrees else ("east", "north")
    titled = set(axes) <= set(roles)
    columns = (
        [roles[axis] for axis in axes] if titled else [at for at in numeric if at != label][:2]
    )
    fractional = label in numeric and np.any(table.values[:, label] % 1 > 0)
    if len(columns) < 2 or label in columns or fractional:
        raise InputError(f"{name} needs a station's name, x and y on each row.")
    points = table.values[:, columns]
    for row in np.flatnonzero(~np.isfinite(points).all(axis=1)).tolist():
        raise fault(name, table.lines[row], f"{excerpt(table.cells[row][label])} lacks x or y.")
    if in_degrees:
        points, how = _from_degrees(name, points), "WGS 84 degrees, and projected on a local plane"
    else:
        how = (titles[columns[0]][1] if titles else "") or "m"
        if how not in _UNITS:
            raise InputError(f"{name}: the unit {excerpt(how)} is not one of {', '.join(_UNITS)}.")
        points = points * _UNITS[how]
    _check_width(name, points)
    notes += [*table.notes, f"Positions were read in {how}; elevations are not used."]
    return Coordinates(
        path, _named(name, table, label, points), tuple(f"{name}: {note}" for note in notes)
    )


def _titles(table: Table) -> list[tuple[str, str]]:
    """Each column's title and unit, in lower case, from the last heading of the table's width."""
    for row in reversed(table.above):
        cells = [cell.lower().lstrip("#%!/ ") for cell in row.cells]
        # Between spaces, a unit in brackets is a cell of its own.
        joined = re.sub(r"\t([(\[])", r"\1", "\t".join(filter(None, cells))).split("\t")
        if len(joined) == table.width:
            return [_title(cell) for cell in joined]
    return []


def _title(cell: str) -> tuple[str, str]:
    match = re.fullmatch(rf"(.*?)(?:[(\[](.*)[)\]]|[ _/]({'|'.join(_UNITS)}|deg))?", cell)
    word, bracketed, suffix = match.groups("") if match else (cell, "", "")
    unit = re.sub(r"^met(re|er)s?$", "m", bracketed.strip() or suffix)
    return re.sub(r"[\W_]|coord(inate)?", "", word), unit


def _from_degrees(name: str, points: Floats) -> Floats:
    if np.any(np.abs(points) > [360, 90]):
        raise InputError(f"{name}: its latitudes and longitudes are not decimal degrees.")
    latitude = np.radians(points[:, 1].mean())
    flattening = 1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2
    radii = np.array([np.cos(latitude), (1 - _ECCENTRICITY_SQUARED) / flattening])
    turns = (points - points[0] + 180) % 360 - 180
    return np.radians(turns) * radii * _EQUATORIAL_RADIUS / np.sqrt(flattening)


def _check_width(name: str, points: Floats) -> None:
    width = np.ptp(points, axis=0).max()
    if width < _LEAST_WIDTH:
        raise InputError(
            f"{name}: the stations span only {width:.2g} m. If the numbers are degrees or km, "
            "title the columns latitude and longitude, or x (km) and y (km)."
        )
    if width > _MOST_WIDTH:
        raise InputError(f"{name}: the stations span {width / 1000:.0f} km. Check the numbers.")


def _named(name: str, table: Table, label: int, points: Floats) -> dict[str, tuple[float, float]]:
    positions: dict[str, tuple[float, float]] = {}
    for cells, line, (east, north) in zip(table.cells, table.lines, points.tolist(), strict=True):
        if positions.setdefault(cells[label], (east, north)) != (east, north):
            cause = f"{excerpt(cells[label])} has two positions. Give each aperture its own file."
            raise fault(name, line, cause)
    return positions
