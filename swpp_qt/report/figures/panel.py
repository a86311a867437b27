"""Axes in the report's style.

They draw their own grid and labels, because making and placing matplotlib's tick objects takes
most of the time of a small plot, and a report has some seventy of those.
"""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis, YAxis
from matplotlib.backend_bases import RendererBase
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform

from swpp_qt.numpy_types import Floats
from swpp_qt.report.figures.svg import Renderer

INK, MUTED, GRID = "#1B1F24", "#59616B", "#E4E7EB"
FONT = 8.5
_TICK_FONT = 8.0


class _Tickless(Axis):
    def set_clip_path(self, path: Any, transform: Any = None) -> None:
        """matplotlib would make ticks, only to clip them."""


class _XAxis(_Tickless, XAxis):
    pass


class _YAxis(_Tickless, YAxis):
    pass


class Panel(Axes):
    def _init_axis(self) -> None:
        self.xaxis, self.yaxis = _XAxis(self, clear=False), _YAxis(self, clear=False)

    def grid(self, *_args: Any, **_style: Any) -> None:
        """There is always one."""

    def tick_params(self, *_args: Any, **_style: Any) -> None:
        """They have one style."""

    def draw(self, renderer: RendererBase) -> None:
        assert isinstance(renderer, Renderer)
        left, bottom, right, top = self.bbox.extents
        across, up = self._ticks(0), self._ticks(1)
        grid = [[(x, bottom), (x, top)] for x in across] + [[(left, y), (right, y)] for y in up]
        _stroke(renderer, grid, GRID)
        self.set_axis_off()
        super().draw(renderer)
        frame = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
        _stroke(renderer, [frame], MUTED)
        for x, text in across.items():
            renderer.write(x, bottom - 10, text, _TICK_FONT, MUTED, "center")
        for y, text in up.items():
            renderer.write(left - 3, y - 2.5, text, _TICK_FONT, MUTED, "right")
        renderer.write((left + right) / 2, bottom - 22, self.get_xlabel(), FONT, INK, "center")
        inset = 9 + 3.9 * max(map(len, up.values()), default=0)
        middle = (bottom + top) / 2
        renderer.write(left - inset, middle, self.get_ylabel(), FONT, INK, "center", angle=90)

    def _ticks(self, dimension: int) -> dict[float, str]:
        """The text of each tick in view, by its place in the figure."""
        axis = (self.xaxis, self.yaxis)[dimension]
        low, high = sorted((self.get_xlim(), self.get_ylim())[dimension])
        values: Floats = np.asarray(axis.get_majorticklocs())
        slack = 1e-9 * (high - low)
        values = values[(values >= low - slack) & (values <= high + slack)]
        points = np.ones((len(values), 2))
        points[:, dimension] = values
        places = self.transData.transform(points)[:, dimension]
        texts = (f"{round(value, 9):z.9g}".replace("-", "−") for value in values)
        return dict(zip(places.tolist(), texts, strict=True))


def _stroke(renderer: Renderer, lines: list[list[tuple[Any, Any]]], colour: str) -> None:
    if not lines:
        return
    codes = [Path.LINETO if index else Path.MOVETO for line in lines for index in range(len(line))]
    pen = renderer.new_gc()
    pen.set_foreground(colour)
    pen.set_linewidth(0.5)
    renderer.draw_path(pen, Path(np.concatenate(lines), codes), IdentityTransform())
