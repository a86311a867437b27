"""Independent tempered chains that share their proposals.

All that the future depends on is in one dictionary of arrays, so a run resumes exactly. The
draws depend neither on the number of threads nor on how the sweeps are cut into batches.
"""

from abc import ABC, abstractmethod

import numpy as np
from scipy.special import ndtr, ndtri

from swpp_qt.inference.sampling import tuning
from swpp_qt.inference.sampling.chain import Chain, Proposals, run_sweeps
from swpp_qt.inference.sampling.mixture import MOST_COMPONENTS
from swpp_qt.inference.sampling.moves import MOVE_COUNT, Room
from swpp_qt.inference.sampling.tuning import State
from swpp_qt.inference.target import REPAIR, Target
from swpp_qt.inference.workers import Mapper
from swpp_qt.numpy_types import Floats

_COLD_UPDATES, _WARM_UPDATES = 4, 2
"""Steps in a sweep of the coldest copy and of the next; hotter ones take one."""


class Chains(ABC):
    """Chains whose whole future is in one dictionary of arrays."""

    _state: State

    @property
    def sweeps(self) -> int:
        return int(self._state["sweeps"][0])

    def snapshot(self) -> State:
        return {name: array.copy() for name, array in self._state.items()}

    @abstractmethod
    def advance(self, sweeps: int, mapper: Mapper = map) -> tuple[Floats, Floats]:
        """At most `sweeps` more: draws (chain, sweep, column), and their log-likelihoods."""

    def draw(self, sweeps: int, mapper: Mapper = map) -> Floats:
        """Exactly `sweeps` more draws for each chain."""
        end, parts = self.sweeps + sweeps, []
        while self.sweeps < end:
            parts.append(self.advance(end - self.sweeps, mapper)[0])
        return np.concatenate(parts, axis=1)


class Sampler(Chains):
    def __init__(self, target: Target, state: State) -> None:
        self._target = target
        self._state = state = {name: np.array(array, order="C") for name, array in state.items()}
        chains, levels, size = state["point"].shape
        if state["state"].shape[-1] != target.state_size:
            # The solvers' memory is laid out otherwise than when this was saved; it is only a hint.
            state["state"] = np.full((chains, levels, target.state_size), np.nan)
        self._updates = np.array([_COLD_UPDATES, _WARM_UPDATES, *[1] * levels], np.int64)[:levels]
        self._works = [target.new_work() for _ in range(chains)]
        sizes = (size, size, target.state_size, MOST_COMPONENTS, size)
        self._rooms = [Room(*map(np.zeros, sizes)) for _ in range(chains)]

    @classmethod
    def start(
        cls,
        target: Target,
        starts: Floats,
        chains: int,
        levels: int,
        generator: np.random.Generator,
    ) -> "Sampler":
        """`starts` are possible points of the unit cube, dealt out to the coldest copies first."""
        point = np.empty((chains, levels, target.dimension))
        states = np.full((chains, levels, target.state_size), np.nan)
        values = np.empty((chains, levels))
        for chain, level in np.ndindex(chains, levels):
            start = starts[(level * chains + chain) % len(starts)]
            # A search may end on a bound, which is infinitely far out in normal coordinates.
            for margin in (0.02, 1e-3, 1e-9, 0.0):
                unit = np.clip(start, margin, 1 - margin)[np.newaxis]
                values[chain, level] = target.evaluate(unit, REPAIR, states[chain, level])[0]
                if values[chain, level] > -np.inf:
                    break
            point[chain, level] = ndtri(np.clip(unit[0], 1e-12, 1 - 1e-12))
        state = {
            "sweeps": np.zeros(1, np.int64),
            "stream": generator.integers(0, 2**64, (chains, 1), np.uint64),
            "point": point,
            "log_likelihood": values,
            "state": states,
            "tally": np.zeros((chains, levels, MOVE_COUNT + 1, 2), np.int64),
        }
        return cls(target, state | tuning.untuned(point, generator))

    def advance(self, sweeps: int, mapper: Mapper = map) -> tuple[Floats, Floats]:
        """The draws are points of the unit cube."""
        state, target = self._state, self._target
        sweeps = min(sweeps, int(state["window"][1]) - self.sweeps)
        chains, levels, size = state["point"].shape
        points, values = np.empty((chains, sweeps, levels, size)), np.empty((chains, sweeps))
        mixtures = tuning.mixtures_of(state)
        proposals = Proposals(
            state["beta"], state["steps"], state["odds"], mixtures, state["archive"], self._updates
        )

        def run(index: int) -> None:
            # Private copies: neighbouring rows would share cache lines between threads.
            chain = Chain(*(state[name][index].copy() for name in Chain._fields))
            compiled = (target.address, target.problem, self._works[index])
            run_sweeps(compiled, chain, proposals, self._rooms[index], points[index], values[index])
            for name, array in chain._asdict().items():
                state[name][index] = array

        list(mapper(run, range(chains)))
        tuning.remember(state, points, self.sweeps)
        state["sweeps"] += sweeps
        if self.sweeps == state["window"][1]:
            tuning.retune(state, mapper)
        return ndtr(points[:, :, 0]), values
