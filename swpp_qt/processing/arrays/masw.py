"""Active MASW by the phase-shift transform, and the way in for ReMi."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from swpp_qt.curves.array_picks import DispersionImage, Peak, Picking
from swpp_qt.curves.array_records import LEAST_CHANNELS, Gather, LineSurvey
from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats, local_maxima
from swpp_qt.processing.arrays.excerpts import of_gather
from swpp_qt.processing.arrays.image_grid import (
    Complexes,
    cosine_taper,
    fourier_kernel,
    frequency_axis,
    one_thread,
    scaled_columns,
    spectra,
    velocity_axis,
)
from swpp_qt.processing.arrays.line_geometry import (
    check_receivers,
    describe_line,
    doubts_of_geometry,
    layout_of,
    spacing,
)
from swpp_qt.processing.arrays.remi import REMI_NOTE, REMI_WARNING, remi_image
from swpp_qt.processing.arrays.ridge import automatic_picks
from swpp_qt.processing.arrays.settings import MaswSettings
from swpp_qt.progress import Progress

_NEAR_FIELD = 0.15
"""The error allowed for a wave as long as the distance from the shot to the middle of the line."""
_LONGEST_WAVE = 0.75
"""As a share of that distance."""
_SAME_RIDGE = 0.12
"""Other shots' peaks this close in velocity count towards the scatter, however sharp they are."""
_FALSE_PEAKS = 0.05
"""How many peaks of pure noise may pass at each frequency."""
_MASW_NOTE = (
    "MASW by the phase-shift transform. Shots from one position are stacked, and the images of "
    "different positions are averaged. A pick's error combines the misfit of the phases along the "
    "line, the scatter between shots or positions, and a near-field allowance of "
    f"{100 * _NEAR_FIELD:g} % times the square of wavelength over mean offset."
)


@dataclass(frozen=True, eq=False)
class _Stack:
    """The shots from one position, on the channels to one side of it."""

    offsets: Floats
    shots: Complexes
    """As (shot, channel, frequency)."""

    def power(self, column: int, wavenumber: Floats) -> Floats:
        """Of the stack and then of each shot, as (1 + shot, wavenumber); 1 is a perfect wave."""
        shots = self.shots[:, :, column]
        values = np.vstack([shots.sum(axis=0), shots])
        phases = values / np.maximum(np.abs(values), 1e-300)
        steering = np.exp(1j * np.outer(self.offsets, wavenumber))
        return np.abs(phases @ steering / len(self.offsets)) ** 2


@one_thread()
def process_line(
    survey: LineSurvey, settings: MaswSettings | None = None, progress: Progress | None = None
) -> Picking:
    """The image of a line of geophones, by MASW or ReMi, with automatic picks."""
    settings, progress = settings or MaswSettings(), progress or Progress()
    if not survey.gathers:
        raise InputError("There is no record to process.")
    for gather in survey.gathers:
        check_receivers(gather)
    wave = survey.gathers[0].wave
    if other := next((gather for gather in survey.gathers if gather.wave != wave), None):
        raise InputError(
            f"{survey.gathers[0].name} has {wave.title()} waves, and {other.name} has "
            f"{other.wave.title()} waves. Process each kind by itself."
        )
    active = settings.method == "MASW"
    image = (_masw_image if active else remi_image)(survey.gathers, settings, progress)
    picks, doubts = automatic_picks(image)
    notes = (
        *survey.notes,
        _MASW_NOTE if active else REMI_NOTE,
        settings.summary(),
        *describe_line(survey.gathers, with_shots=active),
        f"The line admits wavelengths of {image.shortest:.3g} to {image.longest:.3g} m; picks "
        f"outside them start switched off. The picks are taken for {wave.title()} waves, over "
        "level ground that is layered alike throughout.",
    )
    warnings = [*survey.warnings, *doubts]
    if active and survey.looks_passive:
        warnings.append("These records are long for shots. If they are ambient noise, use ReMi.")
    if not active:
        warnings.append(REMI_WARNING)
    warnings += doubts_of_geometry(survey, active, any(pick.enabled for pick in picks))
    excerpt = of_gather(survey.gathers[0], active)
    return Picking(
        settings.method, (image,), picks, notes, tuple(warnings), survey.records, excerpt, wave
    )


def _masw_image(
    gathers: Sequence[Gather], settings: MaswSettings, progress: Progress
) -> DispersionImage:
    rate = min(gather.rate for gather in gathers)
    lowest = 1 / min(gather.duration for gather in gathers)
    frequency = frequency_axis(settings, 24, rate, lowest, np.inf)
    velocity = velocity_axis(settings, 0.004)
    stacks = _stacks(gathers, frequency, settings.lowest_velocity, progress)
    weights = np.array([len(stack.offsets) for stack in stacks], np.float64)
    geometry = [
        (np.ptp(offsets), spacing(offsets), offsets.mean(), offsets.std(), len(offsets))
        for offsets in (stack.offsets for stack in stacks)
    ]
    length, interval, distance, spread, channels = np.average(geometry, axis=0, weights=weights)
    noise = _noise_level(channels, len(stacks))
    power, peaks = np.zeros((len(velocity), len(frequency))), []
    for column, value in enumerate(frequency):
        progress.step(0.3 + 0.7 * column / len(frequency), f"{value:.3g} Hz")
        wavenumber = 2 * np.pi * value / velocity
        each = [stack.power(column, wavenumber) for stack in stacks]
        stacked = np.array([rows[0] for rows in each])
        repeats = stacked if len(stacks) > 1 else each[0][1:]
        mean = power[:, column] = np.average(stacked, axis=0, weights=weights)
        for row in local_maxima(mean):
            wavelength = velocity[row] / value
            if mean[row] < noise or wavelength < interval:
                continue
            reach = max(2 * np.pi / length, _SAME_RIDGE * wavenumber[row])
            lobe = np.abs(wavenumber - wavenumber[row]) < reach
            phase_scatter = np.sqrt(max(-np.log(mean[row]), 0.0))
            misfit = phase_scatter / (np.sqrt(channels) * spread * wavenumber[row])
            scatter = _scatter(repeats[:, lobe], velocity[lobe], len(stacks) == 1)
            near_field = _NEAR_FIELD * (wavelength / distance) ** 2
            error = np.linalg.norm([misfit, scatter, near_field])
            error = np.clip(error, settings.least_error / 100, 0.5)
            width = min(0.5 * wavelength / length, 0.5)
            peaks.append(Peak(column, float(velocity[row]), float(error), mean[row], width))
    limits = 2 * interval, min(length, _LONGEST_WAVE * distance)
    layout = layout_of(gathers, length, distance)
    return DispersionImage(
        "MASW", frequency, velocity, scaled_columns(power), tuple(peaks), *limits, layout
    )


def _noise_level(channels: float, images: int) -> float:
    """Random phases give a power that is gamma-distributed, at each of `channels` wavenumbers."""
    from scipy.special import gammainccinv

    level = gammainccinv(images, _FALSE_PEAKS / channels) / (images * channels)
    # Never as low as the first side lobe of a perfect wave, which averaging does not lessen.
    return float(np.clip(level, 0.1, 0.7))


def _scatter(power: Floats, velocity: Floats, stacked: bool) -> float:
    """Stacking averages the scatter of shots away, but not the differences between positions."""
    if len(power) < 2:
        return 0.0
    found = np.log(velocity[power.argmax(axis=1)])
    if stacked and len(found) > 2:  # One noisy shot hardly moves the stack.
        return float(1.4826 * np.median(np.abs(found - np.median(found))) / np.sqrt(len(found)))
    return float(found.std(ddof=1) / np.sqrt(len(found) if stacked else 1))


def _stacks(
    gathers: Sequence[Gather], frequency: Floats, slowest: float, progress: Progress
) -> list[_Stack]:
    """Stacked as spectra, which lets rates, lengths and pre-triggers differ between shots."""
    groups: dict[tuple[float, ...], list[Complexes]] = {}
    for index, gather in enumerate(gathers):
        progress.step(0.3 * index / len(gathers), gather.name)
        if gather.source is None:
            raise InputError(
                f"{gather.name} does not say where the shot was. Give its position (--source), "
                "or use ReMi (--passive) if the record is ambient noise."
            )
        values = _shot_spectra(gather, gather.source, frequency, slowest)
        key = tuple(np.nan_to_num([gather.source, *gather.receivers]).round(2))
        groups.setdefault(key, []).append(values * gather.used[:, None])
    stacks = []
    for (source, *receivers), members in groups.items():
        shots, ahead = np.array(members), np.array(receivers) - source
        for side in (ahead > 0, ahead < 0):
            live = side & np.any(shots != 0, axis=(0, 2))
            if len(np.unique(ahead[live])) >= LEAST_CHANNELS:
                stacks.append(_Stack(np.abs(ahead[live]), shots[:, live]))
    if not stacks:
        raise InputError(f"MASW needs {LEAST_CHANNELS} live channels on one side of a shot.")
    return stacks


def _shot_spectra(gather: Gather, source: float, frequency: Floats, slowest: float) -> Complexes:
    """From just before the shot until the slowest group has passed: the rest is only noise."""
    farthest = np.abs(gather.receivers[gather.used] - source).max()
    times = gather.delay + np.arange(gather.samples.shape[1]) / gather.rate
    kept = (times >= -0.05) & (times <= 0.5 + 2 * farthest / slowest)
    if kept.sum() < 32:
        raise InputError(f"{gather.name} holds too few samples in the time of the surface waves.")
    taper = cosine_taper(int(kept.sum()), 0.1)
    # Without a pre-trigger, a tapered start would cut into the waves at the nearest geophones.
    taper[: len(taper) // 2] = 1
    values = spectra(gather.samples[:, kept], fourier_kernel(gather.rate, frequency, taper))
    return values * np.exp(-2j * np.pi * frequency * times[kept][0]) / gather.rate
