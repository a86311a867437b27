"""Synthetic array records written as the files that recorders make."""

import struct
import warnings

import numpy as np

from tests.processing.synthetic_arrays import ambient, ring, shot

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    import obspy


def write_seg2(path, gather, *, unit="METERS", size=1.0, geometry=True, more=None):
    """`more` gives further keywords for a channel's index."""

    def strings(fields):
        texts = [f"{key} {value}".encode() + b"\0" for key, value in fields.items()]
        block = b"".join(struct.pack("<H", len(text) + 2) + text for text in texts) + b"\0\0"
        return block + bytes(-len(block) % 4)

    blocks = []
    for index, (row, position) in enumerate(zip(gather.samples, gather.receivers, strict=True)):
        fields = {"SAMPLE_INTERVAL": 1 / gather.rate, "DELAY": gather.delay}
        if geometry:
            fields["RECEIVER_LOCATION"] = position / size
        if geometry and gather.source is not None:
            fields["SOURCE_LOCATION"] = gather.source / size
        text = strings(fields | (more(index) if more else {}))
        head = struct.pack("<HHIIB19x", 0x4422, 32 + len(text), 4 * len(row), len(row), 4)
        blocks.append(head + text + row.astype("<f4").tobytes())
    count, text = len(blocks), strings({"UNITS": unit})
    head = struct.pack("<HHHHB2sB2s18x", 0x3A55, 1, 4 * count, count, 1, b"\0\0", 1, b"\n\0")
    starts = 32 + 4 * count + len(text) + np.cumsum([0, *map(len, blocks[:-1])])
    path.write_bytes(head + starts.astype("<u4").tobytes() + text + b"".join(blocks))
    return path


def write_segy(path, gathers, *, bearing=None, words=None):
    """With a bearing, positions are map coordinates in cm; without one, only offsets.

    `words` gives, for a channel's index, two-byte words by their offset in its header.
    """
    binary = bytearray(400)
    interval, count = round(1e6 / gathers[0].rate), gathers[0].samples.shape[1]
    struct.pack_into(">hhhhhhh", binary, 12, len(gathers[0].samples), 0, interval, 0, count, 0, 5)
    struct.pack_into(">h", binary, 54, 1)
    content = b" " * 3200 + binary
    for number, gather in enumerate(gathers, 1):
        for at, (row, position) in enumerate(zip(gather.samples, gather.receivers, strict=True)):
            header = bytearray(240)
            struct.pack_into(">i", header, 8, number)
            struct.pack_into(">i", header, 36, round(position - gather.source))
            if bearing is not None:
                along = np.outer([gather.source, position], [np.sin(bearing), np.cos(bearing)])
                places = np.rint(100 * (along + np.array([5e5, 4e6]))).astype(int).ravel()
                struct.pack_into(">hiiii", header, 70, -100, *places)
            struct.pack_into(">h", header, 108, round(1000 * gather.delay))
            struct.pack_into(">HH", header, 114, count, interval)
            for offset, word in (words(at) if words else {}).items():
                struct.pack_into(">h", header, offset, word)
            content += header + row.astype(">f4").tobytes()
    path.write_bytes(content)
    return path


def write_station(path, station, samples, *, rate=40, start=0.0, channel="HHZ"):
    stats = {"network": "XX", "station": station, "channel": channel, "sampling_rate": rate}
    trace = obspy.Trace(np.asarray(samples, np.float32), {**stats, "starttime": 1e9 + start})
    trace.write(str(path), format="MSEED")
    return path


def write_array(folder, radius=20, *, start=0.0, seconds=160, prefix="S", tag=""):
    """A ring of eight stations; returns their files and the coordinates file."""
    folder.mkdir(exist_ok=True)
    positions, paths, lines = ring(radius), [], []
    for index, row in enumerate(ambient(positions, seconds, 40)):
        name = f"{prefix}{index}"
        paths.append(write_station(folder / f"{name}{tag}.mseed", name, row, start=start))
        lines.append(f"{name} {positions[index, 0]:.3f} {positions[index, 1]:.3f}")
    table = folder / f"coordinates{prefix}{tag}.txt"
    table.write_text("\n".join(lines))
    return paths, table


def write_sounding(folder):
    """Two shots on a line, and a ring."""
    (folder / "shots").mkdir(parents=True)
    for number, source in ((1, -10.0), (2, -15.0)):
        write_seg2(folder / "shots" / f"{number}.dat", shot(2.0 * np.arange(24), source))
    write_array(folder / "ring")
    return folder
