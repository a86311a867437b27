"""The pooled posterior of an inversion, and the views of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from swpp_qt.curves.hv import lowest_resonance
from swpp_qt.errors import InputError
from swpp_qt.ground.distribution import Distribution
from swpp_qt.ground.free.prior import FreeLayering
from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.ground.profiles import Profiles, evenly_spaced
from swpp_qt.inference.convergence import Convergence
from swpp_qt.inference.fit import BestDraw, CurveFit, Fit, poorly_fitted
from swpp_qt.inference.observations import Observation
from swpp_qt.inference.smoothing import longest_supported
from swpp_qt.numpy_types import Floats, Ints
from swpp_qt.study.bands import Bands, round_up
from swpp_qt.study.extras import correlation_of
from swpp_qt.study.interfaces import Interfaces
from swpp_qt.study.inversion import Inversion, Run
from swpp_qt.study.modes import PickModes

RESOLVED_SPREAD = 0.6
"""A depth is resolved if the data leave less than this share of the prior's spread of ln Vs."""
_MOST_AVERAGE_SPREAD = 0.2
"""Nor may ln VsZ down to it have a larger deviation: a very wide prior is easily narrowed."""
_PREDICTED_MODELS, _LABELLING_MODELS = 200, 400
_STRAY_MISS = 0.25
_LEAST_RESONANT_TIME = 0.125
"""In periods. A layer resonates where the time down through it is a quarter or more."""


@dataclass(frozen=True, eq=False)
class Part:
    """The own posterior of one candidate, or of free layering."""

    run: Run
    prior: Parameterization | FreeLayering
    weight: float
    values: Floats
    """An even sample of its draws: (draw, free parameter)."""
    log_likelihood: Floats

    @cached_property
    def profiles(self) -> Profiles:
        return _profiles(self.prior, self.values)

    @cached_property
    def vs30(self) -> Distribution:
        return Distribution.of(self.profiles.average_vs())

    @property
    def shown(self) -> Floats:
        """The values of `prior.free`."""
        prior = self.prior
        return prior.shown(self.values) if isinstance(prior, FreeLayering) else self.values

    @cached_property
    def correlation(self) -> Floats:
        return correlation_of(self.shown)

    @cached_property
    def typical_model(self) -> LayeredModel:
        """The draw nearest the median of every parameter. A best fit often sits on a bound."""
        values = self.values
        if isinstance(self.prior, FreeLayering):
            values = self.profiles.at_depths(np.geomspace(1, self.prior.max_depth, 12))
        ranks = values.argsort(axis=0).argsort(axis=0)
        return self.profiles.model(int(np.abs(ranks - len(ranks) / 2).sum(axis=1).argmin()))

    @cached_property
    def vs30_traces(self) -> tuple[Ints, Floats]:
        """Draw numbers, and each chain's Vs30 at them."""
        kept = evenly_spaced(self.run.draws.shape[1], 300)
        vs30 = _profiles(self.prior, self.run.draws[:, kept]).average_vs()
        return kept * self.run.stride, vs30.reshape(len(self.run.draws), -1)


@dataclass(frozen=True, eq=False)
class Posterior:
    """Each view is worked out when first asked for, from at most `size` draws."""

    inversion: Inversion
    size: int = 20_000

    def __post_init__(self) -> None:
        if not self.inversion.sampled:
            raise InputError("There is no result yet: the inversion has no samples.")

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        runs, parts = self.inversion.sampled, []
        for run in runs:
            kept = evenly_spaced(run.log_likelihood.size, self.size)
            values = run.draws.reshape(-1, run.draws.shape[2])[kept]
            prior, total = self.inversion.prior_of(run), sum(each.weight for each in runs)
            # Until free layering has samples, the winner stands in for it.
            weight = run.weight / total if total else 1.0
            parts.append(Part(run, prior, weight, values, run.log_likelihood.ravel()[kept]))
        return tuple(parts)

    @property
    def lead(self) -> Part:
        """The part that weighs most."""
        return max(self.parts, key=lambda part: part.weight)

    @property
    def is_free(self) -> bool:
        """Whether the result is that of free layering."""
        return isinstance(self.lead.prior, FreeLayering)

    @property
    def best(self) -> Fit | BestDraw:
        """The lead's best model, with its fit to the data."""
        competition, run = self.inversion.competition, self.lead.run
        if self.is_free:
            return run.best or competition.winner
        return competition.fit(run.name)

    @cached_property
    def poorly_fitted(self) -> tuple[Observation, ...]:
        return poorly_fitted(self.inversion.competition.observations, self.best.curves)

    @cached_property
    def pooled(self) -> tuple[Ints, ...]:
        """Which of each part's draws make up the equally weighted pool."""
        total = min(self.size, sum(len(part.values) for part in self.parts if part.weight))
        counts = [max(round(part.weight * total), part.weight > 0) for part in self.parts]
        return tuple(
            (2 * np.arange(count) + 1) * len(part.values) // max(2 * count, 1)
            for part, count in zip(self.parts, counts, strict=True)
        )

    @cached_property
    def profiles(self) -> Profiles:
        pairs = zip(self.parts, self.pooled, strict=True)
        return Profiles.joined(
            [Profiles(part.profiles.tables[kept]) for part, kept in pairs if len(kept)]
        )

    @cached_property
    def vs30_samples(self) -> Floats:
        return self.profiles.average_vs()

    @cached_property
    def vs30(self) -> Distribution:
        return Distribution.of(self.vs30_samples)

    @cached_property
    def convergence(self) -> Convergence | None:
        """The worst of the runs that have been tested, and the effective size of their pool."""
        tested = [
            (p.weight, p.run.convergence) for p in self.parts if p.run.convergence and p.weight
        ]
        if not tested:
            return None
        total = sum(weight for weight, _ in tested)
        variance = sum((weight / total) ** 2 / max(c.ess_vs30, 1.0) for weight, c in tested)
        return Convergence(
            converged=self.inversion.converged,
            rhat_vs30=max(each.rhat_vs30 for _, each in tested),
            ess_vs30=1 / variance,
            worst_rhat=max(each.worst_rhat for _, each in tested),
            least_ess=min(each.least_ess for _, each in tested),
            marginal_gap=max(each.marginal_gap for _, each in tested),
        )

    @cached_property
    def reach(self) -> float:
        """The deepest that these data could resolve, in m."""
        competition = self.inversion.competition
        observations = competition.observations
        by_waves = max(map(_fitted_reach, observations, self.best.curves))
        ratios = [each.measured for each in observations if not each.curve.is_dispersion]
        if not ratios or (by_waves and self.poorly_fitted):
            return by_waves
        # H/V sees down to the contrast that resonates, and little below it.
        profiles = self.profiles
        contrast = profiles.last_interface
        if self.is_free:
            times = np.cumsum(profiles.thickness / profiles.vs, axis=1)[:, :-1]
            is_deep = times > _LEAST_RESONANT_TIME / min(map(lowest_resonance, ratios))
            largest = np.where(is_deep, profiles.steps[:, 1:], 0.0).argmax(axis=1)
            contrast = profiles.tops[np.arange(len(profiles)), 1 + largest]
        return max(by_waves, min(competition.scales.reach, 1.25 * float(np.median(contrast))))

    @cached_property
    def shallowest(self) -> float:
        """Within half the shortest wavelength, in m, the data see only one average."""
        curves = [each.measured for each in self.inversion.competition.observations]
        return float(min((c.wavelength.min() / 2 for c in curves if c.is_dispersion), default=0.0))

    @cached_property
    def bottom(self) -> float:
        """How deep to draw, in m."""
        return round_up(max(1.15 * self.reach, 40.0))

    @cached_property
    def bands(self) -> Bands:
        return Bands.of(self.profiles, self.bottom)

    @cached_property
    def shallow_bands(self) -> Bands:
        """The top 40 m, which set the site class."""
        return self.bands if self.bottom == 40.0 else Bands.of(self.profiles, 40.0)

    @cached_property
    def prior_profiles(self) -> Profiles:
        prior, draws = self.lead.prior, self.inversion.free_prior_draws
        if isinstance(prior, FreeLayering) and draws is not None:
            return _profiles(prior, draws)
        return _profiles(self.parts[0].prior, self.inversion.prior_draws)

    @cached_property
    def interfaces(self) -> Interfaces | None:
        """Where free layering puts its interfaces; None without it."""
        if not self.is_free:
            return None
        return Interfaces.of(self.profiles, self.prior_profiles, self.bottom)

    @cached_property
    def spread_ratio(self) -> tuple[Floats, Floats]:
        """Depths, and the posterior's spread of ln Vs there over the prior's."""
        depth = np.linspace(0, self.bottom, 201)[1:]
        return depth, self._spread_ratio(depth)

    @cached_property
    def resolved_depth(self) -> float:
        """The deepest point within reach that the data, not the prior, decide; 0 if none."""
        depth = np.linspace(0, self.reach, 101)[1:]
        slowness = 1 / self.profiles.thinned(4000).at_depths(depth - depth[0] / 2)
        is_known = np.log(slowness.cumsum(axis=1)).std(axis=0) < _MOST_AVERAGE_SPREAD
        is_informed = self._spread_ratio(depth) < RESOLVED_SPREAD
        deepest = float(depth[is_known & is_informed].max(initial=0.0))
        return float(np.floor(deepest + 1e-9)) if deepest >= 10 else round(deepest, 1)

    @cached_property
    def predicted(self) -> tuple[Floats, ...]:
        """For each observation, the 2.5, 50 and 97.5 percentiles of its predictions."""
        from swpp_qt.inference.predictions import predict

        models = self.profiles.thinned(_PREDICTED_MODELS).models()
        return tuple(
            np.nanpercentile(
                found.ridges if found else [predict(each, model) for model in models],
                [2.5, 50, 97.5],
                axis=0,
            )
            for each, found in zip(
                self.inversion.competition.observations, self.pick_modes, strict=True
            )
        )

    @cached_property
    def pick_modes(self) -> tuple[PickModes | None, ...]:
        """For each observation whose mode is free, the modes of its picks."""
        profiles = self.profiles.thinned(_LABELLING_MODELS)
        return tuple(
            PickModes.of(each, profiles) if each.curve.any_mode else None
            for each in self.inversion.competition.observations
        )

    @cached_property
    def sensitivity(self) -> tuple[Floats, Floats, Floats] | None:
        """A few frequencies, depths, and the Vs sensitivity of a typical model's velocity."""
        from swpp_qt.forward.modal.sensitivity import vs_sensitivity

        competition = self.inversion.competition
        curves = [o.curve for o in competition.observations if o.curve.is_phase_velocity]
        if not curves:
            return None
        curve = max(curves, key=lambda each: each.wavelength.max())
        frequency = np.geomspace(curve.frequency[0], curve.frequency[-1], 5)
        depth, model = self.bands.depth, self.lead.typical_model
        return frequency, depth, vs_sensitivity(model, frequency, curve.kind, curve.mode, depth)

    def _spread_ratio(self, depth: Floats) -> Floats:
        after, before = (
            np.log(each.thinned(4000).at_depths(depth)).std(axis=0)
            for each in (self.profiles, self.prior_profiles)
        )
        # Where the user fixed Vs, both spreads are nil and the depth counts as known.
        return np.asarray(after / np.maximum(before, 0.05))


def _fitted_reach(observation: Observation, fit: CurveFit) -> float:
    """Half the longest wavelength that is no stray, and that the model explains; 0 for a ratio."""
    curve = observation.curve
    if not curve.is_dispersion:
        return 0.0
    longest = longest_supported([observation.measured])
    is_near = np.abs(np.log(curve.value / fit.predicted)) < _STRAY_MISS
    is_near &= ~fit.strays
    if is_near.any() and not is_near[curve.wavelength.argmax()]:
        longest = min(longest, float(curve.wavelength[is_near].max()))
    return longest / 2


def _profiles(prior: Parameterization | FreeLayering, values: Floats) -> Profiles:
    from swpp_qt.ground.realise import profiles_of

    return profiles_of(prior, values)
