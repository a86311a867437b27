"""Seeded properties: any dialect reads as the clean table, and any damage is an InputError."""

import random
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from swpp_qt import Curve, InputError
from swpp_qt.formats.curve_files.swpp_csv import write_curves
from swpp_qt.formats.options import AmbiguousInputError
from tests.formats.fuzz import fuzz, fuzz_records
from tests.formats.samples import read

seeded = settings(max_examples=100, derandomize=True, deadline=None, database=None)

ABSCISSAS = {
    "Frequency (Hz)": lambda f, v: f,
    "period [s]": lambda f, v: 1 / f,
    "Wavelength (m)": lambda f, v: v / f,
    "wavelength_ft": lambda f, v: v / f / 0.3048,
}
VALUES = {
    "Velocity (m/s)": lambda v: v,
    "Vr [km/s]": lambda v: v / 1000,
    "Phase velocity (ft/s)": lambda v: v / 0.3048,
    "slowness_s_m": lambda v: 1 / v,
    "Slowness (s/km)": lambda v: 1000 / v,
}


def synthetic_curve(rng):
    count = rng.integers(5, 40)
    frequency = np.geomspace(rng.uniform(0.5, 8), rng.uniform(20, 90), count)
    slow, contrast = rng.uniform(60, 600), rng.uniform(1.5, 6)
    velocity = slow * (1 + (contrast - 1) / (1 + (frequency / frequency[count // 2]) ** 2))
    return frequency, velocity * rng.normal(1, 0.02, count), rng.uniform(0.02, 0.1, count)


@seeded
@given(
    seed=st.integers(0, 2**32),
    abscissa=st.sampled_from(list(ABSCISSAS)),
    value=st.sampled_from(list(VALUES)),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."]),
    order=st.permutations(range(3)),
    case=st.sampled_from([str, str.upper, str.lower]),
    title=st.sampled_from(["", "Site 7, line 2", "# École n° 3"]),
    end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    digits=st.sampled_from([".7g", ".6e", ".9f"]),
)
def test_any_dialect_gives_the_clean_result(
    seed, abscissa, value, marks, order, case, title, end, encoding, digits
):
    rng = np.random.default_rng(seed)
    frequency, velocity, share = synthetic_curve(rng)
    values = VALUES[value](velocity)
    rows = np.column_stack([ABSCISSAS[abscissa](frequency, velocity), values, share * values])
    separator, decimal = marks
    lines = [title, separator.join(case([abscissa, value, "Std"][index]) for index in order)]
    for row in rng.permutation(rows):
        lines.append(separator.join(f"{row[i]:{digits}}".replace(".", decimal) for i in order))
    (curve,) = read(end.join(lines).encode(encoding)).curves
    expected = [frequency, velocity, share * velocity]
    np.testing.assert_allclose([curve.frequency, curve.value, curve.std], expected, rtol=1e-3)


@seeded
@given(
    seed=st.integers(0, 2**32),
    abscissa=st.sampled_from(list(ABSCISSAS)[:3]),
    value=st.sampled_from([name for name in VALUES if "ft" not in name]),
    swapped=st.booleans(),
)
def test_a_bare_table_is_read_rightly_or_not_at_all(seed, abscissa, value, swapped):
    frequency, velocity, _ = synthetic_curve(np.random.default_rng(seed))
    rows = np.column_stack([ABSCISSAS[abscissa](frequency, velocity), VALUES[value](velocity)])
    # Slowness in s/km falls with wavelength just as km/s falls with frequency.
    assume(not ("s/km" in value and ("(m)" in abscissa or swapped)))
    with suppress(AmbiguousInputError):
        text = "\n".join(f"{x:.7g} {y:.7g}" for x, y in rows[:, :: -1 if swapped else 1])
        (curve,) = read(text).curves
        np.testing.assert_allclose([curve.frequency, curve.value], [frequency, velocity], rtol=1e-4)


@seeded
@given(name=st.text(st.characters(max_codepoint=0x24F, categories="LNPS"), max_size=30))
def test_any_name_survives_our_own_table(name):
    curve = Curve([5.0, 10.0], [300.0, 200.0], name=name)
    assert read(write_curves([curve], [name])).curves[0].name == name


@seeded
@given(st.one_of(st.binary(max_size=200), st.text('0123456789 \t\n,;.-e#"fv', max_size=200)))
def test_any_content_is_read_or_refused(content):
    with suppress(InputError):
        assert read(content).curves


@pytest.mark.parametrize("seed", range(2))
def test_damaged_files_raise_only_input_errors(seed, tmp_path):
    outcomes = fuzz(random.Random(seed), 400, tmp_path)
    assert outcomes["read"] > 40
    assert outcomes["refused"] > 40


@pytest.mark.parametrize("seed", range(2))
def test_damaged_records_raise_only_input_errors(seed, tmp_path):
    outcomes = fuzz_records(random.Random(seed), 100, tmp_path)
    assert outcomes["read"] > 20
    assert outcomes["refused"] > 20
