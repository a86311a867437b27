"""Inverting the soundings of a site as a batch."""

from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from swpp_qt.assessment.settings import SiteDetails
from swpp_qt.engine.batch.job import Job
from swpp_qt.engine.batch.run import run_jobs
from swpp_qt.engine.batch.table import DONE
from swpp_qt.engine.checkpoints import Checkpointer
from swpp_qt.engine.folder_run import PROJECT_NAME, claimed
from swpp_qt.errors import InputError
from swpp_qt.files import make_folder
from swpp_qt.progress import Progress
from swpp_qt.project.file import maker_of, save_project, save_site, shelved_work
from swpp_qt.site.result import SiteResult
from swpp_qt.site.site import Site
from swpp_qt.site.sounding import Work
from swpp_qt.study.study import Study

WORK_FOLDER = "soundings"
_MAKER = "swpp site"
_NAME_DIGITS = 16


@dataclass(frozen=True, eq=False)
class Outcome:
    """What became of one sounding's work: it gives way to `work`, or there is a `problem`."""

    before: Work
    work: Work | None = None
    problem: str = ""

    def applied(self, site: Site) -> Site:
        """A sounding that was edited or removed meanwhile is left as it is."""
        for index, sounding in enumerate(site.soundings):
            if sounding.work is self.before:
                work = self.work or self.before
                site = site.with_sounding(index, work=work, problem=self.problem)
        return site


def outcomes(
    site: Site,
    folder: Path,
    progress: Progress,
    at_once: int | None = None,
    scheduler: str | None = None,
    *,
    only_finished: bool = False,
) -> Iterator[Outcome]:
    """Of each sounding that has no finished, current result, as it ends.

    Each runs in a subfolder of `folder`, from which a later call goes on.
    """
    waiting: dict[str, tuple[Job, list[Work]]] = {}
    for index, sounding in enumerate(site.soundings):
        progress.step(0.0, f"Looking at {site.names[index]}")
        try:
            if (job := _job_for(site, index, folder)) is None:
                continue
        except InputError as error:
            yield Outcome(sounding.work, problem=str(error))
            continue
        if job.finished_row():
            yield _collected(job, sounding.work)
        else:
            # Soundings with the same data are run once.
            waiting.setdefault(job.folder.name, (job, []))[1].append(sounding.work)
    if only_finished or not waiting:
        return
    jobs = [job for job, _ in waiting.values()]
    progress.step(0.0, f"0 of {len(jobs)} soundings")
    with closing(run_jobs(jobs, at_once, progress, scheduler)) as ended:
        for count, (job, row) in enumerate(ended, 1):
            for work in waiting[job.folder.name][1]:
                is_done = row["status"] == DONE
                yield _collected(job, work) if is_done else Outcome(work, problem=row["problem"])
            progress.step(count / len(jobs), f"{count} of {len(jobs)} soundings")


def run_site_into(
    out: Path,
    site: Site,
    progress: Progress,
    on_sounding: Callable[[Site, int], None] = lambda _site, _index: None,
    at_once: int | None = None,
    scheduler: str | None = None,
    *,
    overwrite: bool = False,
) -> SiteResult:
    """However the run ends, the project in `out` and the folders beside it hold the work done."""
    project = out / PROJECT_NAME
    with claimed(out):
        if project.exists() and not overwrite and maker_of(project) != _MAKER:
            raise InputError(
                f"{project} was made or changed by something else, such as the wizard. Add "
                "--overwrite to replace it, or choose another --out."
            )
        checkpoint = Checkpointer[Site](project, _save, least_interval=0.0)
        try:
            for outcome in outcomes(site, out / WORK_FOLDER, progress, at_once, scheduler):
                index = [each.work for each in site.soundings].index(outcome.before)
                checkpoint(site := outcome.applied(site))
                on_sounding(site, index)
        finally:
            checkpoint.flush()
        result = SiteResult.of(site, progress)
        _ = result.under()
    return result


def _save(site: Site, path: Path) -> None:
    save_site(replace(site, shared=replace(site.shared, page=3)), path, _MAKER)


def _job_for(site: Site, index: int, folder: Path) -> Job | None:
    """None if there is nothing to do."""
    digest = site.known_digest(index)
    if digest and digest.finished and digest.current:
        return None
    # Job fields change no result, and must not make a finished sounding look new.
    settings = site.settings_of(index).changed(site=SiteDetails())
    study = site.soundings[index].work.study(settings)
    if not study.inputs.curves:
        if site.soundings[index].problem:
            return None
        raise InputError("It has no data.")
    is_current = study.inversion is not None and study.inversion.is_current(study.inputs)
    if is_current and study.inversion is not None and study.inversion.finished:
        return None
    job = Job(Study(study.inputs, overlays=study.overlays), folder, with_report=False)
    job = replace(job, folder=folder / job.inversion_fingerprint[:_NAME_DIGITS])
    if is_current and not (job.folder / PROJECT_NAME).exists():
        with suppress(InputError):
            make_folder(job.folder)
            save_project(study, job.folder / PROJECT_NAME)
    return job


def _collected(job: Job, before: Work) -> Outcome:
    try:
        return Outcome(before, shelved_work(job.folder / PROJECT_NAME))
    except InputError as error:
        return Outcome(before, problem=str(error))
