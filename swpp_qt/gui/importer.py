"""From the files that a user opens or drops to curves in the study."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from swpp_qt.curves.array_records import LEAST_CHANNELS
from swpp_qt.curves.assumptions import in_brief
from swpp_qt.curves.source import FileUse, Reading, Source
from swpp_qt.engine.new_study import is_folder
from swpp_qt.errors import InputError
from swpp_qt.formats.limits import read_bytes
from swpp_qt.formats.options import AmbiguousInputError, ReadOptions
from swpp_qt.ground.vs_log import VsLog
from swpp_qt.gui.document import Document
from swpp_qt.gui.widgets.file_dialogs import ask_files, ask_folder
from swpp_qt.gui.widgets.measure import shown, units
from swpp_qt.gui.widgets.tasks import Task
from swpp_qt.gui.widgets.text import offer, show_error
from swpp_qt.gui.widgets.wording import for_wizard
from swpp_qt.study.editing import LOG_TOLERANCE, ground_with_boundaries
from swpp_qt.study.examples import Example
from swpp_qt.study.images import ModeLines

RECORD_METHODS = {
    "hv": "H/V from three-component noise",
    "fk": "f-k or SPAC from an array",
    "masw": "MASW or ReMi from a line",
}
_ACCEPT = QMessageBox.ButtonRole.AcceptRole


@dataclass
class _Sorted:
    readings: list[Reading] = field(default_factory=list)
    unread: list[tuple[Source, InputError]] = field(default_factory=list)
    records: list[Path] = field(default_factory=list)
    is_line: bool = False


class Importer(QObject):
    added = Signal()
    chosen = Signal(object)
    """Paths from the Open dialog, which may hold a project or settings."""

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self._task = Task(self)
        self._task.succeeded.connect(self._take)
        self._task.refused.connect(self._refuse)
        document.replaced.connect(self._task.abandon)
        document.switched.connect(self._task.abandon)

    def browse(self) -> None:
        self.chosen.emit(self._ask("Open curves, field records or a project"))

    def browse_folder(self) -> None:
        if folder := ask_folder(self._window, "Open a sounding's folder"):
            self.chosen.emit([folder])

    def browse_records(self, method: str) -> None:
        if paths := self._ask(RECORD_METHODS[method]):
            self.process(method, paths)

    def browse_overlay(self) -> None:
        from swpp_qt.formats.ground_files.profiles import read_overlay

        try:
            logs = [read_overlay(path) for path in self._ask("Open a borehole log or Geopsy model")]
        except InputError as error:
            self._refuse(str(error))
            return
        if logs:
            self._document.edit(overlays=(*self._document.study.overlays, *logs))
        if log := next((each for each in logs if each.boundaries), None):
            self.offer_boundaries(log)

    def add_files(self, paths: Sequence[Path]) -> None:
        options = self._document.settings.read
        files = [path for path in paths if not is_folder(path)]
        if files:
            self._task.start(lambda _progress: _sort(files, options))
        for folder in filter(is_folder, paths):
            self.add_folder(Path(folder))

    def add_folder(self, folder: Path) -> None:
        from swpp_qt.gui.dialogs.folder import FolderDialog

        def take() -> None:
            if (found := dialog.sounding) is not None:
                self._name_site(dialog.name)
                self._add(found.readings, files=found.files)
                self._document.edit(inputs=self._document.study.inputs.with_stations_averaged())

        dialog = FolderDialog(folder, self._document.settings, self._window)
        self._open(dialog, take)

    def pick_again(self, source: Source) -> None:
        from swpp_qt.gui.dialogs.picking.again import PickAgainDialog

        result, picking, lines = self._document.result, source.picking, []
        if result and picking:
            profiles = result.posterior.profiles
            lines = [ModeLines.over(image, profiles, picking.wave) for image in picking.images]
        dialog = PickAgainDialog(source, self._document.study.inputs, lines, self._window)
        self._open(dialog, lambda: self._add([dialog.reading], instead_of=source))

    def add_example(self, example: Example) -> None:
        self._name_site(example.title)
        self.add_files(example.paths)

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        if text.strip():
            self.preview(Source("Pasted table", text.encode()))
        else:
            self._refuse("The clipboard holds no text. Copy the columns of a curve first.")

    def preview(self, source: Source) -> None:
        """Let the user check how a file is read. If it is loaded already, it is replaced."""
        from swpp_qt.gui.dialogs.import_preview import ImportPreview

        dialog = ImportPreview(
            source.name, source.content, self._document.settings.read, self._window
        )
        self._open(dialog, lambda: self._add([dialog.reading], instead_of=source))

    def process(self, method: str, paths: Sequence[Path]) -> None:
        from swpp_qt.gui.dialogs.hv.dialog import HvDialog
        from swpp_qt.gui.dialogs.picking.fk import FkDialog
        from swpp_qt.gui.dialogs.picking.masw import MaswDialog

        kind: Any = {"hv": HvDialog, "fk": FkDialog, "masw": MaswDialog}[method]
        dialog = kind(paths, parent=self._window)

        def take() -> None:
            self._add([dialog.reading])
            if method == "fk" and dialog.also_hv.isChecked():
                self.process("hv", dialog.records)

        self._open(dialog, take)

    def shut_down(self) -> None:
        self._task.shut_down()

    def _ask(self, title: str) -> list[Path]:
        return ask_files(self._window, title)

    def _open(self, dialog: Any, on_accept: Callable[[], None]) -> None:
        dialog.accepted.connect(on_accept)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _take(self, found: _Sorted) -> None:
        self._add([each for each in found.readings if not each.source.assumptions])
        if doubtful := [each for each in found.readings if each.source.assumptions]:
            self._confirm(doubtful)
        for source, error in found.unread:
            if isinstance(error, AmbiguousInputError):
                self.preview(source)
            else:
                retry = [("Correct the reading…", _ACCEPT, partial(self.preview, source))]
                offer(
                    self._window,
                    "This file was not loaded",
                    for_wizard(str(error)),
                    retry if source.content else [],
                )
        if found.is_line:
            self.process("masw", found.records)
        elif len(found.records) > 2:
            ways = [
                (RECORD_METHODS[way], _ACCEPT, partial(self.process, way, found.records))
                for way in ("hv", "fk", "masw")[: 2 + (len(found.records) >= LEAST_CHANNELS)]
            ]
            offer(self._window, "Field records", "What should be made of these records?", ways)
        elif found.records:
            self.process("hv", found.records)

    def _confirm(self, readings: list[Reading]) -> None:
        from swpp_qt.formats.reader import read_content

        def correct() -> None:
            for reading in readings:
                self.preview(reading.source)

        def in_feet() -> None:
            options = self._document.settings.read.changed(value_unit="ft/s")
            try:
                self._add(
                    [read_content(r.source.name, r.source.content, options) for r in readings]
                )
            except InputError:
                correct()

        lines = in_brief(note for each in readings for note in each.source.assumptions)
        ways = [
            ("That is right", _ACCEPT, lambda: self._add(readings)),
            ("Correct the reading…", _ACCEPT, correct),
        ]
        if all(any("velocity is in m/s" in a for a in r.source.assumptions) for r in readings):
            ways.insert(1, ("Right, but in ft/s", _ACCEPT, in_feet))
        text = "\n\n".join(["Vs30 depends on these. Are they right?", *lines[:8]])
        offer(self._window, "How the file was read", text, ways, "\n".join(lines[8:]))

    def offer_boundaries(self, log: VsLog) -> None:
        def take() -> None:
            ground = ground_with_boundaries(self._document.settings.ground, log)
            self._document.edit_settings(ground=ground)

        depths = ", ".join(shown(depth, "m", 3) for depth in log.boundaries[:20])
        text = (
            f"{log.name} is drawn beside the profile. Its soils change at {depths} "
            f"{units().length}. Should the layers change there too? Each may move by "
            f"{LOG_TOLERANCE:g} %, and you can edit the list under Ground."
        )
        offer(self._window, "Soil log", text, [("Use as known interfaces", _ACCEPT, take)])

    def _refuse(self, message: str) -> None:
        show_error(self._window, "Nothing was loaded", message)

    def _add(
        self,
        readings: Sequence[Reading | None],
        instead_of: Source | None = None,
        files: Sequence[FileUse] = (),
    ) -> None:
        inputs = self._document.study.inputs
        added = [reading for reading in readings if reading is not None]
        # The same file twice would count its data twice.
        again = {s.name for s in inputs.sources for r in added if s.content == r.source.content}
        if instead_of in inputs.sources:
            again.add(instead_of.name)
        if added:
            listed = (*inputs.files, *files)
            self._document.edit(inputs=inputs.without(again).with_readings(added, listed))
            self._name_site(Path(added[0].source.name).stem)
            self.added.emit()

    def _name_site(self, name: str) -> None:
        site = self._document.settings.site
        if not site.name:
            self._document.edit_settings(site=site.changed(name=name))


def _sort(paths: Sequence[Path], options: ReadOptions) -> _Sorted:
    from swpp_qt.formats.reader import read_content
    from swpp_qt.formats.records.kind import record_kind
    from swpp_qt.formats.records.traces import is_record

    found = _Sorted(records=[path for path in paths if is_record(path)])
    if found.records:
        found.is_line = record_kind(found.records) == "line"
        return found if found.is_line else replace(found, records=list(paths))
    for path in paths:
        content = b""
        try:
            content = read_bytes(path)
            found.readings.append(read_content(path.name, content, options))
        except InputError as error:
            found.unread.append((Source(path.name, content), error))
    return found
