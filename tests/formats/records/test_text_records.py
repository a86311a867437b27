import numpy as np
import pytest

from swpp_qt import InputError, ReadOptions
from swpp_qt.formats.records.three_component import read_survey
from swpp_qt.formats.records.traces import is_record, read_traces
from tests.formats.samples import CASES

NOISE = np.random.default_rng(0).normal(size=(600, 3)).round(3)
COUNT = np.arange(600)


def saved(folder, header, *first, separator=",", decimal=".", name="a.txt", samples=NOISE):
    rows = ([*map(str, row[:-1]), *map(str, row[-1])] for row in zip(*first, samples, strict=True))
    lines = (separator.join(row).replace(".", decimal) for row in rows)
    (folder / name).write_text(header + "\n" + "\n".join(lines) + "\n", "utf-8")
    return folder / name


@pytest.mark.parametrize(
    ("header", "first", "layout"),
    [
        ("Time (ms),N,E,Z", [5.0 * COUNT], {}),
        ("t;North;East;Up\n(s);(mm/s);(mm/s);(mm/s)", [COUNT / 200], {"separator": ";"}),
        ("Zeit [s]\tNS\tEW\tUD", [COUNT / 200], {"separator": "\t", "decimal": ","}),
        ("dt = 5 ms\nacc_y acc_x acc_z", [], {"separator": " "}),
        ("# SampleRate: 200 Hz\nNo,BHN,BHE,BHZ", [COUNT], {}),
        ("Sample rate (msec): 5\nL T V", [], {"separator": " ", "decimal": ","}),
        ("time,y,x,z", [np.datetime64("2025-01-01") + 5 * COUNT.astype("m8[ms]")], {}),
    ],
)
def test_layouts_of_three_components(tmp_path, header, first, layout):
    path = saved(tmp_path, header, *first, **layout)
    (record,) = read_survey([path]).records
    assert is_record(path)
    assert record.rate == pytest.approx(200)
    assert np.array_equal(record.stretches[0].samples, NOISE.T)


def test_bare_columns_need_a_rate_and_their_components(tmp_path):
    path = saved(tmp_path, "")
    with pytest.raises(InputError, match=r"600 rows of 3 numbers.*--rate"):
        read_survey([path])
    with pytest.raises(InputError, match="--components"):
        read_survey([path], options=ReadOptions(rate=50))
    (record,) = read_survey([path], options=ReadOptions(rate=50, components="ZNE")).records
    assert np.array_equal(record.stretches[0].samples, NOISE.T[[1, 2, 0]])


def test_a_file_for_each_component_named_any_way(tmp_path):
    paths = [saved(tmp_path, "fs=50", name=f"{n}.txt", samples=NOISE[:, [n]]) for n in (2, 0, 1)]
    (record,) = read_survey(paths, options=ReadOptions(components="N,E,Z")).records
    assert np.array_equal(record.stretches[0].samples, NOISE.T)


@pytest.mark.parametrize(
    ("header", "time", "cause"),
    [
        ("time (s),N,E,Z", np.delete(np.arange(610), range(300, 310)) / 100, "gaps"),
        ("time,N,E,Z", COUNT / 2, "0.5 apart, in no stated unit"),
        ("Sampling rate: 50\ntime (s),N,E,Z", COUNT / 100, "header says 50 Hz"),
    ],
)
def test_doubtful_times_are_refused(tmp_path, header, time, cause):
    with pytest.raises(InputError, match=cause):
        read_traces(saved(tmp_path, header, time))


def test_a_spoilt_row_is_named(tmp_path):
    path = saved(tmp_path, "fs=50\nN,E,Z")
    path.write_text(path.read_text().replace(f"{NOISE[400, 0]},{NOISE[400, 1]},", "1,"))
    with pytest.raises(InputError, match="line 403"):
        read_traces(path)


def test_saf_channels_named_by_number_are_in_the_standards_order(tmp_path):
    header = "SESAME ASCII data format\nSAMP_FREQ=50\nCH0_ID=CH1\nCH1_ID=CH2\nCH2_ID=CH3\n####---"
    (record,) = read_survey([saved(tmp_path, header, separator=" ")]).records
    assert np.array_equal(record.stretches[0].samples, NOISE.T[[1, 2, 0]])
    assert record.notes[0].startswith("Assumed")


def test_curves_and_coordinates_are_not_records(tmp_path):
    ratios = saved(tmp_path, "Sampling rate: 128 Hz", COUNT / 10, samples=np.exp(NOISE))
    places = saved(tmp_path, "station,x,y,z", COUNT, name="b")
    assert not any(map(is_record, (ratios, places, CASES / "02-window-peaks.max")))


def test_an_early_gap_loses_no_row_and_numbered_titles_are_no_sample(tmp_path):
    path = saved(tmp_path, "fs=50\n1,2,3,4,5,6", samples=np.tile(NOISE, 2))
    path.write_text(path.read_text().replace(f"\n{NOISE[3, 0]},", "\nn/a,", 1))
    (first, *_) = read_traces(path)
    np.testing.assert_array_equal(first.samples, np.where(COUNT == 3, np.nan, NOISE[:, 0]))
