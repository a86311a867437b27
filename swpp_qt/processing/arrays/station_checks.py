"""Finding stations that do not record what the rest of the array does."""

import numpy as np

from swpp_qt.curves.array_records import Aperture
from swpp_qt.numpy_types import Floats
from swpp_qt.processing.arrays import windows
from swpp_qt.processing.arrays.image_grid import Complexes

_PERIODS = 20
_SLOW_WAVES = np.array([25.0, 50.0, 100.0])
"""Speeds in m/s. At the frequency that takes one across the array in a period, waves are long."""
_COHERENT = 0.4
_LEAST_SHARE = 0.4


def agreement(coherence: Complexes, steering: Complexes) -> Floats:
    """Each station's mean coherence with the others, once the wave's delays are removed."""
    aligned = (steering.conj()[:, :, None] * coherence * steering[:, None, :]).real
    return (aligned.sum(axis=2).mean(axis=0) - 1) / (steering.shape[1] - 1)


def doubted_stations(aperture: Aperture, at_picks: Floats) -> list[str]:
    """Warnings. `at_picks` holds the agreement with the beam, as (pick, station)."""
    doubted = np.zeros(len(aperture.stations), bool)
    for rows in (at_picks, _in_long_waves(aperture)):
        if len(rows):
            doubted |= rows.mean(axis=0) < _LEAST_SHARE * np.median(rows.mean(axis=0))
    return [
        f"{aperture.stations[index].name} hardly follows the waves that the other stations see. "
        "Check its coordinates, clock, polarity and sensor, or leave it out."
        for index in np.flatnonzero(doubted)
    ]


def _in_long_waves(aperture: Aperture) -> Floats:
    """Waves far longer than the array move all stations alike, even if one spoils the beam."""
    stations, rows = aperture.stations, []
    spans = windows.shared_spans(stations, len(stations))
    for frequency in _SLOW_WAVES / np.ptp(aperture.positions, axis=0).max():
        starts = windows.window_starts(spans, _PERIODS / frequency)
        coherence = windows.coherence(stations, starts, frequency, _PERIODS)
        if len(coherence) >= windows.LEAST_WINDOWS:
            rows.append(agreement(coherence, np.ones((1, len(stations)), complex)))
    return np.array([row for row in rows if np.median(row) > _COHERENT])
