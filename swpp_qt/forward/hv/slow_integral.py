"""The slow, safe integral: real wavenumbers at the slightly complex frequency ω(1 + iε).

No pole can then lie on the path or be crossed. Gauss-Kronrod panels in asinh(p/p₀) are halved
until they resolve every pole. The error is judged on the complex integral, because it is the
real part that betrays a narrow pole.
"""

import math

import numpy as np

from swpp_qt.compiled.jit import inlined
from swpp_qt.compiled.lane_math import exp
from swpp_qt.forward.hv.compliance import (
    HORIZONTAL,
    SLOWNESS,
    VERTICAL,
    get,
    norm,
    prepare,
    put,
    respond,
    scaled,
)
from swpp_qt.forward.hv.contour import least_vs
from swpp_qt.ground.model import DENSITY, VP, VS
from swpp_qt.numpy_types import Floats

_HALF_RULE = np.array(
    [  # abscissa, 15-point Kronrod weight, 7-point Gauss weight
        [0.991455371120812639, 0.022935322010529225, 0.0],
        [0.949107912342758525, 0.063092092629978553, 0.129484966168869693],
        [0.864864423359769073, 0.104790010322250184, 0.0],
        [0.741531185599394440, 0.140653259715525919, 0.279705391489276668],
        [0.586087235467691130, 0.169004726639267903, 0.0],
        [0.405845151377397167, 0.190350578064785410, 0.381830050505118945],
        [0.207784955007898468, 0.204432940075298892, 0.0],
        [0.0, 0.209482141084727828, 0.417959183673469388],
    ]
)
# An idle sixteenth point fills the vector.
_ABSCISSAS, _KRONROD, _GAUSS = np.vstack(
    [_HALF_RULE * [-1, 1, 1], _HALF_RULE[-2::-1], [0.0, 0.0, 0.0]]
).T.copy()
_FIRST_PANELS = 16


@inlined
def slow_ratio(
    layers: Floats, omega: float, damping: float, tolerance: float, panels: float, bank: Floats
) -> tuple[float, float]:
    """H/V, and how many of the `panels` allowed are left. H/V is NaN if they ran out."""
    last = len(layers) - 1
    first = 1.0 / layers[last, VP]
    widest = math.asinh(2.0 / (least_vs(layers) * first)) / _FIRST_PANELS
    to_slowness = scaled(complex(1.0, -damping), 0.5 * first / (1.0 + damping * damping))
    # The sums only grow, so errors are judged against the sum so far, plus a start that is a
    # small part of what the bare half-space would radiate.
    floor = 1e-3 * layers[0, DENSITY] / (layers[last, DENSITY] * layers[last, VS] ** 3)
    horizontal = vertical = 0.0
    level, index = 0, 0
    while index < _FIRST_PANELS << level:
        if panels < 1.0:
            return math.nan, 0.0
        panels -= 1.0
        width = widest / (1 << level)
        for lane in range(len(_ABSCISSAS)):
            growing = exp(width * (index + 0.5 + 0.5 * _ABSCISSAS[lane]))
            put(bank, SLOWNESS, lane, scaled(to_slowness, growing - 1.0 / growing))
        prepare(layers, bank, len(_ABSCISSAS), damping)
        respond(layers, bank, len(_ABSCISSAS), omega)
        part_h = part_v = error_h = error_v = 0.0j
        for lane in range(len(_ABSCISSAS)):
            stretch = 0.5 * width * math.sqrt(first * first + get(bank, SLOWNESS, lane).real ** 2)
            weight, excess = stretch * _KRONROD[lane], stretch * (_KRONROD[lane] - _GAUSS[lane])
            part_h += scaled(get(bank, HORIZONTAL, lane), weight)
            part_v += scaled(get(bank, VERTICAL, lane), weight)
            error_h += scaled(get(bank, HORIZONTAL, lane), excess)
            error_v += scaled(get(bank, VERTICAL, lane), excess)
        error = max(
            norm(error_h) / (floor + abs(horizontal)) ** 2,
            norm(error_v) / (floor + abs(vertical)) ** 2,
        )
        # No feature is narrower than the damping makes it; what remains there is rounding.
        if error > tolerance * tolerance and width > 0.25 * damping:
            level, index = level + 1, 2 * index
            continue
        horizontal += part_h.imag
        vertical += part_v.imag
        index += 1
        while level > 0 and index % 2 == 0:
            level, index = level - 1, index // 2
    return math.sqrt(horizontal / vertical) if vertical > 0.0 else math.nan, panels
