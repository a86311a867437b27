"""One site of a batch: whether it is done, and doing it."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from swpp_qt.engine.batch.table import Row, failure_of, row_of
from swpp_qt.engine.folder_run import PROJECT_NAME, carried_over, claimed, run_into
from swpp_qt.errors import InputError, StoppedError
from swpp_qt.files import replacing
from swpp_qt.progress import Progress
from swpp_qt.project.file import open_project
from swpp_qt.study.study import Study

_RECORD_NAME = ".batch.json"
_MUST_EXIST = (PROJECT_NAME, "report.pdf", "summary.json")


@dataclass(frozen=True, eq=False)
class Job:
    study: Study
    folder: Path
    """Where its results go. A record there says what a batch was asked for, and what it found."""

    @cached_property
    def fingerprint(self) -> str:
        files = [(source.name, source.sha256) for source in self.study.inputs.sources]
        asked = json.dumps([files, self.study.settings.model_dump()], sort_keys=True)
        return hashlib.sha256(asked.encode()).hexdigest()

    def finished_row(self) -> Row | None:
        """From an earlier batch with the same files and settings, if its results are all there."""
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            record = json.loads((self.folder / _RECORD_NAME).read_bytes())
            whole = all((self.folder / name).is_file() for name in _MUST_EXIST)
            if whole and record["fingerprint"] == self.fingerprint:
                return {heading: str(cell) for heading, cell in record["row"].items()}
        return None

    @contextmanager
    def begun(self) -> Iterator[Study]:
        """Holds the folder, and gives the study with whatever work on it is saved there."""
        project, study = self.folder / PROJECT_NAME, None
        with claimed(self.folder):
            if project.exists():
                study = carried_over(open_project(project), self.study)
                if study is None and not (self.folder / _RECORD_NAME).exists():
                    raise InputError(f"{project} was not made by a batch, so is left as it is.")
            self.record(None)
            yield study or self.study

    def record(self, row: Row | None) -> None:
        with replacing(self.folder / _RECORD_NAME) as draft:
            draft.write(json.dumps({"fingerprint": self.fingerprint, "row": row}).encode())

    def run(self, progress: Progress, threads: int) -> Row:
        """Raises nothing but StoppedError."""
        try:
            with self.begun() as study:
                row = row_of(run_into(self.folder, study, progress, threads))
                self.record(row)
        except StoppedError:
            raise
        except Exception as error:
            return failure_of(error)
        return row


@cache
def take_turns_compiling() -> None:
    """Of the workers that share a cache of kernels, one compiles each, and the rest then load it.

    numba looks in its cache and compiles under one lock, which this extends across processes.
    """
    from filelock import FileLock
    from numba.core import event

    from swpp_qt.compiled.cache import cache_root

    turn = FileLock(cache_root() / "compiling.lock")

    class Turns(event.Listener):
        def on_start(self, _event: Any) -> None:
            with suppress(OSError):
                turn.acquire()

        def on_end(self, _event: Any) -> None:
            turn.release()

    event.register("numba:compiler_lock", Turns())
