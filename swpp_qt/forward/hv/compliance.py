"""Surface compliance of an elastic stack at complex slownesses, by a reflectivity recursion.

Time goes as exp(-iωt) and p is the horizontal slowness, in the fourth quadrant. In each medium
a = sqrt(p² - 1/Vp²) and b = sqrt(p² - 1/Vs²). Only decaying exponentials occur.

Slownesses are the vector lanes. A *bank* is a flat array of complex rows, each stored as LANES
real parts and then LANES imaginary parts: first the rows named here, then one group a layer.
"""

import math
from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, register_jitable

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lane_math import exp, sincos
from swpp_qt.ground.model import DENSITY, THICKNESS, VP, VS
from swpp_qt.numpy_types import Floats

LANES = 48
ROW = 2 * LANES

SLOWNESS, HORIZONTAL, VERTICAL, SECULAR = range(4)
"""The input p, and the results p(c_xx + c_yy), p c_zz and the Rayleigh secular function."""
_A, _B = 4, 5
_HEAD = 6 * ROW

# Rows that live only during one call.
_R11, _R12, _R21, _R22, _R_SH, _DELTA, _DECAY_P, _DECAY_S = range(8)
_STATE = 8 * ROW

# The interface under a layer: S = (P + Q)/2 and D = (P - Q)/2, where P and Q carry the sum and
# the difference of the down- and up-going amplitudes across it.
_S11, _S12, _S21, _S22, _D11, _D12, _D21, _D22, _Z_SH, _HA, _HB = range(11)
_GROUP = 11 * ROW


@intrinsic
def _on_stack(_typing_context: Any) -> Any:
    """Room for the state. No argument can overlap it, which the vectoriser needs to know."""

    def generate(context: Any, builder: Any, _signature: Any, _values: Any) -> Any:
        room = cgutils.alloca_once(builder, context.get_value_type(types.float64), _STATE)
        room.align = 64
        return room

    return types.CPointer(types.float64)(), generate


@register_jitable
def bank_size(media: int) -> int:
    return _HEAD + _GROUP * (media - 1)


@inlined
def get(rows: Floats, row: int, lane: int) -> complex:
    return complex(rows[row * ROW + lane], rows[row * ROW + LANES + lane])


@inlined
def put(rows: Floats, row: int, lane: int, value: complex) -> None:
    rows[row * ROW + lane] = value.real
    rows[row * ROW + LANES + lane] = value.imag


@inlined
def norm(z: complex) -> float:
    """|z|²."""
    return z.real * z.real + z.imag * z.imag


@inlined
def scaled(z: complex, factor: float) -> complex:
    return complex(z.real * factor, z.imag * factor)


@inlined
def inverse(z: complex) -> complex:
    """1/z without the branches of complex division, which also raises at zero."""
    factor = 1.0 / norm(z)
    return complex(z.real * factor, -z.imag * factor)


@inlined
def complex_exp(z: complex) -> complex:
    # Stopping at e^-60 keeps products of several from going subnormal, which is very slow.
    size = exp(-60.0 if z.real < -60.0 else z.real)
    sine, cosine = sincos(z.imag)
    return complex(size * cosine, size * sine)


@inlined
def _decay_rate(p_squared: complex, velocity: float) -> complex:
    """sqrt(p² - 1/v²) with Re ≥ 0 and Im ≤ 0, also on the real axis."""
    z = p_squared - 1.0 / (velocity * velocity)
    larger = math.sqrt(0.5 * (math.sqrt(norm(z)) + abs(z.real)))
    smaller = 0.5 * abs(z.imag) / larger
    evanescent = z.real > 0.0
    return complex(larger if evanescent else smaller, -(smaller if evanescent else larger))


@kernel
def prepare(layers: Floats, bank: Floats, count: int, damping: float) -> None:
    """All that does not depend on frequency, for the first `count` slownesses of the bank.

    `respond` will then use the frequency ω(1 + i damping).
    """
    state = _on_stack()
    last = len(layers) - 1
    vp, vs = layers[last, VP], layers[last, VS]
    for lane in range(count):
        p = get(bank, SLOWNESS, lane)
        put(state, SLOWNESS, lane, p)
        put(state, _A, lane, _decay_rate(p * p, vp))
        put(state, _B, lane, _decay_rate(p * p, vs))
    for layer in range(last - 1, -1, -1):
        group = bank[_HEAD + _GROUP * layer :]
        vp, vs, density = layers[layer, VP], layers[layer, VS], layers[layer, DENSITY]
        density_ratio = layers[layer + 1, DENSITY] / density
        # Both rigidities are over this layer's density.
        mu, mu_below = vs * vs, density_ratio * layers[layer + 1, VS] ** 2
        jump = 2.0 * (mu - mu_below)
        path = scaled(complex(1.0, damping), -layers[layer, THICKNESS])
        for lane in range(count):
            p = get(state, SLOWNESS, lane)
            a_below, b_below = get(state, _A, lane), get(state, _B, lane)
            a, b = _decay_rate(p * p, vp), _decay_rate(p * p, vs)
            over_a, over_b = inverse(a), inverse(b)
            jump_p = scaled(p, jump)
            e, f = jump_p * p + density_ratio, 1.0 - jump_p * p
            s = p * (1.0 - e)
            p12, p21, p22 = jump_p * b_below, s * over_b, f * b_below * over_b
            q11, q12, q21 = f * a_below * over_a, s * over_a, jump_p * a_below
            put(group, _S11, lane, scaled(e + q11, 0.5))
            put(group, _S12, lane, scaled(p12 + q12, 0.5))
            put(group, _S21, lane, scaled(p21 + q21, 0.5))
            put(group, _S22, lane, scaled(p22 + e, 0.5))
            put(group, _D11, lane, scaled(e - q11, 0.5))
            put(group, _D12, lane, scaled(p12 - q12, 0.5))
            put(group, _D21, lane, scaled(p21 - q21, 0.5))
            put(group, _D22, lane, scaled(p22 - e, 0.5))
            above, below = scaled(b, mu), scaled(b_below, mu_below)
            put(group, _Z_SH, lane, (above - below) * inverse(above + below))
            put(group, _HA, lane, path * a)
            put(group, _HB, lane, path * b)
            put(state, _A, lane, a)
            put(state, _B, lane, b)
    for lane in range(count):
        put(bank, _A, lane, get(state, _A, lane))
        put(bank, _B, lane, get(state, _B, lane))


@kernel
def respond(layers: Floats, bank: Floats, count: int, omega: float) -> None:
    """Fill the result rows of a prepared bank, for one angular frequency.

    R gives the up-going from the down-going P and S amplitudes, and r does so for SH.
    """
    state = _on_stack()
    for index in range(_DECAY_P * ROW):
        state[index] = 0.0
    for lane in range(count):
        put(state, _DELTA, lane, 1.0 + 0.0j)
    for layer in range(len(layers) - 2, -1, -1):
        group = bank[_HEAD + _GROUP * layer :]
        # Three short loops run quicker than one long one: the processor overlaps their turns.
        for lane in range(count):
            put(state, _DECAY_P, lane, complex_exp(scaled(get(group, _HA, lane), omega)))
            put(state, _DECAY_S, lane, complex_exp(scaled(get(group, _HB, lane), omega)))
        for lane in range(count):
            r11, r12 = get(state, _R11, lane), get(state, _R12, lane)
            r21, r22 = get(state, _R21, lane), get(state, _R22, lane)
            s11, s12 = get(group, _S11, lane), get(group, _S12, lane)
            d11, d12 = get(group, _D11, lane), get(group, _D12, lane)
            down11, down12 = s11 + d11 * r11 + d12 * r21, s12 + d11 * r12 + d12 * r22
            up11, up12 = d11 + s11 * r11 + s12 * r21, d12 + s11 * r12 + s12 * r22
            s21, s22 = get(group, _S21, lane), get(group, _S22, lane)
            d21, d22 = get(group, _D21, lane), get(group, _D22, lane)
            down21, down22 = s21 + d21 * r11 + d22 * r21, s22 + d21 * r12 + d22 * r22
            up21, up22 = d21 + s21 * r11 + s22 * r21, d22 + s21 * r12 + s22 * r22
            determinant = down11 * down22 - down12 * down21
            over = inverse(determinant)
            decay_p, decay_s = get(state, _DECAY_P, lane), get(state, _DECAY_S, lane)
            mixed = decay_p * decay_s * over
            put(state, _R11, lane, (up11 * down22 - up12 * down21) * (decay_p * decay_p * over))
            put(state, _R12, lane, (up12 * down11 - up11 * down12) * mixed)
            put(state, _R21, lane, (up21 * down22 - up22 * down21) * mixed)
            put(state, _R22, lane, (up22 * down11 - up21 * down12) * (decay_s * decay_s * over))
            put(state, _DELTA, lane, get(state, _DELTA, lane) * determinant)
        for lane in range(count):
            z, r = get(group, _Z_SH, lane), get(state, _R_SH, lane)
            decay_s = get(state, _DECAY_S, lane)
            put(state, _R_SH, lane, decay_s * decay_s * (z + r) * inverse(1.0 + z * r))
    # Tractions are over the top density, and compliances times it: H/V is not affected.
    mu = layers[0, VS] ** 2
    for lane in range(count):
        p, a, b = get(bank, SLOWNESS, lane), get(bank, _A, lane), get(bank, _B, lane)
        r11, r12 = get(state, _R11, lane), get(state, _R12, lane)
        r21, r22, r = get(state, _R21, lane), get(state, _R22, lane), get(state, _R_SH, lane)
        shear = scaled(p, 2.0 * mu)
        g, shear_a, shear_b = shear * p - 1.0, shear * a, shear * b
        u11, u12 = p * (1.0 + r11) + b * r21, p * r12 + b * (1.0 + r22)
        u21, u22 = a * (1.0 - r11) - p * r21, p * (1.0 - r22) - a * r12
        t11, t12 = shear_a * (1.0 - r11) - g * r21, g * (1.0 - r22) - shear_a * r12
        t21, t22 = g * (1.0 + r11) + shear_b * r21, g * r12 + shear_b * (1.0 + r22)
        determinant = t11 * t22 - t12 * t21
        p_over = p * inverse(determinant)
        transverse = p * (1.0 + r) * inverse(scaled(b, mu) * (1.0 - r))
        put(bank, HORIZONTAL, lane, (u11 * t22 - u12 * t21) * p_over + transverse)
        put(bank, VERTICAL, lane, (u22 * t11 - u21 * t12) * p_over)
        put(bank, SECULAR, lane, -get(state, _DELTA, lane) * determinant)
