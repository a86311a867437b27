"""Many layered models at once, such as the draws of a posterior."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from swpp_qt.ground.model import DENSITY, THICKNESS, VP, VS, LayeredModel
from swpp_qt.numpy_types import Floats

VS30_DEPTH = 30.0


@dataclass(frozen=True, eq=False)
class Profiles:
    """Equally probable models, as one array of layer tables: (profile, layer, column).

    The last row of each is its half-space. A model with fewer layers than the rest repeats its
    half-space as layers of no thickness.
    """

    tables: Floats

    @classmethod
    def from_models(cls, models: Sequence[LayeredModel]) -> "Profiles":
        return cls.joined([cls(model.table()[np.newaxis]) for model in models])

    @classmethod
    def joined(cls, parts: Sequence["Profiles"]) -> "Profiles":
        rows = max(part.tables.shape[1] for part in parts)
        padded = [
            np.pad(part.tables, ((0, 0), (0, rows - part.tables.shape[1]), (0, 0)), mode="edge")
            for part in parts
        ]
        return cls(np.concatenate(padded))

    def __len__(self) -> int:
        return len(self.tables)

    def model(self, index: int) -> LayeredModel:
        table = self.tables[index]
        return LayeredModel.from_table(np.vstack([table[table[:, THICKNESS] > 0], table[-1]]))

    def models(self) -> list[LayeredModel]:
        return [self.model(index) for index in range(len(self))]

    def thinned(self, count: int) -> "Profiles":
        """At most `count` profiles, evenly spaced through the set."""
        return Profiles(self.tables[evenly_spaced(len(self), count)])

    @property
    def thickness(self) -> Floats:
        return self.tables[:, :, THICKNESS]

    @property
    def vp(self) -> Floats:
        return self.tables[:, :, VP]

    @property
    def vs(self) -> Floats:
        return self.tables[:, :, VS]

    @property
    def density(self) -> Floats:
        return self.tables[:, :, DENSITY]

    @cached_property
    def tops(self) -> Floats:
        """Depth of the top of every layer, in m."""
        tops = np.zeros(self.thickness.shape)
        np.cumsum(self.thickness[:, :-1], axis=1, out=tops[:, 1:])
        return tops

    @cached_property
    def steps(self) -> Floats:
        """The rise of ln Vs at the top of every layer: 0 at the surface and at a water table."""
        return np.diff(np.log(self.vs), axis=1, prepend=np.log(self.vs[:, :1]))

    @property
    def last_interface(self) -> Floats:
        """The depth, in m, below which Vs no longer changes."""
        return np.asarray(np.where(self.steps != 0, self.tops, 0.0).max(axis=1))

    def cut_at(self, depth: float) -> "Profiles":
        """New profiles, whose half-space is the material at `depth` m, and begins there."""
        holder = np.sum(self.tops <= depth, axis=1, keepdims=True) - 1
        rows = np.minimum(np.arange(holder.max() + 2), holder)
        tables = np.take_along_axis(self.tables, rows[:, :, np.newaxis], axis=1)
        tops = np.take_along_axis(self.tops, rows, axis=1)
        tops[np.arange(rows.shape[1]) > holder] = depth
        tables[:, :, THICKNESS] = np.diff(tops, axis=1, append=depth)
        return Profiles(tables)

    def travel_time(self, depth: ArrayLike) -> Floats:
        """Vertical shear-wave time, in s, down to one depth or to one for each profile."""
        below_top = np.maximum(np.reshape(depth, (-1, 1)) - self.tops, 0.0)
        below_top[:, :-1] = np.minimum(below_top[:, :-1], self.thickness[:, :-1])
        return np.asarray(np.sum(below_top / self.vs, axis=1))

    def depth_at_time(self, time: float) -> Floats:
        """The inverse of `travel_time`, for one time."""
        crossing = self.thickness / self.vs
        inside = np.maximum(time - (crossing.cumsum(axis=1) - crossing), 0.0)
        inside[:, :-1] = np.minimum(inside[:, :-1], crossing[:, :-1])
        return np.asarray(np.sum(inside * self.vs, axis=1))

    def average_vs(self, depth: float = VS30_DEPTH, start: float = 0.0) -> Floats:
        """Travel-time average of Vs over the `depth` m below `start`; Vs30 by default."""
        return depth / (self.travel_time(start + depth) - self.travel_time(start))

    def at_depths(self, depths: Floats, column: int = VS) -> Floats:
        """Vs, or another column, at ascending depths: (profile, depth)."""
        first_inside = np.searchsorted(depths, self.tops)
        counts = np.diff(first_inside, axis=1, append=len(depths))
        values = np.repeat(self.tables[:, :, column].ravel(), counts.ravel())
        return values.reshape(len(self), len(depths))


def evenly_spaced(total: int, count: int) -> np.ndarray:
    """Indices of at most `count` of `total` items, with equal gaps."""
    count = min(count, total)
    return (np.arange(count) * total + total // 2) // max(count, 1)
