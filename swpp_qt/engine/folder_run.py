"""Running a study into a folder: its project, kept up to date, and then its report."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from swpp_qt.engine.checkpoints import Checkpointer
from swpp_qt.engine.threads import core_count
from swpp_qt.errors import StoppedError
from swpp_qt.files import FileInUseError, make_folder, remove_drafts
from swpp_qt.progress import Progress
from swpp_qt.project.file import save_project
from swpp_qt.project.lock import ProjectLock
from swpp_qt.report.easel import Easel
from swpp_qt.report.scene import Scene
from swpp_qt.study.competition import DEPENDS_ON
from swpp_qt.study.result import Result
from swpp_qt.study.study import Study

PROJECT_NAME = "project.h5"
_REPORT_SHARE = 0.1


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
    remove_drafts(folder)
    project, running = folder / PROJECT_NAME, progress.part(0, 1 - _REPORT_SHARE)
    with Easel() as easel:
        has_head_start = with_report and (threads or core_count()) > 1
        on_change = easel.begin if has_head_start else lambda _study: None
        scene = Scene(Result.of(_completed(study, project, running, threads, on_change)))
        try:
            if with_report:
                easel.finish(scene, progress.part(1 - _REPORT_SHARE, 1))
        finally:
            # Not before the drawing, so that the pictures are rendered meanwhile.
            save_project(scene.result, project)
        if with_report:
            _write_report(scene, easel, project, progress.part(1, 1))
    return scene.result


def _completed(
    study: Study,
    project: Path,
    progress: Progress,
    threads: int | None,
    on_change: Callable[[Study], None],
) -> Study:
    from swpp_qt.engine.pipeline import complete

    checkpoint = Checkpointer[Study](project, save_project)

    def changed(latest: Study) -> None:
        checkpoint(latest)
        on_change(latest)

    try:
        progress.step(0.0, "Loading the solvers (a first run also compiles them)")
        return complete(study, progress, threads, changed)
    except BaseException as error:
        if isinstance(error, StoppedError | KeyboardInterrupt) and not project.exists():
            checkpoint(study)
        checkpoint.flush()
        raise


def _write_report(scene: Scene, easel: Easel, project: Path, progress: Progress) -> None:
    from swpp_qt.report.folder import write_drawn

    try:
        write_drawn(scene, easel, project.parent, progress)
    except FileInUseError as error:
        raise FileInUseError(
            f"{error} The report's files are all as they were. The new result is saved in "
            f"{project}, and need not be run again."
        ) from error
