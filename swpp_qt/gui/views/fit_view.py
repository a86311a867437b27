"""Data with a model's curves through them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtWidgets import QWidget

from swpp_qt.curves.curve import Curve
from swpp_qt.curves.hv import converted
from swpp_qt.ground.model import LayeredModel
from swpp_qt.gui.widgets.instalments import Instalments, Steps
from swpp_qt.gui.widgets.layouts import column, row
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.theme import theme, translucent
from swpp_qt.inference.observations import Observation
from swpp_qt.numpy_types import Floats, Ints
from swpp_qt.study.modes import STRAY, modal_lines, mode_name

FREQUENCY = "Frequency (Hz)"
_SYMBOLS = ("o", "s", "t", "d", "star")


class Modes(NamedTuple):
    of_picks: Sequence[Ints | None]
    """For each observation whose mode is free."""
    model: LayeredModel
    """Its modes are drawn behind them."""


class FitView(QWidget):
    """Dispersion, ratios and residuals, one above the other; those without data are hidden."""

    def __init__(self) -> None:
        super().__init__()
        self.dispersion = Plot(FREQUENCY, "Velocity (m/s)", log_x=True)
        self.ratios = Plot(FREQUENCY, "H/V", log_x=True)
        self.residuals = Plot(FREQUENCY, "Residual (%)", log_x=True)
        self.ratio_residuals = Plot(FREQUENCY, "H/V, % off", log_x=True)
        self.measured: Sequence[Curve] = ()
        """The user's curves. H/V is drawn as it was measured, not as the theory takes it."""
        below = row(self.residuals, self.ratio_residuals)
        layout = column((self.dispersion, 5), (self.ratios, 4), (below, 3))
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.ratios.hide()
        self.ratio_residuals.hide()
        self._drawing = Instalments(self)
        for plot in (self.dispersion, self.ratios, self.residuals):
            plot.getAxis("left").setWidth(4 * self.fontMetrics().height())

    def draw(
        self,
        observations: Sequence[Observation],
        predicted: Sequence[Floats] = (),
        errors: Sequence[Floats] = (),
        bands: Sequence[Floats] = (),
        modes: Modes | None = None,
    ) -> None:
        """Each sequence has one entry an observation, or none. A band is (low, high)."""
        self._drawing.start(self._steps(observations, predicted, errors, bands, modes))

    def _steps(
        self,
        observations: Sequence[Observation],
        predicted: Sequence[Floats],
        errors: Sequence[Floats],
        bands: Sequence[Floats],
        modes: Modes | None,
    ) -> Steps:
        colours = theme()
        labels = modes.of_picks if modes else [None] * len(observations)
        kinds = [each.curve.description for each in observations]
        for plot, is_dispersion in ((self.dispersion, True), (self.ratios, False)):
            own = [
                at for at, o in enumerate(observations) if o.curve.is_dispersion == is_dispersion
            ]
            plot.setVisible(bool(own) or (is_dispersion and not observations))
            plot.reset()
            if modes and is_dispersion:
                self._modal_lines(observations, modes)
            for at in own:
                curve, colour = observations[at].curve, colours.series(at)
                model, last = predicted[at] if predicted else None, at == own[-1]
                factor = _to_measured(observations[at], self.measured)
                if observations[at].theory == "peak":
                    self._peak(observations[at], model, colour, factor)
                    continue
                std = errors[at] if errors else curve.std
                if std is not None:
                    ends = factor * (curve.value - std), factor * (curve.value + std)
                    shade = colour if labels[at] is None else colours.faint
                    plot.error_bars(curve.frequency, *ends, translucent(shade, 0.6))
                is_alone = kinds.count(curve.description) == 1
                name = curve.description if is_alone else curve.name or curve.label
                _points(plot, curve.frequency, factor * curve.value, at, labels[at], name)
                if bands:
                    name, ends95 = "Predicted, 95 %" if last else "", factor * bands[at]
                    plot.band(curve.frequency, ends95[0], ends95[-1], colours.ink, 0.18, name)
                if model is not None:
                    name = "Model" if last else ""
                    plot.line(curve.frequency, factor * model, colours.ink, width=1.5, name=name)
            band = np.concatenate([[], *(observations[at].measured.frequency for at in own)])
            span = (band.min() / 1.1, band.max() * 1.1) if own else None
            plot.frame(span)
            misses = self.residuals if is_dispersion else self.ratio_residuals
            misses.setVisible(not plot.isHidden())
            misses.reset()
            for at in own if predicted else ():
                curve = observations[at].curve
                share = 100 * (curve.value / predicted[at] - 1)
                _points(misses, curve.frequency, share, at, labels[at], "")
                misses.rule(0, colours.faint, vertical=False)
            misses.frame(span)
            yield

    def _modal_lines(self, observations: Sequence[Observation], modes: Modes) -> None:
        """Cut off a little above the data, which set the scale."""
        pairs = zip(observations, modes.of_picks, strict=True)
        free = [(each.curve, own) for each, own in pairs if own is not None]
        named = {mode for _, own in free for mode in own.tolist()}
        for wave in dict.fromkeys(curve.kind for curve, _ in free):
            curves = [curve for curve, _ in free if curve.kind == wave]
            across = np.concatenate([curve.frequency for curve in curves])
            frequency = np.geomspace(across.min() / 1.1, across.max() * 1.1, 150)
            top = 1.15 * max(curve.value.max() for curve in curves)
            for mode, line in enumerate(modal_lines(modes.model, frequency, wave, max(named))):
                colour = translucent(theme().series(mode), 0.7)
                name = mode_name(mode) if mode in named and wave == free[0][0].kind else ""
                shown = np.where(line < top, line, np.nan)
                self.dispersion.line(frequency, shown, colour, width=1.0, name=name)

    def _peak(
        self, observation: Observation, model: Floats | None, colour: str, factor: float
    ) -> None:
        measured = observation.measured
        self.ratios.line(
            measured.frequency, factor * measured.value, colour, name="H/V (peak alone is fitted)"
        )
        self.ratios.rule(float(observation.curve.value[0]), colour, vertical=True)
        if model is not None and np.isfinite(model[0]):
            self.ratios.rule(float(model[0]), theme().ink, vertical=True, label="Model")


def _to_measured(observation: Observation, curves: Sequence[Curve]) -> float:
    fitted = observation.measured
    own = (c for c in curves if (c.kind, c.name, c.source) == ("hv", fitted.name, fitted.source))
    if fitted.kind != "hv" or (curve := next(own, None)) is None:
        return 1.0
    return float(
        observation.smoothing_bias * converted(fitted, curve.horizontal).value[0] / fitted.value[0]
    )


def _points(plot: Plot, x: Floats, y: Floats, at: int, modes: Ints | None, name: str) -> None:
    """Where the mode is free, the colour tells the mode and the symbol tells the curve."""
    colours = theme()
    if modes is None:
        plot.points(x, y, colours.series(at), size=6, name=name)
        return
    for mode in sorted(set(modes.tolist()), key=lambda mode: (mode == STRAY, mode)):
        on, symbol = modes == mode, _SYMBOLS[at % len(_SYMBOLS)]
        if mode == STRAY:
            plot.points(x[on], y[on], colours.faint, symbol="x", size=8)
        else:
            plot.points(x[on], y[on], colours.series(mode), symbol=symbol, size=7, name=name)
            name = ""
