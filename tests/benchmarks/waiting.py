"""What a user waits for in `swpp invert` on Wellington's curve: python -m tests.benchmarks.waiting

Times are in six-layer disba curves. The inversion alone is timed with its kernels loaded. A shared
machine changes its pace, so each round times the unit, the command and the inversion in turn, and
the median round is given.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from swpp_qt.engine.warm_up import warm_up
from swpp_qt.progress import Progress
from tests.benchmarks.shared import disba_seconds, inputs_of, result_of, shared

ROUNDS = 5


def timed(job):
    began = time.perf_counter()
    job()
    return time.perf_counter() - began


def command_seconds(curve, folder, cache):
    # Python keeps its bytecode, as it does for a user.
    variables = {name: text for name, text in os.environ.items() if "WRITEBYTECODE" not in name}
    variables["NUMBA_CACHE_DIR"] = str(Path(folder, cache))
    command = [sys.executable, "-m", "swpp_qt", "invert", curve, "--overwrite", "--out", folder]
    return timed(lambda: subprocess.run(command, env=variables, check=True, capture_output=True))


def report(title, pair):
    """`pair` gives the seconds of a whole, and of the part that is not in question."""
    units, seconds = [disba_seconds(1)], []
    for index in range(ROUNDS):
        whole, part = pair(index)
        seconds.append(whole - part)
        units.append(disba_seconds(1))
    counts = 2 * np.array(seconds) / np.add(units[1:], units[:-1])
    print(
        f"{title:22} {np.median(counts):7,.0f} ({counts.min():,.0f} to {counts.max():,.0f}); "
        f"{np.median(seconds):.1f} s",
        flush=True,
    )


def main():
    curve = shared("field", "wghs", "nz_wghs_rayleigh_0.txt")
    warm_up((), Progress())
    result_of(inputs_of(curve))
    with tempfile.TemporaryDirectory() as folder:

        def command(cache=0):
            return command_seconds(curve, folder, f"kernels-{cache}")

        def inversion():
            return timed(lambda: result_of(inputs_of(curve)))

        report("First compilation", lambda at: (command(at), command(at)))
        report("All but the inversion", lambda _: (command(), inversion()))
        report("The inversion", lambda _: (inversion(), 0))


if __name__ == "__main__":
    main()
