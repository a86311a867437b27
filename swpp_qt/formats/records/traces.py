"""Any waveform file that ObsPy reads, as plain traces."""

import hashlib
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from threading import Lock
from typing import Any

import numpy as np

from swpp_qt.curves.array_records import RecordFile
from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats

MOST_BYTES = 500_000_000
MOST_SAMPLES = 100_000_000
"""In one file, over all channels: 38 hours of three components at 240 Hz."""

# Left out: PICKLE, which runs code, and CSS, NNSA_KB_CORE and Q, which point to other files.
# Formats with a firm signature come first, because some of the others claim almost any file.
_FORMATS = (
    *("MSEED", "SEG2", "SAC", "GSE2", "SEISAN", "SACXY", "GSE1", "SH_ASC", "SLIST", "TSPAIR"),
    *("Y", "SEGY", "SU", "WAV", "REFTEK130", "RG16", "KNET", "WIN", "AH", "PDAS"),
    *("KINEMETRICS_EVT", "GCF", "DMX"),
)
_SAC_HEADER_BYTES = 632
_SAC_VERSION_WORD = 76
_SAC_LENGTH_WORD = 79

# The warning filters and libmseed's error handler belong to the process, not to a thread.
_ONE_READER = Lock()


@dataclass(frozen=True, eq=False)
class Trace:
    """An unbroken run of samples from one channel. A channel with gaps is several traces."""

    samples: Floats
    """As stored, not calibrated. A damaged file can hold NaN."""
    rate: float
    """Hz."""
    start: float = 0.0
    """Seconds from 1970-01-01 UTC."""
    network: str = ""
    station: str = ""
    location: str = ""
    channel: str = ""
    file: str = ""
    """Name of the file that it came from."""
    format: str = ""
    """ObsPy's name for the file's format."""
    header: Mapping[str, Any] = field(default_factory=dict)
    """The format's own fields, such as SEG-2's RECEIVER_LOCATION or SAC's cmpaz."""
    calibration: float = 1.0
    """The file's factor from samples to physical units."""
    damaged: bool = False
    """True if part of the file could not be decoded."""

    @property
    def duration(self) -> float:
        return len(self.samples) / self.rate


def read_traces(path: str | Path) -> tuple[Trace, ...]:
    """The traces of one file, in its order. The path is never a pattern, a URL or an archive."""
    path = Path(path)
    _check_file(path)
    with _ONE_READER, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        name = _detect(path)
        if name is None:
            raise InputError(
                f"{path.name} is not a seismic record in a known format "
                "(miniSEED, SAC, SEG-2, SEG-Y, GCF and others). Unpack archives first."
            )
        try:
            stream = _decode(path, name)
            damaged = any(entry.category.__name__ == "InternalMSEEDWarning" for entry in caught)
            traces = tuple(
                _plain(trace, stream, path.name, name, damaged)
                for trace in stream
                if trace.data.size and trace.data.dtype.kind in "iuf"
            )
        except InputError:
            raise
        except Exception as error:  # ObsPy's readers raise every type, and bare Exception too.
            cause = " ".join(str(error).split())[:200] or type(error).__name__
            raise InputError(f"{path.name} looks like {name} but is damaged: {cause}") from error
    traces = tuple(trace for trace in traces if 0 < trace.rate < np.inf)
    if not traces:
        raise InputError(f"{path.name} holds no samples with a sampling rate.")
    return traces


def record_format(path: str | Path) -> str | None:
    """ObsPy's name for the file's format, or None if it is no record. Decodes no samples."""
    path = Path(path)
    _check_file(path)
    with _ONE_READER, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return _detect(path)


def fingerprints(paths: Iterable[str | Path]) -> tuple[RecordFile, ...]:
    found = []
    for path in dict.fromkeys(map(Path, paths)):
        _check_file(path)
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        found.append(RecordFile(path.name.encode(errors="replace").decode(), digest))
    return tuple(found)


def _check_file(path: Path) -> None:
    try:
        if not path.is_file():
            raise InputError(f"{path} is not a file." if path.exists() else f"{path} is missing.")
        size = path.stat().st_size
        path.open("rb").close()
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from error
    if size == 0:
        raise InputError(f"{path.name} is empty.")
    if size > MOST_BYTES:
        raise InputError(
            f"{path.name} has {size / 1e6:.0f} MB; a record may have {MOST_BYTES / 1e6:.0f} MB. "
            "Cut it to the hours that you need."
        )


def _plugin(name: str, function: str) -> Callable[..., Any]:
    """One format's own function. `obspy.read` would expand patterns and unpack archives."""
    from obspy.core.util.misc import buffered_load_entry_point

    return buffered_load_entry_point("obspy", f"obspy.plugin.waveform.{name}", function)


def _detect(path: Path) -> str | None:
    for name in _FORMATS:
        try:
            if _plugin(name, "isFormat")(str(path)) or (name == "SAC" and _is_sac(path)):
                return name
        except Exception:  # A detector that trips over a file has not recognized it.
            continue
    return None


def _is_sac(path: Path) -> bool:
    """ObsPy disowns SAC files that write true as -1; the version and length identify them."""
    with path.open("rb") as file:
        header = file.read(_SAC_HEADER_BYTES)
    data_bytes = path.stat().st_size - _SAC_HEADER_BYTES
    return any(
        words[_SAC_VERSION_WORD] == 6 and 4 * int(words[_SAC_LENGTH_WORD]) == data_bytes
        for words in (np.frombuffer(header, "<i4"), np.frombuffer(header, ">i4"))
    )


def _decode(path: Path, name: str) -> Any:
    read = _plugin(name, "readFormat")
    if name == "MSEED":  # Compressed, so the size of the file says little about its length.
        _check_length(read(str(path), headonly=True), path)
    with path.open("rb") as file:
        # Given a name, the SEG-2 reader leaves a damaged file open; some others need the name.
        stream = read(file if name == "SEG2" else str(path))
    _check_length(stream, path)
    return stream


def _check_length(stream: Any, path: Path) -> None:
    count = sum(trace.stats.npts for trace in stream)
    if count > MOST_SAMPLES:
        raise InputError(
            f"{path.name} has {count:,} samples; a record may have {MOST_SAMPLES:,}. "
            "Cut it to the hours that you need."
        )


def _plain(trace: Any, stream: Any, file: str, name: str, damaged: bool) -> Trace:
    stats = trace.stats
    rate = float(stats.sampling_rate)
    header = dict(stats.get(name.lower(), {}))
    if name in ("SEGY", "SU"):
        header = _segy_header(header["trace_header"], stream)
        microseconds = header["sample_interval_in_ms_for_this_trace"] or header["file_interval"]
        rate = 1e6 / microseconds if microseconds else 0.0
    return Trace(
        samples=np.asarray(trace.data, dtype=np.float64),
        rate=rate,
        start=float(stats.starttime.timestamp),
        network=stats.network.strip(),
        station=stats.station.strip(),
        location=stats.location.strip(),
        channel=stats.channel.strip(),
        file=file,
        format=name,
        header=header,
        calibration=float(stats.calib),
        damaged=damaged,
    )


def _segy_header(trace_header: Any, stream: Any) -> dict[str, Any]:
    """The trace's fields, which ObsPy unpacks only on request, and two of the file's."""
    from obspy.io.segy.header import TRACE_HEADER_KEYS

    header = {key: trace_header[key] for key in TRACE_HEADER_KEYS}
    binary = getattr(stream, "stats", {}).get("binary_file_header", {})
    header["file_interval"] = binary.get("sample_interval_in_microseconds", 0)
    header["measurement_system"] = binary.get("measurement_system", 0)
    return header
