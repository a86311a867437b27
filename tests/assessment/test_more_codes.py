"""Codes that go by bedrock or by a range, and the edges of the NBCC's rules."""

import numpy as np
import pytest

from swpp_qt.assessment.assess import assess
from swpp_qt.assessment.classes.catalogue import building_codes
from swpp_qt.assessment.settings import CodeSettings
from tests.assessment.grounds import ground, under

STEP = 0.001


def across(code, profile, limit):
    """The classes just under a limit, on it and just over it."""
    return " ".join(under(code, profile(limit + step)).likeliest for step in (-STEP, 0, STEP))


def warnings(code, *grounds, resolved=200):
    return dict(assess(ground(*grounds), resolved, CodeSettings(code=code)).warnings)


@pytest.mark.parametrize(
    ("code", "vs", "depth", "expected"),
    [
        ("EC8-2024", 500, 5, "A A B"),
        ("EC8-2024", 300, 5, "A A E"),
        ("EC8-2024", 200, 5, "E E E"),
        ("EC8-2024", 500, 30, "B B B"),
        ("EC8-2024", 300, 30, "E E C"),
        ("EC8-2024", 200, 30, "E E D"),
        ("EC8-2024", 500, 100, "B B B"),
        ("EC8-2024", 300, 100, "C C F"),
        ("EC8-2024", 200, 100, "D D F"),
        ("NTC2018", 500, 3, "A A B"),
        ("NTC2018", 150, 3, "A A E"),
        ("NTC2018", 500, 30, "B B B"),
        ("NTC2018", 250, 30, "E E C"),
        ("NTC2018", 150, 30, "E E D"),
        ("KDS17", 300, 1, "S1 S2 S2"),
        ("KDS17", 200, 1, "S1 S3 S3"),
        ("KDS17", 300, 20, "S2 S2 S4"),
        ("KDS17", 150, 20, "S3 S3 S5"),
        ("KDS17", 300, 50, "S4 S4 S6"),
        ("GB50011", 300, 5, "I1 II II"),
        ("GB50011", 200, 3, "I1 II II"),
        ("GB50011", 200, 50, "II II III"),
        ("GB50011", 120, 3, "I1 II II"),
        ("GB50011", 120, 15, "II II III"),
        ("GB50011", 120, 80, "III III IV"),
    ],
)
def test_every_limit_on_the_depth_to_bedrock(code, vs, depth, expected):
    assert across(code, lambda h: [h, vs, 1200], depth) == expected
    assert across(code, lambda h: [h / 3, vs, 2 * h / 3, vs, 7, 1200, 1500], depth) == expected


@pytest.mark.parametrize(
    ("code", "depth", "vs", "expected"),
    [
        ("EC8-2024", 4, 250, "E A A"),
        ("EC8-2024", 4, 150, "Other E E"),
        ("EC8-2024", 20, 400, "E B B"),
        ("EC8-2024", 60, 400, "C B B"),
        ("EC8-2024", 60, 250, "D C C"),
        ("EC8-2024", 60, 150, "Other D D"),
        ("EC8-2024", 150, 400, "F B B"),
        ("EC8-2024", 150, 150, "Other F F"),
        ("NTC2018", 20, 360, "E E B"),
        ("NTC2018", 20, 100, "Other E E"),
        ("NTC2018", 60, 360, "C C B"),
        ("NTC2018", 60, 180, "D D C"),
        ("NTC2018", 60, 100, "Other D D"),
        ("KDS17", 10, 260, "S3 S2 S2"),
        ("KDS17", 10, 120, "S5 S5 S3"),
        ("KDS17", 40, 180, "S5 S4 S4"),
        ("GB50011", 4, 250, "II II I1"),
        ("GB50011", 60, 250, "III III II"),
        ("GB50011", 30, 150, "III III II"),
        ("GB50011", 90, 150, "IV IV III"),
    ],
)
def test_every_limit_on_the_average_above_it(code, depth, vs, expected):
    assert across(code, lambda v: [depth, v, 1200], vs) == expected


@pytest.mark.parametrize(
    ("code", "cover", "vs", "expected"),
    [
        ("EC8-2024", [4, 500], 800, "B B A"),
        ("NTC2018", [2, 500], 800, "B A A"),
        ("KDS17", [10, 300], 760, "S6 S2 S2"),
        ("GB50011", [4, 300], 500, "II II I1"),
        ("GB50011", [], 800, "I1 I1 I0"),
        ("GB50011", [10, 130], 400, "III II II"),
    ],
)
def test_every_limit_on_what_counts_as_bedrock(code, cover, vs, expected):
    assert across(code, lambda v: [*cover, v], vs) == expected


@pytest.mark.parametrize(
    ("code", "span"), [("EC8-2024", 30), ("NTC2018", 30), ("KDS17", 40), ("GB50011", 20)]
)
def test_the_average_ends_at_bedrock_or_at_the_codes_depth(code, span):
    assert under(code, [4, 150, 8, 300, 1200]).velocity == pytest.approx(12 / (4 / 150 + 8 / 300))
    deep = under(code, [10, 150, 30, 300, 1200]).velocity
    assert deep == pytest.approx(span / (10 / 150 + (span - 10) / 300))


def test_the_second_eurocode_departs_from_the_first_on_common_sites():
    for numbers, expected in (([25, 300, 1200], "CE"), ([10, 370, 900], "BE")):
        assert under("EC8", numbers).likeliest + under("EC8-2024", numbers).likeliest == expected


def test_a_crust_is_not_bedrock_and_a_seam_does_not_end_it():
    assert under("NTC2018", [1, 900, 15, 200, 1200]).cover.thickness == [16]
    assert under("NTC2018", [8, 200, 10, 1400, 2, 700, 1400]).cover.thickness == [8]


def test_chinas_overburden_ends_only_where_nothing_slower_lies_below():
    def overburden(numbers):
        return under("GB50011", numbers).cover.thickness[0]

    assert overburden([8, 300, 10, 600, 2, 450, 900]) == 20
    assert overburden([6, 160, 30, 401, 900]) == 6
    assert overburden([6, 160, 30, 400, 900]) == 36
    assert overburden([5, 160, 30, 450, 900]) == 35
    assert overburden([6, 160, 10, 450, 5, 390, 900]) == 21


def test_italy_and_turkey_count_from_the_foundation():
    assert under("NTC2018", [6, 200, 1200]).likeliest == "E"
    assert under("NTC2018", [6, 200, 1200], foundation_depth=3).likeliest == "A"
    assert under("TBDY2018", [10, 150, 400]).likeliest == "ZD"
    assert under("TBDY2018", [10, 150, 400], foundation_depth=10).likeliest == "ZC"
    assert under("EC8-2024", [6, 300, 1200], foundation_depth=3).likeliest == "E"


def test_bedrock_that_the_data_do_not_reach_is_told_only_where_it_could_change_the_class():
    soft, stiff = [70, 300, 1200], [70, 500, 1200]
    assert "do not reach" in warnings("EC8-2024", soft, resolved=40)["class-not-resolved"]
    assert "class-not-resolved" not in warnings("EC8-2024", soft, resolved=80)
    assert "class-not-resolved" not in warnings("EC8-2024", stiff, resolved=40)
    assert "class-not-resolved" not in warnings("NTC2018", soft, resolved=40)
    assert "class-not-resolved" in warnings("NTC2018", soft, resolved=25)
    assert "class-not-resolved" not in warnings("NTC2018", [8, 300, 1200], resolved=15)


def test_indonesia_bars_rock_classes_under_soil():
    assert across("SNI1726", lambda h: [h, 400, 2500], 3) == "SA SA SC"
    assert under("SNI1726", 400, soft_clay=True).likeliest == "SE"
    assert under("TBDY2018", 400, class_f_soil=True).likeliest == "ZF"


def test_new_zealand_names_every_class_that_the_range_touches():
    assert under("TS1170.5", *np.linspace(260, 290, 50)).answer == "IV"
    wide = under("TS1170.5", *np.linspace(240, 320, 50))
    assert wide.design_for == ("V", "IV", "III")
    assert "enveloped" in wide.headline
    assert under("TS1170.5", 260, range_factor=1.05).answer == "V and IV"


@pytest.mark.parametrize("code", ["NBCC2020", "NBCC2025"])
@pytest.mark.parametrize(
    ("vs", "verdict"),
    [(389, "X_389 (class C"), (140.4, "X_141 (class E"), (360.3, "X_361 (class C")],
)
def test_the_designation_leads_and_is_never_rounded_across_a_limit(code, vs, verdict):
    assert under(code, vs).verdict.startswith(verdict)


def test_a_straddled_boundary_is_told_as_a_range_of_designations():
    told = warnings("NBCC2020", *[350] * 10, *[375] * 10)["class-straddles-boundary"]
    assert "from X_350 to X_375" in told


def test_a_seam_inside_rock_is_not_soil_over_rock():
    assert under("NBCC2020", [20, 1600, 4, 700, 1800]).answer == "X_1392"


@pytest.mark.parametrize("code", ["NBCC2010", "NBCC2015"])
def test_both_readings_of_soil_over_rock_are_given_where_they_differ(code):
    found = under(code, [8, 150, 2500])
    assert (found.likeliest, found.other_reading["E"], found.design_for) == ("C", 1, ("C", "E"))
    assert "class-has-two-readings" in warnings(code, [8, 150, 2500])
    for numbers in ([3.2, 130, 2500], [40, 150, 2500]):
        assert under(code, numbers).other_reading is None


def test_a_weakly_sourced_code_is_labelled_and_a_check_is_recorded():
    assert "(draft)" in under("EC8-2024", 300).headline
    assert "no check against the edition in force" in under("DS61", 300).provenance
    checked = under("DS61", 300, checks={"DS61": "AB, 3 May"}).provenance
    assert checked.endswith("Checked against the edition in force: AB, 3 May")
    assert "NEHRP" not in building_codes()["ASCE7-16"].title
    assert all(code.checked_against for code in building_codes().values())
