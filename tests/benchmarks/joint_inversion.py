"""Dispersion with H/V:  python -m tests.benchmarks.joint_inversion [hv-inv | wghs | deep]"""

import sys
import time
from dataclasses import replace

import numpy as np

from swpp_qt import Curve, ReadOptions, diffuse_hv, read_curves
from swpp_qt.assessment.layering import first_depth
from swpp_qt.engine.compete import compete
from swpp_qt.formats.records.three_component import read_survey
from swpp_qt.ground.distribution import Distribution
from swpp_qt.inference.fit import relative_rms
from swpp_qt.processing.hv.settings import HvSettings
from swpp_qt.processing.hv.survey import process_hv
from swpp_qt.progress import Progress
from swpp_qt.study.inputs import Inputs
from tests.benchmarks.shared import inputs_of, result_of, shared
from tests.benchmarks.synthetic_sites import ground, measured_dispersion, serial_noise

ROCK_VS = 1000.0


def misfits(competition):
    pairs = zip(competition.observations, competition.winner.curves, strict=True)
    listed = ", ".join(f"{o.curve.kind} {relative_rms(o, fit.predicted):.1%}" for o, fit in pairs)
    return f"{competition.winner.name}; RMS {listed}"


def hv_inv():
    folder = shared("field", "hv-inv")
    ratio = read_curves(folder / "HV3layer.txt", ReadOptions(kind="hv"))
    inputs = inputs_of(folder / "DC_Ray_fund_3layer.txt").with_readings([ratio])
    print(f"HV-Inv example: {misfits(compete(inputs, Progress()))}")


def wghs():
    records = sorted(shared("field", "wghs", "array-c50").glob("*.miniseed"))
    stations = process_hv(read_survey(records, Progress()), HvSettings(), Progress()).curves
    inputs = inputs_of(shared("field", "wghs", "nz_wghs_rayleigh_0.txt"))
    began = time.perf_counter()
    result = result_of(replace(inputs, curves=(*inputs.curves, *stations)))
    low, high = result.vs30.hpd95
    print(
        f"WGHS: {time.perf_counter() - began:.0f} s, converged {result.converged}, Vs30 "
        f"{result.vs30.median:.0f} ({low:.0f}-{high:.0f}); {misfits(result.competition)}",
        [(part.run.name, part.run.sample_count) for part in result.posterior.parts],
        [warning.code for warning in result.warnings],
    )


def depth_to_rock(result):
    """A profile that never reaches rock counts as reaching it at the depth limit."""
    profiles, limit = result.posterior.profiles, result.competition.scales.deepest
    return Distribution.of(np.minimum(first_depth(profiles, profiles.vs >= ROCK_VS), limit)).hpd95


def deep(count=20):
    rows = []
    for seed in range(count):
        generator = np.random.default_rng([5, seed])
        depth = generator.uniform(60, 200)
        while (model := ground(generator, depth, generator.uniform(1400, 2400))).vs[
            :-1
        ].max() > 800:
            pass
        waves = measured_dispersion(generator, model, longest=(depth, 2 * depth))
        frequency = np.geomspace(0.3, 15, 36)
        noise = np.exp(serial_noise(generator, 36, 0.1, 0.5))
        ratio = Curve(
            frequency, diffuse_hv(model, frequency) * noise, kind="hv", horizontal="total-energy"
        )
        began = time.perf_counter()
        joint = result_of(Inputs(curves=(waves, ratio)))
        seconds = time.perf_counter() - began
        # With the joint run's bounds, or they alone would make one interval narrower.
        only_waves = Inputs(curves=(waves,))
        vars(only_waves)["scales"] = joint.competition.scales
        alone = result_of(only_waves)
        rows.append((depth, *depth_to_rock(joint), *depth_to_rock(alone), joint.converged, seconds))
        print(
            "rock at {:.0f} m: joint {:.0f}-{:.0f}, alone {:.0f}-{:.0f}, {}, {:.0f} s".format(
                *rows[-1]
            ),
            flush=True,
        )
    depth, *ends, converged, seconds = np.array(rows).T
    for title, low, high in (("Joint", *ends[:2]), ("Dispersion alone", *ends[2:])):
        held = np.sum((low <= depth) & (depth <= high))
        print(
            f"{title}: holds the truth at {held} of {count}, median width "
            f"{np.median((high - low) / depth):.0%} of the depth"
        )
    print(f"{converged.sum():.0f} joint runs converged; median {np.median(seconds):.0f} s")


if __name__ == "__main__":
    for key, study in {"hv-inv": hv_inv, "wghs": wghs, "deep": deep}.items():
        if key in (sys.argv[1:] or [key]):
            study()
