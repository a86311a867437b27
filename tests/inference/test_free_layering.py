"""The reversible-jump sampler, against its prior drawn directly and against importance sampling."""

from dataclasses import replace

import numba
import numpy as np
import pytest
from scipy import stats

from swpp_qt import InputError, LayeredModel, phase_velocity
from swpp_qt.ground.free.direct import prior_draws
from swpp_qt.ground.free.prior import LAYERS, FreeLayering, Style
from swpp_qt.ground.realise import profiles_of
from swpp_qt.ground.settings import GroundSettings
from swpp_qt.inference.free.sampler import FreeSampler
from swpp_qt.inference.predictions import predict
from swpp_qt.inference.visibility import log_visibility
from tests.synthetic import SCALES, TRUTH, rayleigh, study_of

DEPTHS = np.array([0.2, 4, 11, 30, 80])
_visibility = numba.njit(
    lambda table, frequency, velocity: log_visibility(table, frequency, velocity)
)
KNOWN = {
    "nothing": {},
    "interfaces": {"interfaces": [6, 18], "interface_tolerance": 20, "water_table": [2, 9]},
    "limits": {"max_decrease": 0, "vs_range": [100, 1500], "top_vs": [150, 260], "water_table": 3},
}


def prior_of(**ground):
    return FreeLayering.of(SCALES, GroundSettings.checked(ground))


def walked(prior, observations, sweeps, levels=1):
    sampler = FreeSampler.start(prior, observations, [TRUTH], 4, levels, np.random.default_rng(1))
    return np.concatenate(list(sampler.draw(100 + sweeps)[:, 100:]))


def features(prior, draws):
    """The site's own numbers, then Vs30, and Vs and Vp at several depths."""
    profiles = profiles_of(prior, draws)
    by_depth = profiles.at_depths(DEPTHS), profiles.at_depths(DEPTHS, 1)
    return np.column_stack([draws[:, :4], profiles.average_vs(), *by_depth]).round(6).T


def gap(first, second, weights=None):
    """The most that two cumulative distributions differ."""
    levels = np.quantile(first, np.linspace(0.02, 0.98, 49))
    ours = np.mean(first[:, np.newaxis] <= levels, axis=0)
    return np.abs(ours - np.average(second[:, np.newaxis] <= levels, 0, weights)).max()


@pytest.mark.parametrize("known", KNOWN)
def test_with_the_likelihood_off_it_returns_its_prior(known):
    prior = prior_of(**KNOWN[known])
    sampled = features(prior, walked(prior, (), 8000))
    direct = features(prior, prior_draws(prior, 20_000, np.random.default_rng(2)))
    assert max(map(gap, sampled, direct)) < 0.03


def test_the_number_of_layers_is_a_mixture_of_poisson_distributions():
    # Steps too small to reach any limit leave the count as the rates alone give it.
    styles = Style(0.3, 2.0, 0.0, 0.1, 0.0, 8.0, 0.0), Style(0.7, 0.7, 0.05, 0.1, 0.0, 8.0, 0.0)
    prior = replace(prior_of(max_decrease=100, vs_range=[1, 1e5]), styles=styles)
    interfaces = walked(prior, (), 4000)[:, LAYERS] - 1
    extent, counts = np.log((100 + 3) / (0.5 + 3)), np.arange(12)
    expected = sum(each.weight * stats.poisson.pmf(counts, each.rate * extent) for each in styles)
    assert [np.mean(interfaces == count) for count in counts] == pytest.approx(expected, abs=0.015)


def test_the_posterior_matches_importance_sampling():
    """With data, the guide shears every proposal and the hot copies have their own targets."""
    curve = rayleigh(band=(6, 30), points=5)
    errors = {"deviations": "given", "correlated": False, "floor": 0}
    inputs = study_of(replace(curve, std=0.2 * curve.value), errors=errors).inputs
    prior, (observation,) = prior_of(max_depth=40, max_decrease=10), inputs.observations
    direct = prior_draws(prior, 50_000, np.random.default_rng(3))
    predicted = [predict(observation, model) for model in profiles_of(prior, direct).models()]
    weights = np.nan_to_num(np.exp(-0.5 * np.sum((np.log(predicted / curve.value) / 0.2) ** 2, 1)))
    assert weights.sum() ** 2 / np.sum(weights**2) > 1000
    sampled = features(prior, walked(prior, inputs.observations, 1500, levels=3))
    unweighted = features(prior, direct)
    assert max(gap(*pair, weights) for pair in zip(sampled, unweighted, strict=True)) < 0.05
    assert gap(sampled[4], unweighted[4]) > 0.15


def test_every_draw_honours_what_is_known():
    ground = KNOWN["limits"] | {"interfaces": [6, 18]}
    prior = prior_of(**ground)
    profiles = profiles_of(prior, walked(prior, study_of().inputs.observations, 100, levels=2))
    assert profiles.steps.min() > -1e-8
    assert 150 <= profiles.vs[:, 0].min() < profiles.vs[:, 0].max() <= 260
    assert profiles.vs.max() <= 1500.001
    for depth in (3, 6, 18):
        assert np.isclose(profiles.tops, depth).any(axis=1).all()
    assert profiles.vp[profiles.tops > 2.999].min() >= 1500
    assert np.median(profiles.vp[:, 0]) < 700


def test_limits_that_leave_no_model_are_named():
    with pytest.raises(InputError, match="Widen the range of Vs"):
        walked(
            prior_of(vs_range=[3000, 3001]),
            study_of(replace(rayleigh(), mode=3)).inputs.observations,
            1,
        )


@pytest.mark.parametrize(("cover", "odds"), [(0.5, 1.0), (12.0, 0.05)])
def test_a_wave_guided_under_a_thick_cover_counts_for_less(cover, odds):
    model = LayeredModel([cover, 10], [800, 1500, 1800], [400, 150, 600], [1900] * 3)
    (velocity,) = phase_velocity(model, [40.0])
    assert np.exp(_visibility(model.table(), 40.0, velocity)) == pytest.approx(odds, rel=0.01)
    (ordinary,) = phase_velocity(TRUTH, [200.0])
    assert _visibility(TRUTH.table(), 200.0, ordinary) == 0
