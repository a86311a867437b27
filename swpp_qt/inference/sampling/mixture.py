"""A mixture of Student distributions that roughly follows a posterior, to propose moves from."""

import math
from typing import NamedTuple

import numpy as np

from swpp_qt.compiled.jit import inlined, kernel
from swpp_qt.numpy_types import Floats

DEGREES = 10
"""Tails heavier than a Gaussian's let a chain return from where the mixture fits badly."""
MOST_COMPONENTS = 16
_ROUNDS = 3


class Mixture(NamedTuple):
    log_height: Floats
    """Log of each component's weight over its volume; -inf for one that is not in use."""
    mean: Floats
    root: Floats
    """Lower Cholesky factor of each scale matrix."""
    whitener: Floats
    """Its inverse."""


def standard_mixtures(count: int, dimension: int) -> Mixture:
    """`count` mixtures, stacked, each with one standard component."""
    log_height = np.full((count, MOST_COMPONENTS), -np.inf)
    log_height[:, 0] = 0.0
    identity = np.tile(np.eye(dimension), (count, MOST_COMPONENTS, 1, 1))
    mean = np.zeros((count, MOST_COMPONENTS, dimension))
    return Mixture(log_height, mean, identity, identity.copy())


@inlined
def one_of(stack: Mixture, index: int) -> Mixture:
    return Mixture(
        stack.log_height[index], stack.mean[index], stack.root[index], stack.whitener[index]
    )


@inlined
def distance_squared(mixture: Mixture, component: int, point: Floats, offset: Floats) -> float:
    """Mahalanobis distance from one component. `offset` is left holding point - mean."""
    whitener, total = mixture.whitener[component], 0.0
    for row in range(len(point)):
        offset[row] = point[row] - mixture.mean[component, row]
        white = 0.0
        for column in range(row + 1):
            white += whitener[row, column] * offset[column]
        total += white * white
    return total


@kernel
def log_density(mixture: Mixture, point: Floats, shares: Floats, offset: Floats) -> float:
    """Up to a constant. `shares` gets each component's part of the density."""
    power, top, total = (DEGREES + len(point)) / 2, -math.inf, 0.0
    for component in range(len(shares)):
        shares[component] = mixture.log_height[component]
        if shares[component] > -math.inf:
            distance = distance_squared(mixture, component, point, offset)
            shares[component] -= power * math.log(1 + distance / DEGREES)
            top = max(top, shares[component])
    for component in range(len(shares)):
        shares[component] = (
            math.exp(shares[component] - top) if shares[component] > top - 40 else 0.0
        )
        total += shares[component]
    for component in range(len(shares)):
        shares[component] /= total
    return top + math.log(total)


def fit(mixture: Mixture, points: Floats, components: int) -> None:
    """Expectation-maximisation in place, from the present components with the largest split."""
    shares, offset = np.zeros((len(points), MOST_COMPONENTS)), np.empty(points.shape[1])
    spread = points.std(axis=0) + 1e-9
    _assign(mixture, points, shares, offset)
    label = np.unique(shares.argmax(axis=1), return_inverse=True)[1]
    while label.max() + 1 < components:
        members = np.flatnonzero(label == np.bincount(label).argmax())
        centred = (points[members] - points[members].mean(axis=0)) / spread
        direction = np.linalg.eigh(np.einsum("ni,nj->ij", centred, centred))[1][:, -1]
        upper = (centred * direction).sum(axis=1) > 0
        if upper.all() or not upper.any():
            break
        label[members[upper]] = label.max() + 1
    shares[:] = label[:, np.newaxis] == np.arange(MOST_COMPONENTS)
    for _ in range(_ROUNDS):
        _update(mixture, points, shares, spread)
        _assign(mixture, points, shares, offset)
    _update(mixture, points, shares, spread)


def _update(mixture: Mixture, points: Floats, shares: Floats, spread: Floats) -> None:
    size = points.shape[1]
    mass = shares.sum(axis=0)
    scatter = np.zeros_like(mixture.root)
    _moments(points, shares, mass, mixture.mean, scatter)
    pooled = scatter.sum(axis=0) / len(points) + np.diag((1e-3 * spread) ** 2)
    # A chain's points are far from independent, so a small component borrows the common shape.
    scale = (scatter + size * pooled) / (mass + size)[:, np.newaxis, np.newaxis]
    mixture.root[:] = np.linalg.cholesky(scale)
    mixture.whitener[:] = np.linalg.inv(mixture.root)
    volume = np.log(np.einsum("kii->ki", mixture.root)).sum(axis=1)
    mixture.log_height[:] = np.where(mass > 2, np.log(mass + 1) - volume, -np.inf)


@kernel
def _assign(mixture: Mixture, points: Floats, shares: Floats, offset: Floats) -> None:
    for index in range(len(points)):
        log_density(mixture, points[index], shares[index], offset)


@kernel
def _moments(points: Floats, shares: Floats, mass: Floats, mean: Floats, scatter: Floats) -> None:
    count, size = points.shape
    for component in range(len(mass)):
        centre, matrix = mean[component], scatter[component]
        for axis in range(size):
            centre[axis] = 0.0
        for index in range(count if mass[component] > 0 else 0):
            share = shares[index, component] / mass[component]
            for axis in range(size):
                centre[axis] += share * points[index, axis]
        for index in range(count):
            if shares[index, component] > 1e-3:
                point = points[index]
                for row in range(size):
                    lever = shares[index, component] * (point[row] - centre[row])
                    for column in range(size):
                        matrix[row, column] += lever * (point[column] - centre[column])
