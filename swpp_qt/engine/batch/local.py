"""Sites on this computer's cores, a process for each.

The standard process pools cannot tell which job killed a worker, nor ask one to save and stop.
"""

import multiprocessing
import signal
from collections import Counter, deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from threading import Thread
from typing import Any

from swpp_qt.compiled.cache import cache_root
from swpp_qt.engine.batch.job import Job
from swpp_qt.engine.batch.table import Row, failure_of
from swpp_qt.engine.threads import core_count
from swpp_qt.errors import InputError, StoppedError
from swpp_qt.progress import Progress

_TRIES = 3
_POLL_S = 0.2


def run_locally(
    jobs: Sequence[Job], at_once: int | None, progress: Progress
) -> Generator[tuple[Job, Row]]:
    """Each job with its row, as it ends. A site whose worker dies goes on from its checkpoint."""
    count = min(at_once or core_count(), len(jobs))
    threads = max(core_count() // count, 1)
    if count == 1:
        yield from ((job, job.run(Progress(stop=progress.stop), threads)) for job in jobs)
        return
    # Chosen now, so that the workers inherit one folder.
    cache_root()
    waiting, deaths = deque(jobs), Counter[Job]()
    workers: dict[Any, BaseProcess] = {}
    busy: dict[Any, Job] = {}
    try:
        while waiting or busy:
            progress.check()
            while waiting and len(busy) < count:
                idle = [each for each in workers if each not in busy]
                pipe = idle[0] if idle else _start_worker(workers, threads)
                busy[pipe] = waiting.popleft()
                with suppress(OSError):
                    pipe.send(busy[pipe])
            ready: list[Any] = wait(list(busy), _POLL_S)
            for pipe in ready:
                job = busy.pop(pipe)
                try:
                    yield job, pipe.recv()
                except (EOFError, OSError):
                    pipe.close()
                    workers.pop(pipe).join()
                    deaths[job] += 1
                    if deaths[job] < _TRIES:
                        waiting.appendleft(job)
                    else:
                        problem = f"Its worker died {_TRIES} times. Is memory short?"
                        yield job, failure_of(InputError(problem))
    finally:
        for pipe in workers:
            pipe.close()
        for process in workers.values():
            process.join()


def _start_worker(workers: dict[Any, BaseProcess], threads: int) -> Any:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs, threads), daemon=True)
    process.start()
    theirs.close()
    workers[ours] = process
    return ours


def _serve(pipe: Any, threads: int) -> None:
    """Until the pipe closes, by the batch's wish or its death; the site in hand is then saved."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    jobs, progress = SimpleQueue[Job | None](), Progress()

    def listen() -> None:
        try:
            with suppress(EOFError, OSError):
                while True:
                    jobs.put(pipe.recv())
        finally:
            progress.stop.set()
            jobs.put(None)

    Thread(target=listen, daemon=True).start()
    with suppress(StoppedError, OSError):
        while job := jobs.get():
            pipe.send(job.run(progress, threads))
