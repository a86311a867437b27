"""Tiny synthetic jobs, each of which calls the kernels of one theory or one search."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from swpp_qt.curves.curve import Curve
from swpp_qt.progress import Progress

if TYPE_CHECKING:
    from swpp_qt.study.inputs import Inputs

_FREQUENCY = np.geomspace(3, 40, 12)
_PHASE = Curve(_FREQUENCY, 190 + 350 / (1 + (_FREQUENCY / 12) ** 3))
_RATIO = Curve(_FREQUENCY, 1 + 3 / (1 + ((_FREQUENCY - 7) / 2) ** 2), kind="hv")
_CURVES = {
    "phase-velocity": _PHASE,
    "any-mode": replace(_PHASE, any_mode=True),
    "group-velocity": replace(_PHASE, velocity_type="group"),
    "ellipticity": replace(_RATIO, kind="ellipticity"),
}
_HV_THEORIES = ("diffuse", "body-wave", "peak")


def exercise(part: str) -> None:
    """`part` is "disba", "free-layering", a kind of data or a search."""
    if part == "disba":
        from swpp_qt.forward.modal.cross_check import load_disba

        load_disba()
    elif part == "free-layering":
        # On the solver that is quickest to compile.
        free = _inputs(_RATIO, hv={"theory": "body-wave"}, sampler={"free_layering": True})
        _sample_free_layering(free)
    elif part in _CURVES:
        _invert(_inputs(_CURVES[part]))
    elif part in _HV_THEORIES:
        _invert(_inputs(_RATIO, hv={"theory": part}))
    else:
        _invert(_inputs(_PHASE, search={"method": part}))


def _inputs(curve: Curve, **changes: dict[str, Any]) -> "Inputs":
    from swpp_qt.study.inputs import Inputs
    from swpp_qt.study.settings import Settings

    brief: dict[str, dict[str, Any]] = {
        "hv": {},
        "search": {"models": 100, "seeds": 1},
        "sampler": {"burn_in": 100, "max_samples": 100, "chains": 2, "free_layering": False},
    }
    tables = {name: table | changes.get(name, {}) for name, table in brief.items()}
    return Inputs(
        curves=(curve,), settings=Settings.checked({"candidates": [{"layers": 1}]} | tables)
    )


def _invert(inputs: "Inputs") -> None:
    from swpp_qt.engine.pipeline import complete
    from swpp_qt.study.result import Result
    from swpp_qt.study.study import Study

    result = Result.of(complete(Study(inputs), Progress(), threads=1))
    _ = result.warnings, result.posterior.predicted, result.posterior.sensitivity


def _sample_free_layering(inputs: "Inputs") -> None:
    from swpp_qt.engine.compete import compete
    from swpp_qt.engine.runner import Runner
    from swpp_qt.study.inversion import Inversion

    plan = Inversion.planned(compete(inputs, Progress(), 1), inputs.settings.sampler)
    runner = Runner(plan, plan.runs[-1], map)
    while not runner.finished:
        runner.step()
    runner.close()
