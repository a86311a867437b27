"""One candidate's parameters, with editable bounds and starting values."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTableWidgetItem

from swpp_qt.errors import InputError
from swpp_qt.ground.parameterization import Parameter, Parameterization
from swpp_qt.gui.views.histograms import labelled
from swpp_qt.gui.widgets.form import refusal
from swpp_qt.gui.widgets.measure import one_typed, shown, titled
from swpp_qt.gui.widgets.table import Table
from swpp_qt.inference.fit import Fit

_LOW, _HIGH, _START = 1, 2, 3
_HEADINGS = {
    "Parameter": "Bold ones have bounds of your own.",
    "Lowest": (
        "Type to change it. Equal bounds fix a parameter; an empty cell restores the default."
    ),
    "Highest": (
        "Type to change it. Equal bounds fix a parameter; an empty cell restores the default."
    ),
    "Start": "Where the search begins. It also tries many random models, so this is optional.",
    "Best fit": "The value in the best model found.",
}


class BoundsTable(Table):
    edited = Signal(str, object)
    """A parameter's key with its new Bounds, or None for the default."""
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__("Bounds", _HEADINGS, editable=(_LOW, _HIGH, _START))
        self._parameters: tuple[Parameter, ...] = ()
        self.itemChanged.connect(self._typed)

    def show_prior(self, prior: Parameterization | None, own: set[str], fit: Fit | None) -> None:
        self._parameters = prior.parameters if prior else ()
        best = dict(zip((p.key for p in fit.prior.free), fit.values, strict=True)) if fit else {}
        rows = []
        for parameter in self._parameters:
            bounds, unit = parameter.bounds, parameter.unit
            values = bounds.low, bounds.high, bounds.start, best.get(parameter.key)
            *limits, found = ("" if each is None else shown(each, unit, 4) for each in values)
            rows.append(
                (titled(labelled(parameter))[0], *limits, "fixed" if bounds.fixed else found)
            )
        self.fill(rows, {at for at, each in enumerate(self._parameters) if each.key in own})

    def _typed(self, item: QTableWidgetItem) -> None:
        parameter = self._parameters[item.row()]
        key, text = ("low", "high", "start")[item.column() - _LOW], item.text().strip()
        try:
            value = one_typed(text, parameter.unit) if text else None
            bounds = parameter.bounds.changed(**{key: value}) if text or key == "start" else None
        except InputError as error:
            self.refused.emit(
                f"{parameter.label} was not changed. {refusal(error, parameter.unit)}"
            )
        else:
            self.edited.emit(parameter.key, bounds)
