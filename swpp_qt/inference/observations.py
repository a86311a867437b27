"""Curves as the likelihood sees them: the points that count, and the model of their errors."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil, inf
from typing import Literal

import numpy as np

from swpp_qt.curves import hv
from swpp_qt.curves.curve import Curve
from swpp_qt.errors import InputError
from swpp_qt.inference.settings import Deviations, ErrorSettings, HvTargetSettings
from swpp_qt.inference.smoothing import resampled, smoothness
from swpp_qt.numpy_types import Floats, Ints

Space = Literal["log-velocity", "velocity", "slowness"]

RAW_FLOOR, SMOOTHED_FLOOR = 0.01, 0.05
ASSUMED_ERROR = 0.05
"""Stands in for a file's errors in the normalised misfit, where it has none."""
_LEAST_ERROR = 1e-4
_SMOOTHED_POINTS_AN_OCTAVE = 4
_FEWEST_RESAMPLED, _MOST_RAW = 16, 60
_FEWEST_TO_ESTIMATE = 6
_FEW_COSTLY, _SOLVES_FOR_A_PEAK = 16, 32
_PEAK_SEARCH_FACTOR = 3.0


@dataclass(frozen=True, eq=False)
class ErrorGroup:
    """Points whose standard deviations are `shape` times one factor, which the fit estimates."""

    subset: int
    points: Ints
    shape: Floats
    """In the observation's error space."""
    least_factor: float
    greatest_factor: float
    deviations: Deviations
    correlated: bool
    most_correlation: float = 0.9


@dataclass(frozen=True, eq=False)
class Observation:
    curve: Curve
    """The points that are fitted, in the convention of `theory`."""
    theory: str
    """A key of `data_types.DATA_TYPES`."""
    options: tuple[float, ...]
    space: Space
    groups: tuple[ErrorGroup, ...]
    weight: float
    floor: float
    measured: Curve
    """All of the switched-on points, in the same convention."""
    smoothing_bias: float = 1.0
    """What the curve was divided by."""

    @property
    def is_costly(self) -> bool:
        """Whether a prediction takes tens of times as long as a dispersion curve."""
        return self.diffuse_solves > 0

    @property
    def diffuse_solves(self) -> int:
        """At about how many frequencies a prediction needs the diffuse field."""
        return {"diffuse": len(self.curve.value), "peak": _SOLVES_FOR_A_PEAK}.get(self.theory, 0)

    @property
    def stated_std(self) -> Floats:
        curve = self.curve
        return ASSUMED_ERROR * curve.value if curve.std is None else curve.std


def observe(
    curves: Sequence[Curve], errors: ErrorSettings, hv_target: HvTargetSettings
) -> tuple[Observation, ...]:
    """One observation for each curve that is used and has a point switched on."""
    active = [_switched_on(curve) for curve in curves if curve.used and curve.enabled.any()]
    if not active:
        raise InputError("There are no data to invert: load a curve, or switch its points on.")
    return tuple(
        _dispersion(curve, errors) if curve.is_dispersion else _ratio(curve, errors, hv_target)
        for curve in active
    )


def point_count(observations: Sequence[Observation]) -> int:
    return sum(len(observation.curve.value) for observation in observations)


def to_space(value: Floats, space: Space) -> Floats:
    return np.log(value) if space == "log-velocity" else 1 / value if space == "slowness" else value


def per_relative_error(value: Floats, space: Space) -> Floats:
    """The change in the error space for a relative change of 1 in the value."""
    return np.ones(len(value)) if space == "log-velocity" else to_space(value, space)


def _switched_on(curve: Curve) -> Curve:
    on = curve.enabled
    std = None if curve.std is None else curve.std[on]
    points = {"frequency": curve.frequency[on], "value": curve.value[on], "std": std}
    return replace(curve, **points, enabled=on[on], subset=curve.subset[on])  # type: ignore[arg-type]


def _dispersion(measured: Curve, errors: ErrorSettings) -> Observation:
    # SWPP's own picks were never smoothed, however little they scatter.
    smooth = 0.0 if measured.spreads else smoothness(measured)
    octaves = np.ptp(np.log2(measured.wavelength))
    sparse = max(ceil(_SMOOTHED_POINTS_AN_OCTAVE * octaves) + 1, _FEWEST_RESAMPLED)
    count = errors.resample
    if count is None:
        count = round(smooth * sparse + (1 - smooth) * _MOST_RAW)
    curve = resampled(measured, count) if count else measured
    automatic = RAW_FLOOR + smooth * (SMOOTHED_FLOOR - RAW_FLOOR)
    floor = automatic if errors.floor is None else errors.floor / 100
    groups = _groups(curve, errors, errors.space, floor, "at-least-given")
    theory = "any-mode" if curve.any_mode else f"{curve.velocity_type}-velocity"
    return Observation(curve, theory, (), errors.space, groups, curve.weight, floor, measured)


def _ratio(measured: Curve, errors: ErrorSettings, target: HvTargetSettings) -> Observation:
    floor = SMOOTHED_FLOOR if errors.floor is None else errors.floor / 100
    theory, weight, bias = "ellipticity", measured.weight, 1.0
    options: tuple[float, ...] = ()
    if measured.kind == "hv":
        theory, weight = target.theory, weight * target.weight
        if theory == "diffuse" and target.allow_for_smoothing:
            bias, measured = hv.smoothing_bias(measured), hv.unbiased(measured)
        measured = hv.converted(
            measured, "total-energy" if theory == "diffuse" else "quadratic-mean"
        )
    if theory == "body-wave":
        options = (target.damping_s / 100, target.damping_p / 100)
    if theory == "peak":
        f0, std = hv.peak_of(measured)
        options = (f0 / _PEAK_SEARCH_FACTOR, f0 * _PEAK_SEARCH_FACTOR)
        curve = Curve(np.array([f0]), np.array([f0]), np.array([std]), "hv", name=measured.name)
        errors = ErrorSettings(deviations="given")
    else:
        curve = hv.reduced(measured, _FEW_COSTLY if theory == "diffuse" else hv.SHORT_CURVE)
    groups = _groups(curve, errors, "log-velocity", floor, "estimated")
    groups = tuple(replace(each, most_correlation=target.most_correlation) for each in groups)
    return Observation(
        curve, theory, options, "log-velocity", groups, weight, floor, measured, bias
    )


def _groups(
    curve: Curve, errors: ErrorSettings, space: Space, floor: float, usual: Deviations
) -> tuple[ErrorGroup, ...]:
    groups = []
    for subset in np.unique(curve.subset).tolist():
        points = np.flatnonzero(curve.subset == subset)
        listed = errors.subset_deviations[subset : subset + 1]
        deviations = listed[0] if listed else errors.deviations or usual
        least = max(floor, _LEAST_ERROR)
        if len(points) < _FEWEST_TO_ESTIMATE and errors.floor is None:
            least = SMOOTHED_FLOOR
        unit = per_relative_error(curve.value[points], space)
        greatest = inf
        if curve.std is None or deviations == "estimated":
            deviations, shape = "estimated", np.full(len(points), unit.mean())
        elif deviations == "scaled":
            relative = (curve.std / curve.value)[points]
            shape, least = unit * relative, least / float(relative.mean())
        else:
            shape = unit * np.maximum((curve.std / curve.value)[points], least)
            least, greatest = 1.0, 1.0 if deviations == "given" else inf
        groups.append(
            ErrorGroup(subset, points, shape, least, greatest, deviations, errors.correlated)
        )
    return tuple(groups)
