"""Independent draws from the prior of free layering, made from the top down."""

import numpy as np

from swpp_qt.ground.free import prior as free
from swpp_qt.ground.free.prior import FreeLayering
from swpp_qt.ground.typical import WATER_TABLE_POWER, WATER_TABLE_RANGE
from swpp_qt.numpy_types import Bools, Floats

_MOST_ROUNDS = 20


def prior_draws(prior: FreeLayering, count: int, generator: np.random.Generator) -> Floats:
    """Rows with the columns of `prior.columns`.

    Those that break a limit are dropped. Only under limits that hardly any draw meets are the
    last ones moved onto them instead, which is good enough to show the prior's spread.
    """
    kept = np.empty((0, len(prior.columns)))
    for _ in range(_MOST_ROUNDS):
        draws, is_allowed = _unchecked(prior, count, generator)
        kept = np.concatenate([kept, draws[is_allowed]])
        if len(kept) >= count:
            break
    return np.concatenate([kept, draws])[:count]


def _unchecked(
    prior: FreeLayering, count: int, generator: np.random.Generator
) -> tuple[Floats, Bools]:
    """Draws moved onto the limits, and which of them were within those already."""
    weights = np.array([style.weight for style in prior.styles])
    chosen = generator.choice(len(weights), count, p=weights / weights.sum())
    style = prior.style_table[chosen].T
    most, known = prior.most_layers, len(prior.interfaces)

    def student() -> Floats:
        return generator.standard_t(free.DEGREES, count)

    layers = 1 + known + generator.poisson(style[free.RATE] * prior.extent)
    is_allowed = layers <= most
    is_there = np.arange(most) < layers[:, np.newaxis]
    tops = (prior.min_depth + prior.offset) * np.exp(generator.random((count, most)) * prior.extent)
    tops -= prior.offset
    tops[:, 0] = 0.0
    for index, depth in enumerate(prior.interfaces):
        # Even in ln(z + offset), like the others.
        low, high = np.log(np.array([depth.low, depth.high]) + prior.offset)
        tops[:, 1 + index] = np.exp(generator.uniform(low, high, count)) - prior.offset
    tops = np.sort(np.where(is_there, tops, np.inf), axis=1)

    limits, vs = prior.limits(), np.empty((count, most))
    level = np.log(free.TOP_VS) + free.TOP_SCALE * student()
    if prior.top_vs:
        level = generator.uniform(limits.top_softest, limits.top_hardest, count)
    least = np.full(count, limits.softest)
    for layer in range(most):
        is_allowed &= ((level >= least) & (level <= limits.hardest)) | ~is_there[:, layer]
        level = np.clip(level, least, limits.hardest)
        vs[:, layer], least = np.exp(level), np.maximum(least, level - limits.most_fall)
        taper = np.clip((np.log(free.CEILING) - level) / free.TAPER, free.LEAST_TAPER, 1.0)
        usual = taper * (style[free.MEAN_STEP] + style[free.STEP_SCALE] * student())
        leap = np.maximum(np.log(free.ROCK_VS) - level, free.LEAST_LEAP * taper)
        leap += taper * free.ROCK_SCALE * student()
        level += np.where(generator.random(count) < style[free.ROCK_CHANCE], leap, usual)

    if prior.water_table:
        water = generator.uniform(prior.water_table.low, prior.water_table.high, count)
    else:
        water = style[free.WATER_MEDIAN] * np.exp(
            generator.logistic(size=count) / WATER_TABLE_POWER
        )
        is_allowed &= (water >= WATER_TABLE_RANGE[0]) & (water <= WATER_TABLE_RANGE[1])
    dry = style[free.MEAN_DRY_SCORE] + free.DRY_SCALE * student()
    site = np.minimum(layers, most), water, dry, generator.normal(size=count)
    own = np.dstack([tops, vs, generator.normal(size=(count, most))])
    own[~is_there] = 0.0
    return np.column_stack([*site, own.reshape(count, -1)]), is_allowed
