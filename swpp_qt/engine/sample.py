"""Step 3: sample the winner, then free layering or its rivals."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from swpp_qt.engine.runner import Runner
from swpp_qt.engine.samplers import with_prior_draws
from swpp_qt.engine.threads import workers
from swpp_qt.progress import Progress
from swpp_qt.study.inversion import Inversion

_EFFORT_BESIDE_FREE = 0.2


@dataclass(frozen=True)
class Update:
    inversion: Inversion
    """As it stands: it can be drawn, saved, and sampled on from."""
    message: str
    share_done: float
    seconds_left: float | None


def sample(
    inversion: Inversion,
    progress: Progress,
    threads: int | None = None,
    on_update: Callable[[Update], None] | None = None,
) -> Inversion:
    """Carry every unfinished run to its end. When stopped, it returns what it has."""
    waiting = [run for run in inversion.runs if not run.finished]
    free = inversion.free_layering
    efforts = [_EFFORT_BESIDE_FREE if free and run.name != free.name else 1.0 for run in waiting]
    began, first_share = time.perf_counter(), None
    with workers(threads) as mapper:
        if not inversion.prior_draws.size:
            inversion = with_prior_draws(inversion, mapper)
        for position, planned in enumerate(waiting):
            if progress.stop.is_set():
                break
            # Its weight may have grown since.
            run = next(each for each in inversion.runs if each.name == planned.name)
            runner = Runner(inversion, run, mapper)
            while not runner.finished and not progress.stop.is_set():
                runner.step()
                share = (sum(efforts[:position]) + efforts[position] * runner.share_done) / sum(
                    efforts
                )
                first_share = share if first_share is None else min(first_share, share)
                gained, spent = share - first_share, time.perf_counter() - began
                left = spent * (1 - share) / gained if gained > 0.02 else None
                message = f"{'Burn-in' if runner.burning_in else 'Sampling'}: {run.name}"
                if progress.on_step is not None:
                    progress.on_step(share, message)
                if on_update is not None:
                    on_update(Update(inversion.with_run(runner.snapshot()), message, share, left))
            inversion = inversion.with_ended(runner.close())
    return inversion
