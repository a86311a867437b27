"""Saving a study now and then while it runs."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

State = TypeVar("State")

_LEAST_INTERVAL_S = 5.0
_RUN_TO_SAVE = 30
"""The next save waits this many times as long as the last one took."""


class Checkpointer(Generic[State]):
    """Call it with every new state of a study or a site, from one thread at a time.

    It saves the first, and then few enough to take about 3 % of the time. A failed save raises
    InputError, and is tried again when the next is due.
    """

    def __init__(
        self,
        path: str | Path,
        save: Callable[[State, Path], None],
        least_interval: float = _LEAST_INTERVAL_S,
    ) -> None:
        self.path, self._save, self._least_interval = Path(path), save, least_interval
        self._unsaved: State | None = None
        self._due = time.monotonic()

    def __call__(self, state: State) -> None:
        self._unsaved = state
        if time.monotonic() >= self._due:
            self.flush()

    def flush(self) -> None:
        """Save the latest state now, unless it is saved already."""
        if self._unsaved is None:
            return
        began = time.monotonic()
        try:
            self._save(self._unsaved, self.path)
            self._unsaved = None
        finally:
            ended = time.monotonic()
            self._due = ended + max(self._least_interval, _RUN_TO_SAVE * (ended - began))
