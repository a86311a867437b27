"""Records of many sensors: stations spread over an area, and geophones along a line."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from swpp_qt.numpy_types import Bools, Floats

Wave = Literal["rayleigh", "love"]

LEAST_STATIONS = 3
LEAST_CHANNELS = 6
LEAST_PASSIVE_SECONDS = 10.0
"""A hammer shot is over in a second or two; noise is recorded for much longer."""


@dataclass(frozen=True)
class RecordFile:
    name: str
    sha256: str


@dataclass(frozen=True, eq=False)
class Segment:
    """An unbroken run of finite samples."""

    samples: Floats
    rate: float
    """Hz."""
    start: float = 0.0
    """Seconds, on a clock that all stations share."""

    @property
    def end(self) -> float:
        return self.start + len(self.samples) / self.rate


@dataclass(frozen=True, eq=False)
class Station:
    """The vertical motion at one place."""

    name: str
    position: tuple[float, float]
    """East and north, in m."""
    segments: tuple[Segment, ...]


@dataclass(frozen=True, eq=False)
class Aperture:
    """Stations that recorded together."""

    name: str
    stations: tuple[Station, ...]

    @property
    def positions(self) -> Floats:
        """One row a station, from the centre of the array, in m."""
        positions = np.array([station.position for station in self.stations], np.float64)
        return positions - positions.mean(axis=0)


@dataclass(frozen=True, eq=False)
class ArraySurvey:
    apertures: tuple[Aperture, ...]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    """What was left out or is in doubt."""
    records: tuple[RecordFile, ...] = ()
    has_horizontals: bool = False
    """Whether its files could also give H/V."""


@dataclass(frozen=True, eq=False)
class Gather:
    """One record of a line of geophones."""

    name: str
    samples: Floats
    """One row a channel."""
    rate: float
    """Hz."""
    receivers: Floats
    """Each channel's position along the line, in m; NaN where it is not known."""
    used: Bools
    """False for a channel that is dead or was switched off."""
    source: float | None = None
    """The shot's position along the line, in m."""
    delay: float = 0.0
    """Time of the first sample after the shot, in s; negative with a pre-trigger."""
    places: Floats | None = None
    """Each channel's x, y and elevation in m, as the headers give them."""
    wave: Wave = "rayleigh"
    unplaced: str = ""
    """Why positions in the headers were not used."""

    @property
    def duration(self) -> float:
        return self.samples.shape[1] / self.rate


@dataclass(frozen=True, eq=False)
class LineSurvey:
    gathers: tuple[Gather, ...]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    """What was left out or is in doubt."""
    records: tuple[RecordFile, ...] = ()

    @property
    def looks_passive(self) -> bool:
        return min(gather.duration for gather in self.gathers) >= LEAST_PASSIVE_SECONDS
