"""Running a study into a folder: its project, kept up to date, and then its report."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from threading import Lock

from swpp_qt.engine.checkpoints import Checkpointer
from swpp_qt.errors import StoppedError
from swpp_qt.files import FileInUseError, make_folder, remove_drafts
from swpp_qt.progress import Progress
from swpp_qt.project.file import save_project
from swpp_qt.project.lock import ProjectLock
from swpp_qt.study.competition import DEPENDS_ON
from swpp_qt.study.result import Result
from swpp_qt.study.study import Study

PROJECT_NAME = "project.h5"
_REPORT_SHARE = 0.1
# A cluster's worker runs sites on several threads, and matplotlib is not made for that.
_ONE_REPORT_AT_A_TIME = Lock()


@contextmanager
def claimed(folder: Path, name: str = PROJECT_NAME) -> Iterator[None]:
    """Make the folder, prove it writable and lock a file in it. A new one left empty is removed."""
    is_new = not os.path.lexists(folder)
    make_folder(folder)
    try:
        with ProjectLock(folder / name):
            yield
    finally:
        if is_new:
            with suppress(OSError):
                folder.rmdir()


def carried_over(saved: Study, wanted: Study) -> Study | None:
    """`wanted` with the work done in `saved`; None if their data or methods differ."""
    if not saved.inputs.agrees_with(wanted.inputs, (*DEPENDS_ON, "sampler")):
        return None
    if saved.settings.extras != wanted.settings.extras:
        saved = replace(saved, ensemble=None, repeats=None)
    names = ("overlays", "logo", "site_plan", "template")
    attached = {name: getattr(wanted, name) or getattr(saved, name) for name in names}
    return replace(saved, inputs=wanted.inputs, **attached)


def run_into(
    folder: Path,
    study: Study,
    progress: Progress,
    threads: int | None = None,
    with_report: bool = True,
) -> Result:
    """The folder must be `claimed`. However the run ends, the project holds the work done."""
    from swpp_qt.engine.pipeline import complete

    remove_drafts(folder)
    checkpoint, given = Checkpointer[Study](folder / PROJECT_NAME, save_project), study
    try:
        progress.step(0.0, "Loading the solvers (a first run also compiles them)")
        study = complete(study, progress.part(0, 1 - _REPORT_SHARE), threads, checkpoint)
    except BaseException as error:
        if isinstance(error, StoppedError | KeyboardInterrupt) and not checkpoint.path.exists():
            checkpoint(given)
        checkpoint.flush()
        raise
    result = Result.of(study)
    save_project(result, checkpoint.path)
    if with_report:
        from swpp_qt.report.folder import write_report

        try:
            with _ONE_REPORT_AT_A_TIME:
                write_report(result, folder, progress.part(1 - _REPORT_SHARE, 1))
        except FileInUseError as error:
            raise FileInUseError(
                f"{error} The report's files are all as they were. The new result is saved in "
                f"{checkpoint.path}, and need not be run again."
            ) from error
    return result
