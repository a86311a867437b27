"""Learning the proposals and the temperature ladder from the chains' recent past."""

import numpy as np

from swpp_qt.inference.sampling import mixture
from swpp_qt.inference.sampling.chain import ACCEPTED, SWAP, TRIED
from swpp_qt.inference.sampling.moves import MOVE_COUNT
from swpp_qt.inference.workers import Mapper
from swpp_qt.numpy_types import Floats

State = dict[str, np.ndarray]

FIRST_WINDOW = 40
"""Sweeps before the first tuning."""
_WINDOW_GROWTH = 1.35
_ARCHIVE_POINTS = 3000
_OLD_TO_NEW = 1.5
_POINTS_A_COMPONENT_AND_AXIS = 30
_WANTED_ACCEPTANCE, _WANTED_SWAPS = 0.25, 0.35
# Of drift, leap, difference and axis moves. At first there is no mixture worth leaping by.
_EARLY_ODDS, _ODDS = (0.3, 0.0, 0.35, 0.35), (0.45, 0.35, 0.1, 0.1)


def untuned(point: Floats, generator: np.random.Generator) -> State:
    """Small, blind proposals around the starting points: (chain, temperature, axis)."""
    chains, levels, size = point.shape
    mixtures = mixture.standard_mixtures(levels, size)
    mixtures.mean[:, 0] = point.mean(axis=0)
    return {
        "beta": 0.5 ** np.arange(levels, dtype=np.float64),
        "steps": np.tile([0.03, 1.0, 0.03, 0.2], (levels, 1)),
        "odds": np.tile(np.cumsum(_EARLY_ODDS), (levels, 1)),
        "archive": generator.normal(size=(levels, 64, size)),
        "recent": np.empty((0, chains, levels, size)),
        "window": np.array([0, FIRST_WINDOW]),
        **mixtures._asdict(),
    }


def mixtures_of(state: State) -> mixture.Mixture:
    return mixture.Mixture(*(state[name] for name in mixture.Mixture._fields))


def remember(state: State, points: Floats, first_sweep: int) -> None:
    """Keep an even, bounded share of this window's points: (chain, sweep, temperature, axis)."""
    begun, due = state["window"].tolist()
    stride = 1 + due * len(points) // (2 * _ARCHIVE_POINTS)
    kept = points[:, (begun - first_sweep) % stride :: stride]
    state["recent"] = np.concatenate([state["recent"], kept.transpose(1, 0, 2, 3)])


def retune(state: State, mapper: Mapper) -> None:
    """End a window. The next is longer, so adaptation diminishes and the posterior is kept."""
    begun, due = state["window"].tolist()
    state["window"][:] = due, max(int(due * _WINDOW_GROWTH), due + FIRST_WINDOW)
    _adjust_rates(state)
    archive = state["archive"] = _renewed_archive(state, due, keep_old=begun > 0)
    chains, levels, size = state["point"].shape
    wanted = due * chains // (_POINTS_A_COMPONENT_AND_AXIS * size)
    components = min(max(wanted, 1), mixture.MOST_COMPONENTS)
    stack = mixtures_of(state)

    def fit(level: int) -> None:
        mixture.fit(mixture.Mixture(*(part[level] for part in stack)), archive[level], components)

    list(mapper(fit, range(levels)))
    if due >= 3 * FIRST_WINDOW:
        state["odds"][:] = np.cumsum(_ODDS)


def _adjust_rates(state: State) -> None:
    tally = state["tally"].sum(axis=0)
    state["tally"][:] = 0
    rate = (tally[..., ACCEPTED] + 0.5) / (tally[..., TRIED] + 2)
    change = np.clip(rate[:, :MOVE_COUNT] / _WANTED_ACCEPTANCE, 0.25, 3) ** 0.8
    state["steps"][:] = np.minimum(state["steps"] * change, 1.5)
    gaps = -np.diff(np.log(state["beta"]))
    gaps *= np.clip(rate[:-1, SWAP] / _WANTED_SWAPS, 0.5, 2) ** 0.5
    state["beta"][1:] = np.exp(-np.cumsum(np.clip(gaps, 0.05, 1.5)))


def _renewed_archive(state: State, sweep: int, *, keep_old: bool) -> Floats:
    old = state["archive"]
    levels, count, size = old.shape
    recent = state["recent"].transpose(2, 0, 1, 3).reshape(levels, -1, size)
    state["recent"] = state["recent"][:0].copy()
    keep = min(int(recent.shape[1] * _OLD_TO_NEW), count) if keep_old else 0
    chosen = np.random.default_rng(sweep).choice(count, keep, replace=False)
    return np.ascontiguousarray(np.concatenate([old[:, chosen], recent], axis=1))
