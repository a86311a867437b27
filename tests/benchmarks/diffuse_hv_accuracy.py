"""The contour sum against the slow method on random models, and the peak against a dense search.

python -m tests.benchmarks.diffuse_hv_accuracy [MODELS]
"""

import sys
import time

import numpy as np

from swpp_qt import LayeredModel, diffuse_hv
from swpp_qt.forward.hv.diffuse import diffuse_predictor
from swpp_qt.forward.hv.peak import peak_predictor
from tests.forward.ratios import body_wave_hv, careful_diffuse_hv


def random_model(rng, fewest=1, most=6):
    """Vs rises with depth in 45 %, is shuffled in 45 %, and 10 % end on a slow half-space."""
    count = rng.integers(fewest, most + 1)
    vs = np.exp(rng.uniform(np.log(90), np.log(900), count))
    style = rng.random()
    if style < 0.45:
        vs.sort()
    vs = np.append(vs, vs.max() * (rng.uniform(1.1, 4) if style < 0.9 else rng.uniform(0.6, 1)))
    poisson = np.append(rng.uniform(0.25, 0.49, count), rng.uniform(0.25, 0.4))
    vp = vs * np.sqrt((2 - 2 * poisson) / (1 - 2 * poisson))
    thickness = np.exp(rng.uniform(np.log(1), np.log(60), count))
    return LayeredModel(thickness, vp, vs, rng.uniform(1600, 2400, count + 1))


def quarter_wave_frequency(model):
    return 0.25 / np.sum(model.thickness / model.vs[:-1])


def compare_curves(title, count, layers, band):
    rng = np.random.default_rng(2024)
    solvers = {"sampler": diffuse_predictor().predict, "diffuse_hv": diffuse_hv}
    errors, seconds = {name: [] for name in solvers}, {name: [] for name in solvers}
    for _ in range(count):
        model = random_model(rng, *layers)
        frequency = quarter_wave_frequency(model) * np.geomspace(*band, 40)
        truth = careful_diffuse_hv(model, frequency)
        for name, solve in solvers.items():
            start = time.thread_time()
            value = solve(model, frequency)
            seconds[name].append(time.thread_time() - start)
            errors[name].append(np.abs(value / truth - 1))
    print(f"{title}: {count} models, {40 * count} points")
    for name in solvers:
        error, cost = np.array(errors[name]), 1e3 * np.array(seconds[name])
        print(
            f"  {name:<11} over 1 %: {np.sum(error > 0.01)}, over 0.2 %: {np.sum(error > 0.002)}, "
            f"missing: {np.isnan(error).sum()}, worst {100 * np.nanmax(error):.2f} %; "
            f"mean {cost.mean():.2f} ms, longest {cost.max():.1f} ms"
        )


def compare_peaks(count):
    rng = np.random.default_rng(2025)
    errors = {"peak predictor": [], "S-wave resonance": []}
    seconds = []
    while len(seconds) < count:
        model = random_model(rng)
        frequency = quarter_wave_frequency(model) * np.geomspace(0.5, 4, 1000)
        curve = diffuse_hv(model, frequency)
        if curve.max() < 2 * 2**0.5 or curve.argmax() in (0, len(curve) - 1):
            continue
        predictor = peak_predictor(frequency[0], frequency[-1])
        predictor.predict(model, frequency[:1])
        start = time.thread_time()
        found = predictor.predict(model, frequency[:1])[0]
        seconds.append(time.thread_time() - start)
        resonance = frequency[body_wave_hv(model, frequency).argmax()]
        for name, value in zip(errors, (found, resonance), strict=True):
            errors[name].append(100 * abs(value / frequency[curve.argmax()] - 1))
    print(f"Peak against a 1,000-point diffuse-field curve: {count} models with a clear peak")
    for name, error in errors.items():
        median, high = np.percentile(error, [50, 95])
        print(
            f"  {name:<17} median {median:.2f} %, 95th percentile {high:.2f} %, "
            f"over 1 %: {np.sum(np.array(error) > 1)}"
        )
    print(f"  mean cost {1e3 * np.mean(seconds):.2f} ms")


if __name__ == "__main__":
    models = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    compare_curves("1-6 layers, 1/4 to 12 times f0", models, (1, 6), (0.25, 12))
    compare_curves("7-20 layers, 1/10 to 60 times f0", models // 10, (7, 20), (0.1, 60))
    compare_peaks(models // 2)
