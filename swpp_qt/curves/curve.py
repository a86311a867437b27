"""A measured curve, with the user's choices about it."""

from dataclasses import dataclass, field
from typing import Literal, get_args

import numpy as np

from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Bools, Floats, Ints, frozen_vector

Kind = Literal["rayleigh", "love", "hv", "ellipticity"]
VelocityType = Literal["phase", "group"]
Horizontal = Literal["quadratic-mean", "geometric-mean", "total-energy"]
Smoothing = Literal["unknown", "amplitude", "energy"]

MOST_SUBSETS = 5


@dataclass(frozen=True)
class Spread:
    """What decides which modes a line or an array sees, and which it can part. All are in m."""

    aperture: float
    """The greatest distance between two sensors."""
    shortest: float
    """The shortest wavelength that is not aliased."""
    offset: float = 0.0
    """The mean distance from the shot to the sensors; 0 for ambient noise."""

    def __post_init__(self) -> None:
        sizes = self.aperture, self.shortest
        if not (all(0 < size < np.inf for size in sizes) and 0 <= self.offset < np.inf):
            raise InputError(
                "A spread's aperture and shortest wavelength must be positive, and its offset 0 "
                "or more."
            )


@dataclass(frozen=True, eq=False)
class Curve:
    """Values against frequency. Points are sorted by frequency, which may repeat.

    Change one with `dataclasses.replace`.
    """

    frequency: Floats
    """Hz."""
    value: Floats
    """m/s, or a ratio for H/V and ellipticity."""
    std: Floats | None = None
    """One standard deviation, in the unit of `value`. A lognormal spread s is `value * s`."""
    kind: Kind = "rayleigh"
    mode: int = 0
    velocity_type: VelocityType = "phase"
    horizontal: Horizontal = "quadratic-mean"
    """How an H/V curve combined its two horizontal components."""
    peak: tuple[float, float] | None = None
    """An H/V curve's f0 and its standard deviation over windows, in Hz, where they are known."""
    name: str = ""
    source: str = ""
    """Name of the file that it came from."""
    used: bool = True
    """False for a curve that is shown but not inverted, such as one H/V station of several."""
    weight: float = 1.0
    """Multiplies this curve's log-likelihood."""
    enabled: Bools = field(default_factory=lambda: np.empty(0, np.bool_))
    """Which points are switched on; all by default."""
    subset: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    """Each point's error subset, from 0; one subset by default."""
    smoothing: Smoothing = "unknown"
    """Which spectra were smoothed to make an H/V curve."""
    any_mode: bool = False
    """The mode is not known, so each model decides which modes the points lie on."""
    spreads: tuple[Spread, ...] = ()
    """The sensors that measured each subset, where they are known."""

    def __post_init__(self) -> None:
        frequency = frozen_vector(self.frequency, "frequency")
        count = len(frequency)
        columns: dict[str, np.ndarray] = {
            "frequency": frequency,
            "value": frozen_vector(self.value, "value"),
            "enabled": np.array(self.enabled if len(self.enabled) else [True] * count, np.bool_),
            "subset": np.array(self.subset if len(self.subset) else [0] * count, np.int64),
        }
        if self.std is not None:
            columns["std"] = frozen_vector(self.std, "std")
        order = np.argsort(frequency, kind="stable")
        for name, column in columns.items():
            if len(column) != count:
                raise InputError(f"A curve has {count} frequencies but {len(column)} of {name}.")
            ordered = column[order]
            ordered.flags.writeable = False
            object.__setattr__(self, name, ordered)
        # So that `replace(curve, mode=1)` states a mode, whatever the curve was before.
        is_free = self.any_mode and self.mode == 0 and self.is_phase_velocity
        object.__setattr__(self, "any_mode", bool(is_free))
        self._check()

    @property
    def is_phase_velocity(self) -> bool:
        return self.is_dispersion and self.velocity_type == "phase"

    @property
    def is_dispersion(self) -> bool:
        return self.kind in ("rayleigh", "love")

    @property
    def wavelength(self) -> Floats:
        """Velocity over frequency, in m. It has a meaning for dispersion curves only."""
        return self.value / self.frequency

    @property
    def description(self) -> str:
        """What was measured, in words."""
        if self.kind == "hv":
            return "H/V"
        mode = f"mode {self.mode}" if self.mode else "any mode" if self.any_mode else "fundamental"
        if self.kind == "ellipticity":
            return f"Rayleigh ellipticity, {mode}"
        return f"{self.kind.title()} {self.velocity_type} velocity, {mode}"

    @property
    def label(self) -> str:
        return f"{self.name} ({self.description})" if self.name else self.description

    def _check(self) -> None:
        choices = {
            "kind": Kind,
            "velocity_type": VelocityType,
            "horizontal": Horizontal,
            "smoothing": Smoothing,
        }
        for name, options in choices.items():
            if getattr(self, name) not in get_args(options):
                raise InputError(f"A curve's {name} is one of {', '.join(get_args(options))}.")
        if len(self.frequency) == 0:
            raise InputError("A curve needs at least one point.")
        for name in ("frequency", "value", "std"):
            values = getattr(self, name)
            if values is not None and not np.all(np.isfinite(values) & (values > 0)):
                raise InputError(f"{self.label}: every {name} must be positive and finite.")
        if self.mode < 0:
            raise InputError("Modes count from 0, the fundamental.")
        if not 0 < self.weight < np.inf:
            raise InputError(f"{self.label}: the weight must be positive and finite.")
        if self.subset.min() < 0 or self.subset.max() >= MOST_SUBSETS:
            raise InputError(f"{self.label}: a curve has at most {MOST_SUBSETS} error subsets.")
