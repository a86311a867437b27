"""A second opinion from disba."""

from functools import cache
from types import ModuleType

import numpy as np
from numpy.typing import ArrayLike

from swpp_qt.compiled.cache import cache_root, turn_to_compile
from swpp_qt.forward.modal.dispersion import ellipticity, group_velocity, phase_velocity
from swpp_qt.ground.model import LayeredModel
from swpp_qt.numpy_types import Floats

# disba's search steps, as shares of the least Vs. It finds each ellipticity from the slow end.
_CURVE_STEP, _ELLIPTICITY_STEP = 1e-3, 1e-2
# A frequency that is searched again gets this many steps from the slow end.
_RETRY_STEPS = (2_000, 40_000)
# disba's roots are good to 1e-6, which a narrower difference would magnify.
_GROUP_SPAN = 0.002
# Under a stiff layer that error grows in disba's ellipticity, by e² for each e-fold of burial.
_DEEPEST_BURIAL = 1.0


def disba_curve(
    model: LayeredModel,
    frequency: ArrayLike,
    kind: str,
    mode: int = 0,
    velocity_type: str = "phase",
) -> Floats:
    """disba's values for a "rayleigh", "love" or "ellipticity" curve; NaN where it finds none.

    disba steps over roots that lie close together. So wherever it differs from SWPP's solver, it
    searches that frequency again with finer steps. Every value returned is disba's own. An
    ellipticity that disba cannot pin down, at a sharp peak or under a stiff layer, is NaN too.
    """
    if kind == "ellipticity":
        return _Disba(model, "rayleigh", mode).ellipticity(frequency)
    peer = _Disba(model, kind, mode)
    return peer.group(frequency) if velocity_type == "group" else peer.phase(frequency)


@cache
def load_disba() -> ModuleType:
    """The library, with its solver for phase velocity compiled or loaded."""
    cache_root()
    import disba

    thickness, vp, vs, density = np.array([[1.0, 1.0], [2.0, 4.0], [1.0, 2.0], [2.0, 2.0]])
    with turn_to_compile("disba"):
        disba.PhaseDispersion(thickness, vp, vs, density, dc=_CURVE_STEP)(np.ones(1), 0, "rayleigh")
    return disba


class _Disba:
    """One mode of one model, scaled to a least Vs of 1: disba takes a Vs under 0.01 for water."""

    def __init__(self, model: LayeredModel, wave: str, mode: int) -> None:
        self._disba = load_disba()
        self._model, self._wave, self._mode = model, wave, mode
        self._unit = float(model.vs.min())
        scaled = model.table() / [self._unit, self._unit, self._unit, 1000.0]
        self._columns = np.ascontiguousarray(scaled.T)

    def phase(self, frequency: ArrayLike) -> Floats:
        own = phase_velocity(self._model, frequency, self._wave, self._mode)
        period = 1 / np.array(frequency, dtype=np.float64, ndmin=1)
        ascending, places = np.unique(period, return_inverse=True)
        velocity = self.roots(ascending, _CURVE_STEP, self._mode)[places]
        for steps in _RETRY_STEPS:
            for point in np.flatnonzero(~np.isclose(velocity, own, 1e-5, 0, equal_nan=True)):
                step = self._step(own[point], steps)
                velocity[point] = self._single_root(period[point : point + 1], step)
        return velocity

    def group(self, frequency: ArrayLike) -> Floats:
        own = group_velocity(self._model, frequency, self._wave, self._mode)
        hertz = np.array(frequency, dtype=np.float64, ndmin=1)
        velocity = self._difference(hertz, _GROUP_SPAN)
        # A sharp bend or a cut-off may lie within the span.
        again = ~np.isclose(velocity, own, 2e-3, 0, equal_nan=True)
        velocity[again] = self._difference(hertz[again], _GROUP_SPAN / 10)
        return velocity

    def ellipticity(self, frequency: ArrayLike) -> Floats:
        own = ellipticity(self._model, frequency, self._mode)
        velocity = phase_velocity(self._model, frequency, "rayleigh", self._mode)
        period = 1 / np.array(frequency, dtype=np.float64, ndmin=1)
        ratio = np.full(len(period), np.nan)
        # Where the half-space is not the fastest layer, disba also gives waves that leak into it.
        for point in np.flatnonzero(np.isfinite(self.phase(frequency))):
            ratio[point] = self._firm_ratio(period[point : point + 1], velocity[point], own[point])
        return ratio

    def _firm_ratio(self, period: Floats, velocity: float, own: float) -> float:
        """disba's ellipticity, unless it differs from SWPP's and also changes with the step."""
        ratios = [self._ratio(period, _ELLIPTICITY_STEP)]
        for steps in _RETRY_STEPS:
            if np.isclose(ratios[-1], own, 1e-3, 0):
                return ratios[-1]
            if self._burial(period[0], velocity) > _DEEPEST_BURIAL:
                return np.nan
            ratios.append(self._ratio(period, self._step(velocity, steps)))
        return ratios[-1] if np.isclose(ratios[-1], ratios[-2], 1e-3, 0) else np.nan

    def _burial(self, period: float, velocity: float) -> float:
        """By how many e-folds S waves decay above the deepest layer in which they travel."""
        vertical2 = 1 / velocity**2 - 1 / self._model.vs[:-1] ** 2
        deepest = np.flatnonzero(vertical2 < 0).max(initial=0)
        decay = self._model.thickness * np.sqrt(np.maximum(vertical2, 0))
        return float(2 * np.pi / period * decay[:deepest].sum())

    def _step(self, velocity: float, steps: int) -> float:
        return float(np.fmin(velocity, self._model.vs[-1]) / self._unit - 0.6) / steps

    def _difference(self, frequency: Floats, span: float) -> Floats:
        low, high = frequency * (1 - span), frequency * (1 + span)
        return (high - low) / (high / self.phase(high) - low / self.phase(low))

    def _single_root(self, period: Floats, step: float) -> float:
        # At a fine step disba can find one root twice, and call it the next mode.
        roots = [self.roots(period, step, mode)[0] for mode in range(self._mode + 1)]
        return np.nan if np.any(np.diff(roots) < 3e-6 * roots[0]) else roots[-1]

    def roots(self, period: Floats, step: float, mode: int) -> Floats:
        velocity = np.full(len(period), np.nan)
        try:
            curve = self._disba.PhaseDispersion(*self._columns, dc=step)(
                period, int(mode), self._wave
            )
        except (self._disba.DispersionError, ArithmeticError):
            return velocity
        velocity[np.searchsorted(period, curve.period)] = curve.velocity * self._unit
        return np.where(velocity < self._model.vs[-1], velocity, np.nan)

    def _ratio(self, period: Floats, step: float) -> float:
        try:
            curve = self._disba.Ellipticity(*self._columns, dc=step)(period, int(self._mode))
        except ArithmeticError:
            return np.nan
        return float(abs(curve.ellipticity[0])) if len(curve.ellipticity) else np.nan
