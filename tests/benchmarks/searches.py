"""The four searches side by side.

python -m tests.benchmarks.searches [sites | noise-free | sweep]
"""

import sys
import time
from dataclasses import replace

import numpy as np

from swpp_qt import Curve, LayeredModel, Settings, phase_velocity
from swpp_qt.engine.compete import compete
from swpp_qt.engine.run_extras import sweep
from swpp_qt.inference.search.registry import SEARCHES
from swpp_qt.progress import Progress
from swpp_qt.study.inputs import Inputs
from tests.benchmarks.shared import inputs_of, shared

NOISE_FREE = {"mod0": (193.5, 1), "mod1": (203.8, 3), "mod3": (189.5, 3)}
"""True Vs30, and the number of layers."""


def sites():
    """Every default candidate of every eighth reference site."""
    paths = sorted(shared("reference", "sites").glob("site*"))[::8]
    bic, cost = {}, {}
    for method in SEARCHES:
        settings = Settings(search={"method": method})
        compete(inputs_of(paths[0], settings), Progress())
        began = time.process_time()
        fits = [compete(inputs_of(path, settings), Progress()).fits for path in paths]
        tried = np.mean([fit.tried for each in fits for fit in each])
        bic[method] = [np.array([fit.bic for fit in each]) for each in fits]
        cost[method] = (
            f"{tried:,.0f} models a candidate, {(time.process_time() - began) / len(paths):.2f} "
            "CPU s a site"
        )
    best = [np.min(each, axis=0) for each in zip(*bic.values(), strict=True)]
    for method, own in bic.items():
        each = np.mean(np.concatenate(own) <= np.concatenate(best) + 1)
        winner = np.mean(
            [mine.min() <= known.min() + 1 for mine, known in zip(own, best, strict=True)]
        )
        print(
            f"{method:14} within 1 of the best BIC: {each:.0%} of candidates, {winner:.0%} of "
            f"winners; {cost[method]}"
        )


def noise_free():
    for name, (vs30, layers) in NOISE_FREE.items():
        inputs = inputs_of(shared("field", "swprocess-benchmarks", f"{name}_dc.txt"))
        for method in SEARCHES:
            rows = []
            for seed in range(10):
                settings = Settings(
                    seed=seed,
                    candidates=[{"layers": layers}],
                    search={"method": method},
                    errors={"floor": 0, "correlated": False, "resample": 0},
                )
                competition = compete(replace(inputs, settings=settings), Progress())
                pairs = zip(competition.observations, competition.winner.curves, strict=True)
                errors = np.concatenate([fit.predicted / o.curve.value - 1 for o, fit in pairs])
                rows.append(
                    (
                        np.sqrt(np.mean(errors**2)),
                        abs(competition.winner.model.average_vs() / vs30 - 1),
                    )
                )
            rms, miss = np.array(rows).T
            good = np.sum((rms <= 0.005) & (miss <= 0.03))
            print(
                f"{name} {method:14} {good} of 10 seeds; median RMS {np.median(rms):.2%}, Vs30 off "
                f"by {np.median(miss):.2%}",
                flush=True,
            )


def savvaidis():
    """A gradient of sediment on rock at 180 m; 65 points from 1 to 20 Hz, with 2 % noise."""
    edges = np.append(0, np.geomspace(2, 180, 24))
    vs = np.append(150 * (1 + (edges[1:] + edges[:-1]) / 2) ** 0.27, 1800)
    model = LayeredModel(np.diff(edges), np.maximum(1.9 * vs, 1500), vs, np.full(len(vs), 2000))
    frequency = np.geomspace(1, 20, 65)
    value = phase_velocity(model, frequency) * np.exp(np.random.default_rng(0).normal(0, 0.02, 65))
    settings = Settings(errors={"resample": 0})
    began = time.perf_counter()
    ensemble = sweep(
        Inputs(curves=(Curve(frequency, value, 0.03 * value),), settings=settings), Progress()
    )
    low, high = np.percentile(ensemble.profiles.average_vs(), [2.5, 97.5])
    print(f"{time.perf_counter() - began:.0f} s. {ensemble.sentence}")
    print(f"Ensemble Vs30 {low:.0f}-{high:.0f} m/s; the truth is {model.average_vs():.0f}.")


if __name__ == "__main__":
    for key, study in {"sites": sites, "noise-free": noise_free, "sweep": savvaidis}.items():
        if key in (sys.argv[1:] or [key]):
            study()
