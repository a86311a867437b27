"""Which mode each pick lies on, according to the posterior, and whether that matters."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.profiles import Profiles
from swpp_qt.inference.observations import Observation
from swpp_qt.numpy_types import Floats, Ints

STRAY = -1
_LEAST_RIVAL, _LEAST_GAP = 0.15, 0.15
"""A rival reading matters with this probability, if its ln Vs30 differs by this much."""
_MOST_DRAWN = 4


def mode_name(mode: int) -> str:
    return "Stray" if mode == STRAY else f"Higher mode {mode}" if mode else "Fundamental"


@dataclass(frozen=True)
class Rivals:
    """Two readings of the same picks, the likelier first."""

    band: tuple[float, float]
    """Hz."""
    modes: tuple[int, int]
    probabilities: tuple[float, float]
    vs30: tuple[float, float]

    @property
    def stake(self) -> float:
        return float(self.probabilities[1] * abs(np.log(self.vs30[1] / self.vs30[0])))


def modal_lines(model: LayeredModel, frequency: Floats, wave: str, highest: int) -> list[Floats]:
    """The lowest few modes, and all up to `highest`."""
    from swpp_qt.forward.modal.dispersion import phase_velocity

    count = max(highest + 1, _MOST_DRAWN)
    return [phase_velocity(model, frequency, wave, mode) for mode in range(count)]


@dataclass(frozen=True, eq=False)
class PickModes:
    """For a curve whose mode is free: each of many equally probable profiles reads its picks."""

    observation: Observation
    profiles: Profiles
    ridges: Floats
    """The velocities that each predicts, as (profile, pick)."""
    modes: Ints
    """The same for its likeliest path through the modes."""

    @classmethod
    def of(cls, observation: Observation, profiles: Profiles) -> "PickModes":
        from swpp_qt.inference.predictions import readings

        return cls(observation, profiles, *readings(observation, profiles.models()))

    @cached_property
    def likeliest(self) -> Ints:
        return np.array([np.bincount(column - STRAY).argmax() + STRAY for column in self.modes.T])

    @cached_property
    def certainty(self) -> Floats:
        """The probability of each pick's likeliest mode."""
        return np.asarray(np.mean(self.modes == self.likeliest, axis=0))

    @cached_property
    def rivals(self) -> Rivals | None:
        """The other reading that could move Vs30 most, if any matters."""
        found = filter(None, map(self._rivals_at, range(self.modes.shape[1])))
        return max(found, key=lambda rivals: rivals.stake, default=None)

    def _rivals_at(self, pick: int) -> Rivals | None:
        column, first = self.modes[:, pick], int(self.likeliest[pick])
        others = column[(column != first) & (column != STRAY)]
        if first == STRAY or not len(others):
            return None
        second = int(np.bincount(others).argmax())
        ones, twos = column == first, column == second
        if twos.mean() < _LEAST_RIVAL:
            return None
        vs30 = self.profiles.average_vs()
        medians = float(np.median(vs30[ones])), float(np.median(vs30[twos]))
        if abs(np.log(medians[1] / medians[0])) < _LEAST_GAP:
            return None
        differ = np.mean(self.modes[twos] != self.likeliest, axis=0) > 0.5
        band = self.observation.curve.frequency[differ]
        shares = float(ones.mean()), float(twos.mean())
        return Rivals((float(band[0]), float(band[-1])), (first, second), shares, medians)


def agreeing_model(found: Sequence[PickModes]) -> LayeredModel:
    """Of the profiles that agree most with the likeliest modes, the one that fits best."""
    cost = np.zeros(len(found[0].profiles))
    for each in found:
        miss = np.abs(np.log(each.ridges / each.observation.curve.value)).mean(axis=1)
        cost += np.sum(each.modes != each.likeliest, axis=1) + np.nan_to_num(miss, nan=np.inf)
    return found[0].profiles.model(int(cost.argmin()))
