"""Targets with known answers, behind the same interface as the real likelihood."""

import math
from dataclasses import replace

import numpy as np

from swpp_qt.compiled.jit import kernel
from swpp_qt.ground.candidates import parameterize
from swpp_qt.ground.settings import CandidateSettings, GroundSettings
from swpp_qt.inference.problem import target_of
from swpp_qt.inference.target import LOG_LIKELIHOOD, PRIOR_ONLY
from tests.synthetic import SCALES


def target_from(function, dimension, numbers=(), residuals=0):
    """`numbers` reach the kernel as `problem.data.options`."""
    (prior,) = parameterize(CandidateSettings(), SCALES, GroundSettings())
    blank = target_of(prior, ())
    data = blank.problem.data._replace(options=np.array(numbers, float).ravel())
    return replace(
        blank,
        address=LOG_LIKELIHOOD.address(function),
        problem=blank.problem._replace(data=data),
        dimension=dimension,
        residual_count=residuals,
        state_size=residuals,
    )


@kernel
def gaussian(unit, flags, problem, state, work):
    """Centred on 0.5, with the precision matrix in the options."""
    total = 0.0
    for row in range(len(unit)):
        for column in range(len(unit)):
            total += (
                (unit[row] - 0.5)
                * problem.data.options[row * len(unit) + column]
                * (unit[column] - 0.5)
            )
    return -total / 2


@kernel
def two_modes(unit, flags, problem, state, work):
    """A quarter of the mass in a narrow mode at 0.3, the rest in a broader one at 0.7."""
    narrow, broad = math.log(0.25), math.log(0.75)
    for value in unit:
        narrow -= ((value - 0.3) / 0.02) ** 2 / 2 + math.log(0.02)
        broad -= ((value - 0.7) / 0.04) ** 2 / 2 + math.log(0.04)
    return max(narrow, broad) + math.log1p(math.exp(-abs(narrow - broad)))


@kernel
def rastrigin(unit, flags, problem, state, work):
    """Ten minima along each axis; the deepest is 0, where the point equals the options."""
    if flags & PRIOR_ONLY:
        return 0.0
    total = 0.0
    for axis in range(len(unit)):
        x = 10.24 * (unit[axis] - problem.data.options[axis])
        state[2 * axis], state[2 * axis + 1] = x, math.sqrt(20) * math.sin(math.pi * x)
        total += state[2 * axis] ** 2 + state[2 * axis + 1] ** 2
    return -total / 2
