"""Correction of the contour sum for complex poles and backward modes on or across the path."""

import math

from numba import int64

from swpp_qt.compiled.jit import inlined
from swpp_qt.forward.hv.compliance import (
    HORIZONTAL,
    SECULAR,
    SLOWNESS,
    VERTICAL,
    get,
    inverse,
    norm,
    prepare,
    put,
    respond,
    scaled,
)
from swpp_qt.forward.hv.contour import (
    DEPTH,
    FIRST_SLOWNESS,
    LAST_SLOWNESS,
    LENGTH,
    MOST_NODES,
    NODE,
    NODE_COUNT,
    NODE_SECULAR,
    ROUGH,
    ROUGHNESS,
    WEIGHT,
    at_node,
    set_node,
)
from swpp_qt.numpy_types import Floats

ROOTS_SIZE = 2 * MOST_NODES
_MOST_STEPS = 14


@inlined
def repair(
    layers: Floats, omega: float, crossed: int, contour: Floats, probe: Floats, roots: Floats
) -> tuple[float, float]:
    """What to add to the horizontal and vertical sums; NaN unless every crossed pole is found.

    Searches start at the roughest nodes, and then at every node while a crossed pole is missing.
    """
    count = int(contour[NODE_COUNT])
    horizontal = vertical = 0.0
    known = found = 0
    for attempt in range(1, 2 * count):
        node = attempt % count
        here = at_node(contour, NODE, node)
        if attempt < count:
            if not _is_roughest(contour, node):
                continue
            before = norm(at_node(contour, NODE_SECULAR, node - 1))
            side = -1 if before < norm(at_node(contour, NODE_SECULAR, node + 1)) else 1
            second = at_node(contour, NODE, node + side)
        elif found < crossed:
            second = complex(here.real, 0.3 * here.imag)
        else:
            break
        root = _secant(layers, omega, here, at_node(contour, NODE_SECULAR, node), second, probe)
        if not root.real > 0.0 or known == MOST_NODES or _is_known(root, roots, known):
            continue
        set_node(roots, 0, known, root)
        known += 1
        in_horizontal, in_vertical = _residues(layers, omega, root, probe)
        is_real = -root.imag < 1e-6 * root.real
        if is_real and in_vertical.real + in_horizontal.real > 0.0:
            continue
        found += is_real or _is_above_path(root, contour)
        missed = _exact_integral(root, is_real, contour[LAST_SLOWNESS])
        for other in range(count):
            missed -= at_node(contour, WEIGHT, other) * inverse(
                at_node(contour, NODE, other) - root
            )
        horizontal += (in_horizontal * missed).imag
        vertical += (in_vertical * missed).imag
    return (horizontal, vertical) if found == crossed else (math.nan, math.nan)


@inlined
def _is_roughest(contour: Floats, node: int) -> bool:
    here = contour[ROUGHNESS + node]
    return bool(
        here > ROUGH and here >= max(contour[ROUGHNESS + node - 1], contour[ROUGHNESS + node + 1])
    )


@inlined
def _is_known(root: complex, roots: Floats, count: int) -> bool:
    nearest = math.inf
    for index in range(count):
        nearest = min(nearest, norm(at_node(roots, 0, index) - root))
    return nearest < 1e-10 * norm(root)


@inlined
def _secant(
    layers: Floats, omega: float, start: complex, at_start: complex, p: complex, probe: Floats
) -> complex:
    """A zero of the secular function near `start`, or 0."""
    previous, at_previous = start, at_start
    for _ in range(_MOST_STEPS):
        put(probe, SLOWNESS, 0, p)
        # A bare 1 would compile both kernels again for that literal.
        prepare(layers, probe, int64(1), 0.0)
        respond(layers, probe, int64(1), omega)
        value = get(probe, SECULAR, 0)
        step = (previous - p) * (value * inverse(value - at_previous))
        size = math.sqrt(norm(step) / norm(p))
        if size > 0.25:
            step = scaled(step, 0.25 / size)
        previous, at_previous = p, value
        p = complex(p.real + step.real, min(p.imag + step.imag, 0.0))
        if size < 1e-7:
            return p
        if not norm(p - start) < 0.49 * norm(start):
            break
    return 0.0j


@inlined
def _residues(
    layers: Floats, omega: float, root: complex, probe: Floats
) -> tuple[complex, complex]:
    offset = 1e-5 * math.sqrt(norm(root))
    put(probe, SLOWNESS, 0, root + offset)
    put(probe, SLOWNESS, 1, root - offset)
    prepare(layers, probe, int64(2), 0.0)
    respond(layers, probe, int64(2), omega)
    return (
        scaled(get(probe, HORIZONTAL, 0) - get(probe, HORIZONTAL, 1), 0.5 * offset),
        scaled(get(probe, VERTICAL, 0) - get(probe, VERTICAL, 1), 0.5 * offset),
    )


@inlined
def _is_above_path(root: complex, contour: Floats) -> bool:
    # u = asinh(z), from the distances to the branch points ±i.
    z = scaled(root, 1.0 / contour[FIRST_SLOWNESS])
    cosh_real = max(0.5 * (math.sqrt(norm(z + 1.0j)) + math.sqrt(norm(z - 1.0j))), 1.0)
    x = 2.0 * math.acosh(cosh_real) / contour[LENGTH] - 1.0
    return abs(x) < 1.0 and -z.imag / cosh_real < math.sin(contour[DEPTH] * (1.0 - x * x * x * x))


@inlined
def _exact_integral(root: complex, is_backward: bool, last: float) -> complex:
    """∫ dp / (p - root) along the physical path, which passes above the root."""
    size = 0.5 * math.log(norm(last - root) / norm(root))
    if is_backward:
        return complex(size, -math.pi)
    depth = -root.imag
    return complex(size, math.atan2(depth, last - root.real) - math.atan2(depth, -root.real))
