"""One reversible-jump chain: a ladder of copies that take steps and swap places.

A step is a short walk that needs no solver, and then one solve. Each move of the walk is accepted
by the prior, and the less often the more the guide says that it changes the data. That factor is
the same both ways, so the walk is reversible under the prior, and the likelihood ratio alone
decides on its end.
"""

import math
from typing import NamedTuple

from swpp_qt.compiled.algebra import copy, exchange
from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.lanes import Lanes, total
from swpp_qt.compiled.random import Stream, below, uniform
from swpp_qt.ground.free.kernels import fill_draw, fill_table, layer_count, log_prior
from swpp_qt.ground.free.prior import Limits
from swpp_qt.inference.free.guide import Guide, compensate, effect, random_change
from swpp_qt.inference.free.moves import NUDGE, choose_move, propose
from swpp_qt.inference.target import PLAIN, Data, call_table_likelihood
from swpp_qt.inference.visibility import log_visibility
from swpp_qt.numpy_types import Floats, Ints

_ROUNDS = 3
"""Of steps and swaps, in a sweep."""
_COLD_STEPS, _WARM_STEPS = 12, 4
_LONGEST_WALK = 12
# The guide is trusted only so far, and never blocks a move outright.
_TRUST, _MOST_DOUBT = 0.15, 3.0


class Chain(NamedTuple):
    """Each array but the stream has a row for every temperature, coldest first."""

    stream: Stream
    model: Floats
    log_likelihood: Floats
    state: Floats


class Ladder(NamedTuple):
    """A hot copy sees the data with noise added. See `_tempered`."""

    beta: Floats
    usual: float
    """A usual log-likelihood of the cold copies."""
    slack: float


class Room(NamedTuple):
    trial: Floats
    spare: Floats
    draw: Floats
    table: Floats
    state: Floats
    scratch: Floats
    guide_scratch: Floats


Judge = tuple[int, Data, Limits, Ints]
"""The address of the likelihood, its data, the prior, and the `highest_points`."""


@kernel
def log_likelihood(judge: Judge, model: Floats, flags: int, room: Room) -> float:
    """`room.state` gives the solvers' warm starts, and becomes this model's."""
    address, data, limits, highest = judge
    fill_draw(limits, model, room.draw)
    table = room.table[: fill_table(room.draw, limits.density, room.table)]
    value = float(call_table_likelihood(address, (table, flags, data, room.state, room.scratch)))
    if value > -math.inf:
        predicted = room.state[len(data.frequency) :]
        for point in highest:
            value += log_visibility(table, data.frequency[point], predicted[point])
    return value


@kernel
def run_sweeps(
    judge: Judge,
    chain: Chain,
    ladder: Ladder,
    guide: Guide,
    room: Room,
    draws: Floats,
    log_likelihoods: Floats,
) -> None:
    """One sweep for each row of `draws`, which gets the coldest copy after it."""
    levels = len(ladder.beta)
    for sweep in range(len(draws)):
        for _ in range(_ROUNDS):
            for level in range(levels):
                _take_steps(judge, chain, ladder, guide, level, room)
            for level in range(levels - 2, -1, -1):
                _offer_swap(chain, ladder, level)
        fill_draw(judge[2], chain.model[0], draws[sweep])
        log_likelihoods[sweep] = chain.log_likelihood[0]


@inlined
def _tempered(value: float, ladder: Ladder, level: int) -> float:
    """With the error level estimated, ln L goes as -ln(misfit). This adds a constant to the misfit.

    Near the usual value the slope is beta, as if ln L were multiplied by it. Far below it is still
    1, so a hot copy crosses the barriers between good fits and does not get lost among bad ones.
    """
    if level == 0:
        return value
    own, added = (ladder.usual - value) / ladder.slack, math.log(1 / ladder.beta[level] - 1)
    return -ladder.slack * (max(own, added) + math.log1p(math.exp(-abs(own - added))))


@inlined
def _take_steps(
    judge: Judge, chain: Chain, ladder: Ladder, guide: Guide, level: int, room: Room
) -> None:
    limits, stream, model, state = judge[2], chain.stream, chain.model[level], chain.state[level]
    prior, here = log_prior(limits, model, room.draw), effect(guide, model)
    now = _tempered(chain.log_likelihood[level], ladder, level)
    for _ in range(_WARM_STEPS if level else _COLD_STEPS):
        _copy_model(model, room.trial)
        trial_prior, moved = _walk(limits, guide, ladder.beta[level], prior, here, stream, room)
        if not moved:
            continue
        copy(state, room.state)
        value = log_likelihood(judge, room.trial, PLAIN, room)
        reached = _tempered(value, ladder, level)
        if math.log(uniform(stream)) < reached - now:
            _copy_model(room.trial, model)
            copy(room.state, state)
            chain.log_likelihood[level], now = value, reached
            prior, here = trial_prior, effect(guide, model)


@inlined
def _walk(
    limits: Limits, guide: Guide, beta: float, prior: float, here: Lanes, stream: Stream, room: Room
) -> tuple[float, bool]:
    """Move `room.trial`, whose log prior and effect are given. Returns its new log prior."""
    moved, spare = False, room.spare
    for _ in range(1 + below(stream, _LONGEST_WALK)):
        move = choose_move(stream)
        _copy_model(room.trial, spare)
        ratio, held = propose(move, limits, spare, stream)
        if ratio == -math.inf:
            continue
        bar = math.log(uniform(stream))
        if move == NUDGE:
            change = random_change(stream, room.guide_scratch) * (1 / math.sqrt(beta))
            left = compensate(guide, spare, held, change, beta, room.guide_scratch) - change
        else:
            change = effect(guide, spare) - here
            left = compensate(guide, spare, held, change, beta, room.guide_scratch)
            bar += min(0.5 * beta * _TRUST * total(left * left), _MOST_DOUBT)
        if bar >= 0:
            continue
        spare_prior = log_prior(limits, spare, room.draw)
        if bar < ratio + spare_prior - prior:
            _copy_model(spare, room.trial)
            prior, here, moved = spare_prior, here + left, True
    return prior, moved


@inlined
def _offer_swap(chain: Chain, ladder: Ladder, level: int) -> None:
    value = chain.log_likelihood
    colder, hotter = value[level], value[level + 1]
    ratio = _tempered(hotter, ladder, level) - _tempered(colder, ladder, level)
    ratio += _tempered(colder, ladder, level + 1) - _tempered(hotter, ladder, level + 1)
    if math.log(uniform(chain.stream)) < ratio:
        value[level], value[level + 1] = hotter, colder
        exchange(chain.state[level], chain.state[level + 1])
        for row in range(chain.model.shape[1]):
            exchange(chain.model[level, row], chain.model[level + 1, row])


@inlined
def _copy_model(source: Floats, into: Floats) -> None:
    for row in range(layer_count(source) + 1):
        for column in range(4):
            into[row, column] = source[row, column]
