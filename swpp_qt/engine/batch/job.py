"""One site of a batch: whether it is done, and doing it."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, fields
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from swpp_qt import __version__
from swpp_qt.engine.batch.table import Row, failure_of, row_of
from swpp_qt.engine.folder_run import PROJECT_NAME, carried_over, claimed, run_into
from swpp_qt.errors import InputError, StoppedError
from swpp_qt.files import replacing
from swpp_qt.progress import Progress
from swpp_qt.project.file import open_project
from swpp_qt.study.competition import DEPENDS_ON
from swpp_qt.study.study import Study

_RECORD_NAME = ".batch.json"
_DECIDING = ("assessment", "curves", "forward", "ground", "inference", "study")
"""The packages that decide a result."""
_REPORT_FILES = ("report.pdf", "summary.json")


@dataclass(frozen=True, eq=False)
class Job:
    study: Study
    folder: Path
    """Where its results go. A record there says what a batch was asked for, and what it found."""
    with_report: bool = True

    @cached_property
    def inversion_fingerprint(self) -> str:
        """Of all that decides the samples, the program included."""
        inputs = self.study.inputs
        curves = [
            [getattr(curve, each.name) for each in fields(curve)] for curve in inputs.active_curves
        ]
        method = inputs.settings.model_dump(include={*DEPENDS_ON, "sampler"})
        return _digest(program_fingerprint(), curves, method)

    @cached_property
    def fingerprint(self) -> str:
        files = [(source.name, source.sha256) for source in self.study.inputs.sources]
        return _digest(self.inversion_fingerprint, files, self.study.settings.model_dump())

    def finished_row(self) -> Row | None:
        """From a batch with the same program, files and settings, if its results are there."""
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            record = self._recorded()
            needed = (PROJECT_NAME, *_REPORT_FILES * self.with_report)
            whole = all((self.folder / name).is_file() for name in needed)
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
                if self._recorded().get("program", program_fingerprint()) != program_fingerprint():
                    study = None
                if study is None and not (self.folder / _RECORD_NAME).exists():
                    raise InputError(f"{project} was not made by a batch, so is left as it is.")
            self.record(None)
            yield study or self.study

    def record(self, row: Row | None) -> None:
        record = {"fingerprint": self.fingerprint, "program": program_fingerprint(), "row": row}
        with replacing(self.folder / _RECORD_NAME) as draft:
            draft.write(json.dumps(record).encode())

    def _recorded(self) -> dict[str, Any]:
        """Empty where no batch has been."""
        with suppress(OSError, ValueError, TypeError):
            return {"program": "older"} | json.loads((self.folder / _RECORD_NAME).read_bytes())
        return {}

    def run(self, progress: Progress, threads: int) -> Row:
        """Raises nothing but StoppedError."""
        try:
            with self.begun() as study:
                row = row_of(run_into(self.folder, study, progress, threads, self.with_report))
                self.record(row)
        except StoppedError:
            raise
        except Exception as error:
            return failure_of(error)
        return row


@cache
def program_fingerprint() -> str:
    """The version alone misses an upgrade of a clone."""
    package = Path(__file__).resolve().parents[2]
    files = [file for name in _DECIDING for file in sorted((package / name).rglob("*.py"))]
    return _digest(__version__, [file.read_text(encoding="utf-8") for file in files])


def _digest(*parts: object) -> str:
    def plain(value: object) -> object:
        return value.tolist() if isinstance(value, np.ndarray) else repr(value)

    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=plain).encode()).hexdigest()
