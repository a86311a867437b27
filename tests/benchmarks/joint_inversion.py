"""Dispersion with H/V:  python -m tests.benchmarks.joint_inversion [hv-inv | wghs | folder]"""

import sys
import time
from dataclasses import replace

from swpp_qt import ReadOptions, Settings, read_curves
from swpp_qt.engine.new_study import new_study
from swpp_qt.formats.records.three_component import read_survey
from swpp_qt.inference.fit import relative_rms
from swpp_qt.processing.hv.settings import HvSettings
from swpp_qt.processing.hv.survey import process_hv
from swpp_qt.progress import Progress
from swpp_qt.study.outlook import hv_bands
from tests.benchmarks.shared import disba_seconds, inputs_of, result_of, shared


def describe(title, inputs):
    began = time.perf_counter()
    result = result_of(inputs)
    units = (time.perf_counter() - began) / disba_seconds(1)
    pairs = zip(result.competition.observations, result.posterior.best.curves, strict=True)
    listed = ", ".join(f"{o.curve.kind} {relative_rms(o, fit):.1%}" for o, fit in pairs)
    print(f"{title}, in {units:,.0f} disba curves: {result}")
    print(f"  RMS {listed}.", *hv_bands(inputs), result.assessment.site_period.sentence())


def hv_inv():
    folder = shared("field", "hv-inv")
    ratio = read_curves(folder / "HV3layer.txt", ReadOptions(kind="hv"))
    inputs = inputs_of(folder / "DC_Ray_fund_3layer.txt").with_readings([ratio])
    describe("HV-Inv example", inputs)


def wghs():
    records = sorted(shared("field", "wghs", "array-c50").glob("*.miniseed"))
    stations = process_hv(read_survey(records, Progress()), HvSettings(), Progress()).curves
    inputs = inputs_of(shared("field", "wghs", "nz_wghs_rayleigh_0.txt"))
    describe("WGHS", replace(inputs, curves=(*inputs.curves, *stations)))


def wghs_folder():
    describe("WGHS's folder", new_study([shared("field", "wghs")], (), Settings()).inputs)


if __name__ == "__main__":
    for key, study in {"hv-inv": hv_inv, "wghs": wghs, "folder": wghs_folder}.items():
        if key in (sys.argv[1:] or [key]):
            study()
