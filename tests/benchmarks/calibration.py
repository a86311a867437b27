"""Do the Vs30 intervals hold the truth on smooth, synthetic ground?

python -m tests.benchmarks.calibration [--fresh COUNT] [--settings FILE.toml]
"""

import argparse
import csv
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np

from swpp_qt import Settings
from swpp_qt.engine.threads import core_count
from swpp_qt.study.inputs import Inputs
from tests.benchmarks.shared import inputs_of, result_of, shared
from tests.benchmarks.synthetic_sites import ground, measured_dispersion


def reference_sites(settings):
    folder = shared("reference", "sites")
    for row in csv.DictReader((folder / "truth.csv").read_text().splitlines()):
        yield inputs_of(folder / row["file"], settings), float(row["vs30"])


def fresh_sites(settings, count):
    for seed in range(count):
        generator = np.random.default_rng([30, seed])
        model = ground(generator)
        curves = (measured_dispersion(generator, model),)
        yield Inputs(curves=curves, settings=settings), model.average_vs()


def run(site):
    inputs, truth = site
    result = result_of(inputs, 1)
    (low95, high95), (low66, high66) = result.vs30.hpd95, result.vs30.hpd66
    held = low95 <= truth <= high95, low66 <= truth <= high66
    return *held, result.vs30.median / truth - 1, (high95 - low95) / truth, result.converged


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--fresh", type=int, help="this many new sites, not the reference ones")
    parser.add_argument("--settings")
    options = parser.parse_args()
    settings = Settings.load(options.settings) if options.settings else Settings()
    sites = fresh_sites(settings, options.fresh) if options.fresh else reference_sites(settings)
    with ProcessPoolExecutor(core_count(), get_context("spawn")) as pool:
        held95, held66, error, width, converged = np.array(list(pool.map(run, sites)), float).T
    print(f"Sites                           {len(error)}")
    print(f"95 % interval holds the truth   {held95.mean():.1%}")
    print(f"66 % interval holds the truth   {held66.mean():.1%}")
    print(f"Median error                    {np.median(np.abs(error)):.2%}")
    print(f"Median signed error             {np.median(error):+.2%}")
    print(f"Median width of the 95 %        {np.median(width):.1%}")
    print(f"Converged                       {converged.mean():.1%}")


if __name__ == "__main__":
    main()
