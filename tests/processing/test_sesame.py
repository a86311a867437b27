import numpy as np
import pytest

from swpp_qt.processing.hv.sesame import sesame

FREQUENCY = np.geomspace(0.03, 30, 900)


def unmet(f0=1.5, height=5.0, below=1.0, above=1.0, factor=1.3, std=0.05, length=60, count=30):
    """The numbers, from 1 to 9, of the criteria that a bell-shaped peak fails."""
    floor = np.where(f0 > FREQUENCY, below, above)
    mean = floor + (height - floor) * np.exp(-0.5 * (np.log(FREQUENCY / f0) / 0.2) ** 2)
    factors = factor * np.ones(900)
    verdict = sesame(FREQUENCY, mean, factors, (f0, std), FREQUENCY > 0, length, count)
    failed = [n for n, c in enumerate((*verdict.reliability, *verdict.clarity), 1) if not c.met]
    assert verdict.is_reliable == all(number > 3 for number in failed)
    assert verdict.is_clear == (sum(number > 3 for number in failed) <= 1)
    return failed


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        ({}, []),
        ({"length": 6}, [1]),
        ({"count": 2}, [2]),
        ({"factor": 2.1}, [3, 9]),
        ({"f0": 0.4, "factor": 2.1}, []),
        ({"below": 2.6}, [4]),
        ({"above": 2.6, "std": 0.16}, [5, 8]),
        ({"height": 1.9, "below": 0.5, "above": 0.5}, [6]),
        ({"factor": 1.3 * np.exp(0.4 * np.tanh(20 * np.log(FREQUENCY / 1.5)).clip(0))}, [7]),
        ({"f0": 3.0, "factor": 1.6, "std": 0.16}, [8, 9]),
        ({"f0": 0.9, "factor": 1.9, "std": 0.13}, []),
    ],
)
def test_each_criterion_can_fail(change, failed):
    assert unmet(**change) == failed
