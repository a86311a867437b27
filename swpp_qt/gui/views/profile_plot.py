"""Vs against depth."""

from collections.abc import Sequence

import numpy as np

from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.ground.vs_log import MOST_STRATA_DRAWN, VsLog
from swpp_qt.gui.widgets.measure import units
from swpp_qt.gui.widgets.plot import Plot, colour_ramp
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.study.bands import Bands


class ProfilePlot(Plot):
    def __init__(self) -> None:
        super().__init__("Vs (m/s)", "Depth (m)", depth_down=True)

    def model(self, model: LayeredModel, bottom: float, colour: str, name: str = "") -> None:
        self.line(*model.staircase(10 * bottom), colour, name=name)

    def density(self, bands: Bands) -> None:
        colours = theme()
        ramp = colour_ramp(colours.paper, colours.accent, "#FFFFFF" if colours.dark else "#08203A")
        self.image(bands.density, (0, bands.fastest), (0, bands.bottom), ramp)
        self.line(bands.mean, bands.depth, colours.series(1), width=1.5, name="Mean")
        self.frame((0, bands.fastest), (0, bands.bottom))

    def bands(
        self, bands: Bands, title: str = "", colour: str | None = None, with_mean: bool = True
    ) -> None:
        colour = colour or theme().accent
        around = np.append(bands.depth, bands.depth[::-1])
        for (low, high), opacity, name in ((bands.hpd95, 0.2, "95 %"), (bands.hpd66, 0.35, "66 %")):
            self.area(
                np.append(low, high[::-1]), around, colour, opacity, f"{title} {name}".strip()
            )
        if with_mean:
            self.line(bands.mean, bands.depth, theme().ink, name="Mean")
        self.frame((0, bands.fastest), (0, bands.bottom))

    def resolved_to(self, depth: float, bottom: float) -> None:
        """Veil what the data do not decide."""
        if depth < bottom:
            far = 1e5
            self.area([-far, far, far, -far], [depth, depth, far, far], theme().faint, 0.16)
            self.rule(depth, theme().ink, vertical=False, label="Not resolved below here")

    def bounds(self, prior: Parameterization, bottom: float) -> None:
        """A box for each layer: where it may lie, and the Vs that it may have."""
        top, shallowest, deepest = 0.0, 0.0, 0.0
        for layer in range(len(prior.shapes)):
            extent = [prior.parameters[at] for at in prior.of_layer(layer, "thickness", "depth")]
            for parameter in extent:
                stacked = parameter.quantity == "thickness"
                shallowest = parameter.bounds.low + (top if stacked else 0.0)
                deepest = min(
                    parameter.bounds.high + (deepest if stacked else 0.0), prior.max_depth
                )
            base = deepest if extent else 10 * bottom
            vs = [prior.parameters[at].bounds for at in prior.of_layer(layer, "vs")]
            low, high = min(each.low for each in vs), max(each.high for each in vs)
            outline = [low, high, high, low, low], [top, top, base, base, top]
            self.area(*outline, theme().faint, 0.07, "Bounds" if layer == 0 else "")
            self.line(*outline, theme().faint, width=1, dashed=True)
            top = shallowest

    @staticmethod
    def name_of(log: VsLog) -> str:
        return f"{log.name}, Vs30 {units().velocity(log.vs30)}" if log.vs30 else log.name

    def overlays(self, logs: Sequence[VsLog]) -> None:
        for index, log in enumerate(logs):
            colour = theme().series(2 + index % 3)
            if len(log.vs):
                self.line(log.vs, log.depth, colour, dashed=True, name=self.name_of(log))
            for stratum in log.strata[:MOST_STRATA_DRAWN]:
                self.margin_note(stratum.top, stratum.base, stratum.description[:28], colour)
