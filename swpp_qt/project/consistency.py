"""Whether the parts of a study that was read fit each other. Kernels do not check their bounds."""

import numpy as np

from swpp_qt.ground.free.prior import KNOWN, LAYERS, MOST_LAYERS, MOST_STYLES, FreeLayering
from swpp_qt.inference.settings import MORE_LEVELS
from swpp_qt.project.reading import DamageError
from swpp_qt.study.competition import Competition
from swpp_qt.study.inversion import Inversion, Run
from swpp_qt.study.study import Study

_PAGES = 4


def check_consistent(study: Study) -> None:
    _require(0 <= study.page < _PAGES, "its page")
    if study.competition is not None:
        _check_competition(study.competition)
    if study.inversion is not None:
        _check_competition(study.inversion.competition)
        _require(bool(study.inversion.runs), "its inversion")
        for run in study.inversion.runs:
            _check_run(run, study.inversion)


def _check_competition(competition: Competition) -> None:
    _require(bool(competition.fits), "its table of candidates")
    counts = [len(observation.curve.value) for observation in competition.observations]
    for observation, count in zip(competition.observations, counts, strict=True):
        for group in observation.groups:
            inside = bool(((group.points >= 0) & (group.points < count)).all())
            _require(inside and group.shape.shape == group.points.shape, "an error subset")
        grouped = sorted(point for group in observation.groups for point in group.points.tolist())
        is_free = observation.theory == "any-mode"
        _require(grouped == list(range(count)), "an error subset")
        _require(is_free == observation.curve.any_mode, "the mode of a curve")
    for fit in competition.fits:
        size = len(fit.prior.free)
        _require(
            fit.values.shape == fit.starts.shape[1:] == (size,)
            and [len(curve.predicted) for curve in fit.curves] == counts,
            f"the fit of {fit.name}",
        )


def _check_run(run: Run, inversion: Inversion) -> None:
    what, settings = f"the run of {run.name}", inversion.settings
    sizes = {fit.name: fit.parameters for fit in inversion.competition.fits}
    free = inversion.free_layering
    if free is not None:
        sizes[free.name] = len(free.columns)
    _require(run.name in sizes and run.stride > 0 and 0 <= run.count <= run.next_check, what)
    chains, size, kept = settings.chains, sizes[run.name], -(-run.count // run.stride)
    _require(run.draws.shape == (chains, kept, size), what)
    _require(run.log_likelihood.shape == (chains, kept), what)
    if run.count and run.samples is not None:
        _require((run.samples.chains, run.samples.columns) == (chains, size + 2), what)
    name = "point"
    shape: tuple[int, ...] = (size,)
    if free is not None and run.name == free.name:
        name, shape = "model", (free.most_layers + 1, 4)
        _check_layers(free, run, inversion, what)
    if run.state is not None:
        levels = settings.temperatures + MORE_LEVELS * ("widened" in run.state)
        _require(run.state[name].shape == (chains, levels, *shape), what)
        _require(int(run.state["sweeps"][0]) <= run.burn_in + run.count, what)


def _check_layers(free: FreeLayering, run: Run, inversion: Inversion, what: str) -> None:
    """Kernels trust each model's count of layers, and its numbers of known interfaces."""
    _require(free.most_layers <= MOST_LAYERS and 0 < len(free.styles) <= MOST_STYLES, what)
    counts = [run.draws[..., LAYERS]]
    if inversion.free_prior_draws is not None:
        _require(inversion.free_prior_draws.shape[1:] == (len(free.columns),), what)
        counts.append(inversion.free_prior_draws[:, LAYERS])
    if run.state is not None:
        counts.append(run.state["model"][..., 0, LAYERS])
        known = run.state["model"][..., 1:, KNOWN]
        _require(bool(np.all((known >= 0) & (known <= len(free.interfaces)))), what)
    _require(all(np.all((each >= 1) & (each <= free.most_layers)) for each in counts), what)


def _require(holds: bool, what: str) -> None:
    if not holds:
        raise DamageError(f"{what} does not agree with the rest")
