"""The fundamental Rayleigh mode at 40 frequencies, timed against disba at its default step.

python -m tests.benchmarks.dispersion_speed
NUMBA_CPU_NAME=haswell NUMBA_CPU_FEATURES=+avx2 python -m tests.benchmarks.dispersion_speed
"""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import numpy as np

from swpp_qt import LayeredModel, phase_velocity
from swpp_qt.compiled.cache import cache_root
from swpp_qt.compiled.jit import kernel
from swpp_qt.forward.modal.dispersion import phase_predictor
from swpp_qt.forward.predictor import PREDICT, call_predictor
from tests.forward.soils import BAND, Chain, gradient_soil, nudged, random_soil

MODELS = 400
PREDICTOR = phase_predictor("rayleigh", 0)


@kernel
def _propose(address, rounds, tables, memories, frequency, options, memory, predicted, scratch):
    for _ in range(rounds):
        for index in range(len(tables)):
            for place in range(len(memory)):
                memory[place] = memories[index, place]
            call_predictor(address, (tables[index], frequency, options, memory, predicted, scratch))


def sampler(tables, memories, rounds=1):
    """Solve each table from its memory, inside a kernel as the sampler does."""
    scratch = np.empty(PREDICTOR.scratch_size(tables.shape[1], len(BAND)))
    room = np.empty(memories.shape[1]), np.empty(len(BAND)), scratch
    address, options = PREDICT.address(PREDICTOR.kernel), np.array(PREDICTOR.options)
    _propose(address, rounds, tables, memories, BAND, options, *room)


def proposals(rng, models, share):
    """Moved models, and the memories of the models that they were moved from."""
    chains = [Chain(PREDICTOR) for _ in models]
    for chain, model in zip(chains, models, strict=True):
        chain.predict(model.table())
    tables = np.array([nudged(rng, model.table(), share) for model in models])
    return tables, np.array([chain.memory for chain in chains])


def microseconds(jobs):
    """CPU time a model of each job, the best of several turns."""
    best = np.full(len(jobs), np.inf)
    for _ in range(7):
        for index, job in enumerate(jobs):
            started = time.thread_time()
            job()
            best[index] = min(best[index], time.thread_time() - started)
    return best / MODELS * 1e6


def compare(rng, models):
    import disba

    near, far = proposals(rng, models, 0.02), proposals(rng, models, 0.15)
    moved = [LayeredModel.from_table(table) for table in near[0]]
    peers = [disba.PhaseDispersion(*np.ascontiguousarray(table.T) / 1000) for table in near[0]]
    period = np.sort(1 / BAND)

    def run_disba():
        for peer in peers:
            with suppress(disba.DispersionError):
                peer(period)

    def run_cold():
        for model in moved:
            phase_velocity(model, BAND)

    return microseconds([run_disba, partial(sampler, *near), partial(sampler, *far), run_cold])


def thread_gain(rng):
    work = proposals(rng, [gradient_soil(rng, 11) for _ in range(MODELS)], 0.02)
    best = {1: np.inf, 2: np.inf}
    with ThreadPoolExecutor(2) as pool:
        for threads in (1, 2) * 15:
            started = time.perf_counter()
            list(pool.map(lambda _: sampler(*work, rounds=20), range(threads)))
            best[threads] = min(best[threads], time.perf_counter() - started)
    return 2 * best[1] / best[2]


def main():
    cache_root()
    rng = np.random.default_rng(0)
    print("| Profiles | Layers | disba | Warm, 2 % move | Warm, 15 % move | Cold, from Python |")
    print("|---|---|---|---|---|---|")
    kinds = {"Gradients": gradient_soil, "Reversals": partial(random_soil, reversals=True)}
    for name, draw in kinds.items():
        for layers in (3, 6, 11, 21):
            peer, *own = compare(rng, [draw(rng, layers) for _ in range(MODELS)])
            cells = " | ".join(f"{spent:.1f} µs, {peer / spent:.0f}×" for spent in own)
            print(f"| {name} | {layers} | {peer:.0f} µs | {cells} |")
    print(f"\nTwo threads solve {thread_gain(rng):.2f} times as many curves as one.")


if __name__ == "__main__":
    main()
