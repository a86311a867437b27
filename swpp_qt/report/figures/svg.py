"""A matplotlib figure as SVG whose text is text.

matplotlib offers that only through a global setting, which would reach other threads' figures.
"""

from collections.abc import Mapping
from io import StringIO
from types import MappingProxyType
from typing import Any

from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from swpp_qt.report.typesetting import BUILT_IN_FONT

# Typst sets the text, so matplotlib needs only its rough size, in ems.
_WIDTH, _HEIGHT, _DESCENT = 0.48, 0.9, 0.2
_ANCHORS = {"left": ("start", 0.0), "center": ("middle", 0.5), "right": ("end", 1.0)}


def svg_of(figure: Figure) -> str:
    """The figure must have 72 dots an inch, and each text one level line."""
    text = StringIO()
    renderer = Renderer(figure.bbox.width, figure.bbox.height, text)
    figure.draw(renderer)
    renderer.finalize()
    return text.getvalue()


class Renderer(RendererSVG):
    """Shapes in a row share one clip, as Typst paints each clipped thing on a layer of its own."""

    _clip: Mapping[str, str] = MappingProxyType({})

    def open_group(self, s: str, gid: str | None = None) -> None:
        pass

    def close_group(self, s: str) -> None:
        pass

    def _get_clip_attrs(self, gc: Any) -> dict[str, str]:
        self._clip_to(super()._get_clip_attrs(gc))
        return {}

    def _clip_to(self, clip: Mapping[str, str]) -> None:
        if clip != self._clip:
            if self._clip:
                self.writer.end("g")
            if clip:
                self.writer.start("g", dict(clip))
            self._clip = clip

    def finalize(self) -> None:
        self._clip_to({})
        super().finalize()

    def get_text_width_height_descent(
        self, s: str, prop: Any, ismath: Any
    ) -> tuple[float, float, float]:
        size = prop.get_size_in_points()
        return _WIDTH * size * len(s), _HEIGHT * size, _DESCENT * size

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        size, side = prop.get_size_in_points(), mtext.get_horizontalalignment()
        x += _ANCHORS[side][1] * _WIDTH * size * len(s)
        colour, bold = to_hex(gc.get_rgb()), prop.get_weight() == "bold"
        self.write(x, self.height - y, s, size, colour, side, bold=bold)

    def draw_tex(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, *, mtext: Any = None
    ) -> None:
        self.draw_text(gc, x, y, s, prop, angle, mtext=mtext)

    def write(
        self,
        x: float,
        y: float,
        text: str,
        size: float,
        colour: str,
        side: str,
        *,
        angle: float = 0,
        bold: bool = False,
    ) -> None:
        """`side` says which part of the baseline lies at (x, y), in points from the lower left."""
        attributes = {
            "transform": f"translate({x:.2f} {self.height - y:.2f}) rotate({-angle:g})",
            "text-anchor": _ANCHORS[side][0],
            "font-family": BUILT_IN_FONT,
            "font-size": f"{size:g}",
            "font-weight": "bold" if bold else "normal",
            "fill": colour,
        }
        if text:
            self._clip_to({})
            self.writer.element("text", text, attrib=attributes)
