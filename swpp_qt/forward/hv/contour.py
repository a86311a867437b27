"""The path below the real slowness axis, and the tests for poles that spoil a sum along it.

The path is p = p₀ sinh u with u(x) = L(x + 1)/2 - iθ(1 - x⁴), for x from -1 to 1: linear near the
origin, logarithmic further out, and about θ radians under the axis.

A *contour* array holds p₀, L, θ, the last slowness and the number of nodes, and then for each
node its slowness, its weight, the secular function there and that function's roughness.
"""

import math

import numpy as np

from swpp_qt.compiled.jit import inlined
from swpp_qt.forward.hv.compliance import LANES, complex_exp, inverse, norm, scaled
from swpp_qt.ground.model import DENSITY, THICKNESS, VP, VS
from swpp_qt.numpy_types import Floats

MOST_NODES = 2 * LANES
FIRST_SLOWNESS, LENGTH, DEPTH, LAST_SLOWNESS, NODE_COUNT = range(5)
NODE, WEIGHT, NODE_SECULAR, ROUGHNESS = (8 + 2 * MOST_NODES * column for column in range(4))
CONTOUR_SIZE = ROUGHNESS + MOST_NODES

ROUGH = 0.4**2
"""Roughness is kept squared. Above this, a pole lies within about 1.6 node spacings."""

# The rule of LANES nodes, followed by that of twice as many.
_ABSCISSAS, _WEIGHTS = np.hstack(
    [np.polynomial.legendre.leggauss(count) for count in (LANES, MOST_NODES)]
).copy()


@inlined
def at_node(contour: Floats, column: int, node: int) -> complex:
    return complex(contour[column + node], contour[column + MOST_NODES + node])


@inlined
def set_node(contour: Floats, column: int, node: int, value: complex) -> None:
    contour[column + node] = value.real
    contour[column + MOST_NODES + node] = value.imag


@inlined
def least_vs(layers: Floats) -> float:
    least = layers[0, VS]
    for layer in range(1, len(layers)):
        least = min(least, layers[layer, VS])
    return float(least)


@inlined
def lay_contour(layers: Floats, count: int, depth: float, contour: Floats) -> None:
    """Gauss-Legendre nodes from 0 to beyond the slowest mode, after which all is real."""
    first, last = 1.0 / layers[len(layers) - 1, VP], 1.4 / least_vs(layers)
    length = math.asinh(last / first)
    contour[FIRST_SLOWNESS], contour[LAST_SLOWNESS] = first, last
    contour[LENGTH], contour[DEPTH], contour[NODE_COUNT] = length, depth, count
    for node in range(count):
        x, weight = _ABSCISSAS[count - LANES + node], _WEIGHTS[count - LANES + node]
        growing = complex_exp(complex(0.5 * length * (x + 1.0), -depth * (1.0 - x * x * x * x)))
        shrinking = inverse(growing)
        tangent = complex(0.5 * length, 4.0 * depth * x * x * x)
        set_node(contour, NODE, node, scaled(growing - shrinking, 0.5 * first))
        set_node(contour, WEIGHT, node, scaled(growing + shrinking, 0.5 * first * weight) * tangent)


@inlined
def mark_roughness(contour: Floats, count: int) -> bool:
    """Note |D₊D₋/D² - 1|² at each node; true if a pole is close to the path anywhere."""
    rough = 0
    contour[ROUGHNESS] = contour[ROUGHNESS + count - 1] = 0.0
    for node in range(count - 2):
        over = inverse(at_node(contour, NODE_SECULAR, node + 1))
        before = at_node(contour, NODE_SECULAR, node) * over
        roughness = norm(before * (at_node(contour, NODE_SECULAR, node + 2) * over) - 1.0)
        contour[ROUGHNESS + node + 1] = roughness
        rough += roughness > ROUGH
    return rough > 0


@inlined
def crossed_poles(layers: Floats, omega: float, contour: Floats, count: int) -> int:
    """How many poles lie between this path and the physical one, backward modes included.

    Along the physical path the secular function's unwrapped phase always ends at π.
    """
    first, last = at_node(contour, NODE_SECULAR, 0), at_node(contour, NODE_SECULAR, count - 1)
    turns = 0
    for node in range(count - 1):
        here, there = at_node(contour, NODE_SECULAR, node), at_node(contour, NODE_SECULAR, node + 1)
        anticlockwise = here.real * there.imag > here.imag * there.real
        turns += (here.imag >= 0.0) & (there.imag < 0.0) & anticlockwise
        turns -= (here.imag < 0.0) & (there.imag >= 0.0) & (not anticlockwise)
    start = _phase_at_origin(layers, omega, VP) + _phase_at_origin(layers, omega, VS)
    branch = np.rint((start - _rough_phase(first)) / (2.0 * math.pi))
    crossed = branch + turns + np.rint((_rough_phase(last) - math.pi) / (2.0 * math.pi))
    return int(crossed) if abs(crossed) < MOST_NODES else -1


@inlined
def _phase_at_origin(layers: Floats, omega: float, column: int) -> float:
    """Unwrapped phase at vertical incidence. Every factor has a positive real part."""
    phase, echo = 0.0, 0.0j
    for layer in range(len(layers) - 2, -1, -1):
        above = layers[layer, DENSITY] * layers[layer, column]
        below = layers[layer + 1, DENSITY] * layers[layer + 1, column]
        reflection = (above - below) / (above + below)
        factor = 1.0 + scaled(echo, reflection)
        phase += _rough_phase(factor)
        delay = 2.0 * layers[layer, THICKNESS] / layers[layer, column]
        echo = complex_exp(complex(0.0, omega * delay)) * (reflection + echo) * inverse(factor)
    return phase + _rough_phase(1.0 - echo)


@inlined
def _rough_phase(z: complex) -> float:
    """The principal argument to 0.004 rad: enough to count turns, and much quicker than atan2."""
    x, y = abs(z.real), abs(z.imag)
    tilt = (y - x) / (y + x)
    angle = 0.25 * math.pi + tilt * (0.25 * math.pi + 0.273 * (1.0 - abs(tilt)))
    angle = math.pi - angle if z.real < 0.0 else angle
    return -angle if z.imag < 0.0 else angle
