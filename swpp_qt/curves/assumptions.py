"""Notes of assumptions that would change Vs30 if they were wrong.

They are marked in their text, so that the mark survives in a curve's CSV and in a project.
"""

from collections.abc import Iterable

_MARK = "Assumed: "
_LONGEST_SUBJECT = 60


def assumed(text: str) -> str:
    return _MARK + text


def assumptions_in(notes: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(note for note in notes if _MARK in note))


def in_brief(notes: Iterable[str]) -> list[str]:
    """Each assumption once, with what it is about."""
    subjects: dict[str, list[str]] = {}
    for note in assumptions_in(notes):
        subject, _, text = note.rpartition(_MARK)
        subjects.setdefault(text, []).append(subject.removesuffix(": "))
    lines = []
    for text, each in subjects.items():
        about = ", ".join(filter(None, each))
        about = about if len(about) <= _LONGEST_SUBJECT else f"{about[:_LONGEST_SUBJECT]}…"
        lines.append(f"{_MARK}{text} ({about})" if about else _MARK + text)
    return lines
