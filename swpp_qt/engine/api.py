"""From a file to a result in a script or a notebook."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from swpp_qt.engine.new_study import Data, check_ready, folder_settings, new_study
from swpp_qt.errors import InputError
from swpp_qt.progress import Progress
from swpp_qt.project import file
from swpp_qt.project.lock import ProjectLock
from swpp_qt.site.result import SiteResult
from swpp_qt.study.result import Result
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study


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
    settings = _settings(settings, seed, _listed(curves))
    study = new_study(_listed(curves), _listed(hv), settings, threads=threads)
    check_ready(study)
    return Result.of(complete(study, Progress(), threads))


def invert_site(
    folder: str | Path,
    settings: Settings | dict[str, Any] | str | Path | None = None,
    seed: int | None = None,
    positions: Mapping[str, Mapping[str, float]] | str | Path | None = None,
    out: str | Path | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
) -> SiteResult:
    """Invert each curve file, subfolder or spread of shots in a folder, as `swpp site` does.

    `positions` is a table's path, or for each sounding's name a dict of x, y, elevation, latitude
    or longitude. With `out`, the project is kept there, and another call goes on from it.
    More than one of `jobs` starts processes, so a script needs `if __name__ == "__main__":`.
    """
    from swpp_qt.engine.new_site import read_site
    from swpp_qt.engine.site_run import run_site_into

    if jobs < 1:
        raise InputError("jobs must be 1 or more.")
    chosen, table = _settings(settings, seed, [folder]), positions
    with TemporaryDirectory(prefix="swpp-") as scratch:
        into = Path(out or scratch)
        site, notes = read_site(
            Path(folder), chosen, Progress(), Path(table) if isinstance(table, str) else table, into
        )
        for note in notes:
            warnings.warn(note, stacklevel=2)
        at_once = None if scheduler and jobs == 1 else jobs
        return run_site_into(into, site, Progress(), at_once=at_once, scheduler=scheduler)


def save_project(result: Result | SiteResult, path: str | Path) -> None:
    """Write a project that the wizard and `swpp report` open. It replaces any file at `path`."""
    with ProjectLock(path):
        if isinstance(result, SiteResult):
            file.save_site(result.site, path)
        else:
            file.save_project(result, path)


def open_project(path: str | Path) -> Result:
    """The result in a project of one sounding, with the same numbers as when it was saved."""
    return result_in(file.open_project(path), path)


def open_site(path: str | Path) -> SiteResult:
    """The results of every sounding in a project, be there one or many."""
    return SiteResult.of(file.open_site(path))


def result_in(study: Study, path: str | Path) -> Result:
    if not study.has_result:
        raise InputError(f"{path} has no result yet: its inversion has not been run.")
    return Result.of(study)


def _settings(
    given: Settings | dict[str, Any] | str | Path | None, seed: int | None, data: Sequence[Data]
) -> Settings:
    if isinstance(given, str | Path):
        given = Settings.load(given)
    elif given is None:
        given = folder_settings(data)
    elif not isinstance(given, Settings):
        given = Settings.checked(given or {})
    return given if seed is None else given.changed(seed=seed)


def _listed(data: Data | Sequence[Data] | None) -> Sequence[Data]:
    if data is None:
        return ()
    return data if isinstance(data, Sequence) and not isinstance(data, str) else (data,)
