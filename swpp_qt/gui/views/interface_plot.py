"""The probability of an interface at each depth."""

from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.text import tooltip
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.study.interfaces import STRONG_RISE, Interfaces


class InterfacePlot(Plot):
    def __init__(self) -> None:
        super().__init__("Interface probability (%)", "Depth (m)", depth_down=True)
        self.place_legend(right=True, top=False)
        self.setToolTip(
            tooltip(
                "The share of profiles with an interface in each step of depth. At a strong one, "
                f"Vs rises {STRONG_RISE:g} times or more. The prior is the share without the data."
            )
        )

    def draw(self, found: Interfaces | None) -> None:
        self.reset()
        if found is None:
            return
        colours = theme()
        self.area(*found.outline(found.any_size), colours.accent, 0.3, "Any")
        self.area(*found.outline(found.strong), colours.accent, 0.8, "Strong")
        self.line(*found.outline(found.prior), colours.series(1), width=1, name="Prior")
        self.frame((0, 105 * max(found.any_size.max(), found.prior.max())), (0, found.edges[-1]))
