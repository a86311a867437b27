"""Time and memory of `swpp site` on 10 and on 100 synthetic soundings, and of opening each.

python -m tests.benchmarks.large_site DIR
"""

import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import psutil

from swpp_qt import phase_velocity
from tests.synthetic import TRUTH, noisy

OPEN = """
import sys, time
from swpp_qt.gui.launch import start_qt, open_window
from pathlib import Path
application = start_qt()
window = open_window()
began = time.perf_counter()
window.files.open(Path(sys.argv[1]))
while not window.site_view.verdict.text().startswith("Design"):
    application.processEvents()
    time.sleep(0.005)
print(time.perf_counter() - began)
window.shut_down()
"""


def write_soundings(folder, count):
    """One ground, scaled a little, so that every sounding costs about the same."""
    folder.mkdir(parents=True, exist_ok=True)
    frequency = np.geomspace(4, 40, 25)
    for number in range(count):
        scale = 1 + 0.15 * np.sin(number / 5)
        velocity = noisy(phase_velocity(TRUTH, frequency), seed=number)
        rows = (
            f"{f * scale:.3f},{v * scale:.1f},0\n" for f, v in zip(frequency, velocity, strict=True)
        )
        (folder / f"S{number}.csv").write_text("frequency_hz,velocity_m_s,mode\n" + "".join(rows))
    (folder / "positions.csv").write_text("".join(f"S{n},{10 * n},0\n" for n in range(count)))


def measured(*arguments):
    """Seconds, the greatest memory of all its processes together in MiB, and its output."""
    began, most = time.perf_counter(), 0
    with psutil.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.PIPE) as process:
        while process.poll() is None:
            try:
                most = max(most, sum(p.memory_info().rss for p in (process, *process.children())))
            except psutil.NoSuchProcess:
                continue
            time.sleep(0.1)
        output = process.stdout.read()
    assert process.returncode == 0
    return time.perf_counter() - began, most / 2**20, output


def main():
    root, seconds = Path(sys.argv[1]), []
    for count in (10, 100):
        folder, out = root / f"in-{count}", root / f"out-{count}"
        write_soundings(folder, count)
        run, memory, _ = measured("-m", "swpp_qt", "site", folder, "--out", out)
        _, window_memory, opening = measured("-c", OPEN, out / "project.h5")
        seconds.append((run, float(opening)))
        print(
            f"{count} soundings: run {run:.0f} s in {memory:.0f} MiB; a project of "
            f"{(out / 'project.h5').stat().st_size / 1e6:.0f} MB opens in {float(opening):.2f} s, "
            f"in {window_memory:.0f} MiB",
            flush=True,
        )
    print("Ratios: run {:.1f}, opening {:.1f}".format(*np.divide(seconds[1], seconds[0])))


if __name__ == "__main__":
    main()
