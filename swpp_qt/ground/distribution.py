"""The summary of a sampled quantity."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from swpp_qt.numpy_types import Floats


@dataclass(frozen=True)
class Distribution:
    mean: float
    std: float
    median: float
    hpd66: tuple[float, float]
    hpd95: tuple[float, float]

    @classmethod
    def of(cls, samples: Floats) -> "Distribution":
        ordered = np.sort(samples)
        (low66, high66), (low95, high95) = (highest_density(ordered, p) for p in (0.66, 0.95))
        return cls(
            mean=float(ordered.mean()),
            std=float(ordered.std()),
            median=float(np.median(ordered)),
            hpd66=(float(low66), float(high66)),
            hpd95=(float(low95), float(high95)),
        )

    def plain(self) -> dict[str, Any]:
        """As summary.json has it."""
        return asdict(self) | {"hpd66": list(self.hpd66), "hpd95": list(self.hpd95)}


def highest_density(ordered: Floats, probability: float) -> Floats:
    """Ends of the shortest interval that holds `probability` of samples sorted along axis 0."""
    count = len(ordered)
    span = min(int(np.ceil(probability * count)), count - 1)
    first = np.argmin(ordered[span:] - ordered[: count - span], axis=0)
    return np.take_along_axis(ordered, np.stack([first, first + span]), axis=0)
