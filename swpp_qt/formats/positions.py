"""A table of soundings' names, positions and elevations."""

from math import isfinite
from pathlib import Path

from swpp_qt.errors import InputError
from swpp_qt.formats.records.coordinates import Places
from swpp_qt.formats.tables.cells.table import excerpt, fault

_NAMES = ("positions", "coordinates", "locations")
_KEYS = {"east": "x", "north": "y"}


def is_positions(path: Path) -> bool:
    return path.stem.lower() in _NAMES and path.is_file()


def read_positions(path: Path) -> dict[str, dict[str, float]]:
    """By name, those of x, y, elevation, latitude and longitude that are given: m, degrees."""
    places = Places.read(path)
    if not ("east" in places.columns or {"latitude", "longitude"} <= set(places.columns)):
        raise InputError(
            f"{path.name} needs a sounding's name on each row, with x and y or with columns "
            "titled latitude and longitude."
        )
    columns = {_KEYS.get(role, role): places.values(role).tolist() for role in places.columns}
    found: dict[str, dict[str, float]] = {}
    for row, (cells, line) in enumerate(zip(places.table.cells, places.table.lines, strict=True)):
        name = cells[places.label]
        own = {key: values[row] for key, values in columns.items() if isfinite(values[row])}
        for role, column in places.columns.items():
            if cells[column] and _KEYS.get(role, role) not in own:
                raise fault(path.name, line, f"{excerpt(cells[column])} is not a number.")
        if found.setdefault(name, own) != own:
            raise fault(path.name, line, f"{excerpt(name)} has two positions.")
    return found
