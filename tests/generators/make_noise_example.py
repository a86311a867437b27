"""Write the bundled synthetic noise record: Gaussian noise with the H/V of the Bayasi model.

The Vs profile is that of Joshi et al. (2021) for Bayasi, Uttarakhand. Vp and density are assumed.

python -m tests.generators.make_noise_example
"""

import numpy as np

from swpp_qt import LayeredModel, diffuse_hv
from swpp_qt.resource_files import resource_path

BAYASI = LayeredModel([0.45, 9.0], [200, 640, 1290], [100, 320.1, 645.2], [1600, 1800, 2000])
EXAMPLE = resource_path("examples", "bayasi-synthetic-noise.mseed")
RATE, SECONDS = 128.0, 1200
FOOTSTEPS = (203.0, 581.0, 931.0)
"""Seconds at which someone walks past."""


def shaped_noise(rng, ratio, rate, seconds):
    """North, east and vertical noise whose quadratic-mean H/V is `ratio(frequency)`."""
    frequency = np.fft.rfftfreq(round(rate * seconds), 1 / rate)
    level = np.tile(1 / np.sqrt(1 + frequency / 2), (3, 1))
    level[:2] *= ratio(np.maximum(frequency, 1e-3))
    white = np.fft.rfft(rng.normal(size=(3, round(rate * seconds))))
    return np.fft.irfft(white * level)


def write_miniseed(path, channels, rate, station="SYN1", start=0.0):
    """`channels` maps a channel's name to its samples in counts."""
    from obspy import Stream, Trace, UTCDateTime

    header = {"network": "XX", "station": station, "sampling_rate": rate}
    header["starttime"] = UTCDateTime(2020, 1, 1) + start
    traces = [
        Trace(np.round(samples).astype(np.int32), {**header, "channel": channel})
        for channel, samples in channels.items()
    ]
    Stream(traces).write(str(path), format="MSEED", encoding="STEIM2")
    return path


def bayasi_noise():
    rng = np.random.default_rng(2021)
    grid = np.geomspace(0.05, RATE / 2, 2000)
    curve = diffuse_hv(BAYASI, grid) / 2**0.5
    motion = shaped_noise(rng, lambda frequency: np.interp(frequency, grid, curve), RATE, SECONDS)
    time = np.arange(motion.shape[1]) / RATE
    for start in FOOTSTEPS:
        for step in range(4):
            since = np.maximum(time - start - 0.6 * step, 0)
            thud = np.exp(-since / 0.15) * np.sin(2 * np.pi * rng.uniform(14, 22) * since)
            motion += np.outer([8, 6, 20] * rng.uniform(0.7, 1.3, 3), thud)
    return 50 * motion


if __name__ == "__main__":
    EXAMPLE.parent.mkdir(exist_ok=True)
    channels = dict(zip(("HHN", "HHE", "HHZ"), bayasi_noise(), strict=True))
    write_miniseed(EXAMPLE, channels, RATE, station="SYNTH")
    print(f"{EXAMPLE.name}: {EXAMPLE.stat().st_size / 1000:.0f} kB")
