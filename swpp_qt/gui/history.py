"""Undo and redo. Sites are immutable, so a step is only the site as it was."""

from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

from swpp_qt.errors import InputError
from swpp_qt.settings_table import SettingsTable
from swpp_qt.site.site import Site
from swpp_qt.site.sounding import Work
from swpp_qt.study.study import Study

_MOST_STEPS = 100


@dataclass(frozen=True)
class Step:
    site: Site
    index: int
    """The sounding that was shown."""
    subject: str


class History:
    """Runs are not steps: undoing an edit keeps a later result, unless an earlier one fits."""

    def __init__(self) -> None:
        self.done: list[Step] = []
        self.undone: list[Step] = []
        self._latest = WeakKeyDictionary[Work, Work]()

    def add(self, step: Step) -> None:
        self.done = [*self.done[1 - _MOST_STEPS :], step]
        self.undone.clear()

    def follow_run(self, before: Site, after: Site) -> None:
        for old, new in zip(before.soundings, after.soundings, strict=True):
            if old.work is not new.work:
                for work in (old.work, *(k for k, v in self._latest.items() if v is old.work)):
                    self._latest[work] = new.work

    def turn(self, site: Site, index: int, *, back: bool) -> Step | None:
        """The state to show in place of this one."""
        source, target = (self.done, self.undone) if back else (self.undone, self.done)
        if not source:
            return None
        step = source.pop()
        target.append(Step(site, index, step.subject))
        restored = step.site
        for at, sounding in enumerate(restored.soundings):
            if (later := self._latest.get(sounding.work)) and _is_better(step.site, at, later):
                restored = restored.with_sounding(at, work=later)
        return replace(step, site=restored)


def _is_better(site: Site, index: int, later: Work) -> bool:
    if not site.soundings[index].work.has_result:
        return True
    try:
        studies = site.study(index), later.study(site.settings_of(index))
    except InputError:
        return False
    was, is_now = (bool(s.inversion and s.inversion.is_current(s.inputs)) for s in studies)
    return is_now or not was


def subject_of(before: Study, after: Study) -> str:
    """What an edit changed, in a word or two."""
    if after.inputs.curves is not before.inputs.curves:
        return "Curves"
    return _changed_title(before.settings, after.settings) or "Attachments"


def _changed_title(before: SettingsTable, after: SettingsTable) -> str:
    for name, field in type(before).model_fields.items():
        old, new = getattr(before, name), getattr(after, name)
        if old != new:
            is_table = isinstance(old, SettingsTable) and isinstance(new, SettingsTable)
            return (is_table and _changed_title(old, new)) or field.title or name.capitalize()
    return ""
