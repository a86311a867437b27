"""Sites on a Dask cluster. Data go out and results come back by its network, not by a disk."""

from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from swpp_qt import __version__
from swpp_qt.engine.batch.job import Job
from swpp_qt.engine.batch.table import Row, failure_of, row_of
from swpp_qt.engine.folder_run import PROJECT_NAME, carried_over, run_into
from swpp_qt.errors import InputError
from swpp_qt.progress import Progress
from swpp_qt.project.file import open_project
from swpp_qt.study.study import Study

_CONNECT_S = 10
_POLL_S = 0.2
_AT_ONCE = 64
"""Each site that is out keeps a lock file open here, and systems limit open files."""

Files = dict[str, bytes]


def run_on_cluster(
    jobs: Sequence[Job], at_once: int | None, progress: Progress, address: str
) -> Generator[tuple[Job, Row]]:
    """Each job with its row, as it ends. Dask gives the site of a lost worker to another."""
    waiting = deque(jobs)
    sent: dict[Any, tuple[Job, ExitStack]] = {}
    with _connected(address) as client, ExitStack() as all_held:
        while waiting or sent:
            progress.check()
            if client.status != "running":
                raise _lost(address)
            if waiting and len(sent) < (at_once or _AT_ONCE):
                job, held = waiting.popleft(), all_held.enter_context(ExitStack())
                try:
                    sent[_submit(client, job, held.enter_context(job.begun()))] = job, held
                except (InputError, OSError) as error:
                    held.close()
                    yield job, failure_of(error)
                continue
            ended = [future for future in sent if future.done()]
            if not ended:
                progress.stop.wait(_POLL_S)
            for future in ended:
                job, held = sent.pop(future)
                with held:
                    row = _collect(job, future, address)
                yield job, row


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError("--scheduler needs Dask: pip install distributed") from error
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from error
    with client:
        yield client


def _lost(address: str) -> InputError:
    return InputError(f"The scheduler at {address} was lost. Run again for the remaining sites.")


def _submit(client: Any, job: Job, study: Study) -> Any:
    saved = b"" if study is job.study else (job.folder / PROJECT_NAME).read_bytes()
    # In a closure, or Dask would take the study's dataclasses apart in search of tasks.
    fresh, version, with_report = job.study, __version__, job.with_report
    return client.submit(lambda: _run_site(fresh, saved, version, with_report), pure=False)


def _collect(job: Job, future: Any, address: str) -> Row:
    from distributed import KilledWorker

    from swpp_qt.files import write_files

    try:
        row, files = future.result()
        contents = {job.folder / Path(name).name: content for name, content in files.items()}
        write_files(contents, set(job.folder.glob("figure-*.png")) - set(contents))
        job.record(row)
    except CancelledError as error:
        raise _lost(address) from error
    except KilledWorker:
        return failure_of(InputError("Each worker that took it died. Is memory short?"))
    except Exception as error:
        return failure_of(error)
    finally:
        future.release()
    return dict(row)


def _run_site(study: Study, saved: bytes, version: str, with_report: bool) -> tuple[Row, Files]:
    from distributed import get_worker

    if version != __version__:
        raise InputError(f"A worker has SWPP {__version__}, but this computer has {version}.")
    # Dask clears a worker's own folder, even after a crash.
    with TemporaryDirectory(prefix="swpp-", dir=get_worker().local_directory) as name:
        folder = Path(name)
        if saved:
            (folder / PROJECT_NAME).write_bytes(saved)
            study = carried_over(open_project(folder / PROJECT_NAME), study) or study
        row = row_of(run_into(folder, study, Progress(), 1, with_report))
        return row, {file.name: file.read_bytes() for file in folder.iterdir()}
