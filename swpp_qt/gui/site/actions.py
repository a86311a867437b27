"""Adding, removing, splitting and placing soundings."""

from dataclasses import replace
from functools import partial
from pathlib import Path, PurePath

from PySide6.QtWidgets import QMessageBox, QWidget

from swpp_qt.errors import InputError
from swpp_qt.gui.document import Document
from swpp_qt.gui.widgets.file_dialogs import ask_file, ask_folder
from swpp_qt.gui.widgets.text import offer, show_error
from swpp_qt.site import splitting
from swpp_qt.site.site import Site
from swpp_qt.site.sounding import Sounding

_Role = QMessageBox.ButtonRole


class SiteActions:
    def __init__(self, document: Document, window: QWidget) -> None:
        self._document, self._window = document, window

    def add(self) -> None:
        count = len(self._document.site.soundings)
        self._append([Sounding(f"Sounding {count + 1}")])

    def browse_folder(self) -> None:
        if folder := ask_folder(self._window, "Open a folder of soundings, or of shots on a line"):
            self.add_folder(folder)

    def add_folder(self, folder: Path) -> None:
        from swpp_qt.gui.dialogs.site_folder import SiteFolderDialog

        dialog = SiteFolderDialog(folder, self._document.settings, self._window)
        dialog.accepted.connect(lambda: self._take(dialog.site))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def remove(self) -> None:
        site, index = self._document.site, self._document.index
        if len(site.soundings) == 1:
            return
        doomed = site.soundings[index].work

        def remove() -> None:
            now = self._document.site
            left = tuple(each for each in now.soundings if each.work is not doomed)
            self._document.edit_site(replace(now, soundings=left), min(index, len(left) - 1))

        if not self._document.study.inputs.curves:
            remove()
            return
        question = f"Remove {site.names[index]}, with its data and its result?"
        offer(
            self._window,
            "Remove a sounding",
            question,
            [("&Remove", _Role.DestructiveRole, remove)],
        )

    def offer_split(self) -> None:
        inputs = self._document.study.inputs
        ways = {
            "One for each &file": splitting.groups_by_file(inputs),
            "Keep those that &agree together": splitting.groups_that_agree(inputs),
        }
        sized = {len(groups): (title, groups) for title, groups in reversed(ways.items())}
        if len(sized) == 1:
            self.split(*(groups for _, groups in sized.values()))
            return
        choices = [
            (f"{title} ({count})", _Role.AcceptRole, partial(self.split, groups))
            for count, (title, groups) in reversed(sized.items())
        ]
        question = (
            "Each sounding gets its own profile. Curves that were measured at one place belong "
            "together. H/V stays with the first."
        )
        offer(self._window, "Separate soundings", question, choices)

    def split(self, groups: list[list[int]]) -> None:
        document = self._document
        if len(groups) > 1:
            parts = splitting.split(document.site.soundings[document.index], document.study, groups)
            document.edit_site(document.site.spliced(document.index, parts))

    def browse_positions(self) -> None:
        from swpp_qt.engine.new_site import checked_positions, note_on

        path = ask_file(self._window, "Open a table of positions", "Tables (*.csv *.txt);;All (*)")
        if path is None:
            return
        try:
            site, strangers = self._document.site.with_positions(checked_positions(path))
        except InputError as error:
            show_error(self._window, "No position was changed", str(error))
            return
        self._document.edit_site(site)
        if strangers:
            show_error(self._window, "Some positions were not used", note_on(strangers))

    def _take(self, found: Site | None) -> None:
        if found is not None:
            site, settings = self._document.site, self._document.site.settings
            details = settings.site.changed(name=settings.site.name or found.settings.site.name)
            settings = settings.changed(site=details, line=found.settings.line)
            self._document.edit_site(site.with_settings(settings))
            self._append(list(found.soundings), may_replace=True)

    def _append(self, soundings: list[Sounding], *, may_replace: bool = False) -> None:
        site, study = self._document.site, self._document.study
        at = len(site.soundings)
        if at == 1 and may_replace and not (study.inputs.curves or study.has_result):
            at = 0
        elif at == 1 and not site.soundings[0].name and study.inputs.sources:
            site = site.with_sounding(0, name=PurePath(study.inputs.sources[0].name).stem)
        try:
            self._document.edit_site(site.spliced(at, soundings), at)
        except InputError as error:
            show_error(self._window, "Nothing was added", str(error))
