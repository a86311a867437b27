import pytest

from swpp_qt.report.units import Units, number


@pytest.mark.parametrize(
    ("metric", "expected"),
    [
        ("the top 30.48 m.", "the top 30.48 m (100 ft)."),
        ("from 152.4 to 304.8 m/s", "from 152.4 to 304.8 m/s (500 to 1000 ft/s)"),
        ("over 3 m (10 ft) of soil", "over 3 m (10 ft) of soil"),
        ("Vs30 may take 3 minutes; 1 ft = 0.3048 m", "Vs30 may take 3 minutes; 1 ft = 0.3048 m"),
        ("Array (50 m) reaches 3.048 m", "Array (50 m) reaches 3.048 m (10 ft)"),
    ],
)
def test_feet_are_added_to_sentences_but_not_to_names(metric, expected):
    assert Units(feet=True).glossed(metric, ["Array (50 m)", ""]) == expected
    assert Units().glossed(metric) == metric


def test_numbers_keep_three_figures_without_exponents():
    values = (123456.7, 99.96, 0.012345, -1.5, 0.0, float("nan"))
    assert [number(value) for value in values] == ["123457", "100", "0.0123", "−1.50", "0", "–"]
