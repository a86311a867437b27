import subprocess
import sys

import numpy as np
import pytest

from swpp_qt import InputError
from swpp_qt.formats.records.three_component import read_survey
from swpp_qt.formats.records.traces import is_record
from tests.generators.make_noise_example import EXAMPLE, write_miniseed

RATE = 50.0
MOTION = np.round(np.random.default_rng(0).normal(0, 500, (3, 1000)))
NORTH, EAST, UP = MOTION
WHOLE = {"HHN": NORTH, "HHE": EAST, "HHZ": UP}


def only(*paths):
    (record,) = read_survey(paths).records
    return record


def samples(record):
    (stretch,) = record.stretches
    return stretch.samples


def saf_text(ids="VNE", rows=(UP, NORTH, EAST), rate="50"):
    header = ["SESAME ASCII data format (saf) v. 1", f"SAMP_FREQ={rate}", "NDAT = 0001000"]
    header += [f"CH{at}_ID = {name}" for at, name in enumerate(ids)]
    body = [" ".join(f"{value:.1f}" for value in row) for row in np.transpose(rows)]
    return "\n".join([*header, "#### a banner", "####-----", *body])


def tromino_text():
    header = "Site ID: \tQuay 4 \r\n\rSampling rate: \t 50 Hz\r\nTrace length: \t0h01'00''\r\n"
    header += "Latitude: 28°13 S\r\nEW  NS  Z  Time_mar\r\n[mm/s] [mm/s] [mm/s] [count]\r\n\r\n"
    return header + "".join(f"{e} {n} {z} 0.5 \r\n" for n, e, z in MOTION.T)


@pytest.mark.parametrize("names", ["HHZ HHE HHN", "EHZ EH2 EH1", "UD EW NS", "Z X Y"])
def test_components_go_by_name(tmp_path, names):
    channels = dict(zip(names.split(), (UP, EAST, NORTH), strict=True))
    record = only(write_miniseed(tmp_path / "a.mseed", channels, RATE))
    assert (record.name, record.rate, record.notes) == ("XX.SYN1", RATE, ())
    assert np.array_equal(samples(record), MOTION)


def test_nameless_sac_files_go_by_their_file_names(tmp_path):
    from obspy import Trace

    paths = [tmp_path / f"pier_{letter}.sac" for letter in "zen"]
    for path, row in zip(paths, (UP, EAST, NORTH), strict=True):
        Trace(row, {"sampling_rate": 64.0}).write(str(path), format="SAC")
    assert only(*paths).name == "pier"
    assert np.array_equal(samples(only(*paths)), MOTION)
    assert is_record(paths[0])


@pytest.mark.parametrize(
    ("channels", "cause"),
    [
        ({"HHZ": UP, "HHE": EAST}, "no north component"),
        ({"HHZ": UP, "HNE": EAST, "HNN": NORTH}, "no vertical component"),
        ({"CH1": UP, "CH2": EAST, "CH3": NORTH}, "do not say which is vertical"),
        ({**WHOLE, "HHE": 0 * EAST}, "east component holds no signal"),
    ],
)
def test_a_missing_component_is_named(tmp_path, channels, cause):
    with pytest.raises(InputError, match=cause):
        only(write_miniseed(tmp_path / "a.mseed", channels, RATE))


def test_unequal_starts_are_cut_to_the_common_time(tmp_path):
    record = only(
        write_miniseed(tmp_path / "z", {"HHZ": UP[100:]}, RATE, start=2),
        write_miniseed(tmp_path / "h", {"HHN": NORTH, "HHE": EAST}, RATE),
    )
    assert np.array_equal(samples(record), MOTION[:, 100:])
    assert "start up to 2 s apart" in record.notes[0]


@pytest.mark.parametrize(("rate", "start", "cause"), [(100, 0, "mixes"), (50, 30, "same time")])
def test_components_that_do_not_belong_together_are_refused(tmp_path, rate, start, cause):
    with pytest.raises(InputError, match=cause):
        only(
            write_miniseed(tmp_path / "z", {"HHZ": UP}, rate, start=start),
            write_miniseed(tmp_path / "h", {"HHN": NORTH, "HHE": EAST}, RATE),
        )


def test_gaps_and_zero_filling_break_the_record(tmp_path):
    filled = np.where((np.arange(1000) // 200) == 1, 0, UP)
    record = only(
        write_miniseed(tmp_path / "b", {**WHOLE, "HHZ": filled}, RATE, start=25),
        write_miniseed(tmp_path / "a", WHOLE, RATE),
    )
    spans = [(stretch.start, stretch.samples.shape[1]) for stretch in record.stretches]
    assert spans == [(0, 1000), (25, 200), (33, 600)]
    assert "Gaps take up 9 s" in record.notes[-1]


def test_copies_merge_but_other_recordings_of_one_name_do_not(tmp_path):
    first = write_miniseed(tmp_path / "a", WHOLE, RATE)
    assert np.array_equal(samples(only(first, write_miniseed(tmp_path / "b", WHOLE, RATE))), MOTION)
    moved = write_miniseed(tmp_path / "moved", WHOLE, RATE, start=900)
    twin = write_miniseed(tmp_path / "twin", {name: -row for name, row in WHOLE.items()}, RATE)
    survey = read_survey([first, moved, twin])
    assert {r.name for r in survey.records} == {f"XX.SYN1 ({n})" for n in ("a", "moved", "twin")}
    assert "3 separate recordings" in survey.notes[0]


def test_a_seismometer_goes_before_an_accelerometer_and_a_broken_station_is_named(tmp_path):
    both = {"HNN": UP, "HNE": UP, "HNZ": NORTH, **WHOLE}
    broken = write_miniseed(tmp_path / "b", {"HHZ": UP}, RATE, station="B")
    survey = read_survey([write_miniseed(tmp_path / "a", both, RATE), broken])
    assert np.array_equal(samples(survey.records[0]), MOTION)
    assert "XX.B has no north or east" in survey.notes[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
@pytest.mark.parametrize(
    "text",
    [
        saf_text(),
        saf_text(("S E", "S Z", "S N"), (EAST, UP, NORTH)).replace(".", ","),
        tromino_text(),
    ],
    ids=["saf", "saf-commas", "tromino"],
)
def test_text_records(tmp_path, text, encoding):
    path = tmp_path / "record.txt"
    path.write_bytes(text.encode(encoding))
    assert is_record(path)
    assert only(path).rate == RATE
    assert np.array_equal(samples(only(path)), MOTION)
    assert ("its header says 60 s" in "".join(only(path).notes)) == text.startswith("Site")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (saf_text(rate=""), "SAMP_FREQ"),
        (saf_text(ids="VNN"), "do not say which is vertical"),
        (saf_text(rows=(UP, NORTH)), "2 columns"),
        (saf_text().replace("####-", "#"), "####---"),
        (saf_text() + "\n1 2", "line 1009"),
    ],
    ids=range(5),
)
def test_a_faulty_saf_file_is_refused(tmp_path, text, cause):
    (tmp_path / "a.saf").write_text(text)
    with pytest.raises(InputError, match=cause):
        only(tmp_path / "a.saf")


def test_routing_a_common_file_needs_no_obspy(tmp_path):
    (tmp_path / "curve.csv").write_text("frequency,velocity\n5,300\n10,200\n")
    code = (
        "import sys; from swpp_qt.formats.records.traces import is_record;"
        "print(*map(is_record, sys.argv[1:]), 'obspy' in sys.modules)"
    )
    paths = [EXAMPLE, tmp_path / "curve.csv", tmp_path / "missing", tmp_path]
    said = subprocess.run([sys.executable, "-c", code, *paths], capture_output=True, text=True)
    assert said.stdout.split() == ["True", "False", "False", "False", "False"]


def test_field_records(field):
    folder = field / "hvsrpy"
    from_sac, from_miniseed = only(*folder.glob("*.sac")), only(*folder.glob("*.mseed"))
    assert np.array_equal(samples(from_sac), samples(from_miniseed))
    assert samples(only(*folder.glob("*.saf"))).shape == (3, 45000)
    assert samples(only(*field.glob("tromino-excerpt/*"))).shape == (3, 60 * 512)
    assert not is_record(field / "ferrara-grilla" / "sito_06.asc")
