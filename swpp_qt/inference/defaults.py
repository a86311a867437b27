"""What follows from the data alone: the scales of the bounds, and the candidates."""

from collections.abc import Sequence
from math import log2

import numpy as np

from swpp_qt.curves.curve import Curve
from swpp_qt.curves.hv import lowest_resonance
from swpp_qt.ground.scales import Scales
from swpp_qt.ground.settings import MOST_LAYERS, CandidateSettings, GroundSettings
from swpp_qt.inference.observations import Observation
from swpp_qt.inference.smoothing import longest_supported
from swpp_qt.numpy_types import Floats

_HARD_ROCK_VS = 3500.0
_SOFT_SOIL_VS, _STIFF_SOIL_VS = 120.0, 500.0
"""The range assumed where no velocity was measured."""


def scales_of(observations: Sequence[Observation]) -> Scales:
    dispersion = [o.measured for o in observations if o.curve.is_dispersion]
    ratios = [o.measured for o in observations if not o.curve.is_dispersion]
    if dispersion:
        velocity = np.concatenate([curve.value for curve in dispersion])
        wavelength = np.concatenate([curve.wavelength for curve in dispersion])
        slowest, fastest = float(velocity.min()), float(velocity.max())
        shortest, longest = float(wavelength.min()), float(wavelength.max())
    else:
        slowest, fastest = _SOFT_SOIL_VS, _STIFF_SOIL_VS
        shortest, longest = slowest / max(float(curve.frequency[-1]) for curve in ratios), 0.0
    deepest, reach = 0.75 * longest, longest_supported(dispersion) / 2
    stiffest = min(3 * fastest, max(_HARD_ROCK_VS, 1.5 * fastest))
    seen, has_gap = reach, False
    for curve in ratios:
        # A layer resonates at Vs / 4H, and its mean Vs may be twice the fastest measured.
        resonant_depth = fastest / (4 * lowest_resonance(curve))
        deepest, reach = max(deepest, 2.5 * resonant_depth), max(reach, 2 * resonant_depth)
        stiffest = max(stiffest, _HARD_ROCK_VS)
        has_gap |= 0 < seen < resonant_depth
    longest = max(longest, deepest / 0.75)
    return Scales(slowest, fastest, stiffest, shortest, longest, deepest, reach, has_gap)


def default_candidates(scales: Scales, ground: GroundSettings) -> tuple[CandidateSettings, ...]:
    """Wider bands of wavelength can tell more layers apart."""
    octaves = log2(scales.longest / scales.shortest)
    known = len(ground.interfaces)
    most = min(max(min(int(octaves / 1.5) + 1, 5), 2, known + 2), MOST_LAYERS)
    # One layer would carry the measured velocities across the gap, as if they were known there.
    fewest = max(known, 2 if scales.has_gap else 1)
    stacks = range(fewest - 1, min(max(most - 2, fewest + 1), MOST_LAYERS))
    return (
        *(CandidateSettings(family="uniform", layers=n) for n in range(fewest, most + 1)),
        *(CandidateSettings(family="power-law", layers=n) for n in stacks),
        *(CandidateSettings(family="linear", layers=n) for n in stacks),
        *([CandidateSettings(family="bernstein", order=3)] if fewest == 1 else []),
    )


def rough_profile(curves: Sequence[Curve]) -> tuple[Floats, Floats]:
    """Vs and depth by the rule of thumb: 1.1 times the phase velocity, at 0.4 wavelengths."""
    usable = [c for c in curves if c.is_dispersion and c.mode == 0 and c.velocity_type == "phase"]
    vs = np.concatenate([[], *(1.1 * c.value[c.enabled] for c in usable if c.used)])
    depth = np.concatenate([[], *(0.4 * c.wavelength[c.enabled] for c in usable if c.used)])
    return vs, depth
