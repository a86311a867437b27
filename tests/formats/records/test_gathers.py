from dataclasses import replace

import numpy as np
import pytest

from swpp_qt.errors import InputError
from swpp_qt.formats.records.gathers import read_line
from swpp_qt.formats.records.kind import record_kind
from tests.formats.records.array_files import write_seg2, write_segy, write_station
from tests.processing.synthetic_arrays import shot

LINE = 2.0 * np.arange(12)
SHOT = shot(LINE, -6.0)


def test_seg2_geometry_in_feet(tmp_path):
    survey = read_line([write_seg2(tmp_path / "1.dat", SHOT, unit="FEET", size=0.3048)])
    (gather,) = survey.gathers
    assert gather.receivers == pytest.approx(LINE)
    assert (gather.source, gather.delay, gather.rate) == pytest.approx((-6, -0.1, 500))
    assert gather.samples == pytest.approx(SHOT.samples, rel=1e-6)
    assert survey.notes[0] == "1.dat: positions were converted from ft."
    assert survey.warnings == ()


def test_seg2_without_geometry(tmp_path):
    (gather,) = read_line([write_seg2(tmp_path / "1.dat", SHOT, geometry=False)]).gathers
    assert gather.source is None
    assert np.isnan(gather.receivers).all()


@pytest.mark.parametrize("bearing", [None, 0.0, 0.7, 4.0])
def test_segy_of_several_shots_by_offset_or_by_map_position(tmp_path, bearing):
    path = write_segy(tmp_path / "line.sgy", [SHOT, shot(LINE, 30.0)], bearing=bearing)
    gathers = read_line([path]).gathers
    assert [gather.name for gather in gathers] == ["line.sgy #1", "line.sgy #2"]
    for gather, source in zip(gathers, (-6, 30), strict=True):
        assert gather.receivers - gather.source == pytest.approx(LINE - source, abs=0.02)
        assert gather.delay == -0.1


def test_dead_and_clipped_channels_are_named(tmp_path):
    samples = SHOT.samples.copy()
    samples[0] = samples[0].clip(-0.1 * samples[0].max(), 0.1 * samples[0].max())
    samples[3], samples[9, 5] = 7.0, np.nan
    samples[6] *= 1e-4
    survey = read_line([write_seg2(tmp_path / "1.dat", replace(SHOT, samples=samples))])
    assert np.flatnonzero(~survey.gathers[0].used).tolist() == [3, 6, 9]
    assert survey.warnings == (
        "1.dat: dead, and left out: channel 4, 7, 10.",
        "1.dat: clipped, but used: channel 1.",
    )


def test_kinds_of_record(tmp_path):
    line = write_seg2(tmp_path / "1.dat", SHOT)
    station = write_station(tmp_path / "a.mseed", "A", np.arange(100))
    three = write_seg2(tmp_path / "3.dat", shot(LINE[:3], -6.0))
    table = tmp_path / "xy.txt"
    table.write_text("A 0 0\nB 10 0\nC 0 10\n")
    assert record_kind([line, table]) == "line"
    assert record_kind([station, three, table]) == "stations"
    assert record_kind([table]) is None
    with pytest.raises(InputError, match="each kind by itself"):
        record_kind([line, station])
    with pytest.raises(InputError, match="use f-k"):
        read_line([station])


def test_damaged_files_are_read_or_refused_and_nothing_else(tmp_path):
    random = np.random.default_rng(0)
    for path in (write_seg2(tmp_path / "a", SHOT), write_segy(tmp_path / "b", [SHOT], bearing=1)):
        whole, outcomes = np.frombuffer(path.read_bytes(), np.uint8), set()
        first = 3200 if path.name == "b" else 0
        for trial in range(12):
            spoilt = whole.copy()
            spoilt[first + random.integers(0, 640, 4)] = random.integers(0, 256, 4)
            path.write_bytes(spoilt[: -777 if trial % 4 == 0 else None].tobytes())
            try:
                outcomes.add(bool(np.isfinite(read_line([path]).gathers[0].samples).all()))
            except InputError:
                outcomes.add("refused")
        assert outcomes == {True, "refused"}
