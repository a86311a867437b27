"""The list of soundings beside the pages. It is hidden while there is only one."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem, QMenu, QWidget

from swpp_qt.errors import InputError
from swpp_qt.gui.document import Document
from swpp_qt.gui.site.actions import SiteActions
from swpp_qt.gui.site.runs import SiteRuns
from swpp_qt.gui.widgets.layouts import button, column, row
from swpp_qt.gui.widgets.measure import units
from swpp_qt.gui.widgets.text import Tone, tooltip
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.site.site import Site

WHOLE_SITE = -1


class SoundingsPanel(QWidget):
    chosen = Signal(int)
    """A sounding's index, or WHOLE_SITE."""

    def __init__(self, document: Document, runs: SiteRuns, actions: SiteActions) -> None:
        super().__init__()
        self._document, self._runs = document, runs
        self.list = QListWidget()
        self.list.setAccessibleName("Soundings")
        self.list.setAlternatingRowColors(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(lambda at: self.chosen.emit(at - 1))
        self.own = QCheckBox("Own settings")
        self.own.setToolTip(
            tooltip(
                "While this is ticked, a setting that you change holds for this sounding only, "
                "such as its water table. Unticking it returns to the site's settings."
            )
        )
        self.own.toggled.connect(self._set_apart)
        add = button("Add", "Add soundings to the site.")
        menu = QMenu(add)
        menu.addAction("An empty sounding", actions.add)
        menu.addAction("Soundings from a folder…", actions.browse_folder)
        add.setMenu(menu)
        self.remove = button("Remove", "Take this sounding out of the site.", actions.remove)
        self.run_all = button(
            "Run a&ll", "Invert every sounding that has no current result.", self._run_all
        )
        layout = column((self.list, 1), self.own, row(add, self.remove), self.run_all)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.setFixedWidth(176)
        self._shown: tuple[object, ...] = ()

    def refresh(self, shows_site: bool) -> None:
        site, index = self._document.site, self._document.index
        self.setVisible(len(site.soundings) > 1)
        self.run_all.setEnabled(not self._runs.running)
        for widget in (self.own, self.remove):
            widget.setEnabled(not shows_site)
        with QSignalBlocker(self.list), QSignalBlocker(self.own):
            shown = site, self._runs.result, theme(), units()
            if shown != self._shown and not self.isHidden():
                self._shown = shown
                self._fill(site)
            self.list.setCurrentRow(0 if shows_site else index + 1)
            self.own.setChecked(not shows_site and site.soundings[index].own is not None)

    def _fill(self, site: Site) -> None:
        result = self._runs.result
        lead = f"{result.under().answer} governs" if result and result.findings else "No result yet"
        entries: list[tuple[str, str, Tone]] = [("Whole site", lead, "accent")]
        entries += [(name, *_standing(site, at)) for at, name in enumerate(site.names)]
        while self.list.count() > len(entries):
            self.list.takeItem(len(entries))
        for at, (name, note, tone) in enumerate(entries):
            item = self.list.item(at) or QListWidgetItem(self.list)
            item.setText(f"{name}\n{note}")
            item.setToolTip(tooltip(f"{name}: {(at and site.soundings[at - 1].problem) or note}"))
            item.setForeground(QColor(getattr(theme(), tone)))

    def _run_all(self) -> None:
        self.chosen.emit(WHOLE_SITE)
        self._runs.run_all()

    def _set_apart(self, is_apart: bool) -> None:
        site = self._document.site.with_sounding(self._document.index, own={} if is_apart else None)
        self._document.edit_site(site)


def _standing(site: Site, index: int) -> tuple[str, Tone]:
    sounding = site.soundings[index]
    if not sounding.work.has_result:
        return ("Failed", "error") if sounding.problem else ("Not run", "faint")
    try:
        digest = site.known_digest(index)
    except InputError:
        return "Failed", "error"
    if digest is None:
        return "…", "faint"
    if not digest.current:
        return "Out of date", "warning"
    note = digest.likeliest[site.settings.codes.code]
    note = (
        f"{digest.designation} ({note})"
        if digest.designation
        else f"{note}, {units().velocity(digest.vs30.median)}"
    )
    if not digest.converged:
        return f"{note}, not converged", "error"
    return (f"{note}, see warnings", "warning") if digest.reservations else (note, "ink")
