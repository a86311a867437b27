"""Tables as people save them give the clean table's curve, a question, or a refusal."""

import pickle

import numpy as np
import pytest

from swpp_qt.errors import InputError
from swpp_qt.formats.options import AmbiguousInputError, flag
from tests.formats.samples import (
    DINVER_FACTOR,
    DINVER_LINEAR,
    ONES,
    RATIO,
    SLOWNESS,
    assert_is_sample,
    read,
    table,
)
from tests.formats.samples import FREQUENCY as F
from tests.formats.samples import STD as S
from tests.formats.samples import VELOCITY as V

FOOT = 0.3048
CLEAN = table(F, V, S, header="Frequency (Hz),Velocity (m/s),Std (m/s)")
BARE = table(F, V, S, separator=" ")
ROWS = np.arange(1, 8)


def with_commas(text):
    return text.replace(",", ";").replace(".", ",")


WITH_ERRORS = {
    "bare": BARE,
    "decimal comma": with_commas(CLEAN),
    "decimal comma, spaces": BARE.replace(".", ","),
    "decimal comma, quoted": '"'
    + with_commas(CLEAN).replace(";", '","').replace("\n", '"\n"')[:-1],
    "thousands": CLEAN.replace(",", "\t").replace("1250", "1,250"),
    "thousands, continental": with_commas(CLEAN).replace("1250", "1.250,0"),
    "thousands, space": with_commas(CLEAN).replace("1250", "1\u202f250"),
    "comma and space": CLEAN.replace(",", ", "),
    "tabs to line up": BARE.replace(" ", "\t").replace("4\t800", "4\t\t800"),
    "markdown": "| f (Hz) | c (m/s) | sd |\n|---|---|---|\n"
    + "".join(f"| {line.replace(' ', ' | ')} |\n" for line in BARE.splitlines()),
    "fortran": BARE.replace("1250", "1.25D+03"),
    "title": "Site 12, line 3\nSurveyed 2024-05-06 at 45.1, 7.6\n\n" + CLEAN,
    "title with numbers": "Line 3 of 12\n" + BARE,
    "count of points": "7\n" + BARE,
    "empty rows": CLEAN.replace("\n", "\n,,\n\n"),
    "footer": CLEAN + "Mean,497,31\nChecked by A. B.\n",
    "repeated header": CLEAN.replace("10,320", CLEAN.splitlines()[0] + "\n10,320"),
    "trailing remark": BARE.replace("16\n", "16 # noisy\n", 1),
    "remark with a number": BARE.replace("16\n", "16 # shot 3\n", 1),
    "descending": table(F[::-1], V[::-1], S[::-1]),
    "zeros": "0 0 0\n1 0 0\n" + BARE + "50 0 0\n",
    "missing": CLEAN + "50,NaN,NaN\n60,,\n70,-9999,-9999\n80,#N/A,#N/A\n",
    "capitals": CLEAN.upper(),
    "any order": table(S, V, F, header="sigma,Vr,freq"),
    "units below": table(F, V / 1e3, S / 1e3, header="Freq,Vel,Err\nHz,km/s,km/s"),
    "spaced titles": table(
        F, V, S, header="Frequency (Hz) Phase velocity (m/s) Standard deviation", separator=" "
    ),
    "spaced titles, no units": table(V, F, S, header="Phase Velocity Frequency Std", separator=" "),
    "comma in a title": table(F, V / FOOT, S / FOOT, header='"f, Hz","V, ft/s","Std, ft/s"'),
    "snake case": table(F, V / 1e3, S, header="frequency_hz,velocity_km_s,std_m_s"),
    "camel case": table(V, F, S, header="phaseVelocity,freqHz,velStd"),
    "period": table(1 / F, V / 1e3, S / 1e3, header="T (s),c (km/s),error"),
    "bare period": table(1 / F, V, S),
    "milliseconds": table(1e3 / F, V, S, header="Period (ms),Velocity,Std"),
    "angular": table(2 * np.pi * F, V, S, header="omega (rad/s),Velocity,Std"),
    "wavelength": table(V / F, V, S, header="λ (m),Vr (m/s),σ (m/s)"),
    "feet": table(V / F / FOOT, V / FOOT, S / FOOT, header="Wavelength,Velocity (ft/sec),Std"),
    "superscripts": table(F, V / 1e3, S / 1e3, header="f (Hz),c (km s⁻¹),sd (km s⁻¹)"),
    "slowness": table(F, 1e3 / V, 1e3 * S / V**2, header="Freq,Slowness (s/km),Std (s/km)"),
    "bare km/s": table(F, V / 1e3, S / 1e3),
    "bare Dinver 2": table(F, SLOWNESS, DINVER_LINEAR, ONES * 28, separator=" "),
    "bare Dinver 3": table(F, SLOWNESS, DINVER_FACTOR, ONES, ONES, separator="\t"),
    "percent": table(F, V, 100 * S / V, header="f,v,Error (%)"),
    "percent signs": table(F, V, [f"{share:g}%" for share in 100 * S / V]),
    "COV": table(F, V, S / V, header="f,v,COV"),
    "log10": table(F, V, S / V / np.log(10), header="f,v,std of log10(v)"),
    "half wavelength": table(V / F / 2, V, S, F, header="Wavelength/2,v,std,f"),
    "variance": table(F, V, S**2, header="f,v,variance"),
    "95 %": table(F, V, 1.959964 * S, header="f,v,95% confidence"),
    "bounds": table(F, V + S, V, V - S, header="f,Vmax,Vmean,Vmin"),
    "bounds by sigma": table(F, V, V - S, V + S, header="f,v,v-std,v+std"),
    "bare bounds": table(F, V, V - S, V + S),
    "bare bounds, mean between": table(F, V - S, V, V + S),
    "restated": table(V / F, 1 / F, F, 1 / V, V, S, header="wavelength,period,f,slowness,v,std"),
    "bare wavelength beside": table(F, V, V / F, S),
    "row numbers": table(ROWS, F, V, S),
    "pandas index": table(ROWS - 1, F, V, S, header=",frequency,velocity,std"),
    "R row names": table(ROWS, F, V, S, header='"frequency" "velocity" "std"', separator=" "),
    "other columns": table(F, ONES * 0.9, V, S, ["ok"] * 7, header="f,coherence,v,sd,remarks"),
    "units in cells": table(F, ["Hz"] * 7, V / FOOT, ["ft/s"] * 7, S / FOOT, separator=" "),
    "along rows": table(*zip(["f", *F], ["v", *V], ["std", *S], strict=True)),
    "French": with_commas(table(V, F, S, header="Vitesse (m/s),Fréquence (Hz),Écart-type")),
    "Italian": table(1 / F, V, S, header="Periodo,Velocità di fase,Errore"),
}
WITHOUT_ERRORS = {
    "two columns": table(F, V),
    "swapped": table(V, F),
    "slowness first": table(SLOWNESS, F),
    "no errors given": table(F, V, 0 * S, header="f,v,std"),
    "empty error column": table(F, V, [""] * 7, header="f,v,std"),
    "all fundamental": table(F, V, 0 * S),
    "signal to noise": table(F, V, S, header="f,v,S/N"),
    "amplitude": table(F, V, S, header="f,v,Amplitude"),
    "signal-to-noise ratio": table(F, V, S, header="f,v,Signal-to-noise ratio"),
    "title of two words": "Velocity data\n" + table(F, V, separator=" "),
    "title with a comma": "Site 4, Vancouver\n" + table(F, V),
}


@pytest.mark.parametrize("case", WITH_ERRORS)
def test_table_with_errors(case):
    assert_is_sample(read(WITH_ERRORS[case]))


@pytest.mark.parametrize("case", WITHOUT_ERRORS)
def test_table_without_errors(case):
    assert_is_sample(read(WITHOUT_ERRORS[case]), std=None)


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("utf-8-sig", "Vitesse,Fréquence,σ"),
        ("utf-16", "速度,频率,误差"),
        ("utf-16-be", "v,f,sd"),
        ("utf-32", "v,f,sd"),
        ("cp1252", "Velocità,Fréquence,±"),
        ("cp1251", "Скорость (м/с),Частота (Гц),sd"),
        ("gbk", "相速度(m/s),频率(Hz),sd"),
    ],
)
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_encodings_and_line_ends(encoding, header, end):
    assert_is_sample(read(table(V, F, S, header=header, end=end).encode(encoding)))


def identities(reading):
    return [(c.kind, c.velocity_type, c.mode, c.value[0]) for c in reading.curves]


def stacked(*labels):
    return np.tile(F, 2), np.append(V, 1.5 * V), np.repeat(labels, 7)


@pytest.mark.parametrize(
    "text",
    [
        table(*stacked(0, 1)),
        table(*stacked(0, 1), header="f,v,mode"),
        table(*stacked("fundamental", "1st higher"), header="f,v,mode"),
        table(*stacked("R0", "R1"), header="f,v,mode"),
        table(F, V, 1.5 * V, header="f,Velocity mode 0,Velocity mode 1"),
        table(F, V, 1.5 * V, header="Frequency,Mode 0,Mode 1"),
        table(F, V, F, 1.5 * V, header="f,V fundamental,f,V first higher mode"),
        table(F, V, F, 1.5 * V, header="Mode 0,,Mode 1,\nf,v,f,v"),
        table(F, V, header="Mode 0") + table(F, 1.5 * V, header="\n# Mode 1"),
    ],
)
def test_two_modes(text):
    expected = [("rayleigh", "phase", 0, 1250), ("rayleigh", "phase", 1, 1875)]
    assert identities(read(text)) == expected
    assert identities(read(text, mode=1)) == expected[1:]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Love wave, group velocity\n" + CLEAN, ("love", "group", 0)),
        ("#2 potential descriptions:\n#love 1\n#love 2\n" + CLEAN, ("love", "phase", 1)),
        (table(F, V, header="f,Group velocity"), ("rayleigh", "group", 0)),
        ("Acme Engineering Group, 12 Love Street\n" + CLEAN, ("rayleigh", "phase", 0)),
        ("# loaded from file D:/love/a.csv\n" + CLEAN, ("rayleigh", "phase", 0)),
        (table(F, V, ["Love", "L"] * 3 + ["LOVE"]), ("love", "phase", 0)),
        ("L1\n" + table(["L1"] * 7, F, V, header="Line,f,v"), ("rayleigh", "phase", 0)),
        (table(["L1"] * 7, F, V, header="Site,f,v"), ("rayleigh", "phase", 0)),
        (table(F, RATIO), ("hv", "phase", 0)),
        (table(F, RATIO, header="f,Amplitude"), ("hv", "phase", 0)),
        (table(F, RATIO, header="f,Ellipticity"), ("ellipticity", "phase", 0)),
    ],
)  # fmt: skip
def test_what_the_words_say(text, expected):
    assert [each[:3] for each in identities(read(text))] == [expected]


@pytest.mark.parametrize(
    ("text", "option", "answer", "std"),
    [
        (table(V / F, V, S), "columns", "wavelength,velocity,error", S),
        (table(F, 1e3 / V), "columns", "frequency,slowness", None),
        (table(1 / F, V / 1e3), "columns", "period,velocity", None),
        ("Velocity, Vancouver\n" + table(F, V), "columns", "frequency,velocity", None),
        (table(F, S, V), "columns", "frequency,error,velocity", S),
        (table(F, V, V + 9, header="f,V measured,V model"), "columns", "frequency,velocity", None),
        (table(F, V, V + 9), "columns", "frequency,velocity", None),
        (table(F, V, S / V, header="f,v,log std"), "error", "fraction", S),
        (table(F, V, S / V), "error", "fraction", S),
        (table(F, V, S / V, header="f,v,error %"), "error", "fraction", S),
        (table(F, V, ONES, header="f,v,mode"), "modes_from", "1", None),
        ("Velocities in ft/s\n" + table(F, V / FOOT), "value_unit", "ft/s", None),
    ],
)
def test_an_ambiguous_table_asks_and_the_answer_settles_it(text, option, answer, std):
    with pytest.raises(AmbiguousInputError, match=f"site.txt.*{flag(option)} {answer} ") as asked:
        read(text)
    question = pickle.loads(pickle.dumps(asked.value))
    assert question.option == option
    assert answer in question.choices
    reading = read(text, **{option: answer})
    assert_is_sample(reading, std)
    assert reading.curves[0].mode == 0


def test_a_mark_that_may_be_decimal_or_thousands():
    text = "3\t1,210\n5\t980\n9\t400\n"
    with pytest.raises(AmbiguousInputError, match=r"line 1.*1,210.*--decimal point"):
        read(text)
    assert read(text, decimal="point").curves[0].value[0] == 1210


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("320", "32O"), "line 5: “32O” is not a number"),
        (BARE.replace("1250", "12S0"), "line 1: “12S0” is not a number"),
        (BARE.replace("160", "abc"), "line 7: “abc” is not a number"),
        (BARE.replace("1250", "abc"), "line 1: “abc” is not a number"),
        (table(F, -V, header="Frequency,Velocity"), "is a negative velocity"),
        (CLEAN.replace("320", "0.32"), "line 5: “0.32” in m/s is no surface-wave velocity"),
        (CLEAN.replace("320", "1e999"), "line 5: “1e999”"),
        (BARE.replace(" 320", ""), "line 4: .* has 2 columns"),
        (CLEAN.replace("12.5", "12,5"), "line 6: .* has 4 columns"),
        (CLEAN[:-6], "line 8: .* has 2 columns"),
        (CLEAN.replace("10,320", "Second array\n10,320"), "line 5: .* interrupts the table"),
        (with_commas(CLEAN).replace("12,5", "12.5"), "line 6: “12.5” is not a number with a"),
        (table(F, V, 0.5 * ONES, header="f,v,mode"), "line 2: “0.5” is not a mode number"),
        (table(F, V, ["Love"] * 6 + ["Lvoe"], header="f,v,wave"), "line 8: “Lvoe” names no wave"),
        (table(F, V, [f"{s} m/s" for s in S], header="f,v,std"), "line 2: .* not a plain number"),
        (table(F, V + 0.5).replace(".", ","), "line"),
        (table(F + 0.125, V + 0.5).replace(".", ","), "decimal"),
        (CLEAN + "# wavelength (m),v,sd\n50,400,9\n", "line 9: .* heads other columns"),
        (table(F, 0 * V), "every point is zero"),
        ("Frequency,Velocity\n", "no table of numbers"),
        (" \n", "is empty"),
    ],
)
def test_refusals_name_the_file_the_line_and_the_cause(text, message):
    with pytest.raises(InputError, match=f"^site.txt.*{message}"):
        read(text)


def test_options_overrule_the_file():
    text = table(V / FOOT, 1e3 / F, 100 * S / V, header="Frequency (Hz),Velocity (m/s),Std (m/s)")
    reading = read(
        text,
        columns="velocity,period,error",
        abscissa_unit="ms",
        value_unit="ft/s",
        error="percent",
        kind="love",
        mode=2,
        velocity_type="group",
    )
    assert_is_sample(reading)
    assert identities(reading)[0][:3] == ("love", "group", 2)


def test_a_new_unit_carries_the_errors_with_it():
    text = table(F, V / FOOT, S / FOOT, header="f (Hz),v (m/s),std (m/s)")
    assert_is_sample(read(text, value_unit="ft/s"))


def test_kind_hv_reads_a_flat_ratio_but_no_dispersion_curve():
    (curve,) = read(table(F, ONES * 1.1), kind="hv", horizontal="total-energy").curves
    assert (curve.kind, curve.horizontal) == ("hv", "total-energy")
    for text in (CLEAN, BARE, table(F, SLOWNESS)):
        with pytest.raises(InputError, match=r"dispersion curve|for an H/V ratio"):
            read(text, kind="hv")


def test_the_name_of_the_file_can_say_love():
    kinds = [
        read(BARE, name).curves[0].kind for name in ("site_love_0.txt", "L1.txt", "clover.txt")
    ]
    assert kinds == ["love", "rayleigh", "rayleigh"]


def test_repeated_frequencies_are_kept_and_noted():
    reading = read(BARE + "10 330 16\n")
    assert reading.curves[0].value[3:5].tolist() == [320, 330]
    assert any("repeat" in note for note in reading.source.notes)


def test_unlabelled_modes_are_pointed_out():
    notes = read(table(F, V) + table(F, 1.5 * V)).source.notes
    assert any("mixes modes" in note for note in notes)


def test_a_missing_error_takes_the_largest_share():
    reading = read(CLEAN.replace(",16\n", ",0\n"))
    assert reading.curves[0].std[3] == pytest.approx(0.08 * 320)
    assert any("1 point with no error" in note for note in reading.source.notes)


def test_every_assumption_about_a_bare_table_is_noted():
    notes = " ".join(read(BARE).source.notes)
    for word in (
        "frequency",
        "Hz",
        "m/s",
        "standard deviation",
        "Rayleigh",
        "phase",
        "mode, so it is left free",
    ):
        assert word in notes
