"""A form made from a SettingsTable: each setting brings its own label, unit, tooltip and limits."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from swpp_qt.errors import InputError
from swpp_qt.ground.bounds import Bounds
from swpp_qt.gui.widgets.measure import one_typed, screen, shown, typed, units
from swpp_qt.gui.widgets.text import Label, tooltip
from swpp_qt.gui.widgets.wording import for_wizard
from swpp_qt.settings_table import SettingsTable

_WIDEST_IN_LINES = 38
# Other choices are shown as the settings file spells them.
_CHOICE_NAMES = {
    "aicc": "AICc",
    "annealing": "simulated annealing",
    "at-least-given": "at least as given",
    "bic": "BIC",
    "capon": "Capon",
    "diffuse": "diffuse field",
    "from-vp": "from Vp",
    "from-vs": "from Vs",
    "given": "as given",
    "peak": "peak frequency alone",
    "poisson": "Poisson's ratio",
    "rhat": "R-hat",
    "typical": "Vs and the water table",
    "vfsa": "very fast annealing",
}


@dataclass(frozen=True)
class _Editor:
    widget: QWidget
    read: Callable[[], Any]
    write: Callable[[Any], None]
    edited: Any


class _Choice(QComboBox):
    """Scrolling past it must not change a setting."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class SettingsForm(QWidget):
    """Edits some or all plain fields of a table. `edited` carries only valid tables.

    An empty box leaves an optional setting unset, which `unset` describes.
    """

    edited = Signal(object)

    def __init__(
        self, table: SettingsTable, names: Sequence[str] | None = None, unset: str = "automatic"
    ) -> None:
        super().__init__()
        self._table = table
        self._editors: dict[str, _Editor] = {}
        self._problem = Label(tone="error")
        self.captions: list[Label] = []
        self._captioned: list[FieldInfo] = []
        self.setMaximumWidth(_WIDEST_IN_LINES * self.fontMetrics().height())
        layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        fields = type(table).model_fields
        for name in names or fields:
            field = fields[name]
            editor = self._editors[name] = _editor(field, unset)
            editor.widget.setToolTip(tooltip(field.description or ""))
            editor.widget.setAccessibleName(caption(field))
            editor.edited.connect(partial(self._commit, name))
            if isinstance(editor.widget, QCheckBox):
                layout.addRow(editor.widget)
            else:
                label = Label(caption(field), wrap=False)
                label.setToolTip(editor.widget.toolTip())
                self.captions.append(label)
                self._captioned.append(field)
                layout.addRow(label, editor.widget)
        layout.addRow(self._problem)
        screen.changed.connect(self._show_units)
        self.show_table(table)

    @property
    def table(self) -> Any:
        """The last valid values."""
        return self._table

    def editor(self, name: str) -> Any:
        return self._editors[name].widget

    def show_table(self, table: SettingsTable) -> None:
        self._table = table
        self._problem.hide()
        for name, editor in self._editors.items():
            with QSignalBlocker(editor.widget):
                editor.write(getattr(table, name))

    def refuse(self, table: SettingsTable, message: str) -> None:
        self.show_table(table)
        self._problem.say(message)
        self._problem.show()

    def _show_units(self) -> None:
        for label, field in zip(self.captions, self._captioned, strict=True):
            label.say(caption(field))
        self.show_table(self._table)

    def _commit(self, name: str, *_: Any) -> None:
        field = type(self._table).model_fields[name]
        try:
            table = self._table.changed(**{name: self._editors[name].read()})
        except InputError as error:
            cause = refusal(error, _unit(field))
            self.refuse(self._table, f"{field.title} was not changed. {cause}")
            return
        self._problem.hide()
        if table != self._table:
            self._table = table
            with QSignalBlocker(self._editors[name].widget):
                self._editors[name].write(getattr(table, name))
            self.edited.emit(table)


def align_captions(forms: Sequence[SettingsForm]) -> None:
    """Line up the boxes of forms that stand one above the other."""
    captions = [label for form in forms for label in form.captions]
    widest = max((label.sizeHint().width() for label in captions), default=0)
    for label in captions:
        label.setMinimumWidth(widest)


def commit_typing(window: QWidget) -> None:
    """Take in what is being typed: a shortcut or the close button does not end an edit."""
    focused = window.focusWidget()
    if isinstance(focused, QLineEdit | QAbstractSpinBox):
        focused.clearFocus()
        focused.setFocus()


def refusal(error: InputError, unit: str = "") -> str:
    """Its first cause as a sentence, with no key of the settings file."""
    cause = re.sub(r"^[a-z_][\w.]*: ", "", str(error).split("; ")[0]).rstrip(".")
    cause = re.sub(r"(must be (?:over|under|at least|at most) -?[\d.]+)$", rf"\1 {unit}", cause)
    if unit in ("m", "m/s"):
        cause = re.sub(r"(bound|one,|start|outside [\d.]+ to) ([\d.]+)", rf"\1 \2 {unit}", cause)
    return for_wizard(f"{cause[:1].upper()}{cause[1:].strip()}.")


def caption(field: FieldInfo) -> str:
    unit = units().converted(_unit(field))[1]
    return f"{field.title} ({unit})" if unit else str(field.title)


def _unit(field: FieldInfo) -> str:
    extra = field.json_schema_extra
    return str(extra.get("unit", "")) if isinstance(extra, dict) else ""


def _kinds(annotation: Any) -> list[Any]:
    if get_origin(annotation) is Annotated:
        return _kinds(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [kind for member in get_args(annotation) for kind in _kinds(member)]
    return [annotation]


def _editor(field: FieldInfo, unset: str) -> _Editor:
    kinds = _kinds(field.annotation)
    optional = NoneType in kinds
    if kinds == [bool]:
        box = QCheckBox(caption(field).replace("&", "&&"))
        return _Editor(box, box.isChecked, box.setChecked, box.toggled)
    if kinds[0] is bool:
        return _choice_editor({unset: None, "yes": True, "no": False})
    if get_origin(kinds[0]) is Literal:
        choices = {_CHOICE_NAMES.get(choice, str(choice)): choice for choice in get_args(kinds[0])}
        return _choice_editor({unset: None, **choices} if optional else choices)
    return _text_editor(kinds[0], unset if optional else None, _unit(field))


def _choice_editor(choices: dict[str, Any]) -> _Editor:
    box, values = _Choice(), list(choices.values())
    box.addItems(list(choices))
    return _Editor(
        box,
        lambda: values[box.currentIndex()],
        lambda value: box.setCurrentIndex(values.index(value)),
        box.currentIndexChanged,
    )


def _text_editor(kind: Any, unset: str | None, unit: str) -> _Editor:
    box = QLineEdit()
    is_list = get_origin(kind) in (tuple, list) or kind is Bounds
    box.setPlaceholderText(unset or ("none" if is_list else ""))
    written: dict[str, Any] = {}

    def write(value: Any) -> None:
        box.setText(_as_text(value, unit))
        written.clear()
        written[box.text()] = value

    def read() -> Any:
        # Feet are shown rounded, and passing through the box must not change the value.
        if box.text() in written:
            return written[box.text()]
        text = box.text().strip()
        if not text:
            return None if unset is not None else [] if is_list else ""
        if is_list:
            return typed(text, unit) if unit else text.replace(",", " ").replace(";", " ").split()
        return box.text() if kind is str else one_typed(text, unit) if kind is float else text

    return _Editor(box, read, write, box.editingFinished)


def _as_text(value: Any, unit: str) -> str:
    if isinstance(value, Bounds):
        return _as_text(value.model_dump(), unit)
    if isinstance(value, tuple | list):
        return ", ".join(_as_text(each, unit) for each in value)
    if isinstance(value, float):
        return shown(value, unit, 12 if units().converted(unit)[0] == 1 or value > 1e4 else 5)
    return "" if value is None else str(value)
