"""A whole study, from its inputs to its results, with no questions asked."""

from collections.abc import Callable
from dataclasses import replace

from swpp_qt.engine.compete import compete
from swpp_qt.engine.run_extras import compare, repeat_annealing, sweep
from swpp_qt.engine.sample import sample
from swpp_qt.progress import Progress
from swpp_qt.study.inversion import Inversion
from swpp_qt.study.study import Study

_SEARCH_SHARE = 0.25


def complete(
    study: Study,
    progress: Progress,
    threads: int | None = None,
    on_change: Callable[[Study], None] = lambda _study: None,
) -> Study:
    """Compute whatever is missing, unfinished or stale.

    `on_change` gets the study after every step and batch, to save it from. A stop raises
    StoppedError after the last such call.
    """
    inputs, extras = study.inputs, study.settings.extras
    competition, inversion = study.competition, study.inversion
    if competition is None or not competition.is_current(inputs):
        competition = compete(inputs, progress.part(0, _SEARCH_SHARE), threads)
        on_change(study := replace(study, competition=competition, page=1))
    if inversion is None or not inversion.is_current(inputs):
        inversion = Inversion.planned(competition, study.settings.sampler)
    before = replace(study, page=2)
    inversion = sample(
        inversion,
        progress.part(_SEARCH_SHARE, 1),
        threads,
        lambda update: on_change(replace(before, inversion=update.inversion)),
    )
    on_change(study := replace(study, inversion=inversion, page=3 if inversion.finished else 2))
    progress.check()

    if extras.ensemble and not (study.ensemble and study.ensemble.is_current(inputs)):
        on_change(study := replace(study, ensemble=sweep(inputs, progress, threads)))
    if extras.repeats and not (study.repeats and study.repeats.is_current(inputs)):
        repeats = repeat_annealing(competition, extras, progress, threads)
        on_change(study := replace(study, repeats=repeats))
    if extras.comparison and not (study.comparison and study.comparison.is_current(inputs)):
        on_change(study := replace(study, comparison=compare(inversion, progress, threads)))
    return study
