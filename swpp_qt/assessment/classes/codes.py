"""What a building code's TOML file holds. docs/own-codes.md describes the keys."""

from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from swpp_qt.numpy_types import Bools, Floats, Ints
from swpp_qt.settings_table import SettingsTable

FOOT = 0.3048
_METRES_PER_UNIT = {"m/s": 1.0, "ft/s": FOOT}
_ROCK = np.array([1e6])

Amount = Annotated[float, Field(ge=0, le=100_000, strict=True)]
Size = Annotated[float, Field(gt=0, le=100_000, strict=True)]
Name = Annotated[str, Field(min_length=1, max_length=12)]
Text = Annotated[str, Field(max_length=2000)]


def settled(values: Floats) -> Floats:
    """Without round-off, which would put a value that is exactly on a limit on either side."""
    return np.round(values, 7)


class Range(SettingsTable):
    """Any end may be left open."""

    above: Amount | None = None
    at_least: Amount | None = None
    below: Amount | None = None
    at_most: Amount | None = None

    @property
    def ends(self) -> list[float]:
        return [end for _, end in self if end is not None]

    def holds(self, values: Floats) -> Bools:
        tests = np.greater, np.greater_equal, np.less, np.less_equal
        inside, values = np.ones(values.shape, np.bool_), settled(values)
        for test, (_, end) in zip(tests, self, strict=True):
            inside &= end is None or test(values, end)
        return inside


class SiteClass(SettingsTable):
    """A class and its lower limit in the code's unit; it has none if velocity cannot give it."""

    name: Name
    description: Text
    above: Amount | None = None
    at_least: Amount | None = None
    needs_study: bool = False

    @property
    def floor(self) -> float | None:
        return self.at_least if self.above is None else self.above


class SoilOverRock(SettingsTable):
    """More than `thickness` of soil bars some classes.

    Without a `replacement` the soil's own average velocity gives the class. Without a
    `rock_velocity` the code does not say what rock is, and the user's setting does.
    """

    thickness: Amount
    bars: tuple[Name, ...] = Field(min_length=1, max_length=30)
    replacement: Name | None = None
    rock_velocity: Size | None = None
    from_surface: bool = False
    may_hold_for_any_class: bool = False
    """The wording leaves open whether it holds for sites that are in no barred class."""


class ShallowDeposit(SettingsTable):
    """A class for a slow deposit of middling thickness on rock, whatever the 30 m average."""

    name: Name
    thicker_than: Amount
    at_most: Size
    greatest_velocity: Size
    rock_velocity: Size


class Contrast(SettingsTable):
    """Bedrock may also begin at a layer that is `ratio` times as fast as all above it."""

    ratio: Size
    deeper_than: Amount
    at_least: Size


class Cell(SettingsTable):
    name: Name
    depth: Range = Field(default_factory=Range)
    velocity: Range = Field(default_factory=Range)


class Bedrock(SettingsTable):
    """The first cell that fits the depth to bedrock, and the average above it, gives the class."""

    velocity: Range
    cells: tuple[Cell, ...] = Field(min_length=1, max_length=100)
    nothing_slower_below: bool = False
    contrast: Contrast | None = None

    @property
    def least(self) -> float:
        return self.velocity.ends[0]


class CoefficientTable(SettingsTable):
    """A site coefficient for each class, at the `columns` values of the hazard measure `by`."""

    by: str
    columns: tuple[float, ...] = Field(max_length=100)
    rows: dict[str, Annotated[tuple[float, ...], Field(max_length=100)]] = Field(max_length=30)

    def at(self, site_class: str, hazard: float) -> float:
        """Linear between columns, and level beyond the ends of the class's row."""
        row = self.rows[site_class]
        return float(np.interp(hazard, self.columns[: len(row)], row))


class Code(SettingsTable):
    """One edition. Lengths and velocities are in its own `unit`; classes run from stiff to soft.

    `declared` maps each declaration to the class that it forces, the overriding one first.
    """

    name: str = Field(min_length=1, max_length=40)
    title: str = Field(min_length=1, max_length=80)
    edition: Text
    unit: Literal["m/s", "ft/s"] = "m/s"
    depth: Size = 30.0
    classes: tuple[SiteClass, ...] = Field(min_length=1, max_length=30)
    order: int = 0
    standing: str = Field("", max_length=40)
    """What a table that rests on weak sources is labelled with, wherever it is shown."""
    checked_against: Text = ""
    declared: dict[Literal["class_f_soil", "soft_clay", "S1", "S2"], Name] = Field(default={})
    soil_caveat: Text = "Any class that depends on the kind of soil needs soil data."
    conventions: tuple[Text, ...] = Field((), max_length=30)
    term: str = Field("site class", min_length=1, max_length=40)
    may_start_at_foundation: bool = False
    starts_at_foundation: bool = False
    takes_whole_range: bool = False
    """Every class that the range of the average touches must be designed for."""
    designates_up_to: Size | None = None
    soil_over_rock: SoilOverRock | None = None
    shallow_deposit: ShallowDeposit | None = None
    bedrock: Bedrock | None = None
    coefficients: dict[str, CoefficientTable] = Field(default={}, max_length=30)

    @property
    def label(self) -> str:
        return f"{self.title} ({self.standing})" if self.standing else self.title

    @property
    def needing_study(self) -> tuple[str, ...]:
        return tuple(entry.name for entry in self.classes if entry.needs_study)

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

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_names()
        floors = [
            (at, entry.floor) for at, entry in enumerate(self.classes) if entry.floor is not None
        ]
        for at, entry in enumerate(self.classes):
            if entry.above is not None and entry.at_least is not None:
                raise ValueError(f"classes.{at}: give above or at_least, not both")
        for (_, before), (at, floor) in pairwise(floors):
            if floor >= before:
                raise ValueError(f"classes.{at}: the limits must fall from one class to the next")
        if self.bedrock is None:
            if not floors or floors[-1][1] != 0:
                raise ValueError("classes: the softest class with a limit needs above = 0")
        elif floors or self.soil_over_rock or self.shallow_deposit or self.takes_whole_range:
            raise ValueError("bedrock: its cells give the class, so there can be no other limits")
        elif len(self.bedrock.velocity.ends) != 1 or not self.bedrock.velocity.holds(_ROCK).all():
            raise ValueError("bedrock.velocity: give either above or at_least")
        elif (last := self.bedrock.cells[-1]).depth.ends or last.velocity.ends:
            raise ValueError("bedrock.cells: the last takes what is left, so has only a name")
        if self.designates_up_to and not {"B", "E", "F"} <= set(self.limits):
            raise ValueError("designates_up_to: a designation needs the classes of NBCC 2020")
        return self

    def _check_names(self) -> None:
        names = [entry.name for entry in self.classes]
        if len(set(names)) < len(names):
            raise ValueError("classes: each needs a name of its own")
        used: dict[str, str | None] = {f"declared.{k}": name for k, name in self.declared.items()}
        if rule := self.soil_over_rock:
            used |= {f"soil_over_rock.bars.{at}": name for at, name in enumerate(rule.bars)}
            used["soil_over_rock.replacement"] = rule.replacement
        if self.shallow_deposit:
            used["shallow_deposit.name"] = self.shallow_deposit.name
        for at, cell in enumerate(self.bedrock.cells if self.bedrock else ()):
            used[f"bedrock.cells.{at}.name"] = cell.name
        for key, name in used.items():
            if name is not None and name not in names:
                raise ValueError(f"{key}: there is no class called {name!r}")
