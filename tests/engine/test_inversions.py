"""Whole inversions of sites whose truth is known."""

from dataclasses import replace
from threading import Event

import numpy as np
import pytest

import swpp_qt
from swpp_qt import Curve, InputError, diffuse_hv, ellipticity, group_velocity, phase_velocity
from swpp_qt.engine.compete import compete
from swpp_qt.engine.sample import sample
from swpp_qt.progress import Progress
from swpp_qt.study.examples import EXAMPLES
from swpp_qt.study.inversion import Inversion
from swpp_qt.study.result import Result
from swpp_qt.study.settings import Settings
from tests.forward.ratios import body_wave_hv
from tests.synthetic import QUICK, TRUTH, codes, noisy, rayleigh, solved, study_of

FREQUENCY = np.geomspace(4, 40, 20)
LOW = np.geomspace(1.5, 15, 20)


def holds_the_truth(result, truth=TRUTH):
    low, high = result.vs30.hpd95
    return low < truth.average_vs() < high < 1.35 * low


@pytest.mark.parametrize("example", EXAMPLES[:2], ids=["A", "B"])
def test_an_example_holds_its_true_vs30(example):
    result = swpp_qt.invert(example.paths)
    assert result.converged
    assert holds_the_truth(result, example.truth)
    assert sum(part.weight for part in result.posterior.parts) == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        ("wghs/nz_wghs_rayleigh_0.txt", 240, 295),
        ("mirandola/Average_interp60_cuttoff.txt", 200, 255),
    ],
)
def test_field_curves_converge_to_class_d(field, name, low, high):
    result = swpp_qt.invert(field / name)
    assert result.converged
    assert low < result.vs30.median < high
    assert result.site_class["NBCC2015"]["D"] > 0.95
    assert not codes(result) & {"vs30-not-resolved", "poor-fit", "solver-disagreement"}


def test_oysand_cannot_resolve_vs30(field):
    result = swpp_qt.invert(field / "oysand/Oysand_dc.txt", settings=Settings.checked(QUICK))
    assert "vs30-not-resolved" in codes(result)


def test_short_wavelengths_leave_room_for_what_they_cannot_see():
    deep = swpp_qt.LayeredModel([3, 17], [300, 450, 2000], [130, 200, 900], [1900, 1900, 2100])
    curve = rayleigh(deep, (9, 60))
    honest, blind = (
        solved(study_of(curve, ground={"hidden_layer": each})) for each in (True, False)
    )
    assert "vs30-not-resolved" in codes(honest) & codes(blind)
    assert honest.vs30.hpd95[0] < deep.average_vs() < honest.vs30.hpd95[1]
    assert blind.vs30.hpd95[1] < deep.average_vs()


TARGETS = {
    "love": lambda: [
        Curve(FREQUENCY, noisy(phase_velocity(TRUTH, FREQUENCY, "love")), kind="love")
    ],
    "group": lambda: [
        Curve(FREQUENCY, noisy(group_velocity(TRUTH, FREQUENCY)), velocity_type="group")
    ],
    "two modes": lambda: [
        rayleigh(),
        Curve(FREQUENCY[9:], noisy(phase_velocity(TRUTH, FREQUENCY[9:], mode=1)), mode=1),
    ],
    "ellipticity": lambda: [
        rayleigh(),
        Curve(LOW, noisy(ellipticity(TRUTH, LOW), 0.05), kind="ellipticity"),
    ],
}


@pytest.mark.parametrize("target", TARGETS)
def test_every_kind_of_curve_is_a_target(target):
    result = solved(study_of(*TARGETS[target]()))
    assert holds_the_truth(result)
    assert all(curve.second_opinion < 0.005 for curve in result.competition.winner.curves)


@pytest.mark.parametrize("theory", ["diffuse", "body-wave", "peak"])
def test_hv_alone_needs_a_known_depth_to_give_vs(theory):
    ratio = body_wave_hv(TRUTH, LOW) if theory == "body-wave" else diffuse_hv(TRUTH, LOW) / 2**0.5
    curve = Curve(LOW, noisy(ratio, 0.03), kind="hv")
    result = solved(study_of(curve, hv={"theory": theory}, ground={"interfaces": [12]}))
    assert np.median(result.posterior.profiles.vs[:, 0]) == pytest.approx(220, rel=0.15)
    assert "hv-only" in codes(result)


def test_a_horizontal_convention_is_converted_before_comparing():
    total = Curve(LOW, diffuse_hv(TRUTH, LOW), kind="hv", horizontal="total-energy")
    mean = replace(total, value=total.value / 2**0.5, horizontal="quadratic-mean")
    whole = {"data": {"automatic_hv_band": False}}
    exact = replace(mean, smoothing="energy")
    geometric = replace(mean, horizontal="geometric-mean")
    expected = study_of(total, **whole).inputs.observations[0].measured.value
    assert expected == pytest.approx(total.value)
    for curve, bias in ((exact, 1), (mean, 1.06), (geometric, 0.93)):
        (observation,) = study_of(curve, **whole).inputs.observations
        assert observation.measured.value == pytest.approx(expected / bias)
    (plain,) = study_of(mean, hv={"allow_for_smoothing": False}, **whole).inputs.observations
    assert plain.measured.value == pytest.approx(expected)


def test_bic_prefers_the_parameterization_that_made_the_data():
    candidates = [{"layers": 3}, {"family": "linear"}, {"layers": 1}]
    competition = compete(study_of(candidates=candidates).inputs, Progress())
    assert competition.winner.name == "1 uniform layer"
    assert competition.winner.model.thickness == pytest.approx([12], rel=0.1)


def test_each_subset_gets_its_own_error_level():
    frequency = np.geomspace(4, 40, 60)
    level = np.where(frequency < 12, 0.06, 0.015)
    curve = Curve(frequency, noisy(phase_velocity(TRUTH, frequency), level))
    study = study_of(curve, data={"subset_edges": [12]}, errors={"correlated": False})
    fitted = compete(study.inputs, Progress()).winner.curves[0]
    assert fitted.std / curve.value == pytest.approx(level, rel=0.3)


def test_one_seed_gives_one_result_on_one_thread_or_two():
    study = study_of(candidates=[{"layers": 1}, {"family": "linear"}])
    one, two = (solved(study, threads).summary() for threads in (1, 2))
    assert one == two
    assert solved(study.with_settings(seed=2)).summary()["vs30"] != one["vs30"]


def test_a_stopped_run_says_so_and_resumes_to_the_same_result():
    study = study_of()
    planned = Inversion.planned(compete(study.inputs, Progress()), study.settings.sampler)
    stop = Event()
    halted = sample(
        planned, Progress(stop=stop), on_update=lambda up: up.inversion.sampled and stop.set()
    )
    assert not halted.finished
    assert "not-converged" in codes(Result.of(replace(study, inversion=halted)))
    resumed, unbroken = sample(halted, Progress()), sample(planned, Progress())
    assert np.array_equal(resumed.runs[0].draws, unbroken.runs[0].draws)
    longer = sample(resumed.extended(), Progress()).runs[0]
    assert longer.count >= 2 * resumed.runs[0].count
    ((_, streamed),) = longer.samples.blocks(longer.count)
    assert streamed[:, :: longer.stride, :-2] == pytest.approx(longer.draws, rel=1e-6)


def test_a_run_that_hits_its_limit_is_not_converged():
    summary = solved(study_of(sampler={"max_samples": 200, "burn_in": 0})).summary()
    assert summary["convergence"]["converged"] is False
    assert summary["warnings"][0]["code"] == "not-converged"


def test_the_classic_preset_is_the_papers_procedure():
    result = solved(study_of().with_settings(Settings(preset="classic")))
    assert [fit.name for fit in result.competition.fits] == [
        "2 uniform layers",
        "Power law",
        "Linear",
    ]
    (run,) = result.posterior.inversion.runs
    assert run.name == result.competition.winner.name
    assert {"vp", "density"} < {each.quantity for each in result.competition.winner.prior.free}
    assert (len(run.draws), 2 * run.burn_in) == (2, 15_000)
    assert run.sample_count <= 100_000
    assert result.converged
    assert run.convergence.marginal_gap <= 0.05


def test_bad_fits_and_tight_bounds_are_warned_of():
    assert not codes(solved(study_of())) & {"poor-fit", "against-bound", "vs30-cross-check"}
    cramped = solved(
        study_of(candidates=[{"layers": 1, "bounds": {"vs1": [100, 140], "thickness1": [20, 30]}}])
    )
    assert codes(cramped) >= {"poor-fit", "vs30-cross-check"}
    pressed = solved(study_of(candidates=[{"layers": 1, "bounds": {"vs1": [100, 210]}}]))
    assert any("Layer 1 Vs at its upper bound, 210" in each.message for each in pressed.warnings)


def test_a_solver_disagreement_is_a_warning(monkeypatch):
    def wrong(model, frequency, *_):
        return 1.03 * phase_velocity(model, frequency)

    monkeypatch.setattr("swpp_qt.inference.data_types.disba_curve", wrong)
    assert "solver-disagreement" in codes(solved(study_of()))


def test_an_impossible_candidate_is_left_out_and_named():
    impossible = {"layers": 1, "name": "Upside down", "bounds": {"vs1": 900, "vs_halfspace": 200}}
    result = solved(study_of(candidates=[impossible, {"layers": 1}]))
    assert any("Upside down was left out" in warning.message for warning in result.warnings)
    with pytest.raises(InputError, match="No candidate can fit"):
        solved(study_of(candidates=[impossible]))


def test_changed_inputs_make_a_result_stale_but_a_new_site_name_does_not():
    study = solved(study_of()).study
    assert "stale-result" not in codes(Result.of(study.with_settings(site={"name": "B"})))
    stale = Result.of(study.with_settings(errors={"floor": 9}))
    assert "stale-result" in codes(stale)
    assert stale.settings.errors.floor is None


def test_vp_and_density_can_be_parameters_of_many_layers():
    ground = {"vp": "velocity", "density": "free", "max_decrease": 0}
    study = study_of(candidates=[{"layers": 8}], ground=ground, search={"models": 3000})
    model = compete(study.inputs, Progress()).winner.model
    assert np.all(np.diff(model.vs) >= 0)
    assert np.all(model.vp > 1.4 * model.vs)
    assert model.average_vs() == pytest.approx(TRUTH.average_vs(), rel=0.15)


def test_long_wavelengths_alone_do_not_resolve_vs30():
    result = solved(study_of(rayleigh(band=(1, 6))))
    assert result.posterior.resolved_depth > 30
    assert "vs30-not-resolved" in codes(result)
    assert not result.assessment.average_velocity(30).resolved
    assert result.assessment.average_velocity(60).resolved
