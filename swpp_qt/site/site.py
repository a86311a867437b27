"""Soundings that share a job's fields and settings: what a project file holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from swpp_qt.curves.assumptions import in_brief
from swpp_qt.errors import InputError
from swpp_qt.site.digest import Digest
from swpp_qt.site.position import Position
from swpp_qt.site.sounding import Sounding, departures, with_job_of
from swpp_qt.study.inputs import Inputs, unused_name
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study

MOST_SOUNDINGS = 1000
_ATTACHMENTS = ("logo", "site_plan", "template")
_RESULTS = ("competition", "inversion", "ensemble", "repeats", "comparison", "overlays")


@dataclass(frozen=True, eq=False)
class Site:
    """Immutable, as a study is."""

    shared: Study = field(default_factory=Study)
    """It has no data: only the settings, the pictures and the template."""
    soundings: tuple[Sounding, ...] = field(default_factory=lambda: (Sounding(),))
    current: int = 0
    """Which sounding the wizard was left on."""

    def __post_init__(self) -> None:
        if not 0 < len(self.soundings) <= MOST_SOUNDINGS:
            count = len(self.soundings)
            raise InputError(f"A site has 1 to {MOST_SOUNDINGS} soundings, not {count}.")

    @classmethod
    def of(cls, study: Study, sounding: Sounding | None = None) -> "Site":
        """A site of one sounding."""
        shared = Study(Inputs(settings=study.settings), page=study.page, **_attached(study))
        only = replace(sounding or Sounding(), own=None)
        return cls(shared, (replace(only.holding(study), problem=only.problem),))

    @property
    def settings(self) -> Settings:
        return self.shared.settings

    @property
    def names(self) -> list[str]:
        return [each.name or f"Sounding {at}" for at, each in enumerate(self.soundings, 1)]

    @property
    def assumptions(self) -> list[str]:
        """Of all soundings, each of which is read for this."""
        every = (self.study(at).inputs.sources for at in range(len(self.soundings)))
        pairs = zip(self.names, every, strict=True)
        return in_brief(
            f"{name}: {note}"
            for name, sources in pairs
            for source in sources
            for note in source.notes
        )

    def settings_of(self, index: int) -> Settings:
        return self.soundings[index].settings(self.settings)

    def study(self, index: int) -> Study:
        """Read from the disk, if that is where it is."""
        return self.attached_to(self.soundings[index].work.study(self.settings_of(index)))

    def attached_to(self, study: Study) -> Study:
        """With the site's pictures and template."""
        own = _attached(self.shared)
        return study if _attached(study) == own else replace(study, **own)

    def titled(self, index: int, study: Study) -> Study:
        """A sounding's study, for a report of its own."""
        if len(self.soundings) == 1:
            return study
        details, position = study.settings.site, self.soundings[index].position
        name = ", ".join(filter(None, (details.name, self.names[index])))
        coordinates = position.text or details.coordinates
        return study.with_settings(site=details.changed(name=name, coordinates=coordinates))

    def known_digest(self, index: int) -> Digest | None:
        return self.soundings[index].work.known_digest(self.settings_of(index))

    def index_of(self, name: str) -> int:
        if name not in self.names:
            raise InputError(f"No sounding is called {name!r}. There are: {'; '.join(self.names)}.")
        return self.names.index(name)

    def with_settings(self, settings: Settings) -> "Site":
        return replace(self, shared=self.shared.with_settings(settings))

    def with_sounding(self, index: int, **changes: Any) -> "Site":
        return self.spliced(index, [replace(self.soundings[index], **changes)])

    def spliced(self, index: int, instead: Sequence[Sounding]) -> "Site":
        """With these in place of one sounding, or after the last. Each gets a name of its own."""
        before, after = self.soundings[:index], self.soundings[index + 1 :]
        taken, named = [each.name for each in (*before, *after)], []
        for each in instead:
            taken.append(each.name and unused_name(each.name, taken))
            named.append(replace(each, name=taken[-1]))
        return replace(self, soundings=(*before, *named, *after))

    def with_positions(self, positions: Mapping[str, Position]) -> tuple["Site", list[str]]:
        """Matched by name, in any case. Also the names that match no sounding."""
        given = {name.casefold(): position for name, position in positions.items()}
        names = [name.casefold() for name in self.names]
        placed = (
            replace(each, position=given.get(name, each.position))
            for name, each in zip(names, self.soundings, strict=True)
        )
        strangers = [name for name in positions if name.casefold() not in names]
        return replace(self, soundings=tuple(placed)), strangers

    def with_edit(self, index: int, before: Study, after: Study) -> "Site":
        """Follows an edit of one sounding's study. Settings go to all, unless it has its own."""
        sounding, settings = self.soundings[index], self.settings
        if after.settings is not before.settings:
            if sounding.own is None:
                settings = after.settings
            else:
                settings = with_job_of(after.settings, settings)
                sounding = replace(sounding, own=departures(after.settings, settings))
        if any(now is not then for now, then in zip(_work(after), _work(before), strict=True)):
            sounding = sounding.holding(after)
        shared = Study(Inputs(settings=settings), **_attached(after))
        return Site(shared, (*self.soundings[:index], sounding, *self.soundings[index + 1 :]))


def _attached(study: Study) -> dict[str, Any]:
    return {name: getattr(study, name) for name in _ATTACHMENTS}


def _work(study: Study) -> list[object]:
    inputs = study.inputs
    return [inputs.sources, inputs.curves, inputs.files, *(getattr(study, n) for n in _RESULTS)]
