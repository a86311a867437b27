"""A straight line on the map."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.numpy_types import Floats


@dataclass(frozen=True, eq=False)
class Line:
    """The straight line that best fits some places. It runs from the first towards the last."""

    start: Floats
    direction: Floats

    @classmethod
    def through(cls, places: Floats) -> "Line":
        centre = places.mean(axis=0)
        direction = np.linalg.svd(places - centre, full_matrices=False)[2][0]
        if not np.ptp(places[:, 1]):
            # Along x, distances are the user's own chainage.
            return cls(np.array([0.0, centre[1]]), np.array([1.0, 0.0]))
        direction *= np.sign((places[-1] - places[0]) @ direction) or 1
        return cls(centre + direction * ((places - centre) @ direction).min(), direction)

    def along(self, places: Floats) -> Floats:
        return np.asarray((places - self.start) @ self.direction)

    def across(self, places: Floats) -> Floats:
        return np.asarray((places - self.start) @ [-self.direction[1], self.direction[0]])

    def at(self, distance: Floats) -> Floats:
        return self.start + np.outer(distance, self.direction)
