"""The soundings side by side, and the section."""

from itertools import pairwise
from math import isfinite

import numpy as np
from PySide6.QtWidgets import QComboBox, QWidget

from swpp_qt.gui.widgets.layouts import column, row
from swpp_qt.gui.widgets.measure import units
from swpp_qt.gui.widgets.plot import Plot, colour_ramp
from swpp_qt.gui.widgets.text import Label
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.numpy_types import Floats
from swpp_qt.report import palette
from swpp_qt.report.site.wording import class_colours, colours_by_class, section_notes
from swpp_qt.site.result import SiteResult
from swpp_qt.site.section import UNCERTAINTY_LEVELS, Section

_MOST_NAMED, _ROWS = 6, 160
_DISTANCE = "Distance along the line (m)"


class Comparison(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.vs30, self.plan = Plot("Sounding", "Vs30 (m/s)"), Plot("x (m)", "y (m)")
        self.plan.plotItem.setAspectLocked()
        self.profiles = Plot("Median Vs, as far as resolved (m/s)", "Depth (m)", depth_down=True)
        self.setLayout(row((column((self.vs30, 1), (self.plan, 1)), 3), (self.profiles, 2)))

    def draw(self, result: SiteResult | None) -> None:
        for plot in (self.vs30, self.plan, self.profiles):
            plot.reset()
        if result is None:
            return
        findings, colours = result.findings, colours_by_class(result)
        _draw_vs30(self.vs30, result, {at: each.index + 1.0 for at, each in enumerate(findings)})
        self.vs30.frame((0.5, len(result.names) + 0.5))
        is_few = len(findings) <= _MOST_NAMED
        for at, each in enumerate(findings):
            table = each.digest.profile
            depth, median = table[table[:, 0] <= each.digest.resolved_depth, :2].T
            colour = theme().series(at) if is_few else colours[at]
            self.profiles.line(median, depth, colour, width=1 + is_few, name=each.name * is_few)
            x, y = result.places[each.index]
            if isfinite(x):
                self.plan.points([x], [y], colours[at], size=9)
                self.plan.note(x, y, str(each.index + 1))
        self.profiles.frame()
        self.plan.frame()


class SectionView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._result: SiteResult | None = None
        self.choice, self.notes = QComboBox(), Label(tone="faint")
        self.choice.setAccessibleName("What the section shows")
        self.choice.addItems(["Median Vs", "Uncertainty of Vs"])
        self.choice.currentIndexChanged.connect(lambda: self.draw(self._result))
        self.section, self.vs30 = Plot(_DISTANCE, "Depth (m)"), Plot(_DISTANCE, "Vs30 (m/s)")
        self.vs30.setXLink(self.section)
        self.scale = Plot("", "Vs (m/s)")
        self.scale.plotItem.hideAxis("bottom")
        self.scale.setFixedWidth(90)
        self.scale.setMouseEnabled(False, False)
        plots = row((column((self.section, 5), (self.vs30, 3)), 1), self.scale)
        self.setLayout(column(row(self.choice, (self.notes, 1)), (plots, 1)))

    def draw(self, result: SiteResult | None) -> None:
        self._result = result
        for plot in (self.section, self.vs30, self.scale):
            plot.reset()
        if result is None or (found := result.section) is None:
            self.notes.say("A section needs two soundings with a result and a position.")
            return
        self.notes.say(section_notes(result, found, units()))
        _draw_vs30(
            self.vs30, result, dict(zip(found.members.tolist(), found.stations, strict=True))
        )
        if np.isfinite(found.median).any():
            self._draw_section(found)

    def _draw_section(self, found: Section) -> None:
        values, title, colours = found.median, "Vs (m/s)", "viridis"
        low, high = np.nanpercentile(values, [0, 99]) + np.array([0, 1])
        if self.choice.currentIndex():
            values, title = found.uncertainty, "Half the 95 % band (%)"
            (low, high), colours = UNCERTAINTY_LEVELS[[0, -1]], colour_ramp("#FFF2DC", "#B30000")
        plot, is_level = self.section, found.surface is None
        plot.set_axes(_DISTANCE, "Depth (m)" if is_level else "Elevation (m)")
        plot.plotItem.invertY(is_level)
        cells, span = _on_even_cells(found, values)
        plot.image((cells - low) / (high - low), tuple(found.distance[[0, -1]]), span, colours)
        x, (shallow, rock, deep) = found.stations, found.rock.T
        plot.points(x, found.level(x, np.zeros(1)), theme().ink, size=5)
        if np.isfinite(shallow).any():
            plot.error_bars(x, found.level(x, shallow), found.level(x, deep), palette.VERMILION)
            plot.line(x, found.level(x, rock), palette.VERMILION, name="Rock, median")
            top, name = found.level(x, shallow), "Top of its 95 % interval"
            plot.line(x, top, palette.VERMILION, width=1, dashed=True, name=name)
        plot.place_legend(right=False, top=False)
        plot.frame()
        self.scale.set_axes("", title)
        self.scale.image(np.linspace(0, 1, 64)[:, None], (0, 1), (low, high), colours)
        self.scale.frame((0, 1), (low, high))


def _draw_vs30(plot: Plot, result: SiteResult, places: dict[int, float]) -> None:
    colours, code = np.array(colours_by_class(result))[list(places)], result.under().code
    x, medians = np.array(list(places.values())), result.medians[list(places)]
    low, high = np.array([result.findings[at].digest.vs30.hpd95 for at in places]).T
    for name, colour in class_colours(result).items():
        if (own := colours == colour).any():
            plot.error_bars(x[own], low[own], high[own], colour)
            plot.points(x[own], medians[own], colour, name=f"{code.term.capitalize()} {name}")
    for (above, (limit, _)), (below, _) in pairwise(code.limits.items()):
        plot.rule(limit, theme().faint, vertical=False, label=f"{above} / {below}")
    plot.place_legend(right=True, top=True, in_a_row=True)
    plot.frame(None, (0.85 * low.min(), high.max() + 0.3 * (high.max() - 0.85 * low.min())))


def _on_even_cells(found: Section, values: Floats) -> tuple[Floats, tuple[float, float]]:
    """By depth or by elevation, with the span of that."""
    x = np.linspace(found.distance[0], found.distance[-1], len(found.distance))
    surface = found.level(x, np.zeros(1))
    ends = np.concatenate([surface, found.level(x, np.array([found.bottom]))])
    y = np.linspace(ends.min(), ends.max(), 2 * _ROWS + 1)[1::2, None]
    depth = y - surface if found.surface is None else surface - y
    rows = np.floor(depth / found.bottom * len(found.depth)).astype(int)
    inside = (rows >= 0) & (rows < len(found.depth))
    columns = np.searchsorted(found.distance, x).clip(max=len(x) - 1)
    cells = np.where(inside, values[np.where(inside, rows, 0), columns], np.nan)
    return cells, (float(ends.min()), float(ends.max()))
