"""Do the intervals hold the truth on the layering of real boreholes?

python -m tests.benchmarks.real_ground sites | steep-sites | short | joint | hv-only

Sites run in a process for each core. With --timed they run one at a time on all cores, as a user's
would, and the times are given in six-layer disba curves.
"""

import argparse
import json
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context

import numpy as np

from swpp_qt import Settings
from swpp_qt.assessment.classes.classification import classify
from swpp_qt.assessment.layering import first_depth
from swpp_qt.engine.threads import core_count
from swpp_qt.ground.distribution import Distribution
from swpp_qt.ground.profiles import Profiles
from swpp_qt.study.inputs import Inputs
from tests.benchmarks import borehole_sites as boreholes
from tests.benchmarks.shared import disba_seconds, result_of

DEPTHS = np.array([1.5, 3.5, 6.5, 9.5, 13.5, 17.5, 22.5, 27.5])
WARNINGS = {"poor-fit", "not-converged", "vs30-not-resolved"}
CODES = ("NBCC2020", "ASCE7-22", "EC8")
RULES = {
    "Result": None,
    "Free layering alone": 0.0,
    "A quarter from the winner": 0.25,
    "Half": 0.5,
    "The winner alone": 1.0,
}
"""The winner's share of a pool with free layering."""
_POOL = 4000


def sites_of(study, tuning):
    if study in boreholes.TUNING:
        return boreholes.listed(study, tuning)
    every = [site for name in boreholes.TUNING for site in boreholes.listed(name, tuning)]
    if study == "short":
        return [boreholes.cut_short(site) for site in every]
    on_rock = [site for site in every if boreholes.reaches_rock(site)]
    on_rock.sort(key=lambda site: not site.name.startswith("usgs"))
    joint = [boreholes.with_hv(site) for site in on_rock[:40]]
    return joint if study == "joint" else [replace(s, curves=s.curves[1:]) for s in joint]


def scores(profiles, truth):
    vs30, true = Distribution.of(profiles.average_vs()), truth.average_vs()
    low, high = np.percentile(profiles.at_depths(DEPTHS), [2.5, 97.5], axis=0)
    (vs,) = Profiles.from_models([truth]).at_depths(DEPTHS)
    return {
        "holds95": bool(vs30.hpd95[0] <= true <= vs30.hpd95[1]),
        "holds66": bool(vs30.hpd66[0] <= true <= vs30.hpd66[1]),
        "error": vs30.median / true - 1,
        "width": (vs30.hpd95[1] - vs30.hpd95[0]) / true,
        "by_depth": float(np.mean((low <= vs) & (vs <= high))),
    }


def pooled(posterior, share):
    if share is None:
        return posterior.profiles
    winner = posterior.parts[0].profiles
    count = min(round(share * _POOL), len(winner))
    if share in (0, 1):
        return posterior.parts[0 if share else -1].profiles
    rest = posterior.parts[-1].profiles.thinned(round(count * (1 - share) / share))
    return Profiles.joined([winner.thinned(count), rest])


def run(site, settings, threads):
    began = time.perf_counter()
    result = result_of(Inputs(curves=site.curves, settings=settings), threads)
    posterior = result.posterior
    profiles, seconds = posterior.profiles, time.perf_counter() - began
    true = classify(Profiles.from_models([site.truth]), settings.codes)
    # A profile that never reaches rock counts as reaching it far below any other.
    rock = np.minimum(first_depth(profiles, profiles.vs >= boreholes.ROCK_VS), 1e4)
    rock = Distribution.of(rock).hpd95
    return {
        "site": site.name,
        "seconds": seconds,
        "converged": result.converged,
        "runs": [(part.run.sample_count, part.run.converged) for part in posterior.parts],
        "warnings": [warning.code for warning in result.warnings],
        "rules": {name: scores(pooled(posterior, s), site.truth) for name, s in RULES.items()},
        "rock": [site.rock_depth, *rock],
        "classes": [
            (chance, name == true[code].likeliest)
            for code in CODES
            for name, chance in result.site_class[code].items()
            if chance >= 0.5
        ],
    }


def report(rows):
    warned = np.array([bool(WARNINGS & set(row["warnings"])) for row in rows])
    print(
        f"{len(rows)} sites: {np.mean([row['converged'] for row in rows]):.1%} converged,", end=""
    )
    print(f" {warned.mean():.1%} warned")
    print(f"{'':26} 95 %    66 %   Error  Signed   Width  By depth  Blunders")
    for rule in RULES:
        held95, held66, error, width, by_depth = np.array(
            [list(row["rules"][rule].values()) for row in rows], float
        ).T
        blunders = np.sum((np.abs(error) > 0.15) & (held95 == 0) & ~warned)
        print(
            f"{rule:25} {held95.mean():6.1%}  {held66.mean():6.1%} {np.median(np.abs(error)):6.1%}"
            f" {np.median(error):+7.1%} {np.median(width):7.1%} {by_depth.mean():9.1%}{blunders:10}"
        )
    chance, is_true = np.array([pair for row in rows for pair in row["classes"]]).T
    for low, high in ((0.5, 0.7), (0.7, 0.9), (0.9, 1.01)):
        if (some := (chance >= low) & (chance < high)).any():
            print(
                f"Classes given {low:.0%} to {min(high, 1):.0%}, on average "
                f"{chance[some].mean():.1%}: {is_true[some].mean():.1%} of {some.sum()} are true"
            )


def report_rock(rows):
    depth, low, high = np.array([row["rock"] for row in rows]).T
    print(
        f"The depth to rock holds at {np.sum((low <= depth) & (depth <= high))}, with a median "
        f"width of {np.median((high - low) / depth):.0%}"
    )


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("study", choices=[*boreholes.TUNING, "short", "joint", "hv-only"])
    parser.add_argument("--tuning", action="store_true", help="the sites that were in view")
    parser.add_argument("--every", type=int, default=1, help="take only every n-th site")
    parser.add_argument("--free", action="store_true", help="leave the mode free")
    parser.add_argument("--timed", action="store_true")
    parser.add_argument("--settings")
    parser.add_argument("--rows", help="a file for each site's figures, as lines of JSON")
    options = parser.parse_args()
    settings = Settings.load(options.settings) if options.settings else Settings()
    if options.free:
        settings = settings.changed(errors=settings.errors.changed(free_modes="all"))
    sites, rows = sites_of(options.study, options.tuning)[:: options.every], []
    job = partial(run, settings=settings, threads=None if options.timed else 1)
    if options.timed:
        quick = {"max_samples": 100, "burn_in": 100}
        run(sites[0], settings.changed(sampler=quick, search={"models": 100}), None)
    with ProcessPoolExecutor(core_count(), get_context("spawn")) as pool:
        for row in (map if options.timed else pool.map)(job, sites):
            rows.append(
                row | ({"units": row["seconds"] / disba_seconds(1)} if options.timed else {})
            )
            if options.rows:
                with open(options.rows, "a", encoding="utf-8") as file:  # noqa: PTH123
                    print(json.dumps(rows[-1]), file=file)
    report(rows)
    if options.study == "joint":
        report_rock(rows)
    if options.timed:
        units, seconds = np.array([(row["units"], row["seconds"]) for row in rows]).T
        print(
            f"The median run takes {np.median(units):,.0f} disba curves ({np.median(seconds):.1f} "
            f"s), and the longest {units.max():,.0f}. Peak memory is "
            f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MiB."
        )


if __name__ == "__main__":
    main()
