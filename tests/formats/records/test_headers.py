"""What each keyword of SEG-2 and word of SEG-Y that defines a record does to it."""

import struct
from dataclasses import replace

import numpy as np
import pytest

from swpp_qt import InputError, ReadOptions
from swpp_qt.curves.assumptions import assumptions_in
from swpp_qt.formats.options import AmbiguousInputError
from swpp_qt.formats.records.gathers import read_line
from swpp_qt.formats.records.stations import read_array
from swpp_qt.formats.records.three_component import read_survey
from swpp_qt.processing.arrays.line_geometry import check_receivers, with_geometry
from tests.formats.records.array_files import write_seg2, write_segy, write_station
from tests.processing.synthetic_arrays import shot

LINE = 2.0 * np.arange(12)
SHOT = shot(LINE, -6.0)


@pytest.fixture
def seg2(tmp_path):
    def read(more=None, gather=SHOT, unit="METERS", **options):
        path = write_seg2(tmp_path / "a.dat", gather, unit=unit, more=more)
        return read_line([path], options=ReadOptions(**options))

    return read


@pytest.fixture
def segy(tmp_path):
    def read(words=None, gather=SHOT, bearing=None):
        return read_line([write_segy(tmp_path / "a", [gather], bearing=bearing, words=words)])

    return read


@pytest.mark.parametrize(
    ("unit", "size"), [("ft.", 0.3048), ("Metres", 1), ("CM", 0.01), ("inch", 0.0254), ("NONE", 1)]
)
def test_units_of_length(seg2, unit, size):
    survey = seg2(unit=unit, wave="rayleigh")
    assert survey.gathers[0].receivers == pytest.approx(LINE * size)
    assert bool(assumptions_in(survey.notes)) == (unit == "NONE")


def test_an_unknown_unit_is_refused_until_the_user_settles_it(seg2):
    with pytest.raises(InputError, match=r"“YARDS”.*--length-unit"):
        check_receivers(seg2(unit="YARDS").gathers[0])
    assert seg2(unit="YARDS", length_unit="ft").gathers[0].source == pytest.approx(-6 * 0.3048)
    assert with_geometry(seg2(unit="YARDS"), 2.0).gathers[0].receivers == pytest.approx(LINE)


def test_reversals_cancel_and_the_user_can_add_one(seg2):
    def more(at):
        return {"POLARITY": -1 if at < 2 else 1, "DESCALING_FACTOR": "-1,0" if at in (1, 2) else 1}

    found = seg2(more, reverse=[5]).gathers[0].samples
    assert np.sign(np.sum(found * SHOT.samples, axis=1))[:6].tolist() == [-1, 1, -1, 1, -1, 1]


def test_a_skew_is_taken_out(seg2):
    time = np.arange(500) / 500
    skew = np.arange(12) / 12 / 500
    waves = replace(SHOT, samples=np.sin(2 * np.pi * 40 * (time + skew[:, None])), rate=500)
    found = seg2(lambda at: {"SKEW": skew[at]}, waves).gathers[0].samples
    assert np.abs(found - found[-1])[:, 50:-50].max() < 0.02


def test_dead_channels_keep_their_place_and_auxiliary_ones_do_not(seg2, segy):
    for survey in (
        seg2(lambda at: {"TRACE_TYPE": {0: "UPHOLE", 4: "DEAD"}.get(at, "SEISMIC_DATA")}),
        segy(lambda at: {28: {0: 4, 4: 2}.get(at, 1)}),
    ):
        assert survey.gathers[0].used.tolist() == [at != 4 for at in range(1, 12)]


@pytest.mark.parametrize("more", [{"TRACE_SORT": "CDP_STACK"}, {"TRACE_TYPE": "RADAR_DATA"}])
def test_what_is_no_field_record_is_refused(seg2, more):
    with pytest.raises(InputError, match=next(iter(more.values()))):
        seg2(lambda _: more)


@pytest.mark.parametrize(
    "more",
    [
        {"ACQUISITION_DATE": "31 febbraio", "ACQUISITION_TIME": "25:61"},
        {"DELAY": "none", "DESCALING_FACTOR": "", "STACK": "x", "FIXED_GAIN": "0 DB"},
        {"copy": 1, "NOTE": "é", "CHANNEL_NUMBER": "A"},
    ],
)
def test_a_field_that_is_not_needed_costs_nothing(seg2, more):
    assert seg2(lambda _: more).gathers[0].samples == pytest.approx(SHOT.samples, rel=1e-6)


def test_three_component_geophones_on_a_line(seg2, segy):
    triple = replace(SHOT, samples=np.repeat(SHOT.samples, 3, 0), receivers=np.repeat(LINE, 3))
    triple.samples[1::3] *= 2
    kinds = ["VERTICAL_GEOPHONE", "SH_HORIZONTAL_GEOPHONE", "SV_HORIZONTAL_GEOPHONE"]
    for survey, factor, wave in (
        (seg2(lambda at: {"RECEIVER": kinds[at % 3]}, triple), 1, "rayleigh"),
        (seg2(lambda at: {"RECEIVER": kinds[at % 3]}, triple, wave="love"), 2, "love"),
        (seg2(None, triple, components="-T-"), 2, "love"),
        (segy(lambda at: {28: (14, 12, 13)[at % 3]}, triple), 2, "rayleigh"),
    ):
        assert survey.gathers[0].samples == pytest.approx(factor * SHOT.samples, rel=1e-6)
        assert survey.gathers[0].wave == wave
    with pytest.raises(AmbiguousInputError, match="--wave love"):
        seg2(lambda _: {"RECEIVER": "HORIZONTAL"})


def test_the_time_scalar_and_a_bad_date(segy):
    (gather,) = segy(lambda _: {108: -255, 214: -10, 156: 2025, 158: 400, 160: 99}).gathers
    assert gather.delay == pytest.approx(-0.0255)


def test_offsets_place_a_shot_whose_coordinates_are_empty(segy):
    (gather,) = segy(lambda _: dict.fromkeys((72, 74, 76, 78), 0), bearing=1.0).gathers
    assert gather.receivers - gather.source == pytest.approx(LINE + 6, abs=0.05)


def test_unsigned_offsets_on_both_sides_of_the_shot(segy):
    middle = shot(LINE, 9.0)
    (gather,) = segy(lambda at: {36: 0, 38: int(abs(LINE[at] - 9))}, middle).gathers
    assert gather.receivers - gather.source == pytest.approx(LINE - 9)


def test_an_extended_text_header_is_passed_over(tmp_path):
    content = bytearray(write_segy(tmp_path / "a", [SHOT]).read_bytes())
    struct.pack_into(">HHH", content, 3500, 0x0100, 1, 1)
    (tmp_path / "a").write_bytes(content[:3600] + b" " * 3200 + content[3600:])
    assert read_line([tmp_path / "a"]).gathers[0].samples == pytest.approx(SHOT.samples, rel=1e-6)


def test_gains_and_stacks_are_taken_out_of_hv(tmp_path):
    noise = np.random.default_rng(0).normal(size=(3, 2000))
    gather = replace(SHOT, samples=noise * [[10], [1], [2]], receivers=np.zeros(3))
    more = [{"RECEIVER": "VERTICAL", "FIXED_GAIN": 20}, {}, {"STACK": 2}]
    (record,) = read_survey([write_seg2(tmp_path / "a", gather, more=more.__getitem__)]).records
    assert record.stretches[0].samples == pytest.approx(noise[[1, 2, 0]], rel=1e-6)


def test_an_arrays_channels_1_2_3_are_asked_about(tmp_path):
    noise = np.random.default_rng(0).normal(size=(3, 3, 400)).astype(np.float32)
    paths = [
        write_station(tmp_path / f"{name}{at}", name, row, channel=f"EH{at}")
        for name, rows in zip("ABC", noise, strict=True)
        for at, row in enumerate(rows, 1)
    ]
    (table := tmp_path / "xy.txt").write_text("A 0 0\nB 10 0\nC 0 10\n")
    with pytest.raises(AmbiguousInputError, match="EH1 is vertical"):
        read_array(paths, [table])
    (aperture,) = read_array(paths, [table], options=ReadOptions(components="ZNE")).apertures
    assert np.array_equal([each.segments[0].samples for each in aperture.stations], noise[:, 0])
