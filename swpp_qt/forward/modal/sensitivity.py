"""How phase velocity responds to Vs at each depth."""

import numpy as np
from numpy.typing import ArrayLike

from swpp_qt.compiled.jit import kernel
from swpp_qt.compiled.lanes import WIDTH, load, store
from swpp_qt.errors import InputError
from swpp_qt.forward.modal.dispersion import phase_velocity
from swpp_qt.forward.modal.group import decay_slope
from swpp_qt.forward.modal.secular import ROW, describe, scaled_like, secular
from swpp_qt.ground.model import THICKNESS, VS, LayeredModel
from swpp_qt.numpy_types import Floats, frozen_vector

# The slice's thickness over the shortest wavelength, and the relative change of its Vs.
_SLICE = 1e-3
_NUDGE = 1e-3


def vs_sensitivity(
    model: LayeredModel, frequency: ArrayLike, wave: str, mode: int, depths: ArrayLike
) -> Floats:
    """(Vs/c) ∂c/∂Vs per metre of depth, with a row a frequency; NaN where the mode is not trapped.

    Vp and density stay fixed. A depth on an interface belongs to the layer below it.
    """
    velocity = phase_velocity(model, frequency, wave, mode)
    hertz, depths = frozen_vector(frequency, "frequency"), frozen_vector(depths, "depths")
    if not np.all(np.isfinite(depths) & (depths >= 0)):
        raise InputError("Every depth must be finite and not negative.")
    sensitivity = np.full((len(hertz), len(depths)), np.nan)
    trapped = np.isfinite(velocity)
    if not trapped.any():
        return sensitivity

    points = int(trapped.sum())
    padded = -(-points // WIDTH) * WIDTH
    omega = np.resize(2 * np.pi * hertz[trapped], padded)
    slowness = np.resize(1 / velocity[trapped], padded)
    thinnest = _SLICE * np.min(velocity[trapped] / hertz[trapped])
    table, tops = model.table(), model.tops
    bottoms = np.append(tops[1:], np.inf)
    medium, shift = np.empty(ROW * (len(table) + 2)), np.empty(padded)
    for column, depth in enumerate(depths):
        layer = int(np.searchsorted(tops, depth, side="right")) - 1
        thickness = min(thinnest, bottoms[layer] - tops[layer])
        top = min(depth, bottoms[layer] - thickness)
        sliced = np.insert(table, [layer, layer], table[layer], axis=0)
        parts = top - tops[layer], thickness, bottoms[layer] - top - thickness
        sliced[layer : layer + 3, THICKNESS] = np.maximum(parts, 0.0)
        _relative_shift(sliced, layer + 1, wave == "love", omega, slowness, medium, shift)
        sensitivity[trapped, column] = shift[:points] / thickness
    return sensitivity


@kernel
def _relative_shift(
    layers: Floats,
    nudged: int,
    is_love: bool,
    omegas: Floats,
    slowness: Floats,
    medium: Floats,
    shift: Floats,
) -> None:
    """∂ ln c / ∂ ln Vs of one layer, by implicit differentiation of the secular function."""
    vs = layers[nudged, VS]
    for first in range(0, len(omegas), WIDTH):
        omega, p = load(omegas, first, 1), load(slowness, first, 1)
        describe(layers, medium)
        decay, slope, _ = decay_slope(medium, is_love, omega, p)
        layers[nudged, VS] = vs * (1 + _NUDGE)
        describe(layers, medium)
        stiffer = secular(medium, is_love, omega, decay)[0]
        layers[nudged, VS] = vs * (1 - _NUDGE)
        describe(layers, medium)
        softer = secular(medium, is_love, omega, decay)[0]
        layers[nudged, VS] = vs
        change = scaled_like(stiffer, p * slope) - scaled_like(softer, p * slope)
        store(shift, first, 1, change * decay / (2 * _NUDGE * slope * p * p))
