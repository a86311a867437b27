"""One place with one profile, as a site holds it."""

from dataclasses import dataclass, field, replace
from typing import Any, Protocol

from swpp_qt.site.digest import Digest, key_of
from swpp_qt.site.position import Position
from swpp_qt.study.result import Result
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study

Overrides = dict[str, Any]
"""Some keys of the settings, by table."""

_JOB_TABLES = ("site", "report", "hazard", "line")
_JOB_CODES = ("code", "own", "checks")
"""Keys of the table `codes`."""


class Shelf(Protocol):
    """A study that stays on the disk until it is wanted."""

    @property
    def has_result(self) -> bool: ...

    def load(self) -> Study: ...


class Work:
    """A sounding's data and results. They never change; only the digest of them is a cache."""

    def __init__(self, held: Study | Shelf, digest: Digest | None = None) -> None:
        self.held, self.digest = held, digest

    @property
    def has_result(self) -> bool:
        return self.held.has_result

    def study(self, settings: Settings) -> Study:
        study = self.held if isinstance(self.held, Study) else self.held.load()
        return study if study.settings == settings else study.with_settings(settings)

    def known_digest(self, settings: Settings) -> Digest | None:
        digest = self.digest
        return digest if digest and digest.made_for == key_of(settings) else None

    def digested(self, settings: Settings) -> Digest:
        digest = self.known_digest(settings) or Digest.of(Result.of(self.study(settings)))
        self.digest = digest
        return digest


@dataclass(frozen=True, eq=False)
class Sounding:
    name: str = ""
    position: Position = field(default_factory=Position)
    own: Overrides | None = None
    """The settings in which it departs from the site; None if it shares them all."""
    problem: str = ""
    """Why it could not be read or run."""
    work: Work = field(default_factory=lambda: Work(Study()))

    @classmethod
    def of(cls, name: str, study: Study, **details: Any) -> "Sounding":
        return cls(name, **details).holding(study)

    def holding(self, study: Study) -> "Sounding":
        """The site keeps the pictures and the template."""
        bare = replace(study, logo=b"", site_plan=b"", template=b"")
        return replace(self, work=Work(bare), problem="")

    def settings(self, shared: Settings) -> Settings:
        if not self.own:
            return shared
        values = dict(shared)
        for name, own in self.own.items():
            is_table = isinstance(own, dict) and name in values
            values[name] = dict(values[name]) | own if is_table else own
        return Settings.checked(values)


def departures(settings: Settings, shared: Settings) -> Overrides:
    """Where the first differ from the second, but for what belongs to the whole job."""
    found: Overrides = {}
    usual = shared.model_dump(mode="json")
    for name, table in settings.model_dump(mode="json", exclude=set(_JOB_TABLES)).items():
        if isinstance(table, dict):
            common = _JOB_CODES if name == "codes" else ()
            keys = [key for key in table if table[key] != usual[name][key] and key not in common]
            found |= {name: {key: table[key] for key in keys}} if keys else {}
        elif table != usual[name]:
            found[name] = table
    return found


def with_job_of(settings: Settings, shared: Settings) -> Settings:
    """`shared`, with what belongs to the whole job taken from `settings`."""
    tables = {name: getattr(settings, name) for name in _JOB_TABLES}
    codes = shared.codes.changed(**{key: getattr(settings.codes, key) for key in _JOB_CODES})
    return shared.changed(**tables, codes=codes)
