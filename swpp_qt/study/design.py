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
_NEAR_SHARE, _LEAST_NEAR, _TRIED = 0.04, 40, 24
_SLIGHT_CONTRAST = 0.06
_COST_OF_A_LAYER, _COST_OF_MISFIT = 0.05, 0.25
"""Beside the mean square departure from the typical profile, in standard deviations."""


@dataclass(frozen=True, eq=False)
class DesignProfile:
    key: str
    title: str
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
        model = _typical(posterior, target, FOOT if feet else 1.0)
        predicted = tuple(predict(each, model) for each in observations)
        found.append(DesignProfile(key, title, model, predicted))
    return tuple(found)


def _typical(posterior: Posterior, vs30: float, unit: float) -> LayeredModel:
    """Of the profiles with about this Vs30, one that is like the rest and fits once simplified."""
    from swpp_qt.inference.problem import packed

    count = max(round(_NEAR_SHARE * len(posterior.profiles)), _LEAST_NEAR)
    nearest = np.argsort(np.abs(np.log(posterior.vs30_samples / vs30)), kind="stable")[:count]
    near = Profiles(posterior.profiles.tables[nearest])
    depths = np.geomspace(1.0, 2 * max(posterior.resolved_depth, VS30_DEPTH), 40)
    level = np.log(near.at_depths(depths))
    departure = ((level - np.median(level, axis=0)) / (level.std(axis=0) + 0.02)) ** 2
    tried = np.argsort(departure.mean(axis=1), kind="stable")[:_TRIED]

    models = [
        rounded(simplified(near.model(index), MOST_LAYERS, _SLIGHT_CONTRAST), vs30, unit)
        for index in tried
    ]
    data = packed(posterior.inversion.competition.observations, MOST_LAYERS)
    fit = np.maximum([data.solve(model)[0] for model in models], -1e9)
    layers = np.array([len(model.vs) for model in models])
    cost = departure.mean(axis=1)[tried] + _COST_OF_A_LAYER * layers - _COST_OF_MISFIT * fit
    return models[int(cost.argmin())]
