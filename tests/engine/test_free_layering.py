"""Default runs: the winner, then free layering."""

from dataclasses import replace
from functools import cache
from threading import Event

import numpy as np
import pytest

from swpp_qt import Curve, InputError, LayeredModel, Settings, diffuse_hv
from swpp_qt.engine.compete import compete
from swpp_qt.engine.sample import sample
from swpp_qt.progress import Progress
from swpp_qt.project.file import open_project, save_project
from swpp_qt.study import editing
from swpp_qt.study.inversion import Inversion
from swpp_qt.study.outlook import outlook
from swpp_qt.study.result import Result
from tests.engine.test_inversions import TARGETS
from tests.project.studies import differences
from tests.synthetic import BRIEF, TRUTH, codes, noisy, rayleigh, solved, study_of


def brief(*curves, **tables):
    return study_of(*curves, sampler=BRIEF, **tables)


@cache
def by_default():
    return solved(study_of().with_settings(Settings()))


def sampled_under(**settings):
    study = study_of().with_settings(Settings.checked(settings | {"search": {"models": 100}}))
    planned = Inversion.planned(compete(study.inputs, Progress()), study.settings.sampler)
    return [run.name for run in planned.runs]


def test_the_result_is_free_layering_and_the_winner_stands_beside_it():
    result = by_default()
    summary = result.summary()
    winner, free = summary["sampled"]
    assert (winner["name"], winner["weight"]) == (summary["selected"], 0)
    assert (free["name"], free["weight"], free["vs30"]) == ("Free layering", 1, summary["vs30"])
    assert result.converged
    for each in (winner, free):
        assert each["vs30"]["hpd95"][0] < TRUTH.average_vs() < each["vs30"]["hpd95"][1]
    assert len({len(model.vs) for model in result.models(200)}) > 3


def test_the_true_interface_is_the_most_probable():
    found = by_default().posterior.interfaces
    middle = (found.edges[1:] + found.edges[:-1]) / 2
    assert middle[found.strong.argmax()] == pytest.approx(12, abs=2.5)
    near = np.abs(middle - 12) < 4
    assert found.strong[near].sum() > 0.7
    assert found.any_size[near].sum() > 1.5 * found.prior[near].sum()


def test_what_is_sampled_follows_the_settings():
    named = {"candidates": [{"layers": 1}]}
    assert sampled_under(**named) == ["1 uniform layer"]
    assert sampled_under(**named, sampler={"free_layering": True})[-1] == "Free layering"
    assert len(sampled_under(sampler={"pool": False})) == 1
    assert sampled_under(sampler={"candidate": "Linear", "free_layering": True}) == ["Linear"]
    assert "Free layering" not in sampled_under(preset="classic")
    with pytest.raises(InputError, match="rename that candidate"):
        sampled_under(candidates=[{"name": "Free layering"}], sampler={"free_layering": True})


def test_editing_the_candidates_does_not_drop_free_layering():
    inputs = study_of().with_settings(Settings()).inputs
    assert editing.with_candidates(inputs, inputs.candidates[:2]).settings.uses_free_layering


def test_it_resumes_from_a_file_to_the_same_result_on_any_number_of_threads(tmp_path):
    study, stop = brief(), Event()
    planned = Inversion.planned(compete(study.inputs, Progress()), study.settings.sampler)

    def halt(update):
        if update.message == "Burn-in: Free layering":
            stop.set()

    halted = sample(planned, Progress(stop=stop), 1, halt)
    assert not halted.finished
    assert "not-converged" in codes(Result.of(replace(study, inversion=halted)))
    save_project(replace(study, inversion=halted), tmp_path / "site.h5")
    resumed = sample(open_project(tmp_path / "site.h5").inversion, Progress(), 2)
    assert differences(resumed, sample(planned, Progress(), 1)) == []


@pytest.mark.parametrize("target", TARGETS)
def test_it_fits_every_kind_of_curve(target):
    result = solved(brief(*TARGETS[target]()))
    assert result.vs30.median == pytest.approx(TRUTH.average_vs(), rel=0.1)
    assert not codes(result) & {"poor-fit", "solver-disagreement"}


def test_hv_gives_a_band_and_one_site_period_measured_beside_modelled():
    frequency = np.geomspace(0.3, 60, 70)
    ratio = noisy(diffuse_hv(TRUTH, frequency), 0.05) * (1 + 3 * (frequency > 35))
    ratio = Curve(frequency, ratio, kind="hv", horizontal="total-energy")
    study = study_of(rayleigh(), ratio, sampler=BRIEF | {"min_samples": 200, "max_samples": 200})
    assert "a band chosen around its peak" in outlook(study.inputs)[0]
    result = solved(study)
    assert "poor-fit" not in codes(result)
    period = result.summary()["site_period"]
    assert period["measured"] == pytest.approx(4 * 12 / 220, rel=0.15)
    assert period["modelled"]["median"] == pytest.approx(4 * 12 / 220, rel=0.15)


def test_short_wavelengths_are_called_extrapolated_and_leave_room_for_rock():
    deep = LayeredModel([3, 17], [300, 450, 2000], [130, 200, 900], [1900, 1900, 2100])
    curve = rayleigh(deep, (9, 60))
    result = solved(brief(curve))
    assert result.vs30.hpd95[0] < deep.average_vs() < result.vs30.hpd95[1]
    depth = result.posterior.resolved_depth
    assert 5 < depth <= round(curve.wavelength.max() / 2, 1)
    assert f"(extrapolated below {depth:g} m" in result.qualified("Class D")


@pytest.mark.parametrize("stray", [(0.3, 440.0), (3.8, 1800.0)], ids=["far", "fast"])
def test_one_stray_point_does_not_deepen_the_resolved_depth(stray):
    curve = rayleigh()
    spoilt = Curve(np.append(curve.frequency, stray[0]), np.append(curve.value, stray[1]))
    assert "lies far from the rest" in outlook(study_of(spoilt).inputs)[0]
    assert solved(brief(spoilt)).posterior.resolved_depth <= curve.wavelength.max() / 2


def test_a_range_of_vs_that_the_data_press_against_is_named():
    result = solved(brief(ground={"vs_range": [100, 480]}))
    assert result.posterior.profiles.vs.max() <= 480.001
    assert any("upper end of the range of Vs" in each.message for each in result.warnings)


def test_the_winner_has_a_say_only_where_the_data_are_short_and_it_has_converged():
    def weights(curve, **sampler):
        result = solved(study_of(curve, candidates=[], sampler=BRIEF | sampler))
        return [part["weight"] for part in result.summary()["sampled"]], result

    short, lenient = rayleigh(band=(12, 50)), {"max_rhat": 2, "min_ess": 10, "burn_in": 1000}
    found, result = weights(short, **lenient)
    assert found == [0.25, 0.75]
    assert [len(kept) for kept in result.posterior.pooled] == [300, 900]
    assert weights(short, min_ess=10**5)[0] == [0, 1]
    assert weights(rayleigh(), **lenient)[0] == [0, 1]
