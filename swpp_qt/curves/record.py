"""A three-component recording of ambient noise at one station."""

from dataclasses import dataclass

from swpp_qt.numpy_types import Floats

NORTH, EAST, VERTICAL = range(3)
COMPONENTS = ("north", "east", "vertical")
"""The rows of a stretch. Any two horizontals at right angles serve as north and east."""


@dataclass(frozen=True, eq=False)
class Stretch:
    """A time over which all three components run unbroken."""

    start: float
    """Seconds from the start of the record."""
    samples: Floats
    """(component, sample), all in one unit."""


@dataclass(frozen=True, eq=False)
class Record:
    name: str
    rate: float
    """Hz."""
    stretches: tuple[Stretch, ...]
    files: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    """What reading it had to assume or leave out."""

    @property
    def duration(self) -> float:
        """Seconds of data, gaps left out."""
        return sum(stretch.samples.shape[1] for stretch in self.stretches) / self.rate


@dataclass(frozen=True)
class Survey:
    """The stations found in a set of files."""

    records: tuple[Record, ...]
    notes: tuple[str, ...] = ()
    """What concerns no one record, such as a station that could not be used."""
