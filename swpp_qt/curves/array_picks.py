"""Dispersion images, and the picks on them that become curves."""

from dataclasses import dataclass, replace

import numpy as np

from swpp_qt.curves.array_records import RecordFile, Wave
from swpp_qt.curves.curve import Curve, Spread
from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats


@dataclass(frozen=True)
class Peak:
    """A candidate for a pick, at one frequency of an image."""

    column: int
    velocity: float
    """m/s."""
    error: float
    """One standard deviation, as a share of the slowness (and, to first order, of the velocity)."""
    strength: float
    """How far it stands above noise, from 0 to 1."""
    width: float
    """Half the width of its ridge, as a share of the velocity."""


@dataclass(frozen=True)
class Layout:
    """Where the sensors and shots were: x and y in m."""

    sensors: tuple[tuple[float, float], ...]
    aperture: float
    """The greatest distance between two sensors that recorded together."""
    shots: tuple[tuple[float, float], ...] = ()
    offset: float = 0.0
    """The mean distance from a shot to its sensors."""


@dataclass(frozen=True, eq=False)
class DispersionImage:
    """How much of the wavefield travels at each velocity. Both axes are even in the logarithm."""

    name: str
    frequency: Floats
    velocity: Floats
    power: Floats
    """As (velocity, frequency), from 0 to 1."""
    peaks: tuple[Peak, ...]
    shortest: float
    """The aliasing limit, as a wavelength in m."""
    longest: float
    """The resolution limit, as a wavelength in m."""
    layout: Layout | None = None

    def resolves(self, frequency: float, velocity: float) -> bool:
        return bool(self.shortest <= velocity / frequency <= self.longest)

    def column_at(self, frequency: float) -> int:
        return int(np.argmin(np.abs(np.log(self.frequency / frequency))))

    def peak_near(self, frequency: float, velocity: float) -> Peak | None:
        """The peak on whose ridge this point lies, if there is one."""
        column = self.column_at(frequency)
        near = [
            peak
            for peak in self.peaks
            if peak.column == column and abs(np.log(peak.velocity / velocity)) <= peak.width
        ]
        return min(near, key=lambda peak: abs(peak.velocity - velocity), default=None)


@dataclass(frozen=True)
class Pick:
    frequency: float
    velocity: float
    error: float
    """One standard deviation, as a share of the velocity."""
    image: int = 0
    """The image that it was picked on, which is also its error subset."""
    mode: int = 0
    enabled: bool = True


@dataclass(frozen=True, eq=False)
class Excerpt:
    """The start of the records, for show."""

    name: str
    samples: Floats
    """As (channel, time), each scaled to at most 1."""
    rate: float
    start: float


@dataclass(frozen=True, eq=False)
class Picking:
    """What f-k, SPAC, MASW or ReMi found."""

    method: str
    images: tuple[DispersionImage, ...]
    picks: tuple[Pick, ...]
    notes: tuple[str, ...] = ()
    """The settings and each assumption."""
    warnings: tuple[str, ...] = ()
    """What the user should look at before trusting the picks."""
    records: tuple[RecordFile, ...] = ()
    excerpt: Excerpt | None = None
    wave: Wave = "rayleigh"

    def edited(self, picks: tuple[Pick, ...]) -> "Picking":
        """With the user's picks, and a note of how they differ from the automatic ones."""
        kept = len(set(picks) & set(self.picks))
        if kept == len(picks) == len(self.picks):
            return self
        note = (
            f"The picks were edited by the user: {kept} of the {len(self.picks)} automatic picks "
            f"are unchanged, and {len(picks) - kept} others were added or changed."
        )
        return replace(self, picks=picks, notes=(*self.notes, note))

    def curves(self) -> tuple[Curve, ...]:
        """One curve for each mode. Unless some picks name a higher one, it is free."""
        if not any(pick.enabled for pick in self.picks):
            causes = " ".join(self.warnings)
            raise InputError(f"{self.method} has no pick that is switched on. {causes}".strip())
        return tuple(self._curve(mode) for mode in sorted({pick.mode for pick in self.picks}))

    def _curve(self, mode: int) -> Curve:
        picks = [pick for pick in self.picks if pick.mode == mode]
        numbers, subset = np.unique([pick.image for pick in picks], return_inverse=True)
        spreads = [
            Spread(image.layout.aperture, float(image.shortest), image.layout.offset)
            for index, image in enumerate(self.images)
            if index in numbers and image.layout
        ]
        return Curve(
            frequency=np.array([pick.frequency for pick in picks]),
            value=np.array([pick.velocity for pick in picks]),
            std=np.array([pick.velocity * pick.error for pick in picks]),
            kind=self.wave,
            mode=mode,
            name=self.method,
            enabled=np.array([pick.enabled for pick in picks]),
            subset=subset,
            any_mode=not any(pick.mode for pick in self.picks if pick.enabled),
            spreads=tuple(spreads),
        )
