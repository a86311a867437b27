import pytest

from swpp_qt.compiled.pipeline import Callee, Kernel


def _power(x, exponent):
    total = 1.0
    for _ in range(exponent):
        total *= x
    return total


def _clipped(x):
    return min(abs(x), 10.0)


power, clipped = Callee(_power, inline=True), Kernel(_clipped)


def _series(x):
    return power(x, 2) + power(x, 3) + clipped(x)


def test_a_helper_is_compiled_once_for_all_constants_and_only_into_its_caller():
    series = Kernel(_series)
    assert [series(x) for x in (-2.0, 20.0)] == [4 - 8 + 2, 400 + 8000 + 10]
    assert (len(power.signatures), len(clipped.signatures)) == (1, 0)
    assert clipped(-3.0) == 3


def test_python_cannot_call_a_helper_even_once_it_is_compiled():
    Kernel(_series)(1.0)
    with pytest.raises(TypeError, match="Only a kernel can call _power"):
        power(2.0, 2)
