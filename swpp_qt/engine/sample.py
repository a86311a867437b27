"""Step 3: sample the winner, then its rivals."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from swpp_qt.engine.runner import Runner
from swpp_qt.engine.threads import workers
from swpp_qt.ground.realise import free_values
from swpp_qt.inference.fit import Fit
from swpp_qt.inference.problem import target_of
from swpp_qt.inference.sampling.sampler import Sampler
from swpp_qt.inference.workers import generator_for
from swpp_qt.numpy_types import Floats
from swpp_qt.progress import Progress
from swpp_qt.study.inversion import Inversion

_PRIOR_BURN_IN, _PRIOR_SWEEPS = 400, 1000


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
    competition = inversion.competition
    if not inversion.prior_draws.size:
        first = competition.fit(inversion.runs[0].name)
        draws = _prior_draws(first, competition.inputs.settings.seed)
        inversion = replace(inversion, prior_draws=draws)
    waiting = [run for run in inversion.runs if not run.finished]
    began, first_share = time.perf_counter(), None
    with workers(threads) as mapper:
        for position, run in enumerate(waiting):
            if progress.stop.is_set():
                break
            runner = Runner(inversion, run, mapper)
            while not runner.finished and not progress.stop.is_set():
                runner.step()
                share = (position + runner.share_done) / len(waiting)
                first_share = share if first_share is None else min(first_share, share)
                gained, spent = share - first_share, time.perf_counter() - began
                left = spent * (1 - share) / gained if gained > 0.02 else None
                message = f"{'Burn-in' if runner.burning_in else 'Sampling'}: {run.name}"
                if progress.on_step is not None:
                    progress.on_step(share, message)
                if on_update is not None:
                    on_update(Update(inversion.with_run(runner.snapshot()), message, share, left))
            inversion = inversion.with_run(runner.close())
    return inversion


def _prior_draws(fit: Fit, seed: int) -> Floats:
    """By the sampler with no data, since few random models meet the conditions of many layers."""
    target = target_of(fit.prior, ())
    sampler = Sampler.start(target, fit.starts, 2, 1, generator_for(seed, "prior"))
    unit = sampler.draw(_PRIOR_BURN_IN + _PRIOR_SWEEPS)[:, _PRIOR_BURN_IN:]
    return free_values(target.problem.layout, unit).reshape(-1, target.dimension)
