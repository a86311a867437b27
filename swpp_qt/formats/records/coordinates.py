"""A table of station names and positions."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from swpp_qt.curves.assumptions import assumed
from swpp_qt.errors import InputError
from swpp_qt.formats.limits import MEGABYTE, read_bytes
from swpp_qt.formats.tables.cells.table import Table, excerpt, fault
from swpp_qt.formats.tables.cells.text import decode, split_lines, split_table
from swpp_qt.formats.tables.columns.units import FOOT
from swpp_qt.numpy_types import Floats

_TITLES = {
    "name": r"(station|name|id|code|sensor|receiver|channel|point|sounding).*",
    "east": r"(utm|local)?(x|e|east|easting)|chainage|distance",
    "north": r"(utm|local)?(y|n|north|northing)",
    "longitude": r"lon|long|lng|longitude",
    "latitude": r"lat|latitude",
    "elevation": r"z|elev|elevation|height|alt|altitude|level",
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


@dataclass(frozen=True, eq=False)
class Places:
    """A table of names and positions, with its columns told apart."""

    file: str
    table: Table
    label: int
    columns: dict[str, int]
    """By role: east and north, longitude and latitude, and elevation."""
    units: list[str]
    notes: list[str]

    @classmethod
    def read(cls, path: Path) -> "Places":
        """Without titles, the columns are a name, x, y and elevation."""
        text, notes = decode(path.name, read_bytes(path, MEGABYTE))
        table = split_table(path.name, split_lines(path.name, text))
        titles = _titles(table)
        roles = {
            role: column
            for role, pattern in _TITLES.items()
            for column, (word, _) in reversed(list(enumerate(titles)))
            if re.fullmatch(pattern, word)
        }
        numeric = np.flatnonzero(np.isfinite(table.values).any(axis=0)).tolist()
        worded = [at for at in range(table.width) if at not in numeric and table.cells[0][at]]
        label = roles.pop("name", worded[0] if worded else numeric[0])
        if not {"longitude", "latitude"} <= set(roles):
            spare = [at for at in numeric if at != label and at not in roles.values()]
            wanted = ("east", "north") if titles else ("east", "north", "elevation")
            roles |= dict(zip([role for role in wanted if role not in roles], spare, strict=False))
        fractional = label in numeric and np.any(table.values[:, label] % 1 > 0)
        if label in roles.values() or fractional:
            roles = {}
        units = [unit for _, unit in titles] or [""] * table.width
        return cls(path.name, table, label, roles, units, [*notes, *table.notes])

    def unit(self, role: str) -> str:
        """Of a length. A column that states none has that of x, or else m."""
        own, usual = (self.units[self.columns.get(each, self.label)] for each in (role, "east"))
        if (unit := own or usual or "m") not in _UNITS:
            known = ", ".join(_UNITS)
            raise InputError(f"{self.file}: the unit {excerpt(unit)} is not one of {known}.")
        return unit

    def values(self, role: str) -> Floats:
        """In m or degrees; NaN for an empty cell."""
        is_angle = role in ("longitude", "latitude")
        return self.table.values[:, self.columns[role]] * (is_angle or _UNITS[self.unit(role)])


def read_coordinates(path: str | Path) -> Coordinates:
    """Rows of a name, x and y. Column titles can give another order, a unit, or degrees."""
    places = Places.read(Path(path))
    name, table, label = places.file, places.table, places.label
    pairs = (("east", "north"), ("longitude", "latitude"))
    axes = next((pair for pair in pairs if set(pair) <= set(places.columns)), None)
    if axes is None:
        raise InputError(f"{name} needs a station's name, x and y on each row.")
    points = np.column_stack([places.values(axis) for axis in axes])
    for row in np.flatnonzero(~np.isfinite(points).all(axis=1)).tolist():
        raise fault(name, table.lines[row], f"{excerpt(table.cells[row][label])} lacks x or y.")
    if "east" in axes:
        how = places.unit("east")
    else:
        points, how = _from_degrees(name, points), "WGS 84 degrees, and projected on a local plane"
    _check_width(name, points)
    notes = [*places.notes, f"Positions were read in {how}; elevations are not used."]
    if "east" in axes and not places.units[places.columns["east"]]:
        notes.append(assumed("positions are in m. The table gives no unit."))
    return Coordinates(
        Path(path), _named(name, table, label, points), tuple(f"{name}: {note}" for note in notes)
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
