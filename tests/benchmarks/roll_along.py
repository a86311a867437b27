"""A synthetic roll-along line over rock that dips from 5 to 20 m: does the depth's interval hold?

python -m tests.benchmarks.roll_along DIR [--channels 48]

`../shared/survey/wavefield.py` gives three shots on each of 20 spreads, 10 m apart, with one
profile a spread. They are written loose into DIR/shots, and `swpp site` writes DIR/out.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import numpy as np

from swpp_qt import SiteResult, open_site
from swpp_qt.curves.array_records import Gather
from tests.benchmarks.shared import shared
from tests.formats.records.array_files import write_seg2

ROCK_DEPTHS = np.linspace(5, 20, 20)
MOVE, GAPS, RATE = 10, (5, 10, 20), 500


def ground(rock_depth):
    """Two metres of dry sand, wet soil that stiffens downwards, and rock."""
    thickness = [2.0, (rock_depth - 2) / 2, (rock_depth - 2) / 2]
    return {
        "thickness_m": thickness,
        "vs": [160.0, 220.0, 280.0, 1000.0],
        "vp": [350.0, 1550.0, 1650.0, 2400.0],
        "density": [1750.0, 1900.0, 1950.0, 2300.0],
        "damping": [0.025, 0.02, 0.02, 0.01],
    }


def write_shots(folder, channels):
    """Geophones 2 m apart, unevenly planted, and a hammer 5, 10 and 20 m off their end."""
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(shared("survey")))
    from wavefield import displacement

    folder.mkdir(parents=True)
    frequency = np.fft.rfftfreq(2 * RATE, 1 / RATE)[1:181, None]
    hammer = np.exp(-((frequency / 50) ** 2) - 0.1j * np.pi * frequency)
    hammer *= frequency**3 / (frequency**2 + 4.5**2)
    line = 2.0 * np.arange(channels)
    for number, depth in enumerate(ROCK_DEPTHS):
        random, start = np.random.default_rng(number), MOVE * number
        planted = line + random.normal(0, 0.07, channels)
        delays = np.exp(-2j * np.pi * frequency * random.normal(0, 3e-4, channels))
        motion = displacement(ground(depth), frequency[:, 0], np.add.outer(GAPS, planted).ravel())
        for gap, part in zip(GAPS, np.split(motion, len(GAPS), axis=1), strict=True):
            rows = np.fft.irfft(np.pad(part * hammer * delays, ((1, 0), (0, 0))).T, 2 * RATE)
            rows = 50 * rows / np.abs(rows[-1]).max() + random.normal(size=rows.shape)
            gather = Gather("", rows, RATE, line + start, np.ones(channels, bool), start - gap)
            write_seg2(folder / f"spread-{number + 1}-shot-{gap}.sg2", gather)


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("--channels", type=int, default=48)
    options = parser.parse_args()
    shots, out = options.folder / "shots", options.folder / "out"
    if not shots.exists():
        write_shots(shots, options.channels)
    subprocess.run([sys.executable, "-m", "swpp_qt", "site", shots, "--out", out], check=True)
    result = open_site(out / "project.h5")
    report(result)
    print("With rock taken as 500 m/s:")
    site = result.site
    report(SiteResult.of(site.with_settings(site.settings.changed(codes={"rock_velocity": 500}))))


def report(result):
    rows = []
    for depth, each in zip(ROCK_DEPTHS, result.findings, strict=True):
        low, median, high = each.digest.rock_depth
        rows.append((low <= depth <= high, abs(median / depth - 1), high, low / depth))
        print(f"{depth:5.1f} m: {median:5.1f} ({low:.1f} to {high:.1f}),", end=" ")
        print(f"resolved to {each.digest.resolved_depth:g} m")
    held, error, high, top = np.array(rows).T
    print(
        f"The interval holds at {held.sum():.0f} of {len(rows)}, and has no deep end at "
        f"{np.isinf(high).sum()}. Its top is at a median {np.median(top):.0%} of the true depth. "
        f"The median error is {np.median(error):.0%}."
    )


if __name__ == "__main__":
    main()
