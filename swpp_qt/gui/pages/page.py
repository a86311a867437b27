"""What the pages have in common."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from swpp_qt.errors import InputError
from swpp_qt.gui.document import Document
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.widgets.form import SettingsForm, refusal
from swpp_qt.gui.widgets.instalments import Instalments
from swpp_qt.gui.widgets.measure import screen
from swpp_qt.settings_table import SettingsTable


class Pane(QWidget):
    """A page or a tab. It redraws after a change, but only once it can be seen."""

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__()
        self.document, self.jobs = document, jobs
        self.drawing = Instalments(self)
        self._outdated = True
        self._drawn: dict[str, tuple[object, ...]] = {}
        self._forms: list[tuple[SettingsForm, Callable[[], SettingsTable]]] = []
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._catch_up)
        for signal in (document.changed, document.result_changed, jobs.state_changed):
            signal.connect(self.outdate)
        jobs.live_changed.connect(self.outdate)
        screen.changed.connect(self._redraw_all)

    def refresh(self) -> None:
        """Show the document as it is now."""

    def outdate(self) -> None:
        self._outdated = True
        self._timer.start()

    def is_new(self, view: str, *shown: object) -> bool:
        """Whether a view last showed other objects. Redrawing it anyway would undo a zoom."""
        before, self._drawn[view] = self._drawn.get(view), shown
        if before is None or len(before) != len(shown):
            return True
        return any(old is not new for old, new in zip(before, shown, strict=True))

    def form(
        self, path: str, names: Sequence[str] | None = None, unset: str = "automatic"
    ) -> SettingsForm:
        """Edits a table of the settings, such as "errors" or "hazard.nbcc2015"; "" is the top."""
        keys = [key for key in path.split(".") if key]

        def tables() -> list[SettingsTable]:
            found: list[SettingsTable] = [self.document.settings]
            for key in keys:
                found.append(getattr(found[-1], key))
            return found

        def store(table: SettingsTable) -> None:
            try:
                for key, parent in zip(keys[::-1], tables()[-2::-1], strict=True):
                    table = parent.changed(**{key: table})
            except InputError as error:
                form.refuse(tables()[-1], f"That was not changed. {refusal(error)}")
            else:
                self.document.edit_settings(**dict(table))

        form = SettingsForm(tables()[-1], names, unset)
        form.edited.connect(store)
        self._forms.append((form, lambda: tables()[-1]))
        return form

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._catch_up()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._redraw_all()

    def _redraw_all(self) -> None:
        self._drawn.clear()
        self.outdate()

    def _catch_up(self) -> None:
        if self._outdated and self.isVisible():
            self._outdated = False
            for form, table in self._forms:
                if form.table != table():
                    form.show_table(table())
            self.refresh()


class Page(Pane):
    title = ""

    def enter(self, *, by_next: bool = False) -> None:
        """The user has come to this page; start whatever it is waiting for."""
