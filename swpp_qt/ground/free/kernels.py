"""The prior density of a freely layered model, and its table of uniform layers."""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lanes import WIDTH, Lanes, load, total
from swpp_qt.ground.free.prior import (
    CEILING,
    DEGREES,
    DENSITY_FROM_VP,
    DENSITY_FROM_VS,
    DRY_SCALE,
    DRY_SCORE,
    KNOWN,
    LAYERS,
    LEAST_LEAP,
    LEAST_TAPER,
    MEAN_DRY_SCORE,
    MEAN_STEP,
    POSITION,
    RATE,
    ROCK_CHANCE,
    ROCK_SCALE,
    ROCK_VS,
    SCORE,
    STEP,
    STEP_SCALE,
    TAPER,
    TOP_SCALE,
    TOP_VS,
    WATER,
    WATER_MEDIAN,
    WEIGHT,
    WET_SCORE,
    Limits,
)
from swpp_qt.ground.materials import (
    dry_vp,
    gardner_density,
    saturated_vp,
    typical_density,
)
from swpp_qt.ground.model import DENSITY, THICKNESS, VP, VS
from swpp_qt.ground.typical import HALF_SPACE_DENSITY, SOIL_DENSITY, WATER_TABLE_POWER
from swpp_qt.numpy_types import Floats

_STUDENT_PEAK = 8 / (3 * math.pi * math.sqrt(DEGREES))
_LOG_NORMAL_PEAK = -0.5 * math.log(2 * math.pi)
_HALF_VARIANCE = math.sqrt(0.5)
_ROUNDING = 1e-9


@inlined
def student(value: float, mean: Lanes, scale: Lanes) -> Lanes:
    """The density, for one mean and scale or for a lane of each."""
    width = DEGREES * scale * scale
    bell = width + (value - mean) * (value - mean)
    return _STUDENT_PEAK * DEGREES * scale * width * width / (bell * bell * bell)


@inlined
def log_normal(score: float) -> float:
    return _LOG_NORMAL_PEAK - 0.5 * score * score


@inlined
def layer_count(model: Floats) -> int:
    return int(model[0, LAYERS])


@kernel
def fill_draw(limits: Limits, model: Floats, draw: Floats) -> float:
    """The model in the form that is stored (see `FreeLayering.columns`), as far as it goes.

    Returns the Jacobian: how the free interfaces' ln(z + offset), and an unknown water table's
    depth, stretch with the model's numbers.
    """
    layers, offset = layer_count(model), limits.offset
    water = offset * math.exp(model[0, WATER] * limits.span)
    level, depth, above, rate, stretch = 0.0, 0.0, offset, 1.0, 1.0
    water_depth, water_stretch = -1.0, 1.0
    for row in range(1, layers + 1):
        # Distances here are s + offset, and `rate` is dz/ds.
        here = offset * math.exp(model[row, POSITION])
        depth += rate * (here - above)
        if row > 1 and not model[row, KNOWN]:
            stretch *= rate * here / (depth + offset)
        level += model[row, STEP]
        vs = math.exp(level)
        above, rate = here, vs / limits.pace if limits.pace else 1.0
        if water >= here:
            water_depth, water_stretch = depth + rate * (water - here), rate * water
        draw[3 * row + 1], draw[3 * row + 2], draw[3 * row + 3] = depth, vs, model[row, SCORE]
    if limits.water_is_given:
        water_depth = limits.water_low + model[0, WATER] * (limits.water_high - limits.water_low)
        water_stretch = 1.0
    draw[LAYERS], draw[WATER] = layers, water_depth
    draw[DRY_SCORE], draw[WET_SCORE] = model[0, DRY_SCORE], model[0, WET_SCORE]
    return stretch * water_stretch


@kernel
def log_prior(limits: Limits, model: Floats, draw: Floats) -> float:
    """Up to a constant, as a density over the set of interfaces; -inf outside the limits."""
    layers, top = layer_count(model), model[1, STEP]
    if not limits.top_softest <= top <= limits.top_hardest:
        return -math.inf
    density = fill_draw(limits, model, draw)
    if not limits.water_low <= draw[WATER] <= limits.water_high:
        return -math.inf
    scores = log_normal(model[0, WET_SCORE])
    level, highest = 0.0, -math.inf
    for row in range(1, layers + 1):
        level += model[row, STEP]
        least = max(limits.softest, highest - limits.most_fall)
        if not least - _ROUNDING <= level <= limits.hardest + _ROUNDING:
            return -math.inf
        highest = max(highest, level)
        known = int(model[row, KNOWN])
        low = limits.known[known - 1, 0] if known else limits.shallowest
        high = limits.known[known - 1, 1] if known else limits.deepest
        if row > 1 and not low - _ROUNDING <= draw[3 * row + 1] <= high + _ROUNDING:
            return -math.inf
        scores += log_normal(model[row, SCORE])
    if not limits.top_is_given:
        density *= student(top, math.log(TOP_VS), TOP_SCALE)
    return scores + math.log(density * _density_over_styles(limits, model, draw[WATER]))


@inlined
def _density_over_styles(limits: Limits, model: Floats, water_depth: float) -> float:
    """Of the interfaces, their steps, the water table and the site's dry score."""
    rate, chance = _of_styles(limits, RATE), _of_styles(limits, ROCK_CHANCE)
    mean, scale = _of_styles(limits, MEAN_STEP), _of_styles(limits, STEP_SCALE)
    density, level = _of_styles(limits, WEIGHT), model[1, STEP]
    density *= student(model[0, DRY_SCORE], _of_styles(limits, MEAN_DRY_SCORE), DRY_SCALE)
    if not limits.water_is_given:
        odds = water_depth**WATER_TABLE_POWER * _of_styles(limits, WATER_MEDIAN)
        density *= odds / (water_depth * (1.0 + odds) * (1.0 + odds))
    for row in range(2, layer_count(model) + 1):
        taper = min(max((math.log(CEILING) - level) / TAPER, LEAST_TAPER), 1.0)
        step, to_rock = model[row, STEP], max(math.log(ROCK_VS) - level, LEAST_LEAP * taper)
        usual = student(step, taper * mean, taper * scale)
        density *= usual + chance * (student(step, to_rock, taper * ROCK_SCALE) - usual)
        if not model[row, KNOWN]:
            density *= rate
        level += step
    return total(density)


@inlined
def _of_styles(limits: Limits, quantity: int) -> Lanes:
    return load(limits.styles, quantity * WIDTH, 1)


@kernel
def fill_table(draw: Floats, density: int, table: Floats) -> int:
    """Returns the rows used. The layer that holds the water table takes two."""
    layers, water, rows = int(draw[LAYERS]), draw[WATER], 0
    for layer in range(1, layers + 1):
        top, vs, own = draw[3 * layer + 1], draw[3 * layer + 2], draw[3 * layer + 3]
        base = draw[3 * layer + 4] if layer < layers else math.inf
        if top < min(water, base):
            vp = dry_vp(vs, _HALF_VARIANCE * (own + draw[DRY_SCORE]))
            _fill_row(table[rows], min(water, base) - top, vp, vs, density, layer == layers)
            rows += 1
        if base > max(water, top):
            vp = saturated_vp(vs, _HALF_VARIANCE * (own + draw[WET_SCORE]))
            _fill_row(table[rows], base - max(water, top), vp, vs, density, layer == layers)
            rows += 1
    table[rows - 1, THICKNESS] = 0.0
    return rows


@inlined
def _fill_row(
    row: Floats, thickness: float, vp: float, vs: float, density: int, is_half_space: bool
) -> None:
    row[THICKNESS], row[VP], row[VS] = thickness, vp, vs
    if density == DENSITY_FROM_VS:
        row[DENSITY] = typical_density(vs)
    elif density == DENSITY_FROM_VP:
        row[DENSITY] = gardner_density(vp)
    else:
        row[DENSITY] = HALF_SPACE_DENSITY if is_half_space else SOIL_DENSITY


@kernel
def fill_tables(draws: Floats, density: int, tables: Floats) -> None:
    """Each is padded with its half-space, as `Profiles` are."""
    for index in range(len(draws)):
        table = tables[index]
        for spare in range(fill_table(draws[index], density, table), len(table)):
            for column in range(4):
                table[spare, column] = table[spare - 1, column]
