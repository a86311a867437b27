"""The traces of three components, cut to the times at which all of them have data."""

from collections.abc import Sequence

import numpy as np

from swpp_qt.curves.record import COMPONENTS, Record, Stretch
from swpp_qt.errors import InputError
from swpp_qt.formats.records.trace import MOST_SAMPLES, Trace
from swpp_qt.numpy_types import Bools, Floats, Ints

_LEAST_FLAT_SECONDS = 2.0
_LEAST_FLAT_SAMPLES = 100


def aligned(name: str, components: Sequence[Sequence[Trace]], notes: Sequence[str] = ()) -> Record:
    """One record from the north, east and vertical traces."""
    traces = [trace for component in components for trace in component]
    rate = _common_rate(name, traces)
    starts = [min(trace.start for trace in component) for component in components]
    ends = [max(trace.start + trace.duration for trace in component) for component in components]
    start, count = max(starts), round((min(ends) - max(starts)) * rate)
    if count <= 0:
        raise InputError(f"{name}: its three components were not recorded at the same time.")
    if 3 * count > MOST_SAMPLES:
        hours = count / rate / 3600
        raise InputError(f"{name} spans {hours:,.0f} hours. Cut it to the hours that you need.")
    notes = list(notes)
    for moments, verb in ((starts, "start"), (ends, "end")):
        if (spread := max(moments) - min(moments)) > 1.5 / rate:
            notes.append(
                f"The components {verb} up to {spread:.4g} s apart; their common time is used."
            )
    for file in sorted({trace.file for trace in traces if trace.damaged}):
        notes.append(f"Part of {file} is damaged and was left out.")
    if len({trace.calibration for trace in traces}) > 1:
        notes.append("The components have different calibration factors, which were applied.")

    samples = np.full((3, count), np.nan)
    for row, component, direction in zip(samples, components, COMPONENTS, strict=True):
        if _fill(row, component, start, rate):
            notes.append(
                f"Traces of the {direction} component overlap and disagree; that time is left out."
            )
        if blanked := _blank_flat_runs(row, rate):
            notes.append(
                f"The {direction} component is flat for {blanked / rate:.4g} s, taken as a gap."
            )
        if np.all(np.isnan(row)):
            raise InputError(f"{name}: the {direction} component holds no signal.")
    runs = true_runs(np.isfinite(samples).all(axis=0))
    if len(runs) == 0:
        raise InputError(f"{name}: at no time do all three components have data.")
    if missing := count - int(np.diff(runs).sum()):
        notes.append(f"Gaps take up {missing / rate:.4g} s; no window crosses a gap.")
    stretches = tuple(Stretch(first / rate, samples[:, first:end]) for first, end in runs.tolist())
    files = tuple(dict.fromkeys(trace.file for trace in traces))
    return Record(name, rate, stretches, files, tuple(notes))


def _common_rate(name: str, traces: Sequence[Trace]) -> float:
    rates = sorted({trace.rate for trace in traces})
    if rates[-1] > rates[0] * (1 + 1e-4):
        raise InputError(
            f"{name} mixes sampling rates of {rates[0]:g} and {rates[-1]:g} Hz. "
            "Resample its components to one rate."
        )
    return rates[0]


def _fill(row: Floats, traces: Sequence[Trace], start: float, rate: float) -> bool:
    """Lay traces into a row of NaN. Where two disagree neither is kept, and the result is true."""
    disputed = np.zeros(len(row), np.bool_)
    for trace in traces:
        offset = round((trace.start - start) * rate)
        first, end = max(offset, 0), min(offset + len(trace.samples), len(row))
        if first < end:
            values = trace.samples[first - offset : end - offset] * trace.calibration
            disputed[first:end] |= np.isfinite(row[first:end]) & (row[first:end] != values)
            row[first:end] = values
    row[disputed | np.isinf(row)] = np.nan
    return bool(disputed.any())


def _blank_flat_runs(row: Floats, rate: float) -> int:
    """Loggers and converters fill gaps with a constant. Returns how many samples were such."""
    runs = true_runs(row[1:] == row[:-1])
    least = min(max(_LEAST_FLAT_SECONDS * rate, _LEAST_FLAT_SAMPLES), len(row) - 1)
    flat = runs[runs[:, 1] - runs[:, 0] >= least].tolist()
    for first, last in flat:
        row[first : last + 1] = np.nan
    return sum(last + 1 - first for first, last in flat)


def true_runs(mask: Bools) -> Ints:
    """First index and end of each run of true values."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
