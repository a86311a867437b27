"""The building codes, read from resources/codes: one TOML file an edition."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import numpy as np

from swpp_qt.numpy_types import Floats, Ints
from swpp_qt.resource_files import resource_path

FOOT = 0.3048
_METRES_PER_UNIT = {"m/s": 1.0, "ft/s": FOOT}


def settled(values: Floats) -> Floats:
    """Without round-off, which would put a value that is exactly on a limit on either side."""
    return np.round(values, 7)


@dataclass(frozen=True)
class SiteClass:
    """A class and its lower limit in the code's unit; it has none if velocity cannot give it."""

    name: str
    description: str
    above: float | None = None
    at_least: float | None = None

    @property
    def floor(self) -> float | None:
        return self.at_least if self.above is None else self.above


@dataclass(frozen=True)
class SoilOverRock:
    """More than `thickness` of soil bars some classes.

    Without a `replacement` the soil's own average velocity gives the class. Without a
    `rock_velocity` the code does not say what rock is, and the user's setting does.
    """

    thickness: float
    bars: list[str]
    replacement: str | None = None
    rock_velocity: float | None = None
    from_surface: bool = False


@dataclass(frozen=True)
class ShallowDeposit:
    """A class for a slow deposit of middling thickness on rock, whatever the 30 m average."""

    name: str
    thicker_than: float
    at_most: float
    greatest_velocity: float
    rock_velocity: float


@dataclass(frozen=True)
class CoefficientTable:
    """A site coefficient for each class, at the `columns` values of the hazard measure `by`."""

    by: str
    columns: list[float]
    rows: dict[str, list[float]]

    def at(self, site_class: str, hazard: float) -> float:
        """Linear between columns, and level beyond the ends of the class's row."""
        row = self.rows[site_class]
        return float(np.interp(hazard, self.columns[: len(row)], row))


@dataclass(frozen=True)
class Code:
    """One edition. Lengths and velocities are in its own `unit`; classes run from stiff to soft.

    `declared` maps each declaration to the class that it forces, the overriding one first.
    """

    name: str
    title: str
    edition: str
    order: int
    unit: str
    depth: float
    classes: tuple[SiteClass, ...]
    declared: dict[str, str]
    soil_caveat: str
    conventions: list[str]
    term: str = "site class"
    may_start_at_foundation: bool = False
    designates_up_to: float | None = None
    soil_over_rock: SoilOverRock | None = None
    shallow_deposit: ShallowDeposit | None = None
    coefficients: dict[str, CoefficientTable] = field(default_factory=dict)

    @property
    def scale(self) -> float:
        """Metres in the code's unit of length."""
        return _METRES_PER_UNIT[self.unit]

    @property
    def length_unit(self) -> str:
        return self.unit.removesuffix("/s")

    @property
    def limits(self) -> dict[str, tuple[float, float]]:
        """The velocity range, in m/s, of each class that has one."""
        limits, ceiling = {}, np.inf
        for entry in self.classes:
            if entry.floor is not None:
                floor = round(entry.floor * self.scale, 7)
                limits[entry.name], ceiling = (floor, ceiling), floor
        return limits

    def index(self, name: str) -> int:
        return [entry.name for entry in self.classes].index(name)

    def by_velocity(self, velocity: Floats) -> Ints:
        """The index of the class of each average velocity in m/s, before any other rule."""
        velocity = settled(velocity / self.scale)
        found = np.zeros(velocity.shape, dtype=np.int64)
        for index, entry in reversed(list(enumerate(self.classes))):
            if entry.above is not None:
                found[velocity > entry.above] = index
            elif entry.at_least is not None:
                found[velocity >= entry.at_least] = index
        return found


def read_code(path: Path) -> Code:
    values = tomllib.loads(path.read_text(encoding="utf-8"))
    values["classes"] = tuple(SiteClass(**entry) for entry in values["classes"])
    for key, rule in (("soil_over_rock", SoilOverRock), ("shallow_deposit", ShallowDeposit)):
        if key in values:
            values[key] = rule(**values[key])
    tables = values.pop("coefficients", {})
    coefficients = {name: CoefficientTable(**table) for name, table in tables.items()}
    return Code(name=path.stem, coefficients=coefficients, **values)


@cache
def building_codes() -> dict[str, Code]:
    """Every bundled code by its name, in the order that they are shown."""
    codes = [read_code(path) for path in resource_path("codes").glob("*.toml")]
    return {code.name: code for code in sorted(codes, key=lambda code: code.order)}
