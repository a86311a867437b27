"""Which wavenumbers a two-dimensional array can measure."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats, local_maxima

_LEAST_BREADTH = 0.1
_AMBIGUOUS_LOBE = 0.75
_MOST_HALF_WIDTHS = 30
"""Bounds the search for arrays so irregular that no side lobe ever reaches half power."""


@dataclass(frozen=True)
class ArrayLimits:
    """Wavenumbers in rad/m."""

    resolution: float
    """Where the central peak has fallen to half power in every direction."""
    aliasing: float
    """The first side lobe of half power, or halfway to the first that could pass for the wave."""


def is_a_line(positions: Floats) -> bool:
    length, breadth = _extents(positions)
    return bool(breadth <= _LEAST_BREADTH * length)


def array_limits(positions: Floats) -> ArrayLimits:
    """From the response to a wave that reaches all stations at once; positions are in m."""
    centred, breadth = positions - positions.mean(axis=0), _extents(positions)[1]
    if is_a_line(positions):
        raise InputError(
            "The stations lie on or near one line, so the direction of a wave cannot be found. "
            "f-k needs stations spread over an area; SPAC and ReMi work with a line."
        )
    # Half power is near 0.83 over the spread of positions, whatever the shape.
    wavenumber = np.arange(0, 2 * _MOST_HALF_WIDTHS, 0.02) * 0.83 / breadth
    response = np.zeros_like(wavenumber)
    for azimuth in np.radians(np.arange(0, 180, 1.0)):
        phase = np.outer(wavenumber, centred @ [np.sin(azimuth), np.cos(azimuth)])
        phase = phase.astype(np.float32)
        power = np.cos(phase).mean(axis=1) ** 2 + np.sin(phase).mean(axis=1) ** 2
        response = np.maximum(response, power)
    edge = int(np.argmax(response < 0.5))
    if edge == 0:
        raise InputError("The stations' layout has no usable response. Check the coordinates.")
    beyond, lobes = wavenumber[edge:], response[edge:]
    side_lobe = beyond[lobes >= 0.5].min(initial=wavenumber[-1])
    summits = local_maxima(lobes)
    ambiguous = beyond[summits[lobes[summits] >= _AMBIGUOUS_LOBE]].min(initial=wavenumber[-1])
    return ArrayLimits(float(wavenumber[edge]), float(min(side_lobe, ambiguous / 2)))


def _extents(positions: Floats) -> Floats:
    """The RMS spread along the longest axis, and across it."""
    spreads = np.linalg.svd(positions - positions.mean(axis=0), compute_uv=False)
    return np.asarray(spreads / np.sqrt(len(positions)))
