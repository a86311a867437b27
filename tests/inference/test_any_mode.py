"""The likelihood of picks whose mode is free."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.stats import t as student

from swpp_qt import Curve, LayeredModel, phase_velocity
from swpp_qt.curves.curve import Spread
from swpp_qt.inference.any_mode import paths
from swpp_qt.inference.predictions import readings
from swpp_qt.inference.problem import packed
from tests.synthetic import study_of

# Soft over stiff, under water: from 7 to 12 Hz the vertical motion passes to the first higher mode.
KISSING = LayeredModel([5.0, 40.0], [1500.0, 1800.0, 2400.0], [170.0, 480.0, 900.0], [1800.0] * 3)
RING = Spread(aperture=50.0, shortest=10.0)


def observation_of(curve, **errors):
    (observation,) = study_of(curve, errors={"resample": 0} | errors).inputs.observations
    return observation


def log_likelihood(observation, model=KISSING):
    return packed([observation], len(model.vs)).solve(model)[0]


def random_choices(generator, picks):
    """Each pick has three ridges, of which some are too far to be listed."""
    choices = np.zeros((picks, paths.CHOICE_ROW))
    odds = generator.dirichlet(np.ones(3), picks)
    residuals = generator.normal(0, 2, (picks, 3))
    listed = generator.random((picks, 3)) < 0.7
    for row, own, misses, near in zip(choices, odds, residuals, listed, strict=True):
        row[paths.COUNT], row[paths.STRAY_DENSITY] = near.sum(), 0.7
        row[paths.AFTER_MODE : paths.AFTER_MODE + 3] = 1 / (1 + paths.STAYING * own)
        ridges = np.column_stack([np.arange(3), own, misses])[near].ravel()
        row[paths.FIRST : paths.FIRST + len(ridges)] = ridges
    return choices.ravel(), odds, np.where(listed, residuals, np.inf)


def path_density(path, odds, residuals, level, lag):
    def error(value, deviation):
        return np.sqrt(2 * np.pi) * student.pdf(value, 15, scale=deviation * np.sqrt(13 / 15))

    density, before = 1.0, paths.STRAY
    for pick, mode in enumerate(path):
        if mode == paths.STRAY:
            density *= paths.STRAY_ODDS * 0.7
        elif np.isinf(residuals[pick, mode]):
            return 0.0
        elif before == paths.STRAY:
            density *= odds[pick, mode] * error(residuals[pick, mode], level)
        else:
            raised = odds[pick] * (1 + paths.STAYING * (np.arange(3) == before))
            fresh = residuals[pick, mode] - lag * residuals[pick - 1, before]
            density *= raised[mode] / raised.sum() * error(fresh, level * np.sqrt(1 - lag**2))
        density *= 1.0 if mode == paths.STRAY else 1 - paths.STRAY_ODDS
        before = mode
    return density


@pytest.mark.parametrize("seed", range(4))
def test_one_pass_equals_the_sum_over_every_path(seed):
    generator = np.random.default_rng(seed)
    choices, odds, residuals = random_choices(generator, 4)
    prior, level, lag = generator.dirichlet(np.ones(16)), np.geomspace(0.5, 4, 16), np.zeros(16)
    lag[::2] = 0.7
    table = np.array([prior, lag, 1 / level, 1 / (level * np.sqrt(1 - lag**2))])
    every = list(product(range(-1, 3), repeat=4))
    densities = [path_density(path, odds, residuals, level, lag) + 0 * level for path in every]

    models, scratch = table.reshape(4, 2, 8).transpose(1, 0, 2).ravel(), np.zeros(500)
    value = paths.sum_paths(choices, models, scratch)[0]
    assert value == pytest.approx(np.log(np.sum(densities, axis=0) @ prior), abs=1e-9)

    found = np.zeros(4)
    paths.best_path(choices, level[6], lag[6], found, scratch)
    assert tuple(found) == every[np.argmax(np.array(densities)[:, 6])]


@pytest.mark.parametrize("spreads", [(), (RING,), (Spread(46.0, 4.0, offset=30.0),)])
@pytest.mark.parametrize("frequency", [7.0, 11.0])
def test_the_density_of_a_pick_integrates_to_one(spreads, frequency):
    """Beside picks that are fixed, whose own factor divides out."""
    fixed = np.array([30.0, 35.0, 40.0])
    velocity = phase_velocity(KISSING, fixed)

    def value(extra):
        points = np.append([frequency] * len(extra), fixed), np.append(extra, velocity)
        subset = [1] * len(extra) + [0] * 3
        curve = Curve(*points, 0.03 * points[1], subset=subset, any_mode=True, spreads=spreads)
        return log_likelihood(observation_of(curve, floor=0, deviations="given"))

    trials = np.linspace(np.log(85), np.log(85) + 3, 241)
    density = np.exp([value([np.exp(trial)]) - value([]) for trial in trials])
    # The likelihood leaves out 1 / (σ √(2π)).
    mass = np.trapezoid(density, trials) / (0.03 * np.sqrt(2 * np.pi))
    assert 0.97 < mass < 1.005


def test_picks_are_given_the_modes_that_they_lie_on_and_a_stray_has_no_say():
    frequency = np.geomspace(7.5, 50, 20)
    modes = (frequency < 12).astype(int)
    velocity = np.choose(modes, [phase_velocity(KISSING, frequency, mode=n) for n in (0, 1)])
    clean = Curve(frequency, velocity, 0.02 * velocity, any_mode=True)
    observation = observation_of(clean)
    assert readings(observation, [KISSING])[1][0].tolist() == modes.tolist()
    stated = observation_of(replace(clean, any_mode=False))
    assert log_likelihood(observation) > log_likelihood(stated) + 10

    def with_stray(factor):
        value = velocity * np.where(np.arange(20) == 14, factor, 1)
        return observation_of(replace(clean, value=value, std=0.02 * value), floor=2)

    assert readings(with_stray(0.6), [KISSING])[1][0, 14] == paths.STRAY
    assert log_likelihood(with_stray(0.6)) == pytest.approx(
        log_likelihood(with_stray(0.4)), abs=0.1
    )


def test_a_survey_would_not_pick_a_mode_that_it_cannot_see():
    frequency = np.geomspace(8, 11, 8)
    wide = (Spread(400.0, 10.0),)

    def value(mode, spreads):
        velocity = phase_velocity(KISSING, frequency, mode=mode)
        curve = Curve(frequency, velocity, 0.02 * velocity, any_mode=True, spreads=spreads)
        return log_likelihood(observation_of(curve, floor=2))

    assert value(1, wide) > value(0, wide) + 8
    # Of unknown origin, the curve may have been traced along the fundamental.
    assert value(0, ()) > value(0, wide) + 8


def test_a_small_array_sees_a_ridge_between_two_modes():
    frequency = np.array([6.0, 6.7, 7.4])
    low, high = (phase_velocity(KISSING, frequency, mode=mode) for mode in (0, 1))

    def ridge(aperture):
        curve = Curve(frequency, low, any_mode=True, spreads=(Spread(aperture, 5.0),))
        return readings(observation_of(curve), [KISSING])[0][0]

    between = (ridge(20.0) - low) / (high - low)
    assert np.all((between > 0.05) & (between < 0.95))
    assert np.minimum(*(np.abs(ridge(5000.0) / each - 1) for each in (low, high))).max() < 1e-4


def test_love_picks_may_change_mode():
    frequency = np.geomspace(8, 40, 16)
    modes = (frequency > 25).astype(int)
    lines = [phase_velocity(KISSING, frequency, "love", mode) for mode in (0, 1)]
    velocity = np.choose(modes, lines)
    curve = Curve(frequency, velocity, 0.02 * velocity, kind="love", any_mode=True)
    assert readings(observation_of(curve, floor=2), [KISSING])[1][0].tolist() == modes.tolist()


def test_a_stated_mode_is_never_free():
    curve = Curve([5.0, 10.0, 20.0], [400.0, 300.0, 200.0], any_mode=True)
    assert not replace(curve, mode=1).any_mode
    assert not replace(curve, velocity_type="group").any_mode
    assert observation_of(curve, free_modes="none").theory == "phase-velocity"
    assert observation_of(replace(curve, any_mode=False), free_modes="all").theory == "any-mode"
    assert observation_of(replace(curve, mode=1), free_modes="all").theory == "phase-velocity"
