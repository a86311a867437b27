"""Small synthetic studies, sampled just long enough to have something to show."""

from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader

from swpp_qt import Curve, LayeredModel, diffuse_hv, phase_velocity
from swpp_qt.curves.array_records import LineSurvey
from swpp_qt.curves.source import Reading, Source
from swpp_qt.engine.compete import compete
from swpp_qt.engine.pipeline import complete
from swpp_qt.engine.sample import sample
from swpp_qt.formats.records.readings import picked_reading
from swpp_qt.processing.arrays.masw import process_line
from swpp_qt.progress import Progress
from swpp_qt.report.folder import write_report
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.inversion import Inversion
from swpp_qt.study.result import Result
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study
from tests.processing.synthetic_arrays import shot

TRUTH = LayeredModel([18], [700, 2000], [240, 850], [1900, 2100])
SITE = '=École #1 $5$ <b> *a* "q" \\n'
CURVE = "_Line, $a$ <i>"
CANDIDATE = "=Two #layers, 5%d"


def _study(curves, picked=(), **settings):
    source = Source("synthetic.csv", b"synthetic", ("Velocities were taken as m/s.",))
    inputs = Inputs(settings=Settings.checked(settings))
    return Study(inputs.with_readings([Reading(source, tuple(curves)), *picked]))


def _dispersion():
    frequency = np.geomspace(3, 30, 20)
    noise = np.exp(0.02 * np.random.default_rng(0).normal(size=20))
    velocity = phase_velocity(TRUTH, frequency) * noise
    return Curve(frequency, velocity, 0.03 * velocity, name=CURVE, enabled=np.arange(20) != 5)


def pages_of(path):
    """The text of each page, without the spaces that extraction can only guess at."""
    return [squeezed(page.extract_text()) for page in PdfReader(path).pages]


def squeezed(text):
    return "".join(text.split())


@pytest.fixture(scope="session")
def data_only():
    candidates = [{"layers": 1}, {"layers": 2, "name": CANDIDATE}]
    details = {"name": SITE, "client": "Client & Söhne", "engineer": "@Engineer", "date": "1 May"}
    return _study(
        [_dispersion()],
        candidates=candidates,
        site=details,
        sampler={"max_rhat": 2, "min_ess": 10, "min_samples": 2000, "temperatures": 1},
        report={"profiles": 7},
    )


@pytest.fixture(scope="session")
def result(data_only):
    """Converged, and pooled from both candidates whatever their scores."""
    competition = compete(data_only.inputs, Progress())
    sampler = data_only.settings.sampler
    plans = [
        Inversion.planned(competition, sampler.changed(candidate=fit.name))
        for fit in competition.ranked
    ]
    runs = tuple(
        replace(plan.runs[0], weight=w) for plan, w in zip(plans, (0.75, 0.25), strict=True)
    )
    inversion = sample(replace(plans[0], settings=sampler, runs=runs), Progress())
    return Result.of(replace(data_only, competition=competition, inversion=inversion))


@pytest.fixture(scope="session")
def report(result, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report") / "new" / "folder"
    assert sorted(write_report(result, folder)) == sorted(folder.iterdir())
    return folder


@pytest.fixture(scope="session")
def full_result():
    """Joint, far from converged, in feet on Letter, and with every extra."""
    frequency = np.geomspace(1, 12, 12)
    ratio = diffuse_hv(TRUTH, frequency)
    station = Curve(frequency, ratio, 0.2 * ratio, "hv", horizontal="total-energy", name="ST1")
    other = replace(station, frequency=1.6 * frequency, name="ST2", used=False)
    gather = shot(2.0 * np.arange(24), -10.0, [(lambda hertz: phase_velocity(TRUTH, hertz), 1.0)])
    study = _study(
        [_dispersion(), station, other],
        [picked_reading(process_line(LineSurvey((gather,))), "shots.csv")],
        candidates=[{"layers": 1}],
        search={"models": 200},
        sampler={"max_samples": 100, "burn_in": 40, "temperatures": 1, "free_layering": True},
        extras={
            "ensemble": True,
            "ensemble_method": "multistart",
            "ensemble_layers": 1,
            "ensemble_seeds": 1,
            "ensemble_models": 200,
            "repeats": True,
            "repeat_runs": 2,
            "repeat_models": 200,
            "comparison": True,
        },
        hand_model={
            "thickness": [30],
            "vp": [700, 2000],
            "vs": [304.8, 900],
            "density": [2e3, 2e3],
        },
        hazard={"nbcc2010": {"sa_0_2": 0.5, "sa_0_5": 0.3, "sa_1_0": 0.2, "sa_2_0": 0.1}},
        report={"units": "feet", "paper": "Letter"},
    )
    return Result.of(complete(study, Progress()))


@pytest.fixture(scope="session")
def full_report(full_result, tmp_path_factory):
    folder = tmp_path_factory.mktemp("full")
    write_report(full_result, folder)
    return folder
