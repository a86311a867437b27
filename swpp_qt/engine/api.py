"""From a file to a result in a script or a notebook."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from swpp_qt.engine.new_study import Data, check_ready, folder_settings, new_study
from swpp_qt.errors import InputError
from swpp_qt.progress import Progress
from swpp_qt.project import file
from swpp_qt.project.lock import ProjectLock
from swpp_qt.study.result import Result
from swpp_qt.study.settings import Settings


def invert(
    curves: Data | Sequence[Data] | None = None,
    hv: Data | Sequence[Data] | None = None,
    settings: Settings | dict[str, Any] | str | Path | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> Result:
    """Fit the candidates to one site's data, and sample the best, as `swpp invert` does.

    `curves` and `hv` are paths, Curves, or lists of them; several H/V stations are averaged.
    A path in `curves` may be one sounding's folder of field records and curves.
    `settings` may be the path of a TOML file, or its tables as a dict. `threads` is one for each
    core by default, and does not change the result.
    """
    from swpp_qt.engine.pipeline import complete

    if threads is not None and threads < 1:
        raise InputError("threads must be 1 or more.")
    if isinstance(settings, str | Path):
        settings = Settings.load(settings)
    elif settings is None:
        settings = folder_settings(_listed(curves))
    elif not isinstance(settings, Settings):
        settings = Settings.checked(settings or {})
    if seed is not None:
        settings = settings.changed(seed=seed)
    study = new_study(_listed(curves), _listed(hv), settings, threads=threads)
    check_ready(study)
    return Result.of(complete(study, Progress(), threads))


def save_project(result: Result, path: str | Path) -> None:
    """Write a project that the wizard and `swpp report` open. It replaces any file at `path`."""
    with ProjectLock(path):
        file.save_project(result, path)


def open_project(path: str | Path) -> Result:
    """The result in a project, with the same numbers as when it was saved."""
    study = file.open_project(path)
    if not study.has_result:
        raise InputError(f"{path} has no result yet: its inversion has not been run.")
    return Result.of(study)


def _listed(data: Data | Sequence[Data] | None) -> Sequence[Data]:
    if data is None:
        return ()
    return data if isinstance(data, Sequence) and not isinstance(data, str) else (data,)
