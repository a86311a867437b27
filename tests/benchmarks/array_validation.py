"""Accuracy of f-k, MASW and ReMi: on the Wellington records, and on synthetic ones.

python -m tests.benchmarks.array_validation [SITES]
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from swpp_qt import read_curves
from swpp_qt.curves.array_records import ArraySurvey, LineSurvey
from swpp_qt.processing.arrays.fk import process_fk
from swpp_qt.processing.arrays.masw import process_line
from swpp_qt.processing.arrays.settings import FkSettings, MaswSettings
from swpp_qt.processing.arrays.spac import process_spac
from tests.processing.synthetic_arrays import aperture, misses, noise_gather, ring, shot

WELLINGTON = Path(__file__).resolve().parents[3] / "shared" / "field" / "wghs"
ELL = np.array([[0, 0], [0.4, 0], [1, 0], [2, 0], [0, 0.4], [0, 1], [0, 2]])
CROSS = np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1.0]])


def swpp(*arguments):
    """Run the command; returns the wall-clock seconds."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "swpp_qt", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True, text=True)
    return time.perf_counter() - began


def departure(path, authors, low, high):
    """The largest departure from the authors' curve within a band, and how many picks it has."""
    (curve,) = read_curves(path).curves
    inside = (curve.frequency >= low) & (curve.frequency <= high)
    expected = np.interp(np.log(curve.frequency), np.log(authors.frequency), np.log(authors.value))
    worst = np.abs(curve.value / np.exp(expected) - 1)[inside].max(initial=0)
    return f"{100 * worst:.1f} % ({np.sum(inside & curve.enabled)} of {inside.sum()} picks on)"


def inverted_vs30(curves, folder):
    swpp("invert", *curves, "--seed", 1, "--out", folder)
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))["vs30"]


def wellington(folder):
    reference = WELLINGTON / "nz_wghs_rayleigh_0.txt"
    (authors,) = read_curves(reference).curves
    array, fk, masw = WELLINGTON / "array-c50", folder / "fk.csv", folder / "masw.csv"
    stations = (*sorted(array.glob("*.miniseed")), "--coordinates", array / "coordinates.txt")
    print("Wellington: largest departure from the authors' curve")
    for beam, out in (("capon", fk), ("conventional", folder / "conventional.csv")):
        seconds = swpp("fk", *stations, "--beam", beam, "--out", out)
        print(f"  f-k, {beam}, 4-10 Hz: {departure(out, authors, 4, 10)} in {seconds:.1f} s")
    seconds = swpp("spac", *stations, "--out", folder / "spac.csv")
    print(f"  SPAC, 4-9 Hz: {departure(folder / 'spac.csv', authors, 4, 9)} in {seconds:.1f} s")
    for first, out in ((11, masw), (6, folder / "near.csv")):
        shots = (WELLINGTON / "masw" / f"{number}.dat" for number in range(first, first + 5))
        seconds = swpp("masw", *shots, "--out", out)
        print(
            f"  MASW, shots {first}-{first + 4}, 10-40 Hz: {departure(out, authors, 10, 40)}; "
            f"above: {departure(out, authors, 40, np.inf)} in {seconds:.1f} s"
        )
    try:
        ours = inverted_vs30([fk, masw], folder / "ours")
        theirs = inverted_vs30([reference], folder / "theirs")
    except subprocess.CalledProcessError as error:
        print(f"  Vs30 was not measured: {error.stderr.strip().splitlines()[-1]}")
        return
    for name, vs30 in (("merged picks", ours), ("authors' curve", theirs)):
        low, high = vs30["hpd95"]
        print(f"  Vs30, {name}: {vs30['median']:.0f} m/s (95 %: {low:.0f}-{high:.0f})")
    print(f"  Vs30 difference: {100 * (ours['median'] / theirs['median'] - 1):+.1f} %")


def random_site(random):
    """The fundamental and first higher mode of four soil layers on rock, from disba."""
    from disba import PhaseDispersion

    vs = np.cumprod([random.uniform(0.12, 0.3), *random.uniform(1.1, 1.6, 4)])
    thickness = np.array([3, 6, 12, 25, 0]) * random.uniform(0.6, 1.6, 5) / 1000
    solver = PhaseDispersion(thickness, 2.2 * vs, vs, np.full(5, 1.9), dc=0.001)

    def curve(mode):
        found = solver(np.geomspace(1 / 130, 1, 100), mode=mode)
        return lambda frequency: (
            1000 * np.interp(frequency, 1 / found.period[::-1], found.velocity[::-1])
        )

    return curve(0), curve(1)


def surveys(random, fundamental, higher):
    """Each kind of survey of one site, with a random size, noise level and direction of noise."""
    seed, noise = int(random.integers(1e6)), random.uniform(0.2, 1.0)
    radius, towards = random.uniform(12, 35), random.uniform(0, 360)
    field = {"curve": fundamental, "noise": noise, "seed": seed}
    sector = (towards, towards + random.choice([40, 120, 360]))
    around, cross = (
        ArraySurvey((aperture(layout, 900, 80, azimuths=sector, **field),))
        for layout in (ring(radius), CROSS * radius)
    )
    yield "f-k, Capon, ring of 8", process_fk(around)
    yield "f-k, conventional, ring of 8", process_fk(around, FkSettings(beam="conventional"))
    yield "f-k, Capon, cross of 5", process_fk(cross)
    yield "SPAC, ring of 8", process_spac(around)
    for name, layout in (("triangle", ring(radius, 3)[1:]), ("L of 7", ELL * radius)):
        survey = ArraySurvey((aperture(layout, 900, 80, azimuths=sector, **field),))
        yield f"SPAC, {name}", process_spac(survey)
    line, source = np.arange(24) * random.choice([1.5, 2, 3]), -random.uniform(5, 15)
    takeover = random.uniform(30, 60)
    modes = (fundamental, 1.0), (higher, lambda frequency: (frequency / takeover) ** 3)
    for name, count in (("MASW, one mode", 1), ("MASW, a higher mode takes over", 2)):
        shots = (
            shot(line, source, modes[:count], noise=noise / 5, seed=seed + n) for n in range(3)
        )
        yield name, process_line(LineSurvey(tuple(shots)))
    directions = {"all round": (0, 360), "along the line": (-20, 20), "40-80° off it": (40, 80)}
    for name, azimuths in directions.items():
        records = (
            noise_gather(2.5 * line, azimuths=azimuths, **{**field, "seed": seed + n})
            for n in range(10)
        )
        picking = process_line(LineSurvey(tuple(records)), MaswSettings(method="ReMi"))
        yield f"ReMi, noise {name}", picking


def synthetic(sites):
    random, results = np.random.default_rng(2), {}
    for _ in range(sites):
        fundamental, higher = random_site(random)
        for name, picking in surveys(random, fundamental, higher):
            results.setdefault(name, []).append(misses(picking.picks, fundamental))
    print(f"\nSynthetic records of {sites} layered sites: picks that are on, against the truth")
    print(f"  {'':32}  sites  picks   bias  median    95 %   worst  in 1 sd  in 2 sd")
    for name, found in results.items():
        error, deviations = (np.concatenate(column) for column in zip(*found, strict=True))
        sizes = 100 * np.percentile(np.abs(error), [50, 95, 100])
        print(
            f"  {name:32}{sum(len(each) > 0 for each, _ in found):7}{len(error):7}"
            f"{100 * error.mean():+6.1f}%{''.join(f'{size:7.1f}%' for size in sizes)}"
            f"{np.mean(np.abs(deviations) < 1):9.0%}{np.mean(np.abs(deviations) < 2):9.0%}"
        )


if __name__ == "__main__":
    if WELLINGTON.is_dir():
        with tempfile.TemporaryDirectory() as scratch:
            wellington(Path(scratch))
    else:
        print("../shared/field is absent, so the Wellington records are skipped.")
    synthetic(int(sys.argv[1]) if len(sys.argv) > 1 else 12)
