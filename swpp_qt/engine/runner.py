"""Carrying one run forward, a short batch at a time."""

import time
from dataclasses import replace

import numpy as np

from swpp_qt.engine.samplers import sampler_of
from swpp_qt.ground.free.prior import FreeLayering
from swpp_qt.ground.realise import profiles_of
from swpp_qt.inference.convergence import FEWEST_DRAWS, Convergence, judge
from swpp_qt.inference.fit import BestDraw
from swpp_qt.inference.fitting import best_draw
from swpp_qt.inference.workers import Mapper
from swpp_qt.numpy_types import Floats
from swpp_qt.study.inversion import Inversion, Run
from swpp_qt.study.sample_file import SampleFile

_BATCH_SECONDS = 0.15
_DRAWS_IN_MEMORY = 32_000
_CHECK_GROWTH = 1.3
_WATCHED_DEPTHS = 8


class Runner:
    """Batches follow the clock, but tests fall on fixed counts, so timing never alters a result."""

    def __init__(self, inversion: Inversion, run: Run, mapper: Mapper) -> None:
        competition, settings = inversion.competition, inversion.settings
        scales = competition.scales
        self._run, self._settings, self._mapper = run, settings, mapper
        self._prior, self._observations = inversion.prior_of(run), competition.observations
        self._sampler = sampler_of(inversion, run)
        self._depths = np.geomspace(scales.thinnest, scales.reach, _WATCHED_DEPTHS)
        self._capacity = max(_DRAWS_IN_MEMORY, 8 * settings.min_ess) // settings.chains
        self._batch = 1
        self._samples = run.samples or SampleFile(settings.chains, run.draws.shape[2] + 2)

    @property
    def finished(self) -> bool:
        return self._run.finished

    @property
    def burning_in(self) -> bool:
        return self._sampler.sweeps < self._run.burn_in

    @property
    def share_done(self) -> float:
        """A guess, from how the effective sample size has grown so far."""
        run, needed = self._run, float(self._run.next_check)
        if run.convergence is not None:
            wanted = 1.3 * run.count * self._settings.min_ess / max(run.convergence.least_ess, 1)
            needed = min(max(needed, wanted), run.most)
        return 1.0 if run.finished else self._sampler.sweeps / (run.burn_in + needed)

    def snapshot(self) -> Run:
        return replace(self._run, state=self._sampler.snapshot(), samples=self._samples)

    def close(self) -> Run:
        """The run as it stands, tested even if it was stopped between two tests."""
        run = self.snapshot()
        if run.finished or run.count < FEWEST_DRAWS:
            return run
        return replace(run, convergence=replace(self._test(), converged=False), best=self._best())

    def step(self) -> None:
        run, burning_in = self._run, self.burning_in
        goal = run.burn_in if burning_in else run.burn_in + run.next_check
        began = time.perf_counter()
        values, likelihood = self._sampler.advance(
            min(self._batch, goal - self._sampler.sweeps), self._mapper
        )
        pace = values.shape[1] / max(time.perf_counter() - began, 1e-6)
        self._batch = max(min(int(pace * _BATCH_SECONDS), 8 * self._batch), 1)
        if burning_in:
            return
        self._keep(values, likelihood)
        if self._run.count == run.next_check:
            convergence = self._test()
            self._run = replace(
                self._run,
                convergence=convergence,
                finished=convergence.converged or run.next_check >= run.most,
                next_check=min(int(run.next_check * _CHECK_GROWTH), run.most),
            )
            if self._run.finished:
                self._run = replace(self._run, best=self._best())

    def _keep(self, values: Floats, likelihood: Floats) -> None:
        run = self._run
        vs30 = profiles_of(self._prior, values).average_vs().reshape(likelihood.shape)
        self._samples.write(run.count, np.dstack([values, vs30, likelihood]))
        due, stride = slice(-run.count % run.stride, None, run.stride), run.stride
        draws = np.concatenate([run.draws, values[:, due]], axis=1)
        kept = np.concatenate([run.log_likelihood, likelihood[:, due]], axis=1)
        while kept.shape[1] > self._capacity:
            draws, kept, stride = draws[:, ::2].copy(), kept[:, ::2].copy(), 2 * stride
        count = run.count + values.shape[1]
        self._run = replace(run, draws=draws, log_likelihood=kept, stride=stride, count=count)

    def _test(self) -> Convergence:
        draws = self._run.draws
        profiles, shape = profiles_of(self._prior, draws), draws.shape[:2]
        watched = profiles.at_depths(self._depths).reshape(*shape, -1)
        if isinstance(self._prior, FreeLayering):
            # A layer's own values mean nothing from one draw to the next.
            draws = np.dstack([self._prior.shown(draws), watched])
        return judge(profiles.average_vs().reshape(shape), watched, draws, self._settings)

    def _best(self) -> BestDraw | None:
        if not isinstance(self._prior, FreeLayering):
            return None
        values = self._run.log_likelihood
        draw = self._run.draws[np.unravel_index(values.argmax(), values.shape)]
        return best_draw(self._observations, profiles_of(self._prior, draw).model(0))
