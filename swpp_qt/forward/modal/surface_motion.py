"""Rayleigh ellipticity: horizontal over vertical motion at the surface.

By reciprocity, a mode's surface motion does no work against the surface traction of any other
solution that decays in the half-space. That gives the ratio from one solution carried upward.
Unlike a ratio of minors, it stays accurate for a mode that is trapped under a stiff layer and
barely moves the surface.
"""

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lanes import WIDTH, Lanes, anywhere, larger, load, spread, sqrt, store, where
from swpp_qt.forward.modal.modes import solve, workspace
from swpp_qt.forward.modal.secular import (
    DENSITY_RATIO,
    HEIGHT,
    P_SLOWNESS2,
    ROW,
    S_SLOWNESS2,
    SHEAR_JUMP,
    crossing,
    cut_off,
    pieces_within,
)
from swpp_qt.numpy_types import Floats

# Up to this phase or decay, `crossing` gives the growth of P relative to S to 1e-10.
_LONGEST_PHASE = 6.0


@kernel
def _surface_traction(
    medium: Floats, omega: Lanes, p: Lanes, phi: Lanes, psi: Lanes
) -> tuple[Lanes, Lanes]:
    """Normal and shear traction of the solution with these half-space potentials, at unit size."""
    row = len(medium) - ROW
    p2 = p * p
    dphi = -phi * sqrt(p2 - medium[row + P_SLOWNESS2])
    dpsi = -psi * sqrt(larger(p2 - cut_off(medium), 0.0))
    while True:
        u, w = p * phi - dpsi, dphi - p * psi
        jump, ratio = medium[row + SHEAR_JUMP] * p, medium[row + DENSITY_RATIO]
        phi, psi = (phi + jump * u) * ratio, (psi - jump * w) * ratio
        if row == 0:
            shrink = 1 / (abs(u) + abs(w) + p * (abs(phi) + abs(psi)))
            return phi * shrink, psi * shrink
        row -= ROW
        dphi, dpsi = w + p * psi, p * phi - u
        r2, s2 = p2 - medium[row + P_SLOWNESS2], p2 - medium[row + S_SLOWNESS2]
        height = omega * medium[row + HEIGHT]
        pieces = pieces_within(larger(r2, -s2) * (height * height), _LONGEST_PHASE)
        cr, sr, one_r, _ = crossing(r2, height * (1 / pieces))
        cs, ss, one_s, _ = crossing(s2, height * (1 / pieces))
        for _ in range(pieces):
            shrink = 1 / (abs(dphi) + abs(dpsi) + p * (abs(phi) + abs(psi)))
            for_p, for_s = one_s * shrink, one_r * shrink
            phi, dphi = (cr * phi - sr * dphi) * for_p, (cr * dphi - r2 * sr * phi) * for_p
            psi, dpsi = (cs * psi - ss * dpsi) * for_s, (cs * dpsi - s2 * ss * psi) * for_s


@inlined
def _ellipticity(medium: Floats, omega: Lanes, p: Lanes) -> Lanes:
    zero, one = spread(0.0), spread(1.0)
    normal, shear = _surface_traction(medium, omega, p, one, zero)
    # A solution with little traction is nearly the mode itself, and says little about it.
    size = abs(normal) + abs(shear)
    if anywhere(size * p < 0.1):
        other_normal, other_shear = _surface_traction(medium, omega, p, zero, one)
        better = (size * p < 0.1) & (abs(other_normal) + abs(other_shear) > size)
        normal, shear = where(better, other_normal, normal), where(better, other_shear, shear)
    return abs(normal / shear)


@kernel
def predict_ellipticity(
    layers: Floats,
    frequency: Floats,
    options: Floats,
    memory: Floats,
    predicted: Floats,
    scratch: Floats,
) -> None:
    solve(layers, frequency, options, memory, scratch)
    medium, omega, results = workspace(layers, len(frequency), scratch)
    for first in range(0, len(frequency), WIDTH):
        p = load(results, first, 1)
        if anywhere(p > 0):
            store(results, first, 1, _ellipticity(medium, load(omega, first, 1), p))
    for point in range(len(frequency)):
        predicted[point] = results[point]
