"""What the likelihood needs of a forward solver, whatever the kind of data.

A predictor's kernel is `predict(layers, frequency, options, memory, predicted, scratch)`:

- `layers`: one row a layer, half-space last, with the columns of `LayeredModel.table`;
- `frequency`: Hz, ascending;
- `options`: the numbers that this kind of data needs, such as the mode;
- `memory`: what the last call left for a warm start, or NaN; updated in place. It makes the
  call quicker and never changes the answer beyond the solver's tolerance;
- `predicted`: filled with one value a frequency, NaN where there is none;
- `scratch`: working space, with no meaning between calls.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from swpp_qt.compiled.interface import MATRIX, NOTHING, VECTOR, Interface
from swpp_qt.ground.model import LayeredModel
from swpp_qt.numpy_types import Floats

PREDICT = Interface(NOTHING, MATRIX, VECTOR, VECTOR, VECTOR, VECTOR, VECTOR)
call_predictor = PREDICT.call


@dataclass(frozen=True)
class Predictor:
    """A kernel with its options and the room that it needs."""

    kernel: Callable[[Floats, Floats, Floats, Floats, Floats, Floats], None]
    options: tuple[float, ...]
    memory_per_point: int
    scratch_size: Callable[[int, int], int]
    """Length of `scratch`, from the number of layers and the number of frequencies."""

    def predict(self, model: LayeredModel, frequency: Floats) -> Floats:
        """A cold solve at ascending frequencies."""
        count = len(frequency)
        predicted = np.empty(count)
        self.kernel(
            model.table(),
            np.array(frequency, dtype=np.float64),
            np.array(self.options, dtype=np.float64),
            np.full(self.memory_per_point * count, np.nan),
            predicted,
            np.empty(self.scratch_size(len(model.vs), count)),
        )
        return predicted
