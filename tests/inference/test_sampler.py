from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from swpp_qt.ground.candidates import parameterize
from swpp_qt.ground.realise import free_values
from swpp_qt.ground.settings import CandidateSettings, GroundSettings
from swpp_qt.inference.convergence import judge
from swpp_qt.inference.problem import target_of
from swpp_qt.inference.sampling.sampler import Sampler
from swpp_qt.inference.settings import SamplerSettings
from swpp_qt.inference.target import REPAIR
from tests.inference.targets import gaussian, target_from, two_modes
from tests.synthetic import SCALES

FAMILIES = [
    {"family": "uniform", "layers": 3},
    {"family": "power-law", "layers": 1},
    {"family": "linear"},
    {"family": "layering-ratio", "ratio": 3},
    {"family": "bernstein", "order": 3},
]


def started(target, starts, levels=3, seed=0):
    return Sampler.start(target, np.array(starts, float), 4, levels, np.random.default_rng(seed))


def by_rejection(prior, generator, count=400_000):
    """The prior as the manual states it, with none of the product's code."""
    columns = {}
    for parameter in prior.free:
        ends = np.array([parameter.bounds.low, parameter.bounds.high])
        if parameter.quantity == "poisson":
            vs_over_vp = np.sqrt((1 - 2 * ends) / (2 - 2 * ends))
            squared = generator.uniform(*vs_over_vp[::-1], count) ** -2
            columns[parameter] = (squared - 2) / (2 * squared - 2)
        elif parameter.quantity == "vp_percentile":
            columns[parameter] = generator.uniform(*ends, count)
        elif parameter.quantity == "water_table":
            depths = stats.fisk(1.65, scale=7)
            columns[parameter] = depths.ppf(generator.uniform(*depths.cdf(ends), count))
        else:
            columns[parameter] = np.exp(generator.uniform(*np.log(ends), count))
    vs = np.array([values for p, values in columns.items() if p.quantity == "vs"])
    depth = sum(values for p, values in columns.items() if p.quantity == "thickness")
    allowed = np.all(vs >= 0.25 * np.maximum.accumulate(vs), axis=0) & (depth <= SCALES.deepest)
    by_key = {parameter.key: values for parameter, values in columns.items()}
    for key, poisson in by_key.items():
        if key.startswith("poisson"):
            ratio = np.sqrt((2 - 2 * poisson) / (1 - 2 * poisson))
            allowed &= (ratio <= 3) | (ratio * by_key[key.replace("poisson", "vs")] <= 2500)
    return np.array(list(columns.values())).T[allowed]


@pytest.mark.parametrize("candidate", FAMILIES, ids=lambda each: each["family"])
@pytest.mark.parametrize("vp", ["poisson", "typical"])
def test_without_data_the_sampler_returns_the_prior(candidate, vp):
    (prior,) = parameterize(CandidateSettings(**candidate), SCALES, GroundSettings(vp=vp))
    target, generator = target_of(prior, ()), np.random.default_rng(1)
    starts = generator.random((12, target.dimension))
    starts = starts[target.evaluate(starts, REPAIR) == 0]
    unit = started(target, starts, levels=2).draw(4000)[:, 500:].reshape(-1, target.dimension)
    sampled, expected = free_values(target.problem.layout, unit), by_rejection(prior, generator)
    assert stats.ks_2samp(sampled, expected, method="asymp").statistic.max() < 0.035


def test_a_correlated_gaussian_is_recovered():
    spread = np.geomspace(0.002, 0.06, 6)
    correlation = 0.95 ** np.abs(np.subtract.outer(range(6), range(6)))
    target = target_from(gaussian, 6, np.linalg.inv(correlation * np.outer(spread, spread)))
    draws = started(target, np.full((1, 6), 0.4)).draw(4000)[:, 1500:].reshape(-1, 6)
    assert np.abs((draws.mean(axis=0) - 0.5) / spread).max() < 0.06
    assert draws.std(axis=0) == pytest.approx(spread, rel=0.04)
    assert np.corrcoef(draws.T) == pytest.approx(correlation, abs=0.02)


def test_two_modes_get_their_weights_though_every_chain_starts_in_one():
    sampler = started(target_from(two_modes, 3), np.full((1, 3), 0.3), levels=7)
    draws = sampler.draw(5000)[:, 1000:]
    assert np.mean(draws[..., 0] < 0.5, axis=1) == pytest.approx(0.25, abs=0.035)


def test_draws_depend_on_the_seed_and_not_on_threads_batches_or_a_pause():
    target, start = target_from(two_modes, 3), np.full((1, 3), 0.3)
    whole = started(target, start).draw(300)
    first = started(target, start)
    with ThreadPoolExecutor(2) as pool:
        pieces = [first.draw(size, pool.map) for size in (7, 60, 64)]
    pieces.append(Sampler(target, first.snapshot()).draw(169))
    assert np.array_equal(np.concatenate(pieces, axis=1), whole)
    assert not np.array_equal(started(target, start, seed=1).draw(300), whole)


@pytest.mark.parametrize("test", ["rhat", "marginals"])
def test_convergence_fails_when_one_chain_disagrees(test):
    series = 300 + np.random.default_rng(0).normal(size=(4, 8000, 3))
    settings = SamplerSettings(convergence=test)
    assert judge(series[..., 0], series[..., 1:], series, settings).converged
    series[2, :, 2] += 0.7
    verdict = judge(series[..., 0], series[..., 1:], series, settings)
    assert not verdict.converged
    assert verdict.rhat_vs30 < 1.01


def test_chains_that_never_move_have_not_converged():
    frozen = np.full((4, 500, 2), 300.0)
    assert not judge(frozen[..., 0], frozen, frozen, SamplerSettings()).converged
