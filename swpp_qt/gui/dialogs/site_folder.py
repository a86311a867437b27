"""Making soundings of a folder's curve files, subfolders and shots along a line."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from swpp_qt.engine.new_site import read_site
from swpp_qt.formats.options import RECORD_OPTIONS
from swpp_qt.gui.dialogs.processing import ProcessingDialog
from swpp_qt.gui.widgets.form import SettingsForm, align_captions
from swpp_qt.gui.widgets.layouts import column, heading, panel, row
from swpp_qt.gui.widgets.text import Label
from swpp_qt.report.units import counted
from swpp_qt.site.site import Site
from swpp_qt.study.settings import Settings


class SiteFolderDialog(ProcessingDialog):
    """After `accept`, `site` holds the soundings."""

    def __init__(self, folder: Path, settings: Settings, parent: QWidget | None = None) -> None:
        super().__init__(
            "Soundings from a folder",
            "Add these soundings to the site.",
            parent,
            RECORD_OPTIONS,
            settings.read,
        )
        self._folder, self._settings = folder, settings
        self.site: Site | None = None
        self.form = SettingsForm(settings.line, unset="not set")
        self.form.edited.connect(self.process)
        hint = Label(
            "Each curve file and each subfolder is a sounding. So is each spread of the shots "
            "that lie loose in the folder, or each window of it.",
            "faint",
        )
        align_captions([self.form, self.corrections])
        side = panel(
            column(hint, heading("Shots along a line"), self.form, self.corrections, None),
            width=330,
        )
        self.use_button.setText("&Use soundings")
        self.setLayout(column((row(side, (self.notes, 1)), 1), self.foot))
        self.resize(980, 440)
        self.process()

    def process(self) -> None:
        settings = self._settings.changed(line=self.form.table, read=self.corrections.table)
        self.run(lambda progress: read_site(self._folder, settings, progress), self._show)

    def _show(self, found: tuple[Site, list[str]]) -> None:
        site, lines = found
        for index, sounding in enumerate(site.soundings):
            inputs = site.study(index).inputs
            curves = ", ".join(curve.label for curve in inputs.curves if curve.used)
            about = (sounding.position.text, sounding.problem or curves)
            lines.append(f"{sounding.name}: {'; '.join(filter(None, about))}")
            lines += [f"    {use.sentence}" for use in inputs.files]
        failed = sum(bool(each.problem) for each in site.soundings)
        self.site, self.is_current = site, failed < len(site.soundings)
        self.show_notes(["\n".join(lines), *site.assumptions])
        found_text = f"{counted(len(site.soundings), 'sounding')}"
        if failed:
            self.say(f"{found_text}, of which {failed} could not be read.", "warning")
        else:
            self.say(f"{found_text}.")
        self.refresh()
