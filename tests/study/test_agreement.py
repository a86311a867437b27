from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from swpp_qt import Curve, invert, phase_velocity, read_curves
from swpp_qt.curves.curve import Spread
from swpp_qt.site.splitting import groups_by_file, groups_that_agree
from swpp_qt.study.agreement import gaps
from swpp_qt.study.inputs import Inputs
from tests.engine.test_free_modes import KISSING, ridge
from tests.project.studies import GROUND, QUICK
from tests.synthetic import BRIEF, solved, study_of

FREQUENCY = np.geomspace(3, 50, 30)
TRUE = phase_velocity(GROUND, FREQUENCY)


def curve(factor=1.0, seed=0, **details):
    noise = np.random.default_rng(seed).lognormal(0, 0.03, len(TRUE))
    return Curve(FREQUENCY, TRUE * factor * noise, **{"any_mode": True, **details})


def test_curves_of_one_ground_agree():
    assert gaps([curve(seed=seed) for seed in range(12)]) == ()


def test_softer_ground_is_no_change_of_mode():
    (gap,) = gaps([curve(source="a.csv"), curve(0.75, 1, source="soft.csv")])
    assert gap.shortfall == pytest.approx(0.25, abs=0.02)
    assert not gap.may_be_a_mode
    assert gap.sentence.startswith("soft is 2")


@pytest.mark.parametrize(
    "other",
    [
        curve(0.75, 1, std=0.15 * TRUE),
        curve(0.75, 1, used=False),
        curve(0.75, 1, kind="love"),
        curve(1.5, 1, mode=1),
        curve(0.75, 1, enabled=FREQUENCY > 45),
    ],
    ids=["wide errors", "unused", "other wave", "stated mode", "no overlap"],
)
def test_what_does_not_count(other):
    assert gaps([curve(), other]) == ()


def test_a_partial_gap_may_be_a_mode_unless_that_is_ruled_out():
    jumping = curve(np.where(FREQUENCY > 17, 1.35, 1), 1)
    near, far = (Spread(46, 4, 33),), (Spread(50, 10),)

    def may_be(first, second):
        (gap,) = gaps([replace(curve(), **first), replace(jumping, **second)])
        return gap.may_be_a_mode

    assert may_be({}, {})
    assert may_be({"spreads": far}, {"spreads": near})
    assert not may_be({"spreads": near}, {"spreads": near})
    assert not may_be({}, {"any_mode": False})


def test_the_result_warns_and_its_headline_says_so():
    stated = [curve(any_mode=False), curve(0.75, 1, any_mode=False)]
    result = invert(stated, settings=QUICK)
    assert "curves-disagree" in [warning.code for warning in result.warnings]
    assert "curves disagree" in result.reservations


def test_a_true_change_of_mode_is_not_warned_of():
    jumping = ridge()
    frequency = np.geomspace(6.5, 20, 14)
    fundamental = Curve(frequency, phase_velocity(KISSING, frequency), 0.02 * np.ones(14))
    result = solved(study_of(fundamental, jumping, candidates=[], sampler=BRIEF))
    assert [gap.may_be_a_mode for gap in result.study.inputs.gaps] == [True]
    assert "curves-disagree" not in [warning.code for warning in result.warnings]


def test_groups():
    ratio = Curve(FREQUENCY, 1 + 0 * TRUE, kind="hv", source="hv")
    curves = curve(source="a"), curve(0.7, 1, source="b"), ratio, curve(1, 2, source="c")
    assert groups_that_agree(Inputs(curves=curves)) == [[0, 2, 3], [1]]
    assert groups_by_file(Inputs(curves=curves)) == [[0, 2], [1], [3]]


def test_seven_teams_at_one_site_do_not_disagree_but_a_softer_line_does(field):
    teams = [read_curves(path).curves[0] for path in sorted(field.glob("mirandola/[1-7]*"))]
    assert all(gap.may_be_a_mode for gap in gaps(teams))
    for first, second in combinations(teams, 2):
        soft = replace(first, value=0.75 * first.value)
        assert not all(gap.may_be_a_mode for gap in gaps([first, second, soft]))
