import json

import numpy as np
import pytest

from swpp_qt.assessment.classes.classification import classify
from swpp_qt.assessment.settings import CodeSettings
from swpp_qt.assessment.wording import format_probability
from swpp_qt.errors import InputError
from tests.assessment.grounds import gradient, ground, random_profiles, under

CODES = ["NBCC2010", "NBCC2015", "NBCC2020", "ASCE7-16", "ASCE7-22", "EC8"]

# Each limit in m/s, then the class just below it, on it and just above it.
NBCC = [(180, "E E D"), (360, "D D C"), (760, "C C B"), (1500, "B B A")]
EDGES = {
    "NBCC2010": NBCC,
    "NBCC2015": NBCC,
    "NBCC2020": [(140, "F F E"), *NBCC],
    "ASCE7-16": [(182.88, "E D D"), (365.76, "D D C"), (762, "C C B"), (1524, "B B A")],
    "ASCE7-22": [
        (152.4, "E E DE"),
        (213.36, "DE DE D"),
        (304.8, "D D CD"),
        (441.96, "CD CD C"),
        (640.08, "C C BC"),
        (914.4, "BC BC B"),
        (1524, "B B A"),
    ],
    "EC8": [(180, "D C C"), (360, "C C B"), (800, "B B A")],
    "NBCC2025": [(140, "F F E"), *NBCC],
    "TBDY2018": [(180, "ZE ZE ZD"), (360, "ZD ZD ZC"), (760, "ZC ZC ZB"), (1500, "ZB ZB ZA")],
    "SNI1726": [(175, "SE SE SD"), (350, "SD SD SC"), (750, "SC SC SB"), (1500, "SB SB SA")],
    "DS61": [(180, "E D D"), (350, "D C C"), (500, "C B B"), (900, "B A A")],
    "TS1170.5": [
        (150, "VII VII VI"),
        (200, "VI VI V"),
        (250, "V V IV"),
        (300, "IV IV III"),
        (450, "III III II"),
        (750, "II II I"),
    ],
}


def classes(numbers, **settings):
    found = classify(ground(numbers), CodeSettings(**settings))
    return " ".join(found[code].likeliest for code in CODES)


@pytest.mark.parametrize(
    ("code", "limit", "expected"), [(code, *edge) for code in EDGES for edge in EDGES[code]]
)
def test_every_class_edge(code, limit, expected):
    for vs, name in zip((limit - 0.001, limit, limit + 0.001), expected.split(), strict=True):
        assert under(code, vs).likeliest == name
        assert under(code, [0.7, vs, 3.3, vs, 11.1, vs, vs]).likeliest == name
    below, _, above = expected.split()
    limits = under(code, limit).limits
    assert limits[below][1] == limits[above][0] == limit


def test_us_codes_use_feet():
    assert classes(363) == "C C C D CD B"
    assert under("ASCE7-16", [30, 200, 2000]).velocity == pytest.approx(
        30.48 / (30 / 200 + 0.48 / 2000)
    )


@pytest.mark.parametrize(
    ("numbers", "settings", "expected"),
    [
        ([3, 300, 1400], {}, "B B B B B A"),
        ([3.01, 300, 1400], {}, "D D C B B A"),
        ([3.048, 300, 1400], {}, "D D C B B A"),
        ([3.06, 300, 1400], {}, "D D C C BC A"),
        ([3.5, 170, 2500], {}, "E E C C BC A"),
        ([4, 700, 2500], {}, "C C C C BC A"),
        ([4, 761, 2500], {}, "A A A A A A"),
        ([4, 700, 2500], {"rock_velocity": 600}, "A A A A A A"),
        ([4, 300, 1800], {"foundation_depth": 1}, "B B B B B A"),
        ([1, 150, 4, 400, 2500], {}, "D D C C BC A"),
        ([1, 150, 4, 400, 2500], {"foundation_depth": 1}, "C C C C BC A"),
        pytest.param([0.5, 1000, 4, 300, 1800], {}, "D D C C BC A", id="crust"),
        pytest.param([20, 1400, 700], {}, "B B B B B A", id="slow under rock"),
        pytest.param([40, 1400, 20, 300, 1400], {}, "B B B B B A", id="slow far down"),
    ],
)
def test_soil_over_rock(numbers, settings, expected):
    assert classes(numbers, **settings) == expected


@pytest.mark.parametrize("layers", [20, 60, 300])
def test_a_gradient_is_soil_down_to_where_it_passes_760(layers):
    assert under("NBCC2015", gradient(400, 1600, 20, layers)).likeliest == "C"  # at 6 m
    assert 760 < under("NBCC2015", gradient(640, 1600, 20, layers)).velocity[0] <= 1500
    assert under("NBCC2015", gradient(670, 1600, 20, layers)).likeliest == "B"  # at 1.9 m


@pytest.mark.parametrize(
    ("numbers", "expected"),
    [
        ([10, 250, 1000], "E"),
        ([5, 250, 2000], "A"),
        ([5.01, 250, 2000], "E"),
        ([20, 250, 1000], "E"),
        ([20.01, 250, 1000], "C"),
        ([10, 360, 1000], "E"),
        ([10, 360.01, 1000], "B"),
        ([10, 250, 800], "B"),
        ([10, 250, 800.01], "E"),
        ([5, 500, 2000], "A"),
        ([5.01, 500, 2000], "B"),
        ([10, 250, 2, 1000, 500], "B"),
        ([10, 250, 30, 1000, 500], "E"),
    ],
)
def test_eurocode_profile_rules(numbers, expected):
    assert under("EC8", numbers).likeliest == expected
    assert under("EC8", numbers, foundation_depth=4).likeliest == expected


def test_a_rule_is_counted_and_told():
    found = under("EC8", [10, 250, 1000], [6, 500, 2000], 500, 500)
    assert found.velocity[0] == pytest.approx(500)
    assert found.changed_by_rule == 0.5
    assert "from B to E" in found.rule_sentence
    assert "from A to B" in found.rule_sentence
    assert under("EC8", 500).rule_sentence == ""


def test_only_the_nbcc_may_average_from_the_foundation():
    numbers, settings = [10, 150, 400], {"foundation_depth": 10}
    assert classes(numbers, **settings) == "D D D D D C"
    assert classes(numbers, **settings, average_below_foundation=True) == "C C C D D C"
    found = under("NBCC2020", numbers, **settings, average_below_foundation=True)
    assert found.depth_range == (10, 40)
    assert "the foundation, 10 m deep" in found.conventions[0]


def test_declarations():
    assert classes(400, soft_clay=True) == "E E E E E B"
    assert classes(120, soft_clay=True) == "E E F E E D"
    assert classes(400, soft_clay=True, class_f_soil=True) == "F F F F F B"
    assert classes([10, 250, 1000], special_ground="S1") == "C C C C C S1"
    assert classes(400, special_ground="S2") == "C C C C CD S2"
    declared = under("NBCC2015", [4, 300, 1800], class_f_soil=True)
    assert "%" not in declared.headline
    assert declared.probability_text("F") == "declared"
    assert under("NBCC2015", 400, soft_clay=True).probability_text("F") == "needs soil data"
    assert declared.changed_by_rule == 0
    assert under("NBCC2015", 400).probability_text("F") == "needs soil data"


@pytest.mark.parametrize(
    ("grounds", "settings", "label", "shares"),
    [
        ([440, 450.4, 470], {}, "X_450", {"X_V": 1}),
        ([140], {}, "X_F", {"X_F": 1}),
        ([141], {}, "X_141", {"X_V": 1}),
        ([130, 150, 160, 170], {}, "X_155", {"X_V": 0.75, "X_F": 0.25}),
        ([[4, 300, 1800]], {}, "X_760", {"X_760": 1}),
        ([[4, 300, 1800], 700], {}, "X_730", {"X_760": 0.5, "X_V": 0.5}),
        ([1100], {}, "X_1100", {"X_V": 1}),
        ([3400], {}, "X_3000", {"X_V": 1}),
        ([130], {"soft_clay": True}, "X_F", {"X_F": 1}),
        ([[4, 300, 1800]], {"soft_clay": True}, "X_E", {"X_E": 1}),
        ([400], {"soft_clay": True, "class_f_soil": True}, "X_F", {"X_F": 1}),
    ],
)
def test_designation(grounds, settings, label, shares):
    designation = under("NBCC2020", *grounds, **settings).designation
    assert designation.label == label
    assert label in designation.sentence
    assert {kind: p for kind, p in designation.probabilities.items() if p} == shares


def test_headlines():
    clear = under("NBCC2015", 250)
    assert not clear.straddles
    assert clear.headline.endswith("site class D (stiff soil), with a probability of over 99 %.")
    split = under("NBCC2015", *[350] * 7, *[370] * 3)
    assert split.straddles
    assert "straddles" in split.headline
    assert "70 %, but it may be C (30 %)" in split.headline
    assert under("NBCC2015", 350, 370).likeliest == "D"


@pytest.mark.parametrize(
    ("probability", "text"),
    [
        (1, "over 99 %"),
        (0.995, "over 99 %"),
        (0.99, "99 %"),
        (0.004, "under 1 %"),
        (0, "under 1 %"),
    ],
)
def test_a_probability_is_never_certain(probability, text):
    assert format_probability(probability) == text


def nbcc2015_one_at_a_time(model):
    def letter(vs):
        return "EDCBA"[sum(vs > limit for limit in (180, 360, 760, 1500))]

    def time(depth):
        return depth / model.average_vs(depth) if depth else 0

    def stays_rock(top):
        ends = [end for end in model.tops if top < end < top + 30] + [top + 30]
        return all((end - top) / (time(end) - time(top)) >= 760 for end in ends)

    if model.average_vs() <= 760:
        return letter(model.average_vs())
    fast = [i for i, top in enumerate(model.tops) if top < 30 and model.vs[i] > 760]
    rock = next((i for i in fast if stays_rock(model.tops[i])), fast[-1])
    soil = [(model.thickness[i], model.vs[i]) for i in range(rock) if model.vs[i] <= 760]
    total = sum(h for h, _ in soil)
    return letter(total / sum(h / vs for h, vs in soil) if total > 3 else model.average_vs())


def test_random_profiles_agree_with_a_plain_loop_and_probabilities_are_complete():
    profiles = random_profiles(600, 12)
    found = classify(profiles, CodeSettings())
    letters = [nbcc2015_one_at_a_time(profiles.model(i)) for i in range(600)]
    assert found["NBCC2015"].probabilities == {c: letters.count(c) / 600 for c in "ABCDEF"}
    assert found["NBCC2015"].changed_by_rule > 0.03
    assert [name for name in found if name in CODES] == CODES
    assert list(found["EC8"].probabilities) == ["A", "B", "C", "D", "E", "S1", "S2"]
    for classification in found.values():
        probabilities = json.loads(json.dumps(classification.probabilities))
        assert np.sum(list(probabilities.values())) == pytest.approx(1)


@pytest.mark.parametrize(
    "values", [{"code": "NBCC1990"}, {"foundation_depth": -1}, {"average_depths": [30, 0]}]
)
def test_bad_settings_are_named(values):
    with pytest.raises(InputError, match=next(iter(values))):
        CodeSettings.checked(values)
