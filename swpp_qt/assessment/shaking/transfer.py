"""The linear response of layered ground to vertically travelling SH waves."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Floats

_PROFILES = 500
_FREQUENCIES = 400
_BAND = (0.1, 50.0)
_LEAST_PEAK = 1.1
_PERIOD_DAMPING, _PERIOD_FREQUENCIES = 0.02, 200


def sh_amplitude(profiles: Profiles, frequency: Floats, damping: float) -> Floats:
    """Surface motion over that of the outcropping half-space: (profile, frequency in Hz).

    Layers have the complex modulus G(√(1 − 4D²) + 2iD) for the damping ratio D, a fraction, and
    the half-space is elastic. Only the ratio of the down-going to the up-going wave is carried
    down, with decaying exponentials, so thick damped ground cannot overflow.
    """
    velocity = profiles.vs.astype(np.complex128)
    velocity[:, :-1] *= np.sqrt(np.sqrt(1 - 4 * damping**2) + 2j * damping)
    impedance = profiles.density * velocity
    contrast = impedance[:, :-1] / impedance[:, 1:]
    delay = profiles.thickness / velocity

    amplitude = np.ones((len(profiles), len(frequency)))
    down_over_up = np.ones(amplitude.shape, dtype=np.complex128)
    for layer in range(contrast.shape[1]):
        # Half of the rows of free layering only pad the table.
        rows = np.flatnonzero(
            (delay[:, layer] != 0) | (impedance[:, layer] != impedance[:, layer + 1])
        )
        both_ways = np.exp(-4j * np.pi * delay[rows, layer, np.newaxis] * frequency)
        at_base = down_over_up[rows] * both_ways
        displacement, stress = 1 + at_base, contrast[rows, layer, np.newaxis] * (1 - at_base)
        up = displacement + stress
        down_over_up[rows] = (displacement - stress) / up
        amplitude[rows] *= 2 / np.abs(up)
    return amplitude * np.exp(2 * np.pi * np.outer(delay.imag.sum(axis=1), frequency))


@dataclass(frozen=True, eq=False)
class TransferFunction:
    """The median and the central 66 % and 95 % bands, each (low, high), at each frequency in Hz.

    `peak_frequency` and `peak_amplitude` hold the first peak of each profile that has one, and
    are empty if under half do. Below `resolved_above` Hz, a quarter wavelength reaches past the
    resolved depth.
    """

    frequency: Floats
    median: Floats
    band66: tuple[Floats, Floats]
    band95: tuple[Floats, Floats]
    peak_frequency: Floats
    peak_amplitude: Floats
    resolved_above: float
    definition: str

    @property
    def sentence(self) -> str:
        if len(self.peak_frequency) == 0:
            return (
                f"Most profiles have no resonance between {self.frequency[0]:g} and "
                f"{self.frequency[-1]:g} Hz."
            )
        peak = float(np.median(self.peak_frequency))
        sentence = (
            f"At the first resonance the median amplification is "
            f"{np.median(self.peak_amplitude):.1f}."
        )
        if peak < self.resolved_above:
            sentence += " It depends on ground below the resolved depth, so it is not resolved."
        return sentence


def transfer_function(
    profiles: Profiles, damping: float, resolved_depth: float
) -> TransferFunction:
    """The transfer function of an even selection of the profiles; `damping` is a fraction."""
    chosen = profiles.thinned(_PROFILES)
    # Deep basins resonate below the usual band, where an overtone would pass for the first peak.
    longest_period = 4 * float(np.max(chosen.travel_time(chosen.tops[:, -1])))
    lowest = min(_BAND[0], 0.5 / longest_period) if longest_period else _BAND[0]
    frequency = np.geomspace(lowest, _BAND[1], _FREQUENCIES)
    amplitude = sh_amplitude(chosen, frequency, damping)
    low95, low66, median, high66, high95 = np.quantile(
        amplitude, [0.025, 0.17, 0.5, 0.83, 0.975], axis=0
    )
    time = float(np.median(chosen.travel_time(resolved_depth)))
    return TransferFunction(
        frequency,
        median,
        (low66, high66),
        (low95, high95),
        *_first_peaks(frequency, amplitude),
        resolved_above=0.25 / time if time else np.inf,
        definition=(
            "The transfer function is the motion at the surface over that of each profile's own "
            f"half-space where it outcrops, for vertical SH waves, an assumed {100 * damping:g} % "
            "damping in the layers and none in the half-space. It is linear, so it holds for "
            "weak shaking only, and it leaves out any contrast deeper than the profiles."
        ),
    )


def resonant_period(profiles: Profiles) -> Floats:
    """Of each profile's first clear resonance, in s; 0 where it has none."""
    time = float(np.max(profiles.travel_time(profiles.tops[:, -1])))
    if time == 0:
        return np.zeros(len(profiles))
    band = np.log([0.1 / time, max(_BAND[1], 1 / time)])
    position, step = np.linspace(band[0], band[1], _PERIOD_FREQUENCIES, retstep=True)
    amplitude = sh_amplitude(profiles, np.exp(position), _PERIOD_DAMPING)
    is_peak = _clear_peaks(amplitude)
    first = is_peak.argmax(axis=1) + 1
    # Around a resonance, the inverse square of the amplitude is a parabola.
    before, at, after = (amplitude[np.arange(len(first)), first + k] ** -2 for k in (-1, 0, 1))
    shift = np.clip((before - after) / np.maximum(2 * (before + after - 2 * at), 1e-300), -1, 1)
    return np.where(is_peak.any(axis=1), np.exp(-position[first] - shift * step), 0.0)


def _clear_peaks(amplitude: Floats) -> np.ndarray:
    """For all but the ends. A faint hump from deep steps is not the site's resonance."""
    inner = amplitude[:, 1:-1]
    least = np.maximum(_LEAST_PEAK, np.sqrt(inner.max(axis=1, keepdims=True)))
    return np.asarray((inner > amplitude[:, :-2]) & (inner >= amplitude[:, 2:]) & (inner > least))


def _first_peaks(frequency: Floats, amplitude: Floats) -> tuple[Floats, Floats]:
    is_peak = _clear_peaks(amplitude)
    rows = np.flatnonzero(is_peak.any(axis=1))
    if len(rows) < len(amplitude) / 2:
        return np.empty(0), np.empty(0)
    first = is_peak[rows].argmax(axis=1) + 1
    return frequency[first], amplitude[rows, first]
