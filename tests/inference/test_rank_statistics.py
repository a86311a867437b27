import numpy as np
import pytest
from arviz_stats.base import array_stats
from scipy.signal import lfilter
from scipy.stats import shapiro

from swpp_qt.inference.rank_statistics import rhat_and_ess, shapiro_wilk_p


@pytest.mark.parametrize("memory", [-0.7, 0.0, 0.9, 0.999])
def test_rhat_and_ess_are_those_of_arviz(memory):
    generator = np.random.default_rng(1)
    for chains, length in [(2, 16), (2, 19), (3, 50), (4, 501), (8, 2000)]:
        draws = lfilter([1], [1, -memory], generator.normal(size=(chains, length)))
        one_apart = draws + 3 * (np.arange(chains) == 0)[:, np.newaxis]
        one_wider = draws * (1 + 4 * (np.arange(chains) == 0))[:, np.newaxis]
        for each in (draws, one_apart, one_wider, np.round(2 * draws)):
            expected = float(array_stats.rhat(each)), float(array_stats.ess(each))
            assert rhat_and_ess(each) == pytest.approx(expected, rel=1e-9)


def test_chains_that_never_move_do_not_agree():
    for levels in ([1.0, 1.0], [1.0, 2.0], [1.0, 2.0, 4.0]):
        rhat, _ = rhat_and_ess(np.repeat(levels, 40).reshape(-1, 40))
        assert not rhat < 99


@pytest.mark.parametrize("count", [6, 8, 11, 12, 40, 5000])
def test_shapiro_wilk_is_that_of_scipy(count):
    generator = np.random.default_rng(count)
    for _ in range(10):
        normal = generator.normal(size=count)
        for values in (normal, np.exp(normal), np.round(3 * normal), np.eye(count)[0]):
            expected = np.log(shapiro(values).pvalue)
            assert np.log(shapiro_wilk_p(values)) == pytest.approx(expected, rel=1e-4, abs=1e-4)
