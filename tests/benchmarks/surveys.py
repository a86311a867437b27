"""From synthetic field records over measured layering to Vs30, with nothing typed.

python -m tests.benchmarks.surveys sites | steep-sites --records DIR

`../shared/survey/survey.py` writes the records into DIR, unless they are there. Each site is
inverted from its shots and ring, its shots and L, and its shots alone. With --timed, whole folders
run one at a time on all cores, and the times are given in six-layer disba curves.
"""

import argparse
import json
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from swpp_qt import InputError, Settings, invert
from swpp_qt.engine.new_study import new_study
from swpp_qt.engine.threads import core_count
from tests.benchmarks import borehole_sites as boreholes
from tests.benchmarks.real_ground import WARNINGS, scores
from tests.benchmarks.shared import disba_seconds, result_of, shared

LAYOUTS = {"ring": "Shots and ring", "ell": "Shots and L", "shots": "Shots alone"}
FIRST, COUNT = {"sites": 100, "steep-sites": 20}, 60
"""The sites before the first were in view when the likelihood's constants were chosen."""


def records_of(name, number, site, records):
    folder = records / site.name
    if not (folder / "ell" / "coordinates.txt").exists():
        script, sites = shared("survey", "survey.py"), shared("survey", f"{name}.json")
        command = [sys.executable, "-B", script, sites, records, str(number), "1"]
        subprocess.run(command, check=True, capture_output=True)
    return folder


def inputs_for(layout, whole):
    return whole.without(
        [s.name for s in whole.sources if s.name != "MASW.csv" and f" {layout}." not in s.name]
    )


def run(numbered, name, records, layouts):
    number, site = numbered
    whole = new_study([records_of(name, number, site, records)], (), Settings(), threads=1).inputs
    rows = []
    for layout in layouts:
        row = {"site": site.name, "layout": layout}
        try:
            result = result_of(inputs_for(layout, whole), 1)
        except InputError:
            rows.append(row)
            continue
        row |= scores(result.posterior.profiles, site.truth)
        row["winner_weight"], row["reach"] = (
            result.posterior.parts[0].weight,
            result.competition.scales.reach,
        )
        row["samples"] = result.posterior.lead.run.sample_count
        row["curves"] = [each.curve.name for each in result.competition.observations]
        rows.append(row | {"warnings": [warning.code for warning in result.warnings]})
    return rows


def report(rows):
    print(
        f"{'':16}Answered    95 %    66 %   Error  Signed   Width  Blunders  Warned  Mode uncertain"
    )
    for layout, title in LAYOUTS.items():
        asked = [row for row in rows if row["layout"] == layout]
        if not (own := [row for row in asked if "error" in row]):
            continue
        held95, held66, error, width = (
            np.array([row[key] for row in own]) for key in ("holds95", "holds66", "error", "width")
        )
        warned = np.array([bool(WARNINGS & set(row["warnings"])) for row in own])
        uncertain = np.mean(["mode-uncertain" in row["warnings"] for row in own])
        print(
            f"{title:16}{len(own):2} of {len(asked):2}  {held95.mean():6.1%}  {held66.mean():6.1%}"
            f"  {np.median(np.abs(error)):6.1%} {np.median(error):+7.1%} {np.median(width):7.1%}"
            f"{np.sum((np.abs(error) > 0.15) & ~held95 & ~warned):10}{warned.mean():8.1%}"
            f"{uncertain:16.1%}"
        )


def timed(sites, name, records):
    units = []
    folders = [records_of(name, number, site, records) for number, site in sites]
    invert(folders[0], settings={"sampler": {"max_samples": 100, "burn_in": 100}})
    for folder in folders:
        began = time.perf_counter()
        whole = invert(folder).study.inputs
        middle = time.perf_counter()
        _ = result_of(inputs_for("ring", whole)).vs30
        seconds = np.array([middle - began, time.perf_counter() - middle])
        units.append([*seconds, *seconds / disba_seconds(1)])
    whole, ring, whole_units, ring_units = np.median(units, axis=0)
    print(f"A whole folder, with both arrays: {whole_units:,.0f} disba curves ({whole:.1f} s)")
    print(f"The inversion of shots and ring: {ring_units:,.0f} disba curves ({ring:.1f} s)")


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("name", choices=FIRST)
    parser.add_argument("--records", type=Path, required=True)
    parser.add_argument("--layouts", nargs="+", choices=LAYOUTS, default=list(LAYOUTS))
    parser.add_argument("--every", type=int, default=1, help="take only every n-th site")
    parser.add_argument("--timed", action="store_true")
    parser.add_argument("--rows", type=Path, help="a file for each site's figures, as JSON lines")
    options = parser.parse_args()
    name, first = options.name, FIRST[options.name]
    every = list(enumerate([*boreholes.listed(name, tuning=True), *boreholes.listed(name)]))
    sites, rows = every[first : first + COUNT : options.every], []
    if options.timed:
        timed(sites, name, options.records)
        return
    job = partial(run, name=name, records=options.records, layouts=options.layouts)
    with ProcessPoolExecutor(core_count(), get_context("spawn")) as pool:
        for own in pool.map(job, sites):
            rows += own
            if options.rows:
                options.rows.write_text("".join(f"{json.dumps(row)}\n" for row in rows))
    report(rows)


if __name__ == "__main__":
    main()
