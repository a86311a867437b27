import numpy as np
import pytest
from scipy.integrate import quad
from scipy.interpolate import BPoly

from swpp_qt import InputError, phase_velocity
from swpp_qt.ground.bounds import Bounds
from swpp_qt.ground.candidates import parameterize
from swpp_qt.ground.families.layering_ratio import range_edges
from swpp_qt.ground.layout import lay_out, to_unit
from swpp_qt.ground.realise import free_values, profiles_of
from swpp_qt.ground.settings import CandidateSettings, GroundSettings
from tests.synthetic import SCALES


def prior_of(ground=None, **candidate):
    (prior,) = parameterize(CandidateSettings(**candidate), SCALES, GroundSettings(**ground or {}))
    return prior


def model_of(prior, **values):
    middle = free_values(lay_out(prior), np.full((1, len(prior.free)), 0.5))[0]
    chosen = [values.pop(p.key, usual) for p, usual in zip(prior.free, middle, strict=True)]
    assert not values
    return profiles_of(prior, np.array(chosen)).model(0)


@pytest.mark.parametrize(
    ("ratio", "edges"), [(2, [1, 1.5, 4.5, 10.5, 22.5, 50]), (3, [1, 1.5, 6, 19.5, 50])]
)
def test_layering_ratio_gives_the_ranges_of_swprepost(ratio, edges):
    assert range_edges(3, 50, ratio) == pytest.approx(edges)


GRADIENTS = {
    "linear": ({}, {}, lambda z: 120 + 280 * z / 40),
    "power-law": ({}, {}, lambda z: 120 * (1 + z) ** (np.log(400 / 120) / np.log(41))),
    "bernstein": (
        {"order": 3},
        {"vs1_c1": 380, "vs1_c2": 260},
        BPoly(np.array([[120.0], [380], [260], [400]]), [0, 40]),
    ),
}


@pytest.mark.parametrize("family", GRADIENTS)
def test_sublayers_keep_the_gradient_and_are_fine_enough(family):
    options, middle, vs = GRADIENTS[family]
    values = {"thickness1": 40, "vs1_top": 120, "vs1_base": 400, "vs_halfspace": 700, **middle}
    model = model_of(prior_of(family=family, **options), **values)
    assert model.tops[-1] == pytest.approx(40)
    assert np.all(np.diff(model.thickness) > 0)
    assert model.average_vs(40) == pytest.approx(40 / quad(lambda z: 1 / vs(z), 0, 40)[0], 1e-3)
    assert model.average_vs() == pytest.approx(30 / quad(lambda z: 1 / vs(z), 0, 30)[0], 5e-3)
    fine = model_of(prior_of(family=family, sublayers=100, **options), **values)
    frequency = np.geomspace(5, 50, 20)
    assert phase_velocity(model, frequency) == pytest.approx(phase_velocity(fine, frequency), 0.01)


def test_vp_follows_poissons_ratio_and_the_water_table():
    prior = prior_of({"water_table": 3.0, "density": "from-vp"}, layers=1)
    model = model_of(
        prior, thickness1=10, vs1=200, poisson1=0.25, vs_halfspace=1000, poisson_halfspace=1 / 3
    )
    assert model.thickness == pytest.approx([3, 7])
    assert model.vp == pytest.approx([200 * 3**0.5, 1500, 2000])
    assert model.density == pytest.approx([1600, 1929.2, 2073.1], abs=0.1)


def test_every_candidate_gets_each_known_interface():
    for candidate in ({"layers": 2}, {"layers": 5}, {"family": "linear", "layers": 2}):
        model = model_of(prior_of({"interfaces": (6.0, 41.0)}, **candidate))
        assert np.isclose(model.tops[:, None], [6, 41]).any(axis=0).all()
    with pytest.raises(InputError, match="too few layers"):
        prior_of({"interfaces": (6.0, 41.0)}, layers=1)


@pytest.mark.parametrize("ground", [{}, {"prior": "uniform", "vp": "velocity", "density": "free"}])
def test_the_unit_cube_spans_the_bounds(ground):
    prior = prior_of(
        ground, family="power-law", layers=1, bounds={"vs2": [100, 300], "thickness2": 4}
    )
    unit = np.random.default_rng(0).random((5, len(prior.free)))
    unit[:2] = [[0], [1]]
    values = free_values(lay_out(prior), unit)
    assert (
        pytest.approx(np.array([[p.bounds.low, p.bounds.high] for p in prior.free])) == values[:2].T
    )
    assert to_unit(lay_out(prior), values) == pytest.approx(unit, abs=1e-9)
    assert "thickness2" not in [parameter.key for parameter in prior.free]


@pytest.mark.parametrize(
    ("candidate", "cause"),
    [
        ({"family": "cubic"}, "No family"),
        ({"layers": 0}, "at least one"),
        ({"family": "linear", "layers": 9}, "at most 8"),
        ({"order": 3}, "takes no order"),
        ({"bounds": {"vs7": 100}}, "no parameter 'vs7'"),
        ({"bounds": {"poisson1": [0.2, 0.5]}}, "under 0.5"),
        ({"bounds": {"vs1": [0, 100]}}, "positive"),
    ],
)
def test_a_bad_candidate_is_refused_with_its_cause(candidate, cause):
    with pytest.raises(InputError, match=cause):
        prior_of(**candidate)


@pytest.mark.parametrize("written", [[3, 2], [1, 2, 5], [-1, 2], [], [1, float("nan")]])
def test_impossible_bounds_are_refused(written):
    with pytest.raises(InputError):
        Bounds.checked(written)


def test_typical_vp_is_what_the_logs_show():
    ground = GroundSettings(water_table=4).of_real_ground()
    bounds = {"thickness1": 10, "vs1": 200, "vp_percentile1": 50, "vp_percentile_halfspace": 50}
    (prior,) = parameterize(CandidateSettings(layers=1, bounds=bounds), SCALES, ground)
    model = profiles_of(prior, np.array([800.0])).model(0)
    assert model.thickness == pytest.approx([4, 6])
    assert model.vp[0] / 200 == pytest.approx(2.03, abs=0.01)
    assert model.vp[1:] == pytest.approx(np.hypot(1600, 1.8 * np.array([200, 800])))
    assert 1750 < model.density[0] == model.density[1] < model.density[2] < 2150


def test_a_bound_on_poissons_ratio_or_density_keeps_that_parameter():
    candidate = CandidateSettings(layers=1, bounds={"poisson1": 0.3, "density1": [1700, 2000]})
    (prior,) = parameterize(candidate, SCALES, GroundSettings().of_real_ground())
    assert {"poisson_halfspace", "density1"} < {parameter.key for parameter in prior.free}
