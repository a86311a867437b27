"""How often, and by how much, the modal solver is wrong.

python -m tests.benchmarks.dispersion_rightness
"""

import numpy as np

from swpp_qt import phase_velocity
from swpp_qt.forward.modal.dispersion import phase_predictor
from tests.conftest import SHARED
from tests.forward.dense_scan import STEP, scanned_roots
from tests.forward.known_curves import geopsy_curves, reference_curves
from tests.forward.soils import BAND, Chain, random_walk

WALK = 200_000
SCAN_EVERY = 10
CURVES = [("rayleigh", 0), ("rayleigh", 1), ("rayleigh", 2), ("love", 0), ("love", 1)]


def differ(first, second, tolerance):
    return not np.array_equal(np.isnan(first), np.isnan(second)) or bool(
        np.any(np.abs(first / second - 1) > tolerance)
    )


def known_answers():
    sources = {
        "Reference set": reference_curves(SHARED / "reference"),
        "Geopsy": geopsy_curves(SHARED / "field"),
    }
    for name, curves in sources.items():
        errors = np.concatenate(
            [
                np.abs(phase_velocity(model, frequency, wave, mode) / velocity - 1)
                for model, wave, mode, frequency, velocity in curves
            ]
        )
        print(f"{name}: {len(errors)} values, largest relative difference {errors.max():.1e}")


def walk():
    chains = [Chain(phase_predictor(*curve)) for curve in CURVES]
    mismatches, misses, folded = np.zeros(len(CURVES), int), np.zeros(3, int), 0
    for step, table in enumerate(random_walk(np.random.default_rng(0), WALK)):
        warm = [chain.predict(table) for chain in chains]
        cold = [Chain(chain.predictor).predict(table) for chain in chains]
        mismatches += [differ(*pair, 1e-4) for pair in zip(warm, cold, strict=True)]
        if step % SCAN_EVERY == 0:
            roots, falls = scanned_roots(table, BAND, 3)
            misses += [differ(warm[mode], roots[:, mode], STEP) for mode in range(3)]
            folded += falls.any()
    scanned = WALK // SCAN_EVERY
    print(f"\n| Curve | Warm and cold differ, of {WALK:,} | A dense scan differs, of {scanned:,} |")
    print("|---|---|---|")
    for (wave, mode), count in zip(CURVES, mismatches, strict=True):
        print(f"| {wave.title()} {mode} | {count} | {misses[mode] if wave == 'rayleigh' else ''} |")
    print(f"\n{folded} of the scanned models have a folded branch.")


if __name__ == "__main__":
    if SHARED.is_dir():
        known_answers()
    walk()
