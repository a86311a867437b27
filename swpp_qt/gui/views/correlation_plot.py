"""A correlation matrix."""

from collections.abc import Sequence

from swpp_qt.ground.parameterization import Parameter
from swpp_qt.gui.widgets.plot import Plot, colour_ramp
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.numpy_types import Floats
from swpp_qt.report import palette
from swpp_qt.study.extras import mean_correlation

LEGEND = "Blue parameters trade off against each other; orange ones rise together."


class CorrelationPlot(Plot):
    def __init__(self) -> None:
        super().__init__(depth_down=True)
        self.plotItem.showGrid(x=False, y=False)
        self.setToolTip(LEGEND)

    def draw(self, parameters: Sequence[Parameter], correlation: Floats) -> None:
        self.reset()
        span = (0.5, len(parameters) + 0.5)
        ramp = colour_ramp(palette.BLUE, theme().paper, palette.VERMILION)
        self.image((correlation + 1) / 2, span, span, ramp)
        numbered = list(enumerate(parameters, 1))
        self.getAxis("left").setTicks(
            [[(at, f"{_short(each.label)}  {at}") for at, each in numbered]]
        )
        self.getAxis("bottom").setTicks([[(at, str(at)) for at, _ in numbered]])
        self.set_axes(f"Mean correlation {mean_correlation(correlation):.2f}", "")
        self.frame(span, span)


def _short(label: str) -> str:
    return label.replace("Layer ", "L").replace("Poisson's ratio", "Poisson")
