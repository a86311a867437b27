"""Independent reversible-jump chains that share their guide.

All that the future depends on is in one dictionary of arrays, so a run resumes exactly. The
draws depend neither on the number of threads nor on how the sweeps are cut into batches.
"""

from collections.abc import Sequence

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.ground.free.kernels import log_prior
from swpp_qt.ground.free.prior import FreeLayering
from swpp_qt.ground.model import LayeredModel
from swpp_qt.inference.free import learning
from swpp_qt.inference.free.chain import (
    Chain,
    Ladder,
    Room,
    log_likelihood,
    run_sweeps,
)
from swpp_qt.inference.free.guide import NODES, RANK, TABLE_COUNT, Guide
from swpp_qt.inference.free.starts import trial_starts
from swpp_qt.inference.observations import Observation
from swpp_qt.inference.problem import packed
from swpp_qt.inference.sampling.sampler import Chains
from swpp_qt.inference.sampling.tuning import State
from swpp_qt.inference.settings import MORE_LEVELS
from swpp_qt.inference.target import PLAIN
from swpp_qt.inference.visibility import highest_points
from swpp_qt.inference.workers import Mapper
from swpp_qt.numpy_types import Floats

_COOLING = 0.66
"""The ratio of beta from one copy to the next."""
_SLACK_A_POINT, _LEAST_SLACK = 0.3, 6.0
_GIVE = 0.09
_FIRST_WINDOW, _WINDOW_GROWTH = 10, 1.6
_MEMORY = 0.7
"""The weight that earlier measurements of the guide keep."""
_START_CHOICES = 8
_PATIENCE = 800
"""The sweeps after which a run with free modes gets `MORE_LEVELS`."""


class FreeSampler(Chains):
    def __init__(
        self, prior: FreeLayering, observations: Sequence[Observation], state: State
    ) -> None:
        self._prior, self._limits = prior, prior.limits()
        self._packed = packed(observations, prior.most_layers + 2)
        highest = highest_points(observations)
        self._judge = (self._packed.address, self._packed.data, self._limits, highest)
        self._state = {name: np.array(array, order="C") for name, array in state.items()}
        self._rooms = [self._new_room() for _ in state["stream"]]
        self._guide: Guide | None = None
        self._has_free_modes = any(each.curve.any_mode for each in observations)
        if "state" in state and state["state"].shape[-1] != self._packed.state_size:
            # The solvers' memory is laid out otherwise than when this was saved; it is only a hint.
            shape = (*state["log_likelihood"].shape, self._packed.state_size)
            self._state["state"] = np.full(shape, np.nan)

    @classmethod
    def start(
        cls,
        prior: FreeLayering,
        observations: Sequence[Observation],
        examples: Sequence[LayeredModel],
        chains: int,
        levels: int,
        generator: np.random.Generator,
    ) -> "FreeSampler":
        """Each copy starts near another of the `examples`, the coldest near the first."""
        stream = generator.integers(0, 2**64, (chains, 1), np.uint64)
        sampler = cls(prior, observations, {"stream": stream})
        count = len(sampler._packed.data.frequency)
        sampler._state |= {
            "sweeps": np.zeros(1, np.int64),
            "due": np.zeros(1, np.int64),
            "model": np.empty((chains, levels, prior.most_layers + 1, 4)),
            "log_likelihood": np.empty((chains, levels)),
            "state": np.empty((chains, levels, sampler._packed.state_size)),
            "table_sums": np.zeros((TABLE_COUNT, NODES, count)),
            "table_counts": np.zeros((TABLE_COUNT, NODES, 1)),
        }
        for chain, level in np.ndindex(chains, levels):
            turn = (level * chains + chain) % len(examples)
            sampler._place(chain, level, [*examples[turn:], *examples[:turn]], generator)
        return sampler

    def advance(self, sweeps: int, mapper: Mapper = map) -> tuple[Floats, Floats]:
        """At most `sweeps` more: draws (chain, sweep, column), and their log-likelihoods."""
        state = self._state
        if self.sweeps == state["due"][0]:
            self._retune(mapper)
        sweeps = min(sweeps, int(state["due"][0]) - self.sweeps)
        chains, levels = state["log_likelihood"].shape
        draws = np.zeros((chains, sweeps, len(self._rooms[0].draw)))
        values = np.empty((chains, sweeps))
        slack = max(_SLACK_A_POINT * len(self._packed.data.frequency), _LEAST_SLACK)
        beta = np.array([_COOLING**level for level in range(levels)])
        ladder = Ladder(beta, float(state["usual"][0]), slack)
        guide = self._guide = self._guide or self._new_guide()

        def run(index: int) -> None:
            # Private copies: neighbouring rows would share cache lines between threads.
            chain = Chain(*(state[name][index].copy() for name in Chain._fields))
            room = self._rooms[index]
            run_sweeps(self._judge, chain, ladder, guide, room, draws[index], values[index])
            for name, array in chain._asdict().items():
                state[name][index] = array

        list(mapper(run, range(chains)))
        state["sweeps"] += sweeps
        return draws, values

    def _new_guide(self) -> Guide:
        mean = self._state["table_sums"] / np.maximum(self._state["table_counts"], 1e-9)
        top_range = self._limits.top_hardest - self._limits.top_softest
        gives = _GIVE, min(_GIVE, top_range**2 / 12)
        return Guide(learning.reduced(mean), (NODES - 1) / self._prior.span, *gives)

    def _new_room(self) -> Room:
        rows, packed = self._prior.most_layers + 2, self._packed
        return Room(
            trial=np.zeros((rows - 1, 4)),
            spare=np.zeros((rows - 1, 4)),
            draw=np.zeros(len(self._prior.columns)),
            table=np.zeros((rows, 4)),
            state=np.full(packed.state_size, np.nan),
            scratch=np.zeros(packed.scratch_size),
            guide_scratch=np.zeros(RANK * (RANK + rows)),
        )

    def _place(
        self, chain: int, level: int, examples: list[LayeredModel], generator: np.random.Generator
    ) -> None:
        room, state = self._rooms[chain], self._state
        best, found = -np.inf, 0
        for model in trial_starts(self._prior, examples, generator):
            prior = log_prior(self._limits, model, room.draw)
            value = log_likelihood(self._judge, model, PLAIN, room) if prior > -np.inf else prior
            found += value > -np.inf
            if prior + value > best:
                state["model"][chain, level], state["state"][chain, level] = model, room.state
                state["log_likelihood"][chain, level], best = value, prior + value
            if found == _START_CHOICES:
                break
        if found:
            return
        raise InputError(
            "Free layering found no model that meets what is known of the ground and has every "
            "measured mode. Widen the range of Vs, or sample a candidate alone."
        )

    def _retune(self, mapper: Mapper) -> None:
        """The next window is longer, so adaptation diminishes and the posterior is kept."""
        state = self._state
        state["due"][0] = max(int(self.sweeps * _WINDOW_GROWTH), self.sweeps + _FIRST_WINDOW)

        def measure(index: int) -> Floats:
            # A trial interface needs three more columns than any draw.
            room = self._rooms[index]
            room = room._replace(draw=np.zeros(len(room.draw) + 3))
            model, own = state["model"][index, 0], state["state"][index, 0]
            return learning.measure(self._judge, model, own, self._prior.span, room)

        tables = np.array(list(mapper(measure, range(len(self._rooms)))))
        solved = np.isfinite(tables).all(axis=-1, keepdims=True)
        state["table_sums"] = _MEMORY * state["table_sums"] + np.where(solved, tables, 0).sum(0)
        state["table_counts"] = _MEMORY * state["table_counts"] + solved.sum(axis=0)
        state["usual"] = state["log_likelihood"][:, 0].mean(keepdims=True)
        self._guide = None
        is_slow = self._has_free_modes and self.sweeps >= _PATIENCE
        if is_slow and "widened" not in state and state["model"].shape[1] > 1:
            state["widened"] = np.ones(1, np.int64)
            for name in ("model", "log_likelihood", "state"):
                hottest = state[name][:, -1:].repeat(MORE_LEVELS, axis=1)
                state[name] = np.concatenate([state[name], hottest], axis=1)
