"""One channel's samples, with what its headers say in terms that no format owns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats

MOST_BYTES = 500_000_000
MOST_SAMPLES = 100_000_000
"""In one file, over all channels: 38 hours of three components at 240 Hz."""

Purpose = Literal["ground", "dead", "auxiliary"]


@dataclass(frozen=True, eq=False)
class Trace:
    """An unbroken run of samples from one channel. A channel with gaps is several traces."""

    samples: Floats
    """Not calibrated, but turned over if the headers say so. A damaged file can hold NaN."""
    rate: float
    """Hz."""
    start: float = 0.0
    """Seconds from 1970-01-01 UTC."""
    network: str = ""
    station: str = ""
    location: str = ""
    channel: str = ""
    file: str = ""
    """Name of the file that it came from."""
    format: str = ""
    """ObsPy's name for the file's format, or TEXT."""
    header: Mapping[str, Any] = field(default_factory=dict)
    """The format's own fields, such as SEG-2's RECEIVER_LOCATION or SAC's dist."""
    calibration: float = 1.0
    """The file's factor from samples to physical units; positive."""
    damaged: bool = False
    """True if part of the file could not be decoded."""
    number: int = 0
    """Its place from 1, in a file whose channels go by their order."""
    axis: str = ""
    """Z, N, E, R (along a line), T (across it) or H (some horizontal), by a header or the user."""
    purpose: Purpose = "ground"
    delay: float = 0.0
    """Time of the first sample after the shot, in s. It is not part of `start`."""
    notes: tuple[str, ...] = ()

    @property
    def duration(self) -> float:
        return len(self.samples) / self.rate


def gain_and_sign(factor: float) -> tuple[float, float]:
    """A factor of zero or of no number says nothing."""
    return (abs(factor), float(np.sign(factor))) if 0 < abs(factor) < np.inf else (1.0, 1.0)


def check_length(file: str, count: int) -> None:
    if count > MOST_SAMPLES:
        raise InputError(
            f"{file} has {count:,} samples; a record may have {MOST_SAMPLES:,}. "
            "Cut it to the hours that you need."
        )
