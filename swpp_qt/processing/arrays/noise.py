"""Ambient noise on an array, by the method that the settings name."""

from swpp_qt.curves.array_picks import Picking
from swpp_qt.curves.array_records import LEAST_STATIONS, ArraySurvey
from swpp_qt.processing.arrays import spac
from swpp_qt.processing.arrays.fk import process_fk
from swpp_qt.processing.arrays.settings import FkSettings
from swpp_qt.progress import Progress


def least_stations(settings: FkSettings) -> int:
    return spac.LEAST_STATIONS if settings.method == "SPAC" else LEAST_STATIONS


def process_noise(survey: ArraySurvey, settings: FkSettings, progress: Progress) -> Picking:
    process = spac.process_spac if settings.method == "SPAC" else process_fk
    return process(survey, settings, progress)
