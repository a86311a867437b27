"""One chain: a ladder of tempered copies that take steps and swap places."""

import math
from typing import NamedTuple

from swpp_qt.compiled.algebra import copy, dot, exchange
from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.compiled.random import Stream, uniform
from swpp_qt.inference.sampling.mixture import Mixture, one_of
from swpp_qt.inference.sampling.moves import (
    DIFFERENCE,
    DRIFT,
    LEAP,
    MOVE_COUNT,
    Room,
    along_axis,
    difference,
    drift,
    leap,
)
from swpp_qt.inference.target import PLAIN, Problem, Work, call_target
from swpp_qt.numpy_types import Floats, Ints

SWAP = MOVE_COUNT
"""Swaps with the next hotter copy are tallied after the moves."""
TRIED, ACCEPTED = range(2)


class Chain(NamedTuple):
    """Each array but the stream has a row for every temperature, coldest first."""

    stream: Stream
    point: Floats
    log_likelihood: Floats
    state: Floats
    tally: Ints


class Proposals(NamedTuple):
    """What all chains share. It changes only between runs of `run_sweeps`."""

    beta: Floats
    steps: Floats
    odds: Floats
    """Cumulative probabilities of the moves."""
    mixtures: Mixture
    archive: Floats
    updates: Ints


@kernel
def run_sweeps(
    target: tuple[int, Problem, Work],
    chain: Chain,
    proposals: Proposals,
    room: Room,
    points: Floats,
    log_likelihoods: Floats,
) -> None:
    """One sweep for each row of `points`, which gets every copy's position after it."""
    levels = len(proposals.beta)
    for sweep in range(len(points)):
        for level in range(levels):
            for _ in range(proposals.updates[level]):
                _update(target, chain, proposals, level, room)
        for level in range(levels - 2, -1, -1):
            _offer_swap(chain, proposals.beta, level)
        for level in range(levels):
            copy(chain.point[level], points[sweep, level])
        log_likelihoods[sweep] = chain.log_likelihood[0]


@inlined
def _update(
    target: tuple[int, Problem, Work], chain: Chain, proposals: Proposals, level: int, room: Room
) -> None:
    point, stream = chain.point[level], chain.stream
    move, luck = 0, uniform(stream)
    while move < MOVE_COUNT - 1 and luck > proposals.odds[level, move]:
        move += 1
    step, mixture = proposals.steps[level, move], one_of(proposals.mixtures, level)
    if move == DRIFT:
        ratio = drift(point, mixture, step, stream, room)
    elif move == LEAP:
        ratio = leap(point, mixture, stream, room)
    elif move == DIFFERENCE:
        ratio = difference(point, proposals.archive[level], step, stream, room)
    else:
        ratio = along_axis(point, step, stream, room)
    ratio += (dot(point, point) - dot(room.trial, room.trial)) / 2

    for axis in range(len(point)):
        room.unit[axis] = math.erfc(-room.trial[axis] / math.sqrt(2)) / 2
    copy(chain.state[level], room.state)
    address, problem, work = target
    value = call_target(address, (room.unit, PLAIN, problem, room.state, work))
    ratio += proposals.beta[level] * (value - chain.log_likelihood[level])
    chain.tally[level, move, TRIED] += 1
    if math.log(uniform(stream)) < ratio:
        chain.tally[level, move, ACCEPTED] += 1
        chain.log_likelihood[level] = value
        copy(room.trial, point)
        copy(room.state, chain.state[level])


@inlined
def _offer_swap(chain: Chain, beta: Floats, level: int) -> None:
    value = chain.log_likelihood
    chain.tally[level, SWAP, TRIED] += 1
    ratio = (beta[level] - beta[level + 1]) * (value[level + 1] - value[level])
    if math.log(uniform(chain.stream)) < ratio:
        chain.tally[level, SWAP, ACCEPTED] += 1
        value[level], value[level + 1] = value[level + 1], value[level]
        exchange(chain.point[level], chain.point[level + 1])
        exchange(chain.state[level], chain.state[level + 1])
