"""What a user waits for in `swpp invert` on Wellington's curve: python -m tests.benchmarks.waiting

Times are in six-layer disba curves. The inversion alone is timed with its kernels loaded.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from swpp_qt.engine.warm_up import warm_up
from swpp_qt.progress import Progress
from tests.benchmarks.shared import disba_seconds, inputs_of, result_of, shared

REPEATS = 2


def timed(job):
    began = time.perf_counter()
    job()
    return time.perf_counter() - began


def main():
    curve = shared("field", "wghs", "nz_wghs_rayleigh_0.txt")
    with tempfile.TemporaryDirectory() as folder:
        empty = os.environ | {"NUMBA_CACHE_DIR": str(Path(folder, "kernels"))}
        command = [sys.executable, "-m", "swpp_qt", "invert", curve, "--overwrite", "--out", folder]
        first, *later = (
            timed(lambda: subprocess.run(command, env=empty, check=True, capture_output=True))
            for _ in range(1 + REPEATS)
        )
    warm_up((), Progress())
    inversion = min(timed(lambda: result_of(inputs_of(curve))) for _ in range(REPEATS))
    unit = disba_seconds(1)
    for title, seconds in (
        ("The inversion", inversion),
        ("All but the inversion", min(later) - inversion),
        ("First compilation", first - min(later)),
    ):
        print(f"{title:22} {seconds / unit:8,.0f} ({seconds:.1f} s)")


if __name__ == "__main__":
    main()
