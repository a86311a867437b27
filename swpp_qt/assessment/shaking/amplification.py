"""Linear site factors of two ground-motion models, relative to ground with Vs30 = 760 m/s."""

from dataclasses import dataclass

import numpy as np

from swpp_qt.assessment.classes.codes import settled
from swpp_qt.assessment.wording import format_probability
from swpp_qt.numpy_types import Floats

REFERENCE_VS30 = 760.0


@dataclass(frozen=True)
class SiteTerm:
    """ln(factor) = slope · ln(min(Vs30, cap) / 760)."""

    slope: float
    cap: float = np.inf

    def factor(self, vs30: Floats) -> Floats:
        return np.asarray((np.minimum(vs30, self.cap) / REFERENCE_VS30) ** self.slope)


@dataclass(frozen=True)
class GroundMotionModel:
    name: str
    title: str
    valid: tuple[float, float]
    pga: SiteTerm
    pgv: SiteTerm
    sa_1_0: SiteTerm
    shaking: str


MODELS = (
    GroundMotionModel(
        "BA08",
        "Boore and Atkinson (2008)",
        valid=(180.0, 1300.0),
        pga=SiteTerm(-0.36),
        pgv=SiteTerm(-0.60),
        sa_1_0=SiteTerm(-0.70),
        shaking="a rock PGA of 0.1 g; soil amplifies weaker shaking more and stronger shaking less",
    ),
    GroundMotionModel(
        "BSSA14",
        "Boore, Stewart, Seyhan and Atkinson (2014)",
        valid=(150.0, 1500.0),
        pga=SiteTerm(-0.60, cap=1500.0),
        pgv=SiteTerm(-0.84, cap=1300.0),
        sa_1_0=SiteTerm(-1.05, cap=1109.95),
        shaking="weak shaking; soil amplifies strong shaking less",
    ),
)


@dataclass(frozen=True, eq=False)
class Amplification:
    """One model's PGA, PGV and Sa(1 s) factor for each Vs30, and the share outside its range."""

    name: str
    title: str
    valid: tuple[float, float]
    pga: Floats
    pgv: Floats
    sa_1_0: Floats
    outside: float
    meaning: str

    @property
    def warning(self) -> str:
        """Empty if every sample is in range."""
        if self.outside == 0:
            return ""
        return (
            f"{self.title} holds for Vs30 from {self.valid[0]:g} to {self.valid[1]:g} m/s. Its "
            f"factors are extrapolated for {format_probability(self.outside)} of the profiles."
        )


def amplification(vs30: Floats) -> dict[str, Amplification]:
    """The factors of every model, by its short name, for Vs30 samples in m/s."""
    return {model.name: _factors(model, vs30) for model in MODELS}


def _factors(model: GroundMotionModel, vs30: Floats) -> Amplification:
    low, high = model.valid
    exact = settled(vs30)
    return Amplification(
        name=model.name,
        title=model.title,
        valid=model.valid,
        pga=model.pga.factor(vs30),
        pgv=model.pgv.factor(vs30),
        sa_1_0=model.sa_1_0.factor(vs30),
        outside=float(np.mean((exact < low) | (exact > high))),
        meaning=(
            f"The linear factors of {model.title} are relative to Vs30 = {REFERENCE_VS30:g} m/s "
            f"and hold for {model.shaking}. Their spread is that of Vs30 alone, without the "
            "model's own scatter. They are not code coefficients."
        ),
    )
