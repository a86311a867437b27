"""The whole site: the governing class, every sounding's position and result, and the exports."""

from PySide6.QtWidgets import QTableWidgetItem, QTabWidget

from swpp_qt.errors import InputError
from swpp_qt.gui.document import Document
from swpp_qt.gui.exporter import Exporter
from swpp_qt.gui.jobs import Jobs
from swpp_qt.gui.pages.code_choice import CodeChoice
from swpp_qt.gui.pages.page import Pane
from swpp_qt.gui.site.actions import SiteActions
from swpp_qt.gui.site.plots import Comparison, SectionView
from swpp_qt.gui.site.runs import SiteRuns
from swpp_qt.gui.widgets.banner import Banner
from swpp_qt.gui.widgets.form import refusal
from swpp_qt.gui.widgets.layouts import button, column, panel, row, scrolling
from swpp_qt.gui.widgets.measure import one_typed, shown, units
from swpp_qt.gui.widgets.table import Table
from swpp_qt.gui.widgets.text import Label
from swpp_qt.gui.widgets.wording import for_wizard
from swpp_qt.report.site import wording
from swpp_qt.site.position import Position
from swpp_qt.site.result import SiteResult

_FIELDS = Position.model_fields
_KEYS = list(_FIELDS)
_UNITS = {key: "°" if key in ("latitude", "longitude") else "m" for key in _KEYS}
_HINT = (
    "Choose a sounding on the left to see or change its data. Positions give a plan and a section."
)
_HEADINGS = {
    "Sounding": "Double-click a name or a position to change it.",
    **{
        f"{_FIELDS[key].title} ({unit})": _FIELDS[key].description or ""
        for key, unit in _UNITS.items()
    },
    "Vs30 (m/s)": "The median, with its 95 % interval.",
    "Class": "The likeliest, with its probability.",
    "Resolved (m)": "How deep the data decide Vs.",
    "Rock (m)": "Its depth, with the 95 % interval.",
}


class SiteView(Pane):
    def __init__(
        self,
        document: Document,
        jobs: Jobs,
        runs: SiteRuns,
        actions: SiteActions,
        exporter: Exporter,
    ) -> None:
        super().__init__(document, jobs)
        self._runs = runs
        runs.changed.connect(self.outdate)
        self.banner, self.verdict, self.text = Banner(_HINT), Label(bold=True, scale=1.4), Label()
        self.table = Table("Soundings", _HEADINGS, range(1 + len(_KEYS)))
        self.table.verticalHeader().show()
        self.table.itemChanged.connect(self._edit)
        self.problem, self.warnings = Label(tone="error"), Label(tone="warning")
        positions = button(
            "Positions from a file…",
            "A table of names with x, y and elevation, or with latitude and longitude.",
            actions.browse_positions,
        )
        placing = row(positions, self.form("site", ["epsg"], "none"), (self.problem, 1))
        self.comparison, self.section, self.tabs = Comparison(), SectionView(), QTabWidget()
        self.tabs.addTab(panel(column((self.table, 1), placing), 6), "Soundings")
        self.tabs.addTab(self.comparison, "Vs30, plan and profiles")
        self.tabs.addTab(self.section, "Section")
        self.tabs.addTab(scrolling(self.warnings), "Warnings")
        self.tabs.currentChanged.connect(self.outdate)
        self.exports = [
            button("Export site PDF…", "One report of all soundings.", exporter.pdf),
            button("Export Word…", "The same report, to edit.", exporter.word),
            button(
                "Export everything…",
                "The report, a workbook, the section's grid, GeoJSON and KML, into a folder.",
                exporter.folder,
            ),
        ]
        foot = row(Label("Building code", wrap=False), CodeChoice(document), None, *self.exports)
        self.setLayout(column(self.banner, self.verdict, self.text, (self.tabs, 1), foot))

    def refresh(self) -> None:
        whole = self._runs.result
        result = whole if whole and whole.findings else None
        for export in self.exports:
            export.setEnabled(result is not None)
        flags = wording.flags(whole) if whole and not self._runs.running else []
        self.banner.say(" ".join(flags), "Run all", self._runs.run_all)
        if result is None:
            self.verdict.say("Working…" if self._runs.running else "No result yet", "faint")
            self.text.say("")
        else:
            self.verdict.say(wording.conclusion(result), "warning" if flags else "accent")
            sentences = wording.rivals(result), wording.spread(result, units()), result.under().rule
            self.text.say(" ".join(filter(None, sentences)))
        if self.is_new("table", self.document.site.soundings, whole):
            self._list(whole)
        view = self.tabs.currentWidget()
        if isinstance(view, Comparison | SectionView) and self.is_new("plots", view, result):
            try:
                view.draw(result)
            except InputError as error:
                self.banner.say(str(error))

    def _list(self, result: SiteResult | None) -> None:
        site, rows, warnings = self.document.site, [], []
        digests = {each.name: each.digest for each in result.findings} if result else {}
        for name, sounding in zip(site.names, site.soundings, strict=True):
            pairs = ((getattr(sounding.position, key), unit) for key, unit in _UNITS.items())
            cells = [name, *("" if value is None else _place(value, unit) for value, unit in pairs)]
            if (digest := digests.get(name)) is None:
                rows.append([*cells, "no result", "", "", ""])
                warnings += [f"{name}: {sounding.problem}"] * bool(sounding.problem)
                continue
            low, high = map(shown, digest.vs30.hpd95)
            cells.append(f"{shown(digest.vs30.median)} ({low} to {high})")
            cells.append(wording.class_cell(digest, site.settings.codes.code))
            rows.append(
                [*cells, shown(digest.resolved_depth, "m", 3), wording.rock_cell(digest, units())]
            )
            warnings += [f"{name}: {for_wizard(each.message)}" for each in digest.warnings]
        self.table.fill(rows)
        self.warnings.say("\n\n".join(warnings) or "None.")
        self.tabs.setTabText(3, f"Warnings ({len(warnings)})")

    def _edit(self, item: QTableWidgetItem) -> None:
        site, index, text = self.document.site, item.row(), item.text().strip()
        try:
            if item.column():
                key = _KEYS[item.column() - 1]
                value = one_typed(text, _UNITS[key]) if text else None
                position = site.soundings[index].position.changed(**{key: value})
                site = site.with_sounding(index, position=position)
            else:
                site = site.with_sounding(index, name=text or site.names[index])
        except InputError as error:
            self.problem.say(f"That was not changed. {refusal(error)}")
            self._list(self._runs.result)
            return
        self.problem.say("")
        self.document.edit_site(site)


def _place(value: float, unit: str) -> str:
    return f"{round(value * units().converted(unit)[0], 3 if unit == 'm' else 9):.12g}"
