"""A model with few layers and round numbers, which keeps the travel times of the original."""

import numpy as np

from swpp_qt.ground.model import DENSITY, THICKNESS, VP, VS, LayeredModel
from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Floats

_VP_SCATTER = 0.65
"""Only a larger step of ln Vp, which is the water table, counts as a contrast."""
_COARSER_FROM = (3.0, 10.0, 60.0)
"""The depths in m at which rounding takes a larger step."""


def contrasts(model: LayeredModel) -> Floats:
    """At each interface."""
    steps = np.abs(np.diff(np.log([model.vs, model.vp]), axis=1))
    return np.asarray(steps[0] + np.maximum(steps[1] - _VP_SCATTER, 0))


def with_interfaces(model: LayeredModel, depths: Floats) -> LayeredModel:
    """Each new layer has the old travel times and mass. The half-space stays as it is."""
    edges = np.append(0.0, np.unique(depths[depths > 0]))
    bases = np.append(model.tops[1:], np.inf)
    shares = np.minimum(edges[1:, None], bases) - np.maximum(edges[:-1, None], model.tops)
    shares = shares.clip(0) / np.diff(edges)[:, None]
    table = np.vstack([np.empty((len(shares), 4)), model.table()[-1]])
    table[:-1, THICKNESS], table[:-1, DENSITY] = np.diff(edges), shares @ model.density
    table[:-1, VP], table[:-1, VS] = (1 / (shares @ (1 / each)) for each in (model.vp, model.vs))
    return LayeredModel.from_table(table)


def simplified(model: LayeredModel, most: int, least_contrast: float = 0.0) -> LayeredModel:
    """With at most `most` layers, the half-space among them, and no slighter contrast."""
    while len(model.vs) > most or contrasts(model).min(initial=np.inf) < least_contrast:
        model = with_interfaces(model, np.delete(model.tops[1:], contrasts(model).argmin()))
    return model


def rounded(model: LayeredModel, vs30: float, unit: float = 1.0) -> LayeredModel:
    """Scaled to this Vs30, in round numbers of a unit that is `unit` m long."""
    depths = model.tops[1:] / unit
    coarse = [0.1, 0.5, 1.0, 5.0] if unit == 1 else [0.5, 1.0, 1.0, 10.0]
    steps = np.take(coarse, np.searchsorted(_COARSER_FROM, model.tops[1:]))
    table = with_interfaces(model, np.round(depths / steps) * steps * unit).table()
    scale = vs30 / float(Profiles(table[np.newaxis]).average_vs()[0])
    table[:, VS] = np.round(table[:, VS] * scale / unit) * unit
    table[:, VP] = np.round(table[:, VP] * scale / unit, -1) * unit
    table[:, DENSITY] = np.round(table[:, DENSITY], -1)
    return LayeredModel.from_table(table)
