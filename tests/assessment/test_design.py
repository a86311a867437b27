from math import log

import numpy as np
import pytest

from swpp_qt.assessment.assess import assess
from swpp_qt.assessment.settings import CodeSettings
from swpp_qt.assessment.spectra.hazard import HazardSettings
from tests.assessment.grounds import ground

VS = {"A": 2000, "B": 1000, "C": 500, "D": 250, "E": 150}
KEYS = ["sa_0_2", "sa_0_5", "sa_1_0", "sa_2_0", "sa_5_0", "sa_10_0"]
COAST = dict(zip(KEYS, [0.85, 0.75, 0.42, 0.26, 0.08, 0.03], strict=True), pga=0.3)


def spectrum(table, site_class, /, **values):
    hazard = HazardSettings.checked({table: values})
    (design,) = assess(ground(VS[site_class]), 50, None, hazard).design_spectra.values()
    (only,) = design.spectra
    return only


def asce(site_class, ss, s1, **values):
    return spectrum("asce7_16", site_class, ss=ss, s1=s1, tl=8, **values)


def at(found, *periods):
    return np.interp(periods, found.period, found.acceleration)


def cells(text):
    """Typed by column, in tenths: each word holds the classes from A down."""
    return [
        (column, name, int(tenths) / 10)
        for column, word in enumerate(text.split(), start=1)
        for name, tenths in zip("ABCDE", word.split(","), strict=False)
    ]


def test_every_nbcc2010_cell():
    fa = "7,8,10,13,21 7,8,10,12,14 8,9,10,11,11 8,10,10,11,9 8,10,10,10,9"
    fv = "5,6,10,14,21 5,7,10,13,20 5,7,10,12,19 6,8,10,11,17 6,8,10,11,17"
    for (column, name, short), (*_, long) in zip(cells(fa), cells(fv), strict=True):
        found = spectrum(
            "nbcc2010", name, sa_0_2=0.25 * column, sa_0_5=0.3, sa_1_0=0.1 * column, sa_2_0=0.1
        )
        assert found.coefficients == pytest.approx({"Fa": short, "Fv": long})


def test_every_asce_cell():
    fa = "8,9,13,16,24 8,9,13,14,17 8,9,12,12,13 8,9,12,11 8,9,12,10 8,9,12,10"
    fv = "8,8,15,24,42 8,8,15,22,33 8,8,15,20,28 8,8,15,19,24 8,8,15,18,22 8,8,14,17,20"
    fpga = "8,9,13,16,24 8,9,12,14,19 8,9,12,13,16 8,9,12,12,14 8,9,12,11,12 8,9,12,11,11"
    for column, name, value in cells(fa):
        assert asce(name, column / 4, 0.1).coefficients["Fa"] == pytest.approx(value)
    for column, name, value in cells(fv):
        found = asce(name, 0.5, column / 10, exception="original")
        assert found.coefficients["Fv"] == pytest.approx(value)
    for column, name, value in cells(fpga):
        assert asce(name, 0.5, 0.1, pga=column / 10).coefficients["FPGA"] == pytest.approx(value)


# Boore and Atkinson's blin, b1 and b2, and the ratio of 760 m/s ground to hard rock.
MODEL_2015 = {
    "F(0.2)": (-0.31, -0.52, -0.19, 1.318),
    "F(0.5)": (-0.60, -0.50, -0.06, 1.38),
    "F(1.0)": (-0.70, -0.44, 0, 1.288),
    "F(2.0)": (-0.73, -0.38, 0, 1.230),
    "F(5.0)": (-0.75, -0.291, 0, 1.148),
    "F(10.0)": (-0.65, -0.215, 0, 1.072),
    "F(PGA)": (-0.36, -0.64, -0.14, 0.891),
    "F(PGV)": (-0.60, -0.50, -0.06, 1.23),
}


def relative_to_760(vs30, rock_pga, blin, b1, b2, hard_rock):
    if vs30 >= 760:
        return hard_rock ** (-log(vs30 / 760) / log(2000 / 760))
    slope = np.interp(log(vs30), np.log([180, 300, 760]), [b1, b2, 0])
    nonlinear = slope * log(rock_pga / 0.1)
    if rock_pga <= 0.09:
        x, dx, dy = log(rock_pga / 0.03), log(3), slope * log(1.5)
        c, d = (3 * dy - slope * dx) / dx**2, (slope * dx - 2 * dy) / dx**3
        nonlinear = slope * log(0.6) + c * x**2 + d * x**3
    return np.exp(blin * log(vs30 / 760) + nonlinear)


@pytest.mark.parametrize(
    ("name", "vs30"), [("A", 1600), ("B", 1100), ("C", 450), ("D", 250), ("E", 115)]
)
def test_every_nbcc2015_cell_follows_the_model_behind_the_tables(name, vs30):
    for column, rock_pga in enumerate([0.083, 0.165, 0.248, 0.331, 0.414], start=1):
        shaking = 0.1 if vs30 > 450 else rock_pga
        expected = {
            factor: relative_to_760(vs30, shaking, *terms) / relative_to_760(450, shaking, *terms)
            for factor, terms in MODEL_2015.items()
        }
        found = spectrum("nbcc2015", name, **{**COAST, "sa_0_2": 2, "pga": column / 10})
        assert found.coefficients == pytest.approx(expected, abs=0.006)


def test_every_nbcc2015_cell_to_its_last_digit():
    """The model allows 0.006, which would let some cells be a hundredth out."""
    hundredths = {
        "A": ["69 57 57 58 61 67 90 62"] * 5,
        "B": ["77 65 63 63 64 69 87 67"] * 5,
        "D": [
            "124 147 155 157 158 149 129 147",
            "109 130 139 144 148 141 110 130",
            "100 120 131 136 141 137 99 120",
            "94 114 125 131 137 134 93 114",
            "90 110 121 127 134 131 88 110",
        ],
        "E": [
            "164 247 281 290 293 252 181 247",
            "124 180 208 224 240 218 123 180",
            "105 148 174 192 214 200 98 148",
            "93 130 153 172 196 188 83 130",
            "85 117 139 158 184 179 74 117",
        ],
    }
    for name, columns in hundredths.items():
        for column, typed in enumerate(columns, start=1):
            found = spectrum("nbcc2015", name, **{**COAST, "sa_0_2": 2, "pga": column / 10})
            values = [100 * found.coefficients[factor] for factor in MODEL_2015]
            assert values == pytest.approx([int(word) for word in typed.split()])


def test_nbcc2010_spectrum():
    found = spectrum("nbcc2010", "E", sa_0_2=1.0, sa_0_5=0.66, sa_1_0=0.35, sa_2_0=0.18)
    expected = [0.9, 0.9, 0.9, 0.765, 0.63, 0.324, 0.243, 0.162, 0.162]
    assert at(found, 0, 0.2, 0.5, 0.75, 1, 2, 3, 4, 9) == pytest.approx(expected)
    quiet = spectrum("nbcc2010", "D", sa_0_2=0.2, sa_0_5=0.1, sa_1_0=0.05, sa_2_0=0.02)
    assert at(quiet, 0.2, 0.5) == pytest.approx([0.26, 0.14])


def test_nbcc2015_spectrum():
    found = spectrum("nbcc2015", "E", **COAST, pgv=0.5)
    expected = [1.11, 1.11, 1.11, 0.7308, 0.4992, 0.3352, 0.1712, 0.06]
    assert at(found, 0, 0.2, 0.5, 1, 2, 3.5, 5, 10) == pytest.approx(expected)
    assert found.values["Site PGA"] == (pytest.approx(0.294), "g")
    assert found.values["Site PGV"] == (pytest.approx(0.74), "m/s")
    assert at(spectrum("nbcc2015", "C", **COAST), 0.1, 0.5) == pytest.approx([0.85, 0.75])


@pytest.mark.parametrize(("sa", "reference", "factor"), [(0.6, 0.3, 1.0), (0.599, 0.24, 1.054)])
def test_reference_pga(sa, reference, factor):
    found = spectrum("nbcc2015", "D", **{**COAST, "sa_0_2": sa})
    assert found.values["PGAref"][0] == pytest.approx(reference)
    assert found.coefficients["F(0.2)"] == pytest.approx(factor)


def test_asce_values_of_a_consultants_report():
    found = asce("D", 1.284, 0.458, pga=0.538, exception="original")
    assert found.coefficients == pytest.approx({"Fa": 1.0, "Fv": 1.842, "FPGA": 1.1})
    assert found.values["SDS"][0] == pytest.approx(0.856, abs=5e-4)
    assert found.values["SD1"][0] == pytest.approx(0.562, abs=5e-4)
    assert "1.5 Ts" in found.notes[0]
    raised = asce("D", 1.284, 0.458, exception="raised-sm1")
    assert raised.values["SD1"][0] == pytest.approx(0.8436, abs=5e-4)
    assert asce("D", 1, 0.15, exception="raised-sm1").values["SM1"][0] == pytest.approx(0.345)


def test_asce_spectrum_shape():
    found = asce("C", 1.25, 0.5)  # SDS = 1 and SD1 = 0.5
    expected = [0.4, 0.7, 1, 1, 0.25, 0.0625, 0.04]
    assert at(found, 0, 0.05, 0.1, 0.5, 2, 8, 10) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "ss", "s1", "exception", "withheld"),
    [
        ("C", 2.0, 0.8, "none", set()),
        ("D", 2.0, 0.199, "none", set()),
        ("D", 0.5, 0.2, "none", {"Fv"}),
        ("E", 0.999, 0.199, "none", set()),
        ("E", 1.0, 0.1, "none", {"Fa"}),
        ("E", 0.5, 0.2, "none", {"Fv"}),
        ("E", 1.5, 0.4, "raised-sm1", {"Fa", "Fv"}),
        ("E", 1.5, 0.4, "original", set()),
    ],
)
def test_asce_gives_no_design_value_where_a_study_is_required(name, ss, s1, exception, withheld):
    found = asce(name, ss, s1, exception=exception)
    assert set(found.coefficients) == {"Fa", "Fv"} - withheld
    assert found.study_required == bool(withheld) == ("SDS" not in found.values)
    assert any("site-specific study required" in note for note in found.notes) == bool(withheld)


def test_asce_class_e_conventions():
    held = asce("E", 0.9, 0.15)
    assert held.coefficients == {"Fa": 1.3, "Fv": 4.2}
    assert sum("is held" in note for note in held.notes) == 2
    excepted = asce("E", 1.5, 0.4, exception="original")
    assert excepted.coefficients == pytest.approx({"Fa": 1.2, "Fv": 2.4})
    assert excepted.period[-1] == pytest.approx(0.96 / 1.8)
    assert "isolated" in asce("B", 1.5, 0.6).notes[0]


def test_each_probable_class_has_a_spectrum_and_class_f_has_none():
    hazard = HazardSettings.checked({"nbcc2015": COAST})
    profiles = ground(*[350] * 150, *[370] * 49, 170)
    design = assess(profiles, 50, None, hazard).design_spectra["NBCC2015"]
    assert [found.site_class for found in design.spectra] == ["D", "C"]
    declared = assess(profiles, 50, CodeSettings(class_f_soil=True), hazard)
    (found,) = declared.design_spectra["NBCC2015"].spectra
    assert found.study_required
    assert not found.coefficients


def test_a_half_filled_table_says_what_is_missing():
    hazard = HazardSettings.checked({"asce7_16": {"ss": 1}, "nbcc2010": {}})
    assessment = assess(ground(250), 50, None, hazard)
    assert list(assessment.design_spectra) == ["ASCE7-16"]
    assert assessment.design_spectra["ASCE7-16"].spectra == ()
    assert "S1 and TL are missing" in dict(assessment.warnings)["hazard-incomplete"]


def designated(vs=389, table="nbcc2020", **values):
    typed = {key: COAST[key] for key in KEYS} | {"designation": "X389"} | values
    return assess(ground(vs), 50, None, HazardSettings.checked({table: typed}))


@pytest.mark.parametrize("table", ["nbcc2020", "nbcc2025"])
def test_nbcc2020_takes_the_values_of_the_designation_as_they_are(table):
    assessment = designated(table=table, sa_0_2=0.7, reference_0_2=0.6, reference_1_0=0.35)
    (found,) = assessment.design_spectra[table.upper()].spectra
    assert at(found, 0, 0.2, 0.5, 0.75, 2, 10) == pytest.approx([0.75] * 3 + [0.585, 0.26, 0.03])
    assert found.coefficients == pytest.approx({"Fa": 1.25, "Fv": 1.2})
    assert not assessment.warnings


def test_nbcc2020_may_interpolate_in_logarithms():
    (found,) = designated(interpolation="log-log").design_spectra["NBCC2020"].spectra
    assert at(found, 0.1, 2**0.5) == pytest.approx([0.85, (0.42 * 0.26) ** 0.5], rel=1e-3)


def test_values_for_other_ground_are_warned_of():
    told = dict(designated(vs=420).warnings)["hazard-for-other-ground"]
    assert "looked up for X_389, but the site is X_420" in told
    assert designated(vs=130).design_spectra["NBCC2020"].spectra[0].study_required


def test_asce722_two_periods_or_twenty_two():
    typed = {"site_class": "D", "sms": 1.5, "sm1": 0.9, "tl": 8}
    found = spectrum("asce7_22", "D", **typed)
    assert at(found, 0, 0.12, 0.6, 2, 10) == pytest.approx([0.4, 1, 1, 0.3, 0.048], rel=1e-3)
    found = spectrum("asce7_22", "D", **typed, mcer=[0.15 * n for n in range(1, 23)])
    assert at(found, 0, 0.2, 1, 1.25, 10) == pytest.approx([0.1, 0.9, 1.5, 1.55, 2.2])


@pytest.mark.parametrize(
    ("numbers", "kind", "soil", "tb", "tc", "td"),
    [
        (900, 1, 1.0, 0.15, 0.4, 2),
        (500, 1, 1.2, 0.15, 0.5, 2),
        (250, 1, 1.15, 0.2, 0.6, 2),
        (150, 1, 1.35, 0.2, 0.8, 2),
        ([10, 250, 1000], 1, 1.4, 0.15, 0.5, 2),
        (900, 2, 1.0, 0.05, 0.25, 1.2),
        (500, 2, 1.35, 0.05, 0.25, 1.2),
        (250, 2, 1.5, 0.1, 0.25, 1.2),
        (150, 2, 1.8, 0.1, 0.3, 1.2),
        ([10, 250, 1000], 2, 1.6, 0.05, 0.25, 1.2),
    ],
)
def test_every_eurocode_spectrum(numbers, kind, soil, tb, tc, td):
    typed = {"agr": 0.25, "importance": 1.2, "spectrum": f"type {kind}"}
    hazard = HazardSettings.checked({"ec8": typed})
    (found,) = assess(ground(numbers), 50, None, hazard).design_spectra["EC8"].spectra
    shape = [1, 1.75, 2.5, 2.5, 2.5 * tc / td, 2.5 * tc * td / 16]
    assert at(found, 0, tb / 2, tb, tc, td, 4) == pytest.approx(0.3 * soil * np.array(shape))
