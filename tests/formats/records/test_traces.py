import gzip
import warnings

import numpy as np
import pytest

from swpp_qt.errors import InputError
from swpp_qt.formats.records.traces import is_record, read_traces

SAMPLES = np.arange(3000, dtype=np.float32) % 17


def write(path, kind):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import obspy

        stats = {"sampling_rate": 100, "station": "A1", "channel": "HHZ", "starttime": 1e9}
        obspy.Stream([obspy.Trace(SAMPLES.copy(), stats)]).write(str(path), format=kind)
    return path


@pytest.mark.parametrize("kind", ["MSEED", "SAC", "SEGY", "SU", "SLIST"])
def test_formats_read_back_from_a_name_that_looks_like_a_pattern(tmp_path, kind):
    path = write(tmp_path / "a[1].dat", kind)
    (trace,) = read_traces(path)
    assert (trace.rate, trace.start, trace.format) == (100, 1e9, kind)
    assert np.array_equal(trace.samples, SAMPLES)
    assert is_record(path)
    assert read_traces(path)[0].format == kind


def test_sac_that_writes_true_as_minus_one(tmp_path):
    path = write(tmp_path / "z.sac", "SAC")
    words = np.fromfile(path, "<i4")
    words[105] = -1
    words.tofile(path)
    assert np.array_equal(read_traces(path)[0].samples, SAMPLES)


def test_pickles_archives_patterns_and_text_are_refused(tmp_path):
    record = write(tmp_path / "a.mseed", "MSEED")
    (tmp_path / "a.gz").write_bytes(gzip.compress(record.read_bytes()))
    (tmp_path / "a.csv").write_text("1,200\n2,190\n")
    (tmp_path / "empty").touch()
    write(tmp_path / "a.pickle", "PICKLE")
    causes = {"a.gz": "known format", "a.csv": "known format", "a.pickle": "known format"}
    for name, cause in {**causes, "*.mseed": "missing", "empty": "empty", ".": "not a"}.items():
        with pytest.raises(InputError, match=cause):
            read_traces(tmp_path / name)


@pytest.mark.parametrize("limit", ["traces.MOST_BYTES", "trace.MOST_SAMPLES"])
def test_limits(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(f"swpp_qt.formats.records.{limit}", 1000)
    with pytest.raises(InputError, match="Cut it"):
        read_traces(write(tmp_path / "a.mseed", "MSEED"))


def test_a_file_cut_short_is_marked_or_refused(tmp_path):
    path = write(tmp_path / "a.mseed", "MSEED")
    assert not read_traces(path)[0].damaged
    path.write_bytes(path.read_bytes()[:-3000])
    assert read_traces(path)[0].damaged
    path = write(tmp_path / "a.sac", "SAC")
    path.write_bytes(path.read_bytes()[:-3000])
    with pytest.raises(InputError, match="damaged"):
        read_traces(path)


def test_field_files(field):
    little, big = (
        read_traces(field / "hvsrpy" / f"{prefix}ut.stn11.a2_c50_z.sac")[0]
        for prefix in ("", "big_endian_")
    )
    assert np.array_equal(little.samples, big.samples)
    shot = read_traces(field / "wghs/masw/11.dat")
    assert (len(shot), shot[-1].header["RECEIVER_LOCATION"]) == (24, "46.00")
