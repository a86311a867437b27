"""What a site needs of one sounding's result: small enough to hold for hundreds."""

import hashlib
from dataclasses import dataclass

import numpy as np

from swpp_qt import __version__
from swpp_qt.assessment.layering import first_depth
from swpp_qt.ground.distribution import Distribution
from swpp_qt.numpy_types import Floats
from swpp_qt.study.caution import Caution
from swpp_qt.study.result import Result
from swpp_qt.study.settings import Settings

_NO_ROCK = 1e5


@dataclass(frozen=True, eq=False)
class Digest:
    made_for: str
    """`key_of` the settings that it was worked out under."""
    vs30: Distribution
    site_class: dict[str, dict[str, float]]
    likeliest: dict[str, str]
    designation: str
    """Such as X_389, where the chosen code gives one."""
    warnings: tuple[Caution, ...]
    reservations: tuple[str, ...]
    converged: bool
    finished: bool
    current: bool
    resolved_depth: float
    rock_depth: tuple[float, float, float]
    """The low end of its 95 % interval, its median and the high end; infinite without rock."""
    profile: Floats
    """Rows of depth, median Vs, and the ends of its 95 % band."""
    design_for: tuple[str, ...] = ()
    """Under the chosen code."""

    @classmethod
    def of(cls, result: Result) -> "Digest":
        posterior, settings = result.posterior, result.study.settings
        profiles, bands = posterior.profiles, posterior.bands
        depths = first_depth(profiles, profiles.vs >= settings.codes.rock_velocity)
        rock = Distribution.of(np.minimum(depths, _NO_ROCK))
        low, median, high = (
            depth if depth < _NO_ROCK / 2 else np.inf
            for depth in (rock.hpd95[0], rock.median, rock.hpd95[1])
        )
        classifications = result.assessment.classifications
        designation = result.assessment.classification.designation
        return cls(
            made_for=key_of(settings),
            vs30=result.vs30,
            site_class=result.site_class,
            likeliest={code: each.likeliest for code, each in classifications.items()},
            designation=designation.label if designation else "",
            warnings=result.warnings,
            reservations=result.reservations,
            converged=result.converged,
            finished=posterior.inversion.finished,
            current=posterior.inversion.is_current(result.study.inputs),
            resolved_depth=posterior.resolved_depth,
            rock_depth=(low, median, high),
            profile=np.column_stack([bands.depth, bands.median, *bands.hpd95]),
            design_for=result.assessment.classification.design_for,
        )


def key_of(settings: Settings) -> str:
    """Changes with whatever could change a digest of the same samples."""
    deciding = settings.model_dump_json(exclude={"site", "report", "line", "read", "hand_model"})
    return hashlib.sha256(f"{__version__} {settings.report.units} {deciding}".encode()).hexdigest()
