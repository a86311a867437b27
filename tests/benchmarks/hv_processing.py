"""A 30-minute field record against Geopsy's curve of it, and the time that it takes.

python -m tests.benchmarks.hv_processing
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from swpp_qt.formats.records.three_component import read_survey
from swpp_qt.processing.hv.settings import HvSettings
from swpp_qt.processing.hv.survey import process_hv

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "field" / "hvsrpy"
RECORD = FOLDER / "ut.stn11.a2_c50.mseed"
GEOPSY_F0 = 0.707604
GEOPSY_SETTINGS = HvSettings(window=59.99, lowest=0.3, highest=40, reject_transients=False)


def best_seconds(job):
    times = []
    for _ in range(5):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


if __name__ == "__main__":
    if not RECORD.is_file():
        sys.exit("../shared/field/hvsrpy is not beside this checkout")
    frequency, mean, *_ = np.loadtxt(FOLDER / "UT_STN11_c050.hv").T
    for title, settings in (("Geopsy's settings", GEOPSY_SETTINGS), ("defaults", HvSettings())):
        (curve,) = process_hv(read_survey([RECORD]), settings).curves
        error = 100 * np.abs(np.interp(frequency, curve.frequency, curve.value) / mean - 1)
        print(
            f"{title}: f0 {curve.peak[0]:.4f} Hz ({100 * (curve.peak[0] / GEOPSY_F0 - 1):+.2f} %); "
            f"curve within {np.percentile(error, 95):.2f} % at 95 % of frequencies, "
            f"worst {error.max():.2f} %"
        )
    seconds = best_seconds(lambda: process_hv(read_survey([RECORD])).notes)
    print(f"reading and processing: {seconds:.3f} s")
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "swpp_qt", "hv", RECORD, "--out", Path(folder, "hv.csv")]
        seconds = best_seconds(lambda: subprocess.run(command, check=True, capture_output=True))
    print(f"the whole command, with start-up: {seconds:.2f} s")
