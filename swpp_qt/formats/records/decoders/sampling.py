"""The sampling rate of a text record: from the user, its header, or its column of time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from swpp_qt.curves.assumptions import assumed
from swpp_qt.errors import InputError
from swpp_qt.formats.tables.columns.headings import has, plain
from swpp_qt.numpy_types import Floats

_RATE = (
    r"samp\w* ?(?:rate|freq\w*)|(?:samples per second|sps|fs)|abtast(?:rate|frequenz)"
    r"|fre\w+ (?:di campionamento|de muestreo|d.echantillonnage)"
)
_INTERVAL = r"samp\w* ?(?:interval|period)|time ?(?:step|interval)|dt|delta ?t?|abtastintervall"
_TIME = r"time\w*|t|tempo|temps|tiempo|zeit|sec\w*|ms"
_SECONDS = {"ms|msec\\w*|milli\\w*": 1e-3, "[uμ]s|[uμ]sec\\w*|micro\\w*": 1e-6, "s|sec\\w*": 1.0}
_LONGEST_INTERVAL = 0.1
"""In s. A longer one with no unit is more likely in ms."""
_GIVE_RATE = "Give the sampling rate in Hz (--rate)."


@dataclass(frozen=True)
class Timing:
    rate: float
    first: float = 0.0
    """The time of the first sample after the shot, in s."""
    columns: tuple[int, ...] = ()
    """Those that count time or rows."""
    notes: tuple[str, ...] = ()


def sampling_rate(file: str, key: str, value: str) -> float:
    match = re.fullmatch(r"\+?(\d+\.?\d*(?:e[+-]?\d+)?) *(?:hz)?", value.lower().replace(",", "."))
    if not match or not 0 < float(match[1]) < 1e7:
        raise InputError(
            f"{file}: {key} must give the sampling rate, but is {value[:30]!r}. {_GIVE_RATE}"
        )
    return float(match[1])


def stated_rate(header: Sequence[str]) -> float | None:
    """In Hz, from a line such as "Sampling frequency (Hz): 125" or "dt = 0.5 ms"."""
    for line in header:
        text = line[:300].lower().replace("_", " ").replace("µ", "μ").replace("é", "e")
        found = re.search(
            rf"\b(?:({_RATE})|{_INTERVAL})\b([^\d]{{0,30}}?)(\d*[.,]?\d+(?:e[+-]?\d+)?) ?(\S*)",
            text,
        )
        if not found or not 0 < (value := float(found[3].replace(",", "."))) < 1e7:
            continue
        unit = f"{found[2]} {found[4]}"
        # Seismographs call an interval in ms their sample rate.
        seconds = None if re.search("hz|sps|/|per", unit) else _seconds_in(unit)
        if found[1] and not seconds and value >= 1:
            return value * (1000 if "khz" in unit else 1)
        if (seconds or value < _LONGEST_INTERVAL) and value > 1e-7:
            return 1 / (value * (seconds or 1))
    return None


def time_column(
    file: str,
    titles: Sequence[str],
    samples: Floats,
    ends: Sequence[Sequence[str]],
    stated: float | None,
    given: float | None,
) -> Timing:
    """`ends` are the cells of the first and last rows, which may hold a date and time."""
    count, rate = len(samples), given or stated
    steps = np.diff(samples, axis=0)
    is_rising = (steps >= 0).all(axis=0) & (np.mean(steps > 0, axis=0) > 0.2)
    columns = tuple(
        at for at in range(len(titles)) if (at < 2 and is_rising[at]) or _is_time(titles, at)
    )
    clocks = [at for at in columns if _is_time(titles, at) or not np.all(steps[:, at] == 1)]
    if not clocks:
        if rate := rate or _rate_of_stamps(ends, count):
            return Timing(rate, 0.0, columns)
        raise InputError(
            f"{file} has {count:,} rows of {len(titles)} numbers, but no header gives their "
            f"sampling rate, and no column their time. {_GIVE_RATE}"
        )
    time = samples[:, clocks[0]]
    step = (time[-1] - time[0]) / (count - 1)
    # Times may be rounded to more than their step, but such a column has steps of zero.
    slack = max(0.75 * step, steps[:, clocks[0]].max() * (steps[:, clocks[0]].min() == 0))
    if (
        not step > 0
        or np.abs(time - time[0] - step * np.arange(count)).max() > slack
        or (steps[:, clocks[0]].max() > 1.9 * step and steps[:, clocks[0]].min() > 0.9 * step)
    ):
        raise InputError(f"{file}: its column of time has gaps or is uneven. Export one even run.")
    seconds, notes = _seconds_in(plain(titles[clocks[0]])), []
    if rate and not seconds:
        fitting = (each for each in _SECONDS.values() if abs(step * each * rate - 1) < 0.01)
        seconds = next(fitting, None)
    elif not seconds and step < _LONGEST_INTERVAL:
        seconds = 1.0
        notes.append(assumed(f"its times are in s, which makes the rate {1 / step:.6g} Hz."))
    if not given and (not seconds or (stated and abs(step * seconds * stated - 1) > 0.01)):
        said = f"but its header says {stated:g} Hz" if stated else "in no stated unit"
        raise InputError(f"{file}: its times are {step:.4g} apart, {said}. {_GIVE_RATE}")
    first = float(time[0] * (seconds or 0))
    rate = rate or float(f"{1 / (step * (seconds or 1)):.7g}")
    return Timing(rate, first if abs(first) < 5 else 0.0, columns, tuple(notes))


def _is_time(titles: Sequence[str], at: int) -> bool:
    """Further to the right, T is the transverse component."""
    title = plain(titles[at])
    is_letter = re.fullmatch(r"t\W*", title) is not None
    is_component = is_letter and (at > 0 or {"r", "l"} & {plain(each) for each in titles})
    return bool(re.match(rf"\W*(?:{_TIME})\b", title)) and not is_component


def _seconds_in(text: str) -> float | None:
    return next((size for words, size in _SECONDS.items() if has(words, text)), None)


def _rate_of_stamps(ends: Sequence[Sequence[str]], count: int) -> float | None:
    try:
        first, last = (
            datetime.fromisoformat(" ".join(c for c in row[:2] if re.search(r"\d[:-]\d\d", c)))
            for row in ends
        )
        return (
            float(f"{(count - 1) / (last - first).total_seconds():.6g}") if last > first else None
        )
    except (ValueError, TypeError):
        return None
