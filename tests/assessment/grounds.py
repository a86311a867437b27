"""Synthetic profiles, written as thickness, Vs, thickness, Vs, ..., half-space Vs."""

import numpy as np

from swpp_qt.assessment.classes.catalogue import building_codes
from swpp_qt.assessment.classes.classification import classify_by
from swpp_qt.assessment.settings import CodeSettings
from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.profiles import Profiles


def ground(*grounds):
    models = []
    for numbers in grounds:
        numbers = np.atleast_1d(numbers).astype(float)
        vs = np.append(numbers[1::2], numbers[-1])
        models.append(LayeredModel(numbers[:-1:2], 2 * vs, vs, np.full(len(vs), 2000.0)))
    return Profiles.from_models(models)


def under(code, *grounds, **settings):
    return classify_by(building_codes()[code], ground(*grounds), CodeSettings(**settings))


def gradient(top, bottom, depth, layers):
    """Vs rising linearly to a half-space, cut into equal layers."""
    vs = top + (bottom - top) * (np.arange(layers) + 0.5) / layers
    return [*np.column_stack([np.full(layers, depth / layers), vs]).ravel(), bottom]


def random_profiles(count, layers, seed=0):
    """From soft soil to hard rock, with velocity reversals."""
    rng = np.random.default_rng(seed)
    steps = rng.normal(1.6 / layers, 0.25, (count, layers))
    vs = np.exp(rng.uniform(np.log(90), np.log(1200), (count, 1)) + np.cumsum(steps, axis=1))
    thickness = rng.uniform(0.2, 100 / layers, (count, layers))
    thickness[:, -1] = 0
    return Profiles(np.stack([thickness, 2 * vs, vs, rng.uniform(1600, 2400, vs.shape)], axis=2))
