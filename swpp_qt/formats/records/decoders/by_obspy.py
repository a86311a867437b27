"""miniSEED, SAC and the other formats that ObsPy reads as they are."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.formats.records.trace import Trace, check_length, gain_and_sign

# Left out: PICKLE, which runs code, and CSS, NNSA_KB_CORE and Q, which point to other files.
SIGNED = ("MSEED", "SAC", "GSE2", "SEISAN", "SACXY", "GSE1", "SH_ASC", "SLIST", "TSPAIR", "Y")
OTHERS = ("WAV", "REFTEK130", "RG16", "KNET", "WIN", "AH", "PDAS", "KINEMETRICS_EVT", "GCF", "DMX")
"""Some of these claim almost any file, so they are asked last."""

_SAC_HEADER_BYTES, _SAC_VERSION_WORD, _SAC_LENGTH_WORD = 632, 76, 79
_SAC_TIME_SERIES = 1


def format_among(names: tuple[str, ...], path: Path) -> str | None:
    for name in names:
        try:
            if _plugin(name, "isFormat")(str(path)) or (name == "SAC" and _is_sac(path)):
                return name
        except Exception:  # A detector that trips over a file has not recognized it.
            continue
    return None


def read(path: Path, name: str) -> list[Trace]:
    unpack = _plugin(name, "readFormat")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        if name == "MSEED":  # Compressed, so the size of the file says little about its length.
            check_length(path.name, sum(t.stats.npts for t in unpack(str(path), headonly=True)))
        stream = unpack(str(path))
    check_length(path.name, sum(trace.stats.npts for trace in stream))
    damaged = any(entry.category.__name__ == "InternalMSEEDWarning" for entry in caught)
    return [
        _plain(trace, path.name, name, damaged)
        for trace in stream
        if trace.data.size and trace.data.dtype.kind in "iuf"
    ]


def _plugin(name: str, function: str) -> Callable[..., Any]:
    """One format's own function. `obspy.read` would expand patterns and unpack archives."""
    from obspy.core.util.misc import buffered_load_entry_point

    return buffered_load_entry_point("obspy", f"obspy.plugin.waveform.{name}", function)


def _is_sac(path: Path) -> bool:
    """ObsPy disowns SAC files that write true as -1; the version and length identify them."""
    with path.open("rb") as file:
        header = file.read(_SAC_HEADER_BYTES)
    data_bytes = path.stat().st_size - _SAC_HEADER_BYTES
    return any(
        words[_SAC_VERSION_WORD] == 6 and 4 * int(words[_SAC_LENGTH_WORD]) == data_bytes
        for words in (np.frombuffer(header, "<i4"), np.frombuffer(header, ">i4"))
    )


def _plain(trace: Any, file: str, name: str, damaged: bool) -> Trace:
    stats = trace.stats
    header = dict(stats.get(name.lower(), stats.get("sac", {})))
    if header.get("iftype", _SAC_TIME_SERIES) != _SAC_TIME_SERIES:
        raise InputError(f"{file} holds a spectrum or a table, not a record against time.")
    gain, sign = gain_and_sign(float(stats.calib))
    samples = np.asarray(trace.data, dtype=np.float64)
    is_reversed = (sign < 0) != (header.get("cmpinc") == 180)
    return Trace(
        samples=-samples if is_reversed else samples,
        rate=float(stats.sampling_rate),
        start=float(stats.starttime.timestamp),
        network=stats.network.strip(),
        station=stats.station.strip(),
        location=stats.location.strip(),
        channel=stats.channel.strip(),
        file=file,
        format=name,
        header=header,
        calibration=gain,
        damaged=damaged,
    )
