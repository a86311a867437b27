"""The posterior, and whether its sampling converged."""

from swpp_qt.inference.convergence import MARGINAL_TOLERANCE
from swpp_qt.report.chapters.blocks import Blocks, figure, heading, paragraph, table
from swpp_qt.report.scene import Scene
from swpp_qt.study.inversion import Run


def posterior(scene: Scene) -> Blocks:
    inversion = scene.posterior.inversion
    settings = inversion.settings
    yield heading("Posterior")
    for key in ("density", "interfaces", "resolution", "marginals", "correlation"):
        yield figure(key)

    test = (
        f"rank-normalised R-hat is at most {settings.max_rhat:g}, with at least {settings.min_ess} "
        "effective samples (ESS), for Vs30 and for Vs at the depths that the data reach"
    )
    if settings.convergence == "marginals":
        test = f"their cumulative marginals agree within {MARGINAL_TOLERANCE:g} (the gap)"
    yield heading("Convergence")
    yield paragraph(
        "The sampling converged." if inversion.converged else "The sampling did not converge.",
        f"Each run has {settings.chains} independent chains, which pass when {test}.",
        *(
            f"“{run.name}” did not pass, but it is only there to be compared, and has no weight."
            for run in inversion.runs
            if run.finished and not run.weight and not run.converged
        ),
        leads=True,
    )
    headings = ("Samples", "R-hat, Vs30", "ESS, Vs30", "Worst R-hat", "Least ESS", "Gap", "Test")
    yield table("Lrrrrrrl", ("Candidate", *headings), map(_row, inversion.runs))
    yield figure("traces")


def _row(run: Run) -> tuple[str, ...]:
    measured, cells = run.convergence, ["–"] * 5
    if measured is not None:
        cells = [
            f"{measured.rhat_vs30:.3f}",
            f"{measured.ess_vs30:,.0f}",
            f"{measured.worst_rhat:.3f}",
            f"{measured.least_ess:,.0f}",
            f"{measured.marginal_gap:.2f}",
        ]
    verdict = "passed" if run.converged else "failed" if run.finished else "unfinished"
    return run.name, f"{run.sample_count:,}", *cells, verdict
