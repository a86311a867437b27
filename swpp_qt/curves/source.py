"""Where curves came from."""

import hashlib
from dataclasses import dataclass

from swpp_qt.curves.array_picks import Pick, Picking
from swpp_qt.curves.array_records import RecordFile
from swpp_qt.curves.assumptions import assumptions_in
from swpp_qt.curves.curve import Curve

_MOST_NAMED = 4


@dataclass(frozen=True)
class Source:
    """A curve file as it was read, kept so that a project needs nothing outside itself.

    For curves made from field records it is the table that `swpp hv`, `fk` or `masw` writes.
    """

    name: str
    content: bytes
    notes: tuple[str, ...] = ()
    """Each assumption made in reading or processing it."""
    records: tuple[RecordFile, ...] = ()
    """The raw records that it was made from, which are not kept."""
    picking: Picking | None = None
    """Its dispersion images, with their geometry and automatic picks."""
    picks: tuple[Pick, ...] = ()
    """The picks that were used."""

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The notes of what would change Vs30 if it were wrong."""
        return tuple(f"{self.name}: {note}" for note in assumptions_in(self.notes))

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


@dataclass(frozen=True)
class Reading:
    """The curves of one source."""

    source: Source
    curves: tuple[Curve, ...]


@dataclass(frozen=True)
class FileUse:
    """What some files of a sounding's folder were taken for."""

    names: tuple[str, ...]
    taken_for: str
    problem: str = ""
    """Why they gave no curve."""
    doubts: tuple[str, ...] = ()
    """What to look at before trusting the curve that they gave."""

    @property
    def sentence(self) -> str:
        names = self.names
        if len(names) > _MOST_NAMED:
            names = (names[0], f"{len(names) - 2} more", names[-1])
        if self.problem:
            return f"{', '.join(names)}: taken for {self.taken_for}, but left out. {self.problem}"
        return f"{', '.join(names)}: taken for {self.taken_for}."
