"""What a code gives for one class: its coefficients and its design spectrum."""

from dataclasses import dataclass, field

import numpy as np

from swpp_qt.numpy_types import Floats

STUDY_REQUIRED = "site-specific study required"


@dataclass(frozen=True, eq=False)
class ClassSpectrum:
    """Periods in s and accelerations in g. The curve is empty where a study is required.

    `coefficients` (such as Fa) have no unit. `values` (such as SDS or S(0.2)) are each a number
    and its unit. `notes` are conditions that must be printed with them.
    """

    site_class: str
    coefficients: dict[str, float] = field(default_factory=dict)
    values: dict[str, tuple[float, str]] = field(default_factory=dict)
    period: Floats = field(default_factory=lambda: np.empty(0))
    acceleration: Floats = field(default_factory=lambda: np.empty(0))
    notes: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        return self.site_class if self.site_class.startswith("X_") else f"Class {self.site_class}"

    @property
    def study_required(self) -> bool:
        return len(self.period) == 0


def period_axis(corners: list[float], longest: float = 10.0) -> Floats:
    """From 0 to `longest` s, with every corner, and dense enough for a logarithmic axis."""
    inside = [corner for corner in corners if corner <= longest]
    return np.unique(np.concatenate([[0.0], inside, np.geomspace(0.01, longest, 200)]))
