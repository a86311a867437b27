"""How a search closed in on its best model."""

from collections.abc import Sequence

import numpy as np

from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.theme import theme, translucent
from swpp_qt.numpy_types import Floats


class HistoryPlot(Plot):
    def __init__(self) -> None:
        super().__init__("Models tried", "1 + log-likelihood short of the best", log_y=True)

    def draw(self, histories: Sequence[Floats]) -> None:
        """Each has the columns of `Fit.history`."""
        self.reset()
        top = max((float(history[:, 1].max()) for history in histories), default=0.0)
        for index, history in enumerate(histories):
            tried, best, present = np.where(np.isfinite(history), history, np.nan).T
            names = ("Present model", "Best so far") if index == 0 else ("", "")
            faint = translucent(theme().faint, 0.45)
            self.line(tried, 1 + top - present, faint, width=1, name=names[0])
            self.line(tried, 1 + top - best, theme().accent, width=1, name=names[1])
        self.frame()
