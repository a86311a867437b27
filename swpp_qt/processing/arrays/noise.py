"""Ambient noise on an array, by the method that the settings name or that suits it."""

from dataclasses import replace

import numpy as np

from swpp_qt.curves.array_picks import Pick, Picking
from swpp_qt.curves.array_records import LEAST_STATIONS, ArraySurvey
from swpp_qt.errors import InputError
from swpp_qt.processing.arrays import spac
from swpp_qt.processing.arrays.fk import process_fk
from swpp_qt.processing.arrays.settings import FkSettings
from swpp_qt.progress import Progress

_WAVELENGTH_FOR_VS30, _FEWEST_PICKS = 60.0, 5
_SAME_BAND = 0.1
"""Picks this close in ln frequency come from the same spectra."""
_NO_DOUBLE_COUNT = (
    "SPAC picks are switched off at the frequencies where f-k has picks from the same records."
)


def least_stations(settings: FkSettings) -> int:
    return spac.LEAST_STATIONS if settings.method == "SPAC" else LEAST_STATIONS


def process_noise(survey: ArraySurvey, settings: FkSettings, progress: Progress) -> Picking:
    process = spac.process_spac if settings.method == "SPAC" else process_fk
    return process(survey, settings, progress)


def automatic_pickings(survey: ArraySurvey, progress: Progress) -> list[Picking]:
    """f-k, which near sources bias less. Where it falls short, SPAC at the other frequencies."""
    found, taken = [], []
    try:
        by_fk = process_fk(survey, None, progress.part(0, 0.7))
    except InputError:
        pass  # The layout does not suit f-k. A fault of the records stops SPAC too.
    else:
        taken = [pick for pick in by_fk.picks if pick.enabled]
        found = [by_fk] if taken else []
    longest = max((pick.velocity / pick.frequency for pick in taken), default=0.0)
    if len(taken) >= _FEWEST_PICKS and longest >= _WAVELENGTH_FOR_VS30:
        return found

    by_spac = spac.process_spac(survey, None, progress.part(0.7, 1))
    picks = tuple(replace(p, enabled=p.enabled and _is_apart(p, taken)) for p in by_spac.picks)
    if picks != by_spac.picks:
        by_spac = replace(by_spac, picks=picks, notes=(*by_spac.notes, _NO_DOUBLE_COUNT))
    if any(pick.enabled for pick in picks):
        return [*found, by_spac]
    if not found:
        raise InputError(" ".join(["Neither f-k nor SPAC gives a pick.", *by_spac.warnings]))
    return found


def _is_apart(pick: Pick, others: list[Pick]) -> bool:
    same = [other.frequency for other in others if other.image == pick.image]
    return bool(np.all(np.abs(np.log(np.divide(same, pick.frequency))) > _SAME_BAND))
