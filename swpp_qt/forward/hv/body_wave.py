"""Body-wave H/V: the S over the P transfer function of vertically incident, damped waves.

Each is surface motion over outcrop motion of the half-space, where H/V is taken as 1. The ratio
is that of one horizontal component, so it compares with a quadratic-mean curve.
"""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lane_math import exp
from swpp_qt.errors import InputError
from swpp_qt.forward.hv.compliance import complex_exp, inverse, norm, scaled
from swpp_qt.forward.predictor import Predictor
from swpp_qt.ground.model import DENSITY, THICKNESS, VP, VS
from swpp_qt.numpy_types import Floats

DAMPING_S = 0.025
DAMPING_P = 0.01


def body_wave_predictor(damping_s: float = DAMPING_S, damping_p: float = DAMPING_P) -> Predictor:
    if not (0 <= damping_s < 0.5 and 0 <= damping_p < 0.5):
        raise InputError("A damping ratio is a fraction from 0 to under 0.5, such as 0.02 for 2 %.")
    return Predictor(_predict, (damping_s, damping_p), 0, lambda _media, count: 3 * count)


@inlined
def _incident_power(
    layers: Floats, column: int, damping: float, frequency: Floats, power: Floats, scratch: Floats
) -> float:
    """|Up-going wave in the half-space|² for one of 1 at the surface, less its steady growth.

    That growth is exp(2 f g), and g is returned. The modulus is M(sqrt(1 - 4ξ²) + 2iξ).
    """
    count = len(frequency)
    echo_real, echo_imag = scratch[:count], scratch[count:]
    loss = 0.5 * math.asin(2.0 * damping)
    growth = 0.0
    for point in range(count):
        power[point], echo_real[point], echo_imag[point] = 1.0, 1.0, 0.0
    for layer in range(len(layers) - 1):
        angle = 2.0 * math.pi * layers[layer, THICKNESS] / layers[layer, column]
        growth += angle * math.sin(loss)
        round_trip = scaled(complex(math.sin(loss), math.cos(loss)), -2.0 * angle)
        contrast = (layers[layer, DENSITY] * layers[layer, column]) / (
            layers[layer + 1, DENSITY] * layers[layer + 1, column]
        )
        same, opposite = 0.5 * (1.0 + contrast), 0.5 * (1.0 - contrast)
        for point in range(count):
            echo = complex(echo_real[point], echo_imag[point])
            echo *= complex_exp(scaled(round_trip, frequency[point]))
            up = same + scaled(echo, opposite)
            echo = (opposite + scaled(echo, same)) * inverse(up)
            power[point] *= norm(up)
            echo_real[point], echo_imag[point] = echo.real, echo.imag
    return growth


@kernel
def _predict(
    layers: Floats,
    frequency: Floats,
    options: Floats,
    _memory: Floats,
    predicted: Floats,
    scratch: Floats,
) -> None:
    shear, echoes = scratch[: len(frequency)], scratch[len(frequency) :]
    growth = _incident_power(layers, VP, options[1], frequency, predicted, echoes)
    growth -= _incident_power(layers, VS, options[0], frequency, shear, echoes)
    for point in range(len(frequency)):
        ratio = math.sqrt(predicted[point] / shear[point])
        predicted[point] = ratio * exp(growth * frequency[point])
