"""Inversions in which the model decides the modes."""

from dataclasses import replace

import numpy as np
import pytest

from swpp_qt import Curve, LayeredModel, open_project, phase_velocity, save_project
from swpp_qt.curves.curve import Spread
from swpp_qt.ground.profiles import Profiles
from swpp_qt.study.modes import PickModes
from tests.inference.test_any_mode import KISSING
from tests.project.studies import differences
from tests.synthetic import codes, noisy, rayleigh, solved, study_of

FREQUENCY = np.geomspace(7.5, 50, 24)
MODES = (FREQUENCY < 12.3).astype(int)


def ridge():
    """What a picker would follow: it runs on smoothly from one mode to the next."""
    lines = [phase_velocity(KISSING, FREQUENCY, mode=mode) for mode in (0, 1)]
    velocity = noisy(np.choose(MODES, lines), 0.012)
    return Curve(FREQUENCY, velocity, any_mode=True, spreads=(Spread(200.0, 2.0, offset=100.0),))


def test_a_change_of_mode_fools_only_the_inversion_that_assumes_the_fundamental():
    truth, tables = KISSING.average_vs(), {"candidates": [], "sampler": {"min_ess": 100}}
    assumed = solved(study_of(replace(ridge(), any_mode=False), **tables))
    assert assumed.vs30.hpd95[0] > truth

    free = solved(study_of(ridge(), **tables))
    assert free.vs30.hpd95[0] < truth < free.vs30.hpd95[1]
    assert free.vs30.median < 0.9 * assumed.vs30.median
    (found,) = free.summary()["modes"]
    assert np.mean(np.array(found["mode"]) == MODES) > 0.85


def test_a_stray_is_named_and_spoils_nothing():
    curve = replace(rayleigh(), any_mode=True)
    value = curve.value * np.where(np.arange(25) == 10, 0.5, 1)
    clean, spoilt = (solved(study_of(each)) for each in (curve, replace(curve, value=value)))
    assert spoilt.vs30.median == pytest.approx(clean.vs30.median, rel=0.01)
    assert codes(spoilt) - codes(clean) == {"stray-picks"}


@pytest.mark.parametrize(("share", "ratio", "warns"), [(30, 0.8, 1), (5, 0.8, 0), (30, 0.97, 0)])
def test_a_rival_reading_matters_if_it_is_likely_and_moves_vs30(share, ratio, warns):
    result = solved(study_of(ridge(), sampler={"max_samples": 200, "burn_in": 100}))
    is_rival = np.arange(100) < share
    models = [LayeredModel([], [900], [300 * ratio**each], [1900]) for each in is_rival]
    (observation,) = result.competition.observations
    ridges, modes = np.tile(observation.curve.value, (100, 1)), np.outer(is_rival, MODES)
    found = PickModes(observation, Profiles.from_models(models), ridges, modes)
    result.posterior.__dict__["pick_modes"] = (found,)

    messages = [each.message for each in result.warnings if each.code == "mode-uncertain"]
    assert len(messages) == ("mode uncertain" in result.reservations) == warns
    for message in messages:
        assert "from 7.5 to 11.3 Hz may lie on the fundamental (70 %" in message
        assert "higher mode 1 (30 %, with a Vs30 near 240 m/s)" in message
        assert "an H/V curve" in message


def test_a_run_that_gained_temperatures_is_saved_whole(monkeypatch, tmp_path):
    monkeypatch.setattr("swpp_qt.inference.free.sampler._PATIENCE", 30)
    sampler = {"free_layering": True, "burn_in": 80, "min_samples": 200, "max_samples": 200}
    result = solved(study_of(ridge(), sampler=sampler))
    assert result.posterior.lead.run.state["model"].shape[:2] == (4, 6)
    assert not differences(result.study, solved(study_of(ridge(), sampler=sampler), 1).study)
    save_project(result, tmp_path / "site.h5")
    assert not differences(result.study, open_project(tmp_path / "site.h5").study)
