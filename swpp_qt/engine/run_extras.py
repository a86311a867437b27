"""Running the studies beside the posterior."""

from dataclasses import replace
from functools import partial

from swpp_qt.engine.sample import sample
from swpp_qt.engine.searching import search_each, search_one
from swpp_qt.engine.threads import workers
from swpp_qt.extras import comparison, ensemble, repeats
from swpp_qt.inference.fitting import best_fit
from swpp_qt.inference.observations import Observation
from swpp_qt.inference.settings import SearchSettings
from swpp_qt.progress import Progress
from swpp_qt.study.competition import Competition
from swpp_qt.study.extras import Comparison, Ensemble, Repeats
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.inversion import Inversion
from swpp_qt.study.settings_tables import ExtraSettings


def sweep(inputs: Inputs, progress: Progress, threads: int | None = None) -> Ensemble:
    observations = [ensemble.with_stated_errors(each) for each in inputs.observations]
    extras, seed = inputs.settings.extras, inputs.settings.seed
    search = SearchSettings(
        method=extras.ensemble_method, seeds=extras.ensemble_seeds, models=extras.ensemble_models
    )
    priors = ensemble.swept_priors(inputs)
    with workers(threads) as mapper:
        found = search_each(priors, observations, search, seed, ensemble.digest, progress, mapper)
        searched = [each for each in found if isinstance(each, ensemble.Searched)]
    return ensemble.under_ceiling(inputs, searched)


def repeat_annealing(
    competition: Competition, extras: ExtraSettings, progress: Progress, threads: int | None = None
) -> Repeats:
    search = SearchSettings(
        method="vfsa", seeds=extras.repeat_runs, models=extras.repeat_models, refine=False
    )
    prior = repeats.narrowed(competition.winner, extras.repeat_range / 100)
    seed, digest = competition.inputs.settings.seed, partial(repeats.digest, competition.inputs)
    return search_one(prior, competition.observations, search, seed, digest, progress, threads)


def compare(joint: Inversion, progress: Progress, threads: int | None = None) -> Comparison:
    competition = joint.competition
    waves, ratios = comparison.split(competition)
    branches = (
        comparison.branch("Dispersion only", _alone(joint, waves, progress.part(0, 0.2), threads)),
        comparison.branch("H/V only", _alone(joint, ratios, progress.part(0.2, 1), threads)),
        comparison.branch("Joint", joint),
    )
    return Comparison(competition.inputs, competition.fit(joint.runs[0].name).prior, branches)


def _alone(
    joint: Inversion, observations: tuple[Observation, ...], progress: Progress, threads: int | None
) -> Inversion:
    competition, name = joint.competition, joint.runs[0].name
    settings = competition.inputs.settings
    fit = search_one(
        competition.fit(name).prior,
        observations,
        settings.search,
        settings.seed,
        lambda prior, trails: best_fit(prior, observations, trails),
        progress.part(0, 0.1),
        threads,
    )
    alone = replace(competition, observations=observations, fits=(fit,))
    sampler = joint.settings.changed(candidate=name)
    inversion = sample(Inversion.planned(alone, sampler), progress.part(0.1, 1), threads)
    progress.check()
    return inversion
