"""Every sample of a run, on disk, so that memory does not grow with the run's length."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock
from typing import Any

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.study.scratch import scratch_file

_CHUNK_DRAWS = 512
_BLOCK_DRAWS = 32 * _CHUNK_DRAWS


class SampleFile:
    """A scratch HDF5 file, deleted with this object, of float32 (chain, draw, column)."""

    def __init__(self, chains: int, columns: int) -> None:
        self.chains, self.columns = chains, columns
        self._lock = Lock()
        self._path = scratch_file(self)
        with self._open("w") as file:
            file.create_dataset(
                "samples",
                (chains, 0, columns),
                np.float32,
                maxshape=(chains, None, columns),
                chunks=(chains, _CHUNK_DRAWS, columns),
            )

    def write(self, start: int, rows: np.ndarray) -> None:
        """Store draws from number `start` on. A resumed run rewrites later ones identically."""
        with self._open("r+") as file:
            samples, end = file["samples"], start + rows.shape[1]
            samples.resize(max(end, samples.shape[1]), axis=1)
            samples[:, start:end] = rows

    def blocks(self, count: int) -> Iterator[tuple[int, np.ndarray]]:
        """The first `count` draws, a block at a time, each with the number of its first."""
        for start in range(0, count, _BLOCK_DRAWS):
            with self._open("r") as file:
                rows = file["samples"][:, start : min(start + _BLOCK_DRAWS, count)]
            yield start, rows

    @contextmanager
    def _open(self, mode: str) -> Iterator[Any]:
        import h5py

        try:
            with self._lock, h5py.File(self._path, mode, locking=False) as file:
                yield file
        except (OSError, RuntimeError) as error:
            raise InputError(
                f"The samples cannot be kept in {self._path.parent}. Is that disk full?"
            ) from error
