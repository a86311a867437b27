"""Records of a line of geophones, with the geometry that their headers state."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from swpp_qt.curves.array_records import LEAST_CHANNELS, Gather, LineSurvey
from swpp_qt.curves.assumptions import assumed
from swpp_qt.errors import InputError
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.records.line_channels import (
    is_gather,
    lines_of_stations,
    of_one_wave,
    shots_in,
    with_gaps_filled,
)
from swpp_qt.formats.records.line_headers import geometry_of
from swpp_qt.formats.records.trace import Trace
from swpp_qt.formats.records.traces import fingerprints, read_traces
from swpp_qt.numpy_types import Bools, Floats
from swpp_qt.progress import Progress

MOST_CHANNELS = 500
_DEAD_SHARE = 0.01
"""Of its neighbours' amplitude: what is left with no geophone on the channel."""
_CLIPPING_STEP = 6
"""In counts. A smooth crest that is level for three samples is reached by smaller steps."""
_LONGEST_PRE_TRIGGER = 5.0


def read_line(
    paths: Sequence[str | Path],
    progress: Progress | None = None,
    options: ReadOptions | None = None,
) -> LineSurvey:
    """A gather for each shot in files of many channels, and for each set of geophones' files."""
    progress, options = progress or Progress(), options or ReadOptions()
    files = list(dict.fromkeys(map(Path, paths)))
    if not files:
        raise InputError("There is no record to read.")
    records: list[tuple[str, list[Trace]]] = []
    singles = []
    for index, path in enumerate(files):
        progress.step(index / len(files), f"Reading {path.name}")
        traces = read_traces(path, options)
        if is_gather(traces) or (traces[0].number and len(files) < LEAST_CHANNELS):
            records += shots_in(path.name, traces).items()
        else:
            singles.append((path, traces))
    records += lines_of_stations(singles, options).items()
    gathers: list[Gather] = []
    notes: dict[str, list[str]] = {}
    warnings: dict[str, list[str]] = {}
    for name, own in records:
        gather, remarks = _gather(name, own, options)
        gathers.append(gather)
        for note in remarks:
            notes.setdefault(note, []).append(name)
        for warning in _faults(gather):
            warnings.setdefault(warning, []).append(name)
    return LineSurvey(tuple(gathers), _by_record(notes), _by_record(warnings), fingerprints(files))


def _by_record(remarks: dict[str, list[str]]) -> tuple[str, ...]:
    return tuple(f"{', '.join(names)}: {remark}" for remark, names in remarks.items())


def _gather(name: str, traces: list[Trace], options: ReadOptions) -> tuple[Gather, list[str]]:
    traces, wave, notes = of_one_wave(name, traces, options)
    if not LEAST_CHANNELS <= len(traces) <= MOST_CHANNELS:
        raise InputError(
            f"{name} has {len(traces)} channels; a line has {LEAST_CHANNELS} to {MOST_CHANNELS}. "
            "For stations spread over an area, use f-k."
        )
    traces, geometry = with_gaps_filled(traces, geometry_of(traces, options.length_unit))
    if np.isnan(geometry.receivers).all() and not traces[0].number:
        notes.append(assumed("the geophones stood in the order of their names."))
    samples, delay = _on_one_clock(name, traces, notes)
    if beyond := [number for number in options.reverse or () if number > len(traces)]:
        raise InputError(f"{name} has no channel {beyond[0]} to turn over (--reverse).")
    if options.reverse:
        samples[np.unique(options.reverse) - 1] *= -1
        notes.append(f"the user turned channel {', '.join(map(str, options.reverse))} over.")
    used = _live(samples) & [trace.purpose == "ground" for trace in traces]
    gather = Gather(
        *(name, samples, traces[0].rate, geometry.receivers, used, geometry.source, delay),
        places=geometry.places,
        wave=wave,
        unplaced=geometry.unplaced,
    )
    own = (note for trace in traces for note in trace.notes)
    return gather, list(dict.fromkeys((*own, *geometry.notes, *notes)))


def _on_one_clock(name: str, traces: list[Trace], notes: list[str]) -> tuple[Floats, float]:
    """The calibrated samples of the time that all channels share, and its start after the shot."""
    first = traces[0]
    if any(abs(trace.rate / first.rate - 1) > 1e-6 for trace in traces):
        raise InputError(f"The channels of {name} have different sampling rates.")
    # A seismograph triggers all its channels at once, whatever clock times it writes on them.
    starts = np.array([t.delay + (0 if t.number else t.start - first.start) for t in traces])
    skipped = (starts.max() - starts) * first.rate
    if not skipped.max() < max(len(trace.samples) for trace in traces):
        raise InputError(f"The channels of {name} were not sampled at the same times.")
    whole = skipped.round().astype(int)
    count = min(len(trace.samples) - n for trace, n in zip(traces, whole, strict=True))
    if count < 32:
        raise InputError(f"The channels of {name} share only {max(count, 0)} samples.")
    samples = np.array(
        [t.samples[n:][:count] * t.calibration for t, n in zip(traces, whole, strict=True)]
    )
    samples[~(np.abs(samples) < 1e100).all(axis=1)] = 0
    for row in np.flatnonzero(np.abs(skipped - whole) > 0.01):
        turn = np.exp(2j * np.pi * np.fft.rfftfreq(count) * (skipped - whole)[row])
        samples[row] = np.fft.irfft(np.fft.rfft(samples[row]) * turn, count)
    if whole.any() or any(len(trace.samples) != count for trace in traces):
        notes.append(
            "the channels start or end at different times, and were cut to what they share."
        )
    begin = float(first.header.get("b", 0))
    lead = begin - float(first.header["o"]) if "o" in first.header else min(begin, 0.0)
    return samples, float(starts.max()) + (lead if abs(lead) < _LONGEST_PRE_TRIGGER else 0.0)


def _faults(gather: Gather) -> list[str]:
    clipped = gather.used & [_is_clipped(row) for row in gather.samples]
    found = {"dead, and left out": ~gather.used, "clipped, but used": clipped}
    return [f"{fault}: channel {_numbers(which)}." for fault, which in found.items() if which.any()]


def _is_clipped(row: Floats) -> bool:
    size = np.abs(row)
    extreme = size == size.max()
    level = np.flatnonzero(extreme[2:] & extreme[1:-1] & extreme[:-2])
    if not len(level) or extreme.all():
        return False
    count, before = np.diff(np.unique(size)).min(), size[np.maximum(level - 1, 0)]
    return bool(np.any(size.max() - before > _CLIPPING_STEP * count))


def _numbers(channels: Bools) -> str:
    return ", ".join(map(str, 1 + np.flatnonzero(channels)))


def _live(samples: Floats) -> Bools:
    """Against its neighbours, because a shot fades a hundredfold along the line."""
    level = np.where(np.ptp(samples, axis=1) > 0, samples.std(axis=1), 0)
    nearby = [np.median(level[max(at - 2, 0) : at + 3]) for at in range(len(level))]
    return level > _DEAD_SHARE * np.array(nearby)
