import numpy as np
import pytest

from swpp_qt.assessment.assess import assess
from swpp_qt.assessment.settings import CodeSettings
from swpp_qt.assessment.spectra.hazard import HazardSettings
from swpp_qt.errors import InputError
from swpp_qt.ground.profiles import Profiles
from tests.assessment.grounds import ground


def test_vsz():
    assessment = assess(ground([10, 200, 600]), 30, CodeSettings(average_depths=(50, 5, 30, 5)))
    found = [(vsz.label, *vsz.samples, vsz.resolved) for vsz in assessment.average_velocities]
    assert found == [
        ("Vs5", pytest.approx(200), True),
        ("Vs30", pytest.approx(360), True),
        ("Vs50", pytest.approx(3000 / 7), False),
    ]
    with pytest.raises(InputError, match="positive"):
        assessment.average_velocity(0)


def test_depths_are_given_only_where_resolved():
    profiles = ground([10, 200, 760], [20, 200, 5, 800, 1000], [30, 200, 900], [80, 200, 1200])
    to_760, to_1000 = assess(profiles, 40).depths_to_velocity
    assert (to_760.probability, list(to_760.samples)) == (0.75, [10, 20, 30])
    assert "partly resolved" in to_760.sentence()
    assert "66 ft" in to_760.sentence(feet=True)
    assert (to_1000.probability, len(to_1000.samples)) == (0.25, 0)
    assert "not resolved" in to_1000.sentence()
    assert assess(profiles, 80).depths_to_velocity[0].resolved


def test_site_period():
    period = assess(ground([25, 200, 900], [10, 100, 800]), 40).site_period
    assert period.resolved
    # Damping lengthens a uniform layer's 4H/Vs by under 1 %.
    assert period.samples == pytest.approx([0.5, 0.4], rel=0.01)
    assert assess(ground([25, 200, 900]), 25).site_period.samples == pytest.approx([0.5], rel=0.01)
    assert "rock at the surface" in assess(ground(900), 40).site_period.sentence()


def test_the_site_period_of_two_layers_solves_their_frequency_equation():
    (period,) = assess(ground([8, 120, 20, 350, 3000]), 40).site_period.samples
    omega = 2 * np.pi / period
    assert np.tan(omega * 8 / 120) * np.tan(omega * 20 / 350) == pytest.approx(350 / 120, rel=0.05)


def test_a_measured_period_stands_beside_the_modelled_one_even_without_rock():
    profiles = ground([25, 150, 500])
    assert not assess(profiles, 40).site_period.resolved
    sentence = assess(profiles, 40, measured_f0=1.6).site_period.sentence()
    assert "measured by H/V is 0.62 s. That of the profiles has a median of 0.67 s" in sentence


def test_an_unresolved_site_period_is_only_a_bound():
    period = assess(ground([100, 200, 900], 200), 40).site_period
    assert (period.probability, len(period.samples)) == (0, 0)
    assert "at least 0.81 s" in period.sentence()


def test_nothing_is_resolved_without_a_resolved_depth():
    assessment = assess(ground(1100), 0)
    for part in (assessment.site_period, *assessment.depths_to_velocity):
        assert not part.resolved
        assert "not resolved" in part.sentence()


@pytest.mark.parametrize(
    ("grounds", "settings", "expected"),
    [
        ([250], {}, []),
        ([350, 370], {}, ["class-straddles-boundary"]),
        ([350, 370], {"code": "ASCE7-22"}, []),
        ([[4, 300, 1400]], {}, ["class-changed-by-profile"]),
        ([170], {}, ["amplification-out-of-range"]),
        ([130], {}, ["site-specific-study", "amplification-out-of-range"]),
        ([250], {"class_f_soil": True}, ["site-specific-study"]),
        ([250], {"class_f_soil": True, "code": "EC8"}, ["soil-declared-for-another-code"]),
        ([90], {"code": "EC8"}, ["possible-special-ground", "amplification-out-of-range"]),
        ([250], {"foundation_depth": 15, "average_below_foundation": True}, ["class-not-resolved"]),
    ],
)
def test_warnings(grounds, settings, expected):
    assessment = assess(ground(*grounds), 40, CodeSettings(**settings))
    assert [code for code, _ in assessment.warnings] == expected


def test_a_withheld_spectrum_is_a_warning():
    hazard = HazardSettings.checked({"asce7_16": {"ss": 1.2, "s1": 0.4, "tl": 8}})
    ((code, message),) = assess(ground(250), 40, None, hazard).warnings
    assert code == "site-specific-study"
    assert "Class D with S1 ≥ 0.2" in message


def test_damping_is_a_percentage():
    assessment = assess(ground([25, 200, 900]), 40, CodeSettings(damping=5))
    approximate = 1 / (200 / 900 + np.pi * 0.05 / 2)
    assert assessment.transfer_function.peak_amplitude == pytest.approx([approximate], rel=0.02)


def test_bad_input_is_refused():
    with pytest.raises(InputError, match="no sampled profiles"):
        assess(Profiles(np.empty((0, 2, 4))), 30)
    with pytest.raises(InputError, match="resolved depth"):
        assess(ground(250), np.nan)
