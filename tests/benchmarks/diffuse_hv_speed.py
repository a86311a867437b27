"""The cost of one 40-frequency H/V curve, as a ratio to one disba dispersion curve.

python -m tests.benchmarks.diffuse_hv_speed
"""

import time
from functools import partial

import numpy as np

from swpp_qt import LayeredModel
from swpp_qt.compiled.cache import cache_root
from swpp_qt.forward.hv.body_wave import body_wave_predictor
from swpp_qt.forward.hv.diffuse import diffuse_predictor
from swpp_qt.forward.hv.peak import peak_predictor

FREQUENCY = np.geomspace(0.5, 20, 40)


def saturated_gradient(layers):
    thickness = np.geomspace(1, 10, layers)
    vs = np.append(np.geomspace(150, 550, layers), 1200)
    vp = np.where(vs < 200, 2 * vs, np.maximum(2 * vs, 1500))
    return LayeredModel(75 * thickness / thickness.sum(), vp, vs, np.full(layers + 1, 1900))


def jobs(model):
    from disba import PhaseDispersion

    peer = PhaseDispersion(*(model.table().T / 1000))
    return {
        "disba": partial(peer, 1 / np.geomspace(50, 2, 40)),
        "diffuse field": partial(diffuse_predictor().predict, model, FREQUENCY),
        "peak alone": partial(peak_predictor(0.7, 2.8).predict, model, FREQUENCY[:1]),
        "body waves": partial(body_wave_predictor().predict, model, FREQUENCY),
    }


if __name__ == "__main__":
    cache_root()
    for layers in (3, 6, 10, 20):
        timed = jobs(saturated_gradient(layers))
        best = dict.fromkeys(timed, np.inf)
        for _ in range(20):
            for name, job in timed.items():
                start = time.thread_time()
                for _ in range(10):
                    job()
                best[name] = min(best[name], (time.thread_time() - start) / 10)
        cells = [f"{n} {1e6 * t:.0f} µs ({t / best['disba']:.2f})" for n, t in best.items()]
        print(f"{layers:>2} layers over a half-space:", ", ".join(cells))
