"""The answer is the same root whatever the memory held, on folded branches too."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from swpp_qt.forward.modal.dispersion import ellipticity_predictor, group_predictor, phase_predictor
from tests.forward.dense_scan import STEP, scanned_roots
from tests.forward.soils import BAND, Chain, gradient_soil, nudged, random_soil, random_walk

# A stiff crust over soft clay over rock, which folds the fundamental branch.
CRUST = np.array([[4, 1800, 800, 2200], [12, 600, 90, 1700], [0, 3000, 1400, 2200]], dtype=float)
# Soft clay over rock, which folds the first higher branch.
CLAY = np.array([[15, 300, 90, 1700], [0, 3000, 1400, 2200]], dtype=float)


@pytest.mark.parametrize(("wave", "mode"), [("rayleigh", 0), ("rayleigh", 1), ("love", 1)])
def test_warm_and_cold_agree_along_a_walk(wave, mode):
    predictor = phase_predictor(wave, mode)
    warm = Chain(predictor)
    for table in random_walk(np.random.default_rng(0), 1500):
        assert_allclose(warm.predict(table), Chain(predictor).predict(table), rtol=1e-5)


@pytest.mark.parametrize("mode", range(3))
@pytest.mark.parametrize("table", [CRUST, CLAY], ids=["crust", "clay"])
def test_modes_are_numbered_by_speed_where_a_branch_folds(table, mode):
    frequency = np.geomspace(2, 8, 150)
    roots, falls = scanned_roots(table, frequency, 4)
    assert falls.any()
    chain = Chain(phase_predictor("rayleigh", mode), frequency)
    assert_allclose(chain.predict(table), roots[:, mode], rtol=STEP)
    for other in roots.T:
        chain.memory[:] = np.tile(1 / other, mode + 1)
        assert_allclose(chain.predict(table), roots[:, mode], rtol=STEP)
    for point in np.flatnonzero(falls.any(axis=1)):
        alone = Chain(chain.predictor, frequency[point : point + 1])
        assert_allclose(alone.predict(table), roots[point, mode], rtol=STEP)


@pytest.mark.parametrize("remembered", [0.0, 1e-9, 1 / 300, 5.0, -1.0, np.inf])
def test_any_memory_gives_the_same_curve(remembered):
    rng = np.random.default_rng(1)
    chain = Chain(phase_predictor("rayleigh", 0))
    for _ in range(20):
        model = random_soil(rng, 6, reversals=True)
        chain.memory[:] = remembered
        assert_allclose(chain.predict(model.table()), chain.predictor.predict(model, BAND), 1e-5)


@pytest.mark.parametrize(
    "predictor",
    [phase_predictor("rayleigh", 1), group_predictor("love", 1), ellipticity_predictor(0)],
)
def test_scratch_leaves_no_trace(predictor):
    rng = np.random.default_rng(2)
    chains = {litter: Chain(predictor, BAND[:27]) for litter in (0.0, 1.0, np.nan)}
    for _ in range(20):
        table = nudged(rng, CRUST, 0.1)
        first, *others = [chain.predict(table, litter) for litter, chain in chains.items()]
        assert_array_equal(others, [first, first])


def test_small_differences_are_smooth():
    table = gradient_soil(np.random.default_rng(3), 14).table()
    chain = Chain(phase_predictor("rayleigh", 0))
    curves = [chain.predict(table * [1 + 1e-3 * step, 1, 1, 1]) for step in range(8)]
    assert np.abs(np.diff(np.log(curves), 3, axis=0)).max() < 2e-6


@pytest.mark.parametrize("value", [np.nan, np.inf, -1.0])
@pytest.mark.parametrize("column", range(4))
def test_the_kernel_gives_nan_for_a_broken_table(column, value):
    table = CRUST.copy()
    table[1, column] = value
    assert np.isnan(Chain(phase_predictor("rayleigh", 1)).predict(table)).all()
