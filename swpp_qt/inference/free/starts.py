"""Models for the chains to start from."""

from collections.abc import Iterator, Sequence

import numpy as np

from swpp_qt.ground.free.prior import KNOWN, LAYERS, POSITION, STEP, WATER, FreeLayering, Limits
from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Floats

_MOST_TRIES = 2000
_TRIES_NEAR_EACH = 20


def trial_starts(
    prior: FreeLayering, examples: Sequence[LayeredModel], generator: np.random.Generator
) -> Iterator[Floats]:
    """Random layerings of each example in turn, which are ever more shaken."""
    limits = prior.limits()
    for attempt in range(_MOST_TRIES):
        example = examples[attempt // _TRIES_NEAR_EACH % len(examples)]
        yield _relayered(prior, limits, example, attempt / _MOST_TRIES, generator)


def _relayered(
    prior: FreeLayering,
    limits: Limits,
    example: LayeredModel,
    shake: float,
    generator: np.random.Generator,
) -> Floats:
    """It keeps the example's largest steps, and its travel times."""
    own = example.tops[1:][np.abs(np.diff(np.log(example.vs))) > 0.25]
    ends = np.array([prior.min_depth, prior.max_depth])
    drawn = (
        np.exp(np.log(ends[0] + prior.offset) + prior.extent * generator.random(4)) - prior.offset
    )
    room = prior.most_layers - len(limits.known) - 1
    free = np.clip(np.concatenate([own, drawn])[:room], *ends)
    known = np.concatenate([np.arange(len(limits.known) + 1), np.zeros(len(free))])
    tops = np.concatenate([[0.0], limits.known.mean(axis=1), free])
    tops, first = np.unique(tops, return_index=True)

    times = Profiles(example.table()[np.newaxis].repeat(len(tops), axis=0)).travel_time(tops)
    level = np.log(np.append(np.diff(tops) / np.diff(times), example.vs[-1]))
    level += generator.normal(0, shake, len(level))
    level[0] = np.clip(level[0], limits.top_softest, limits.top_hardest)
    level = np.maximum(level, np.maximum.accumulate(level) - limits.most_fall)
    level[1:] = np.clip(level[1:], limits.softest, limits.hardest)

    model = np.zeros((prior.most_layers + 1, 4))
    model[0, LAYERS], model[0, WATER] = len(level), generator.random()
    layers = model[1 : len(level) + 1]
    paced = np.diff(tops) * (prior.pace * np.exp(-level[:-1]) if prior.pace else 1.0)
    layers[1:, POSITION], layers[:, KNOWN] = np.log1p(paced.cumsum() / prior.offset), known[first]
    layers[:, STEP] = np.diff(level, prepend=0.0)
    return model
