"""Reading cost at the usual size and at ten and a hundred times it, and how fast limits refuse.

python -m tests.benchmarks.reading_cost
"""

import gzip
import random
import tempfile
import time
import tracemalloc
from contextlib import suppress
from pathlib import Path

import numpy as np

from swpp_qt import Curve, InputError
from swpp_qt.formats import limits
from swpp_qt.formats.curve_files.swpp_csv import write_curves
from tests.formats import samples
from tests.formats.fuzz import fuzz

USUAL_POINTS = 200
FUZZ_CASES = 10_000


def files(count):
    frequency = np.geomspace(2, 50, count)
    velocity = 150 + 1000 / frequency
    ratio = 1 + 4 / (1 + (frequency - 8) ** 2)
    texts = samples.texts(frequency, velocity, 0.05 * velocity, ratio)
    texts["swpp.csv"] = write_curves([Curve(frequency, velocity, 0.05 * velocity)])
    points = [(f, 1 / v, 1.05, "true") for f, v in zip(frequency, velocity, strict=True)]
    return {
        **{name: text.encode() for name, text in texts.items()},
        "dinver.target": samples.packed(samples.target_xml(samples.modal_curve(points=points))),
        "book.xlsx": samples.workbook(Data=np.column_stack([frequency, velocity]).tolist()),
    }


def seconds(content, repeats=3):
    times = []
    for _ in range(repeats):
        start = time.thread_time()
        samples.read(content)
        times.append(time.thread_time() - start)
    return min(times)


def peak_memory(content):
    tracemalloc.start()
    samples.read(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main():
    sizes = [files(USUAL_POINTS * factor) for factor in (1, 10, 100)]
    print(
        f"{'':16}{f'{USUAL_POINTS} points':>12}{'time x10':>10}{'time x100':>11}{'memory x10':>12}"
    )
    for name in sizes[0]:
        usual, tenfold, hundredfold = (seconds(size[name]) for size in sizes)
        memory = peak_memory(sizes[1][name]) / peak_memory(sizes[0][name])
        print(
            f"{name:16}{1e3 * usual:9.1f} ms{tenfold / usual:10.1f}{hundredfold / usual:11.1f}"
            f"{memory:12.1f}"
        )
    too_much = {
        "file size": bytes(limits.MOST_FILE_BYTES + 1),
        "unpacked size": gzip.compress(bytes(4 * limits.MOST_UNPACKED_BYTES), 1),
        "points": b"5.25 300.5\n" * (limits.MOST_POINTS + 1),
        "points, by far": b"5.25 300.5\n" * 1_900_000,
        "one long line": b"5 " * 30_000_000,
    }
    for name, content in too_much.items():
        start, outcome = time.thread_time(), "refused"
        with suppress(InputError):
            samples.read(content)
            outcome = "READ"
        print(f"Past the limit on {name}: {outcome} in {time.thread_time() - start:.2f} s")
    with tempfile.TemporaryDirectory() as folder:
        print("Damaged files:", dict(fuzz(random.Random(100), FUZZ_CASES, Path(folder))))


if __name__ == "__main__":
    main()
