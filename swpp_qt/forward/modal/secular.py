"""The secular function of a layered half-space, and the number of modes slower than a trial wave.

A trial wave is an angular frequency and a `decay`, √(p² − 1/β²) in s/m, for its slowness p and
the half-space's Vs β. Trapped waves have a positive decay, and in this variable the secular
function stays smooth at a mode's cut-off. Depth is scaled by the angular frequency throughout.
"""

import math

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lanes import Lanes, anywhere, larger, smaller, spread, sqrt, where
from swpp_qt.ground.model import DENSITY, THICKNESS, VP, VS
from swpp_qt.numpy_types import Floats

# A medium is a flat array with these numbers for each layer. The last three describe the
# interface on top of the layer.
HEIGHT, P_SLOWNESS2, S_SLOWNESS2, RIGIDITY, SHEAR_JUMP, DENSITY_RATIO, INVERSE_RATIO = range(7)
ROW = 7

# Even and odd parts of the [11/11] Padé approximant of exp, highest power first.
_PADE = [math.comb(11, power) / math.perm(22, power) for power in range(12)]
_EVEN, _ODD = tuple(_PADE[10::-2]), tuple(_PADE[11::-2])
# A wave that decays by more than e^-17 across a layer does not see the far side.
_OPAQUE = 17.0
# The count needs less than half a vertical S wavelength in each piece of a layer.
_LONGEST_PHASE = 3.1
_MOST_PIECES = 4096
# Hundreds of strong contrasts would overflow.
_HUGE, _RESCALED_EVERY = 2.0**200, 8 * ROW


@inlined
def describe(layers: Floats, medium: Floats) -> bool:
    """Fill `medium` from a layer table. False if the table is not a stack of solids."""
    rigidity_above, density_above, solid = 0.0, layers[0, DENSITY], True
    for layer in range(len(layers)):
        row = layer * ROW
        vp, vs, density = layers[layer, VP], layers[layer, VS], layers[layer, DENSITY]
        height = layers[layer, THICKNESS] if layer < len(layers) - 1 else 0.0
        solid &= (vs > 0) & (vp > vs) & (density > 0) & (height >= 0)
        solid &= vp + density + height < math.inf
        rigidity = density * vs * vs
        medium[row + HEIGHT] = height
        medium[row + P_SLOWNESS2] = 1 / (vp * vp)
        medium[row + S_SLOWNESS2] = 1 / (vs * vs)
        medium[row + RIGIDITY] = rigidity
        medium[row + SHEAR_JUMP] = 2 * (rigidity_above - rigidity) / density
        medium[row + DENSITY_RATIO] = density / density_above
        medium[row + INVERSE_RATIO] = density_above / density
        rigidity_above, density_above = rigidity, density
    return solid


@inlined
def cut_off(medium: Floats) -> float:
    """The squared slowness of a wave with no decay."""
    return medium[len(medium) - ROW + S_SLOWNESS2]


@inlined
def crossing(vertical2: Lanes, height: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """cosh(qh), sinh(qh)/q, 1 and max(1, cosh(qh)), all times one positive factor.

    `vertical2` is q², of either sign. These are power series in q², so one rational function
    serves decaying and travelling waves alike, with no root, exponential or sine. It keeps
    cosh² − sinh² = 1 exactly, and so conserves energy.
    """
    y = vertical2 * (height * height)
    if anywhere(y > _OPAQUE**2):
        height = where(y > _OPAQUE**2, _OPAQUE / sqrt(vertical2), height)
        y = smaller(y, _OPAQUE**2)
    even = ((((_EVEN[0] * y + _EVEN[1]) * y + _EVEN[2]) * y + _EVEN[3]) * y + _EVEN[4]) * y + 1.0
    odd = ((((_ODD[0] * y + _ODD[1]) * y + _ODD[2]) * y + _ODD[3]) * y + _ODD[4]) * y + 0.5
    even2, odd2 = even * even, y * odd * odd
    cosh, one = even2 + odd2, even2 - odd2
    return cosh, (height + height) * even * odd, one, larger(cosh, one)


@inlined
def pieces_within(phase2: Lanes, limit: float) -> int:
    """The fewest equal pieces of a layer that bring every lane's squared phase within limit²."""
    pieces = 1
    while anywhere(phase2 > (pieces * limit) ** 2) and pieces < _MOST_PIECES:
        pieces += 1
    return pieces


@inlined
def _next_piece(sinh2: Lanes, size: Lanes, ratio: Lanes) -> tuple[Lanes, Lanes]:
    """The factor that divides out one more piece's growth, and the next `ratio`.

    The factors multiply to the whole layer's 1/cosh, so the secular function does not depend on
    the cut. `ratio` is the tanh of the pieces so far over that of one.
    """
    shrink = size / (size * size + ratio * larger(sinh2, 0.0))
    return shrink, (1 + ratio) * shrink * size


@inlined
def _rescaling(size: Lanes) -> Lanes:
    return where(size > _HUGE, 1 / _HUGE, where(size < 1 / _HUGE, _HUGE, 1.0))


@inlined
def scaled_like(value: Lanes, neighbour: Lanes) -> Lanes:
    """A value of the secular function, less any rescaling that a close `neighbour` lacks."""
    ratio = value / neighbour
    return value * _rescaling(ratio * ratio)


@kernel
def rayleigh(medium: Floats, omega: Lanes, decay: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """The secular function, the mode count and the surface motion of Rayleigh waves.

    The vertical compliance is the motion over (function × ω × top density), but for its sign.

    The minors of the two solutions that decay in the half-space are carried up to the surface
    (a delta matrix). With displacements u, w and potentials φ, ψ they are `uw`, `mixed` = [u ψ]/p,
    and the four of (φ, φ') with (ψ, ψ'), which cross a layer as P and S waves separately. Growth
    is divided out. The count is Wittrick and Williams's: the negative eigenvalues of the pivots
    of the dynamic stiffness matrix.
    """
    row = len(medium) - ROW
    p2 = decay * decay + medium[row + S_SLOWNESS2]
    count = spread(0.0)
    phi_psi, mixed = spread(1.0), spread(1.0)
    phi_dpsi, dphi_psi = decay, sqrt(p2 - medium[row + P_SLOWNESS2])
    uw = phi_dpsi * dphi_psi - p2
    while True:
        jump = medium[row + SHEAR_JUMP]
        below, mixed = mixed, mixed - jump * uw
        phi_psi = (phi_psi + jump * p2 * (below + mixed)) * medium[row + DENSITY_RATIO]
        uw *= medium[row + INVERSE_RATIO]
        if row == 0:
            break
        row -= ROW

        r2, s2 = p2 - medium[row + P_SLOWNESS2], p2 - medium[row + S_SLOWNESS2]
        height = omega * medium[row + HEIGHT]
        pieces = pieces_within(-s2 * (height * height), _LONGEST_PHASE)
        if pieces > 1:
            height *= 1 / pieces
        cr, sr, one_r, size_r = crossing(r2, height)
        cs, ss, one_s, size_s = crossing(s2, height)
        shrink = 1 / (size_r * size_s)
        one = one_r * one_s
        # The vertical stiffness of a piece that is clamped on top is stiffness / clamped.
        r2_sr, s2_ss = r2 * sr, s2 * ss
        p2_sr = p2 * sr
        stiffness = cs * p2_sr - cr * s2_ss
        clamped = p2 * (2 * (one - cr * cs) + p2_sr * ss) + r2_sr * s2_ss
        ratio_r, ratio_s = spread(1.0), spread(1.0)
        while True:
            constant = phi_psi - mixed
            dphi_dpsi = uw + p2 * (mixed - constant)
            pivot_negative = (stiffness * uw < clamped * phi_dpsi) ^ (uw < 0)
            a, b = cs * phi_psi + ss * phi_dpsi, s2_ss * phi_psi + cs * phi_dpsi
            c, d = cs * dphi_psi + ss * dphi_dpsi, s2_ss * dphi_psi + cs * dphi_dpsi
            phi_psi, phi_dpsi = (cr * a + sr * c) * shrink, (cr * b + sr * d) * shrink
            dphi_psi, dphi_dpsi = (r2_sr * a + cr * c) * shrink, (r2_sr * b + cr * d) * shrink
            constant *= one * shrink
            mixed = phi_psi - constant
            below, uw = uw, dphi_dpsi - p2 * (mixed - constant)
            count += where((uw < 0) ^ (below < 0), 1.0, where(pivot_negative, 2.0, 0.0))
            pieces -= 1
            if pieces == 0:
                break
            shrink_r, ratio_r = _next_piece(r2_sr * sr, size_r, ratio_r)
            shrink_s, ratio_s = _next_piece(s2_ss * ss, size_s, ratio_s)
            shrink = shrink_r * shrink_s

        if row % _RESCALED_EVERY == 0 and row > 0:
            factor = _rescaling(abs(uw) + p2 * abs(phi_psi))
            uw, mixed, phi_psi = uw * factor, mixed * factor, phi_psi * factor
            phi_dpsi, dphi_psi = phi_dpsi * factor, dphi_psi * factor

    pivot_negative = (phi_dpsi > 0) ^ (uw < 0)
    count += where((phi_psi < 0) ^ (uw < 0), 1.0, where(pivot_negative, 2.0, 0.0))
    return phi_psi, count, dphi_psi


@kernel
def love(medium: Floats, omega: Lanes, decay: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """The same for Love waves, whose compliance lacks the density. The count is of the nodes."""
    row = len(medium) - ROW
    p2 = decay * decay + medium[row + S_SLOWNESS2]
    count = spread(0.0)
    motion, stress = spread(1.0), decay * medium[row + RIGIDITY]
    while row > 0:
        row -= ROW
        s2 = p2 - medium[row + S_SLOWNESS2]
        height = omega * medium[row + HEIGHT]
        pieces = pieces_within(-s2 * (height * height), _LONGEST_PHASE)
        if pieces > 1:
            height *= 1 / pieces
        cosh, sinh, _, size = crossing(s2, height)
        rigidity = medium[row + RIGIDITY]
        compliance, stiffness = sinh * (1 / rigidity), sinh * s2 * rigidity
        shrink, ratio = 1 / size, spread(1.0)
        while True:
            below = motion
            motion = (cosh * below + compliance * stress) * shrink
            stress = (cosh * stress + stiffness * below) * shrink
            count += where((motion < 0) ^ (below < 0), 1.0, 0.0)
            pieces -= 1
            if pieces == 0:
                break
            shrink, ratio = _next_piece(s2 * sinh * sinh, size, ratio)
        if row % _RESCALED_EVERY == 0 and row > 0:
            factor = _rescaling(abs(motion) + abs(stress))
            motion, stress = motion * factor, stress * factor
    return stress, count + where(stress * motion < 0, 1.0, 0.0), motion


@inlined
def secular(
    medium: Floats, is_love: bool, omega: Lanes, decay: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    return love(medium, omega, decay) if is_love else rayleigh(medium, omega, decay)
