"""Array types, and the read-only copies that keep frozen objects frozen."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from swpp_qt.errors import InputError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def frozen_vector(values: ArrayLike, name: str) -> Floats:
    """A read-only, one-dimensional copy of `values`; `name` is for the error message."""
    try:
        vector = np.array(values, dtype=np.float64, ndmin=1)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a list of numbers.") from error
    if vector.ndim != 1:
        raise InputError(f"{name} must be a flat list of numbers, not of shape {vector.shape}.")
    vector.flags.writeable = False
    return vector


def local_maxima(values: Floats) -> Ints:
    return 1 + np.flatnonzero((values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:]))
