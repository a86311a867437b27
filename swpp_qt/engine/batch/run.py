"""Many sites: a project and a report for each, and one table of all."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from pathlib import Path

from swpp_qt.engine.batch.cluster import run_on_cluster
from swpp_qt.engine.batch.entries import TABLE_NAME, find_entries
from swpp_qt.engine.batch.job import Job
from swpp_qt.engine.batch.local import run_locally
from swpp_qt.engine.batch.table import WAITING, Row, failure_of, write_table
from swpp_qt.engine.folder_run import claimed
from swpp_qt.errors import InputError, StoppedError
from swpp_qt.progress import Progress
from swpp_qt.study.settings import Settings


def run_batch(
    folder: Path,
    out: Path,
    settings: Settings,
    progress: Progress,
    on_site: Callable[[Row], None],
    at_once: int | None = None,
    scheduler: str | None = None,
) -> list[Row]:
    """Every site's row. `on_site` hears of each that ends, but not of those done before."""
    sites, table = find_entries(folder, out), out / TABLE_NAME
    rows = {site.name: {"site": site.name, "status": WAITING} for site in sites}
    jobs = []
    with claimed(out, TABLE_NAME):
        for site in sites:
            progress.step(0, f"Reading {site.name}")
            try:
                job = Job(site.study(settings, Progress(None, progress.stop)), out / site.name)
            except StoppedError:
                raise
            except Exception as error:
                rows[site.name] |= failure_of(error)
                on_site(rows[site.name])
                continue
            if earlier := job.finished_row():
                rows[site.name] |= earlier
            else:
                jobs.append(job)

        def show() -> None:
            ended = sum(row["status"] != WAITING for row in rows.values())
            progress.step(ended / len(rows), f"{ended} of {len(rows)} sites")

        write_table(list(rows.values()), table)
        if jobs:
            show()
            with closing(run_jobs(jobs, at_once, progress, scheduler)) as outcomes:
                for job, row in outcomes:
                    rows[job.folder.name] |= row
                    on_site(rows[job.folder.name])
                    # A spreadsheet that has the table open must not end the batch.
                    with suppress(InputError):
                        write_table(list(rows.values()), table)
                    show()
            write_table(list(rows.values()), table)
    return list(rows.values())


def run_jobs(
    jobs: Sequence[Job], at_once: int | None, progress: Progress, scheduler: str | None
) -> Generator[tuple[Job, Row]]:
    if scheduler is None:
        return run_locally(jobs, at_once, progress)
    return run_on_cluster(jobs, at_once, progress, scheduler)
