"""Do the Vs30 intervals hold the truth, and how long does a run take?

python -m tests.benchmarks.calibration [--fresh COUNT] [--settings FILE.toml]
"""

import argparse
import csv
import time

import numpy as np

from swpp_qt import Settings
from swpp_qt.engine.warm_up import load_engine
from swpp_qt.ground.profiles import Profiles
from swpp_qt.study.inputs import Inputs
from tests.benchmarks.shared import disba_seconds, inputs_of, result_of, shared
from tests.benchmarks.synthetic_sites import ground, measured_dispersion


def reference_sites(settings):
    folder = shared("reference", "sites")
    for row in csv.DictReader((folder / "truth.csv").read_text().splitlines()):
        yield inputs_of(folder / row["file"], settings), float(row["vs30"]), None


def fresh_sites(settings, count):
    for seed in range(count):
        generator = np.random.default_rng([30, seed])
        model = ground(generator)
        curves = (measured_dispersion(generator, model),)
        yield Inputs(curves=curves, settings=settings), model.average_vs(), model


def share_in_band(posterior, model):
    """Of the resolved depths, the share at which the true Vs lies in the 95 % band."""
    bands = posterior.bands
    (true,) = Profiles.from_models([model]).at_depths(bands.depth)
    inside = (bands.hpd95[0] <= true) & (true <= bands.hpd95[1])
    return inside[bands.depth <= max(posterior.resolved_depth, bands.depth[0])].mean()


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--fresh", type=int, help="this many new sites, not the reference ones")
    parser.add_argument("--settings")
    options = parser.parse_args()
    settings = Settings.load(options.settings) if options.settings else Settings()
    load_engine()
    rows, in_band = [], []
    for inputs, truth, model in (
        fresh_sites(settings, options.fresh) if options.fresh else reference_sites(settings)
    ):
        began = time.perf_counter()
        result = result_of(inputs)
        vs30, seconds = result.vs30, time.perf_counter() - began
        (low95, high95), (low66, high66) = vs30.hpd95, vs30.hpd66
        if model is not None:
            in_band.append(share_in_band(result.posterior, model))
        held = low95 <= truth <= high95, low66 <= truth <= high66
        rows.append(
            (*held, vs30.median / truth - 1, (high95 - low95) / truth, result.converged, seconds)
        )
    held95, held66, error, width, converged, seconds = np.array(rows, float).T
    print(f"Sites                           {len(rows)}")
    print(f"95 % interval holds the truth   {held95.mean():.1%}")
    print(f"66 % interval holds the truth   {held66.mean():.1%}")
    print(
        f"Median error                    {np.median(np.abs(error)):.2%} (signed "
        f"{np.median(error):+.2%})"
    )
    print(f"Median width of the 95 %        {np.median(width):.1%}")
    if in_band:
        print(f"True Vs in the 95 % band        {np.mean(in_band):.1%} of resolved depths")
    print(f"Converged                       {converged.mean():.1%}")
    print(
        f"Median run                      {np.median(seconds):.2f} s (longest "
        f"{seconds.max():.1f} s)"
    )
    print(f"  in disba curves               {np.median(seconds) / disba_seconds(1):,.0f}")


if __name__ == "__main__":
    main()
