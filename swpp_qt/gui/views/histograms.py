"""Distributions of single quantities."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from PySide6.QtWidgets import QGridLayout, QWidget

from swpp_qt.ground.parameterization import Parameter
from swpp_qt.gui.widgets.instalments import Instalments, Steps
from swpp_qt.gui.widgets.layouts import column, scrolling
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.numpy_types import Floats

_BINS = 44
_COLUMNS = 4
_NONE = np.empty((0, 0))


class Histogram(Plot):
    def __init__(self, label: str) -> None:
        super().__init__(label, "")
        self._span = (0.0, 0.0)
        self.plotItem.hideAxis("left")
        self.plotItem.showGrid(x=False, y=False)

    def draw(self, *named: tuple[Floats, str], span: tuple[float, float] | None = None) -> None:
        """Each set of samples with its name in the legend, which may be empty."""
        self.reset()
        if span is None:
            low, high = np.percentile(np.concatenate([each for each, _ in named]), [0.05, 99.95])
            margin = max(0.12 * (high - low), 1e-3 * high)
            span = (float(low - margin), float(high + margin))
        self._span, tallest = span, 0.0
        for index, (samples, name) in enumerate(named):
            counts, edges = np.histogram(samples, _BINS, span)
            share = counts / max(len(samples), 1)
            outline = np.repeat(edges, 2), np.pad(np.repeat(share, 2), 1)
            self.area(*outline, theme().series(index), 0.55, name)
            tallest = max(tallest, float(share.max()))
        self.frame(span, (0, 1.15 * tallest or 1.0))

    def class_limits(self, limits: dict[str, tuple[float, float]]) -> None:
        """`limits` run from the stiffest class to the softest."""
        shown = 0
        for stiffer, softer in pairwise(limits):
            if self._span[0] < (edge := limits[stiffer][0]) < self._span[1]:
                self.rule(
                    edge, theme().ink, vertical=True, label=f"{softer} | {stiffer}", line=shown % 3
                )
                shown += 1


class Marginals(QWidget):
    """One histogram for each parameter."""

    def __init__(self) -> None:
        super().__init__()
        self._grid = QGridLayout()
        self._plots: list[Histogram] = []
        self._drawing = Instalments(self)
        layout = column(scrolling((self._grid, 100), margin=0))
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def draw(self, parameters: Sequence[Parameter] = (), values: Floats = _NONE) -> None:
        self._drawing.start(self._steps(parameters, values))

    def _steps(self, parameters: Sequence[Parameter], values: Floats) -> Steps:
        while len(self._plots) < len(parameters):
            self._plots.append(Histogram(""))
            self._grid.addWidget(self._plots[-1], *divmod(len(self._plots) - 1, _COLUMNS))
            yield
        for axis, plot in enumerate(self._plots):
            plot.setVisible(axis < len(parameters))
            if axis < len(parameters):
                parameter = parameters[axis]
                plot.set_axes(labelled(parameter), "")
                plot.draw((values[:, axis], ""))
                for bound in (parameter.bounds.low, parameter.bounds.high):
                    plot.rule(bound, theme().faint, vertical=True)
                yield


def labelled(parameter: Parameter) -> str:
    return f"{parameter.label} ({parameter.unit})" if parameter.unit else parameter.label
