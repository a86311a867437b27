"""The banner that pages 3 and 4 share: what keeps the result from being final."""

from collections.abc import Sequence

from swpp_qt.assessment.wording import listed
from swpp_qt.gui.document import Document
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.widgets.banner import Banner
from swpp_qt.inference.fit import BestDraw, Fit, is_poor_fit, relative_rms
from swpp_qt.inference.observations import Observation


def is_inverting(jobs: Jobs) -> bool:
    return jobs.running == "inversion" or jobs.waiting


def start_if_needed(document: Document, jobs: Jobs, by_next: bool) -> None:
    """Next leads to a current result. A look at the page leaves a stale one as it is."""
    study = document.study
    is_stale = study.inversion is not None and not study.inversion.is_current(study.inputs)
    if (not study.has_result or (by_next and is_stale)) and not is_inverting(jobs):
        jobs.invert()


def show_standing(banner: Banner, document: Document, jobs: Jobs) -> None:
    study = document.study
    inversion = study.inversion
    if is_inverting(jobs):
        live = (
            jobs.live.inversion.competition if jobs.live and jobs.running == "inversion" else None
        )
        banner.say(_poor_fit(live.observations, live.winner, "The winner") if live else "")
    elif inversion is None or not study.has_result:
        banner.say("There is no result yet.", "Run the inversion", jobs.invert)
    elif not inversion.is_current(study.inputs):
        text = "The data or settings have changed. This result stands for the earlier ones."
        banner.say(text, "Run again and replace it", jobs.invert)
    elif not inversion.finished:
        banner.say("Not converged: the sampling was stopped early.", "Resume", jobs.resume)
    elif not inversion.converged:
        text = "Not converged: the chains still disagree, so these numbers cannot be relied on."
        banner.say(text, "Extend", lambda: jobs.resume(extend=True))
    elif (result := document.result) is not None:
        best = result.posterior.best
        banner.say(_poor_fit(result.competition.observations, best, "The best model"))
    else:
        banner.say("")


def _poor_fit(observations: Sequence[Observation], best: Fit | BestDraw, who: str) -> str:
    misses = [
        f"{each.curve.label} by {100 * relative_rms(each, fit):.0f} %"
        for each, fit in zip(observations, best.curves, strict=True)
        if is_poor_fit(each, fit)
    ]
    return f"Poor fit. {who} misses {listed(misses)}. Check the data." if misses else ""
