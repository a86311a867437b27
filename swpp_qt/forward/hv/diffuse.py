"""Diffuse-field H/V: sqrt(2 Im G11 / Im G33), with source and receiver at one surface point.

The surface compliance is summed along a path below the real slowness axis, which takes in all
Rayleigh modes, Love modes and body waves at once. H holds the energy of both horizontals.
"""

import math

import numpy as np
from numba import int64
from numpy.typing import ArrayLike

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.errors import InputError
from swpp_qt.forward.hv.compliance import (
    HORIZONTAL,
    LANES,
    SECULAR,
    SLOWNESS,
    VERTICAL,
    bank_size,
    get,
    prepare,
    put,
    respond,
)
from swpp_qt.forward.hv.contour import (
    CONTOUR_SIZE,
    MOST_NODES,
    NODE,
    NODE_SECULAR,
    WEIGHT,
    at_node,
    crossed_poles,
    lay_contour,
    mark_roughness,
    set_node,
)
from swpp_qt.forward.hv.pole_repair import ROOTS_SIZE, repair
from swpp_qt.forward.hv.slow_integral import slow_ratio
from swpp_qt.forward.predictor import Predictor
from swpp_qt.ground.model import LayeredModel
from swpp_qt.numpy_types import Floats

# The options: contour nodes (0 for none) and depth; the slow method's damping and tolerance, and
# how many panels it may spend on one model. Damping under 1e-6 lets rounding through where a
# stiff crust lies on very soft ground; at 1e-6 its own bias is under 1 % at the sharpest peaks.
_NODES, _DEPTH, _DAMPING, _TOLERANCE, _PANELS = range(5)
QUICK = (float(LANES), 0.25, 1e-6, 1e-3, 4e3)
_FINE = (float(MOST_NODES), 0.12, 1e-6, 1e-4, 1e7)

_PANELS_LEFT, _CONTOUR = 0, 8
_ROOTS = _CONTOUR + CONTOUR_SIZE
_PROBE = _ROOTS + ROOTS_SIZE
_VECTOR = 8


def diffuse_hv(model: LayeredModel, frequency: ArrayLike) -> Floats:
    """Diffuse-field H/V at frequencies in Hz, in any order.

    H is the total horizontal energy: divide by √2 to compare with a quadratic-mean curve.
    """
    return predict_anywhere(_predictor(_FINE), model, frequency)


def diffuse_predictor() -> Predictor:
    """Total-energy H/V. NaN where both the contour and a bounded slow integral fail."""
    return _predictor(QUICK)


def predict_anywhere(predictor: Predictor, model: LayeredModel, frequency: ArrayLike) -> Floats:
    """A user's frequencies, of any shape, for a predictor that treats each one by itself."""
    try:
        hertz = np.asarray(frequency, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError("frequency must be a list of numbers.") from error
    if not np.all(np.isfinite(hertz) & (hertz > 0)):
        raise InputError("Every frequency must be positive and finite.")
    return predictor.predict(model, hertz.ravel()).reshape(hertz.shape or 1)


def scratch_size(media: int, _frequencies: int) -> int:
    return _VECTOR + _PROBE + (1 + MOST_NODES // LANES) * int(bank_size(media))


def _predictor(options: tuple[float, ...]) -> Predictor:
    return Predictor(_predict, options, 0, scratch_size)


@inlined
def aligned_start(scratch: Floats) -> int:
    """Where a cache line starts: vectors that straddle two load at half speed."""
    return int(-(int64(scratch.ctypes.data) // 8) % _VECTOR)


@inlined
def begin(layers: Floats, options: Floats, space: Floats) -> None:
    """Prepare the contour of one model, for any number of calls to `ratio_at`."""
    contour, count = space[_CONTOUR:], int(options[_NODES])
    space[_PANELS_LEFT] = options[_PANELS]
    lay_contour(layers, count, options[_DEPTH], contour)
    for block in range(count // LANES):
        bank = space[_PROBE + (block + 1) * bank_size(len(layers)) :]
        for lane in range(LANES):
            put(bank, SLOWNESS, lane, at_node(contour, NODE, block * LANES + lane))
        prepare(layers, bank, int64(LANES), 0.0)


@inlined
def ratio_at(layers: Floats, frequency: float, options: Floats, space: Floats) -> float:
    omega = 2.0 * math.pi * frequency
    contour, probe, count = space[_CONTOUR:], space[_PROBE:], int(options[_NODES])
    horizontal = vertical = 0.0
    for block in range(count // LANES):
        bank = space[_PROBE + (block + 1) * bank_size(len(layers)) :]
        nodes = contour[block * LANES :]
        respond(layers, bank, int64(LANES), omega)
        for lane in range(LANES):
            weight = at_node(nodes, WEIGHT, lane)
            horizontal += (weight * get(bank, HORIZONTAL, lane)).imag
            vertical += (weight * get(bank, VERTICAL, lane)).imag
            set_node(nodes, NODE_SECULAR, lane, get(bank, SECULAR, lane))
    if count > 0:
        crossed = crossed_poles(layers, omega, contour, count)
        if mark_roughness(contour, count) or crossed != 0:
            if space[_PANELS_LEFT] < 1.0:
                return math.nan
            more_h, more_v = repair(layers, omega, crossed, contour, probe, space[_ROOTS:])
            horizontal, vertical = horizontal + more_h, vertical + more_v
    if 0.0 < horizontal < math.inf and 0.0 < vertical < math.inf:
        return math.sqrt(horizontal / vertical)
    ratio, space[_PANELS_LEFT] = slow_ratio(
        layers, omega, options[_DAMPING], options[_TOLERANCE], space[_PANELS_LEFT], probe
    )
    return ratio


@kernel
def _predict(
    layers: Floats,
    frequency: Floats,
    options: Floats,
    _memory: Floats,
    predicted: Floats,
    scratch: Floats,
) -> None:
    space = scratch[aligned_start(scratch) :]
    begin(layers, options, space)
    for point in range(len(frequency)):
        predicted[point] = ratio_at(layers, frequency[point], options, space)
