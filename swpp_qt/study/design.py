"""Layered profiles to design with: whole profiles of the posterior, made simple."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from swpp_qt.assessment.classes.codes import FOOT
from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.profiles import VS30_DEPTH, Profiles
from swpp_qt.ground.simplify import rounded, simplified
from swpp_qt.numpy_types import Floats
from swpp_qt.study.posterior import Posterior

MOST_LAYERS = 10
"""The half-space counts as one."""
GRAVITY = 9.80665
_NEAR_SHARE, _LEAST_NEAR, _TRIED, _MOST_UNRESOLVED = 0.04, 40, 16, 4
_SLIGHT_CONTRAST = 0.06
_COST_OF_A_LAYER, _COST_OF_UNLIKELIHOOD, _COST_OF_MISFIT = 0.08, 0.2, 2.0
"""Beside the mean square departure from the typical profile, in standard deviations."""


@dataclass(frozen=True, eq=False)
class DesignProfile:
    key: str
    title: str
    vs30: float
    """What it stands for. Its own differs by the rounding of its layers."""
    model: LayeredModel
    predicted: tuple[Floats, ...]
    """For each observation."""

    @property
    def unit_weight(self) -> Floats:
        """kN/m³."""
        return self.model.density * GRAVITY / 1000

    @property
    def gmax(self) -> Floats:
        """MPa."""
        return self.model.density * self.model.vs**2 / 1e6

    @property
    def poisson(self) -> Floats:
        ratio = (self.model.vp / self.model.vs) ** 2
        return (ratio - 2) / (2 * ratio - 2)

    def summary(self) -> dict[str, Any]:
        model = self.model
        columns = {name: getattr(model, name) for name in ("thickness", "vp", "vs", "density")}
        return {"vs30": model.average_vs()} | {key: c.tolist() for key, c in columns.items()}


def design_profiles(posterior: Posterior, feet: bool = False) -> tuple[DesignProfile, ...]:
    """The best estimate has the median Vs30; the soft and stiff cases, the ends of its 95 %."""
    from swpp_qt.inference.predictions import predict

    vs30, observations = posterior.vs30, posterior.inversion.competition.observations
    found = []
    for key, title, target in (
        ("best", "Best estimate", vs30.median),
        ("soft", "Soft case", vs30.hpd95[0]),
        ("stiff", "Stiff case", vs30.hpd95[1]),
    ):
        model = rounded(_typical(posterior, target), target, FOOT if feet else 1.0)
        predicted = tuple(predict(each, model) for each in observations)
        found.append(DesignProfile(key, title, target, model, predicted))
    return tuple(found)


def _typical(posterior: Posterior, vs30: float) -> LayeredModel:
    """Of the profiles with about this Vs30, one that is like the rest and fits once simplified."""
    count = max(round(_NEAR_SHARE * len(posterior.profiles)), _LEAST_NEAR)
    nearest = np.argsort(np.abs(np.log(posterior.vs30_samples / vs30)), kind="stable")[:count]
    near = Profiles(posterior.profiles.tables[nearest])
    bottom = max(posterior.resolved_depth, VS30_DEPTH)
    level = np.log(near.at_depths(np.geomspace(1.0, 2 * bottom, 40)))
    departure = ((level - np.median(level, axis=0)) / (level.std(axis=0) + 0.02)) ** 2
    departure = departure.mean(axis=1)

    models, costs = [], []
    for index in np.argsort(departure, kind="stable")[:_TRIED]:
        whole = near.model(index)
        # Layers below the resolved depth are kept only as far as the fit needs them.
        for rows in range(int(np.sum(whole.tops < bottom)), len(whole.vs) + 1)[:_MOST_UNRESOLVED]:
            cut = LayeredModel.from_table(whole.table()[:rows])
            models.append(simplified(cut, MOST_LAYERS, _SLIGHT_CONTRAST))
            costs.append(departure[index] + _COST_OF_A_LAYER * len(models[-1].vs))
    misfits = _misfit_costs(posterior, [rounded(model, vs30) for model in models])
    return models[int(np.argmin(costs + misfits))]


def _misfit_costs(posterior: Posterior, models: list[LayeredModel]) -> Floats:
    from swpp_qt.inference.problem import packed

    observations = posterior.inversion.competition.observations
    data, costs = packed(observations, MOST_LAYERS), []
    observed = np.concatenate([each.curve.value for each in observations])
    errors = np.concatenate([each.std for each in posterior.best.curves])
    for model in models:
        value, state = data.solve(model)
        # Correlated errors excuse an offset, which a reviewer of the plotted fit would not.
        misfit = np.mean(((state[len(observed) : 2 * len(observed)] - observed) / errors) ** 2)
        costs.append(_COST_OF_MISFIT * misfit - _COST_OF_UNLIKELIHOOD * value)
    return np.nan_to_num(costs, nan=1e9, posinf=1e9)
