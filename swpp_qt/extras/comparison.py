"""What dispersion and H/V each add: one parameterization sampled from either, and from both."""

from swpp_qt.errors import InputError
from swpp_qt.inference.observations import Observation
from swpp_qt.study.competition import Competition
from swpp_qt.study.extras import Branch
from swpp_qt.study.inversion import Inversion
from swpp_qt.study.posterior import Posterior

_DRAWS = 4000


def split(competition: Competition) -> tuple[tuple[Observation, ...], tuple[Observation, ...]]:
    """The dispersion curves, and the ratios."""
    waves = tuple(each for each in competition.observations if each.curve.is_dispersion)
    ratios = tuple(each for each in competition.observations if not each.curve.is_dispersion)
    if not waves or not ratios:
        raise InputError("The comparison needs both a dispersion curve and an H/V curve.")
    return waves, ratios


def branch(title: str, inversion: Inversion) -> Branch:
    part = Posterior(inversion, _DRAWS).parts[0]
    return Branch(title, part.values, part.profiles, part.run.converged)
