from dataclasses import replace

import numpy as np
import pytest

from swpp_qt import Curve, InputError, phase_velocity
from swpp_qt.engine.run_extras import sweep
from swpp_qt.progress import Progress
from swpp_qt.study.extras import correlation_of, mean_correlation
from tests.forward.ratios import body_wave_hv
from tests.synthetic import TRUTH, noisy, rayleigh, solved, study_of

SMALL_SWEEP = {"ensemble_layers": 2, "ensemble_seeds": 1, "ensemble_models": 1500}


@pytest.mark.parametrize("any_mode", [False, True])
def test_the_ensemble_lies_under_the_papers_ceiling(any_mode):
    curve = rayleigh()
    curve = replace(curve, std=0.04 * curve.value, any_mode=any_mode)
    ensemble = sweep(study_of(curve, extras=SMALL_SWEEP).inputs, Progress())
    best, count = ensemble.best, 25
    assert len(ensemble.entries) == 8
    assert ("taken as the fundamental" in ensemble.sentence) == any_mode
    assert best.parameters == 5
    assert ensemble.ceiling == pytest.approx(10 + 60 / 19)
    assert best.aicc == pytest.approx(count * np.log(best.misfit**2) + ensemble.ceiling)
    members = ensemble.profiles.thinned(60)
    predicted = np.array([phase_velocity(members.model(at), curve.frequency) for at in range(60)])
    misfit = np.sqrt(np.mean(((curve.value - predicted) / curve.std) ** 2, axis=1))
    assert ensemble.closest.misfit - 1e-4 <= misfit.min() < misfit.max() <= 1 + 1e-4


def test_too_few_points_leave_aicc_undefined_and_say_so():
    partly = sweep(study_of(rayleigh(points=8), extras=SMALL_SWEEP).inputs, Progress())
    assert {entry.parameters for entry in partly.entries if entry.aicc is not None} == {5}
    assert "undefined" in partly.sentence
    with pytest.raises(InputError, match="undefined"):
        sweep(study_of(rayleigh(points=5), extras=SMALL_SWEEP).inputs, Progress())


def test_repeated_annealing_stays_near_the_best_model():
    study = solved(
        study_of(extras={"repeats": True, "repeat_runs": 5, "repeat_models": 1500})
    ).study
    repeats = study.repeats
    assert len(repeats.history) == 5
    assert np.abs(repeats.values / study.competition.winner.values - 1).max() <= 0.2 + 1e-9
    assert np.median(repeats.profiles.average_vs()) == pytest.approx(TRUTH.average_vs(), rel=0.05)


def test_joint_data_constrain_more_than_either_alone():
    frequency = np.geomspace(1.5, 20, 20)
    ratio = Curve(frequency, noisy(body_wave_hv(TRUTH, frequency), 0.05), kind="hv")
    study = study_of(
        rayleigh(band=(9, 40)), ratio, hv={"theory": "body-wave"}, extras={"comparison": True}
    )
    comparison = solved(study).study.comparison
    assert comparison.is_current(study.inputs)
    assert not comparison.is_current(study.with_settings(sampler={"candidate": "Linear"}).inputs)
    waves, ratios, joint = comparison.branches
    spread = [np.log(branch.profiles.average_vs()).std() for branch in (waves, ratios, joint)]
    assert spread[2] < 0.7 * min(spread[:2])
    assert ratios.correlation[0, 1] > 0.9


def test_correlation_matches_numpy():
    values = np.random.default_rng(0).normal(size=(50, 3)).cumsum(axis=1)
    expected = np.corrcoef(values.T)
    assert correlation_of(values) == pytest.approx(expected)
    assert mean_correlation(-expected) == pytest.approx((np.abs(expected).sum() - 3) / 6)
