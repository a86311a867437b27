"""From the records of an array to a dispersion curve, by f-k or SPAC."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import (
    QCheckBox,
    QFileDialog,
    QHBoxLayout,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from swpp_qt.curves.array_records import ArraySurvey, Station
from swpp_qt.errors import InputError
from swpp_qt.formats.options import ReadOptions
from swpp_qt.formats.records.stations import read_array
from swpp_qt.formats.records.traces import is_record
from swpp_qt.gui.dialogs.picking.dialog import PickingDialog
from swpp_qt.gui.widgets.form import SettingsForm
from swpp_qt.gui.widgets.layouts import button
from swpp_qt.gui.widgets.measure import shown, titled
from swpp_qt.gui.widgets.plot import Plot
from swpp_qt.gui.widgets.theme import theme
from swpp_qt.processing.arrays.noise import least_stations, process_noise
from swpp_qt.processing.arrays.settings import FkSettings
from swpp_qt.progress import Progress


class FkDialog(PickingDialog):
    """`coordinates` is one file or one for each aperture; without it, the tables among `paths`."""

    def __init__(
        self,
        paths: Sequence[str | Path],
        coordinates: str | Path | Sequence[str | Path] | None = None,
        parent: QWidget | None = None,
    ) -> None:
        self._paths = [Path(path) for path in paths]
        first = self._paths[0] if self._paths else Path("array")
        names = sorted(FkSettings.model_fields, key=lambda name: name != "method")
        form = SettingsForm(FkSettings(), names)
        super().__init__(
            "Dispersion from an array (f-k, SPAC)", first.stem, form, parent, ["components", "rate"]
        )
        listed = [coordinates] if isinstance(coordinates, str | Path) else coordinates or []
        self._coordinates = [Path(path) for path in listed]
        self._folder = first.parent
        self._rows: dict[Station, QTreeWidgetItem] = {}
        self._survey: ArraySurvey | None = None
        self.stations = QTreeWidget()
        self.stations.setAccessibleName("Stations")
        self.stations.setHeaderLabels(["Station", titled("x (m)")[0], titled("y (m)")[0]])
        self.stations.header().setStretchLastSection(False)
        self.stations.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.stations.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        # Ticking an aperture changes each of its stations in turn; they are processed once.
        self._ticked = QTimer(self, singleShot=True, interval=0)
        self._ticked.timeout.connect(self.process)
        self.stations.itemChanged.connect(lambda: self._ticked.start())
        self._map = Plot("x (m)", "y (m)")
        self._map.setAspectLocked(True)
        self._map.theme_changed.connect(self._draw_map)

        files = QHBoxLayout()
        tip = "A table of station name, x and y in m; or one for each aperture."
        files.addWidget(button("&Coordinates…", tip, self._ask_for_coordinates))
        tip = "More records, or another aperture's records together with its coordinates."
        files.addWidget(button("&Add files…", tip, self._ask_for_files))
        panel = QWidget()
        layout = QVBoxLayout(panel)
        self.also_hv = QCheckBox("Then make &H/V from these records")
        self.also_hv.hide()
        layout.addLayout(files)
        layout.addWidget(self.also_hv)
        layout.addWidget(self.stations, 1)
        layout.addWidget(self._map, 1)
        self.inputs.insertTab(0, panel, "S&tations")
        self.inputs.setCurrentIndex(0)
        self.process()

    @property
    def records(self) -> list[Path]:
        return list(filter(is_record, self._paths))

    def set_coordinates(self, paths: Sequence[str | Path]) -> None:
        self._coordinates = [Path(path) for path in paths]
        self.read_again()

    def add_files(self, paths: Sequence[str | Path]) -> None:
        """Records, and any tables of coordinates that go with them."""
        self.run(partial(_sort_files, [Path(path) for path in paths]), self._take_files)

    def process(self) -> None:
        if self._survey is None:
            least = least_stations(self.form.table)
            read = partial(_read, self._paths, self._coordinates, least, self.corrections.table)
            self.run(read, self._show_survey)
        else:
            job = partial(process_noise, self._chosen(self._survey), self.form.table)
            self.run(job, self.show_picking)

    def _take_files(self, files: tuple[list[Path], list[Path]]) -> None:
        self._paths = [*self._paths, *files[0]]
        self.set_coordinates(list(dict.fromkeys([*self._coordinates, *files[1]])))

    def read_again(self) -> None:
        self._survey = None
        self._rows.clear()
        self.stations.clear()
        self._map.reset()
        self.process()

    def _ask_for_coordinates(self) -> None:
        self._chooser("Coordinates of the stations").filesSelected.connect(self.set_coordinates)

    def _ask_for_files(self) -> None:
        self._chooser("Add records and their coordinates").filesSelected.connect(self.add_files)

    def _chooser(self, title: str) -> QFileDialog:
        chooser = QFileDialog(self, title, str(self._folder))
        chooser.setFileMode(QFileDialog.FileMode.ExistingFiles)
        chooser.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        chooser.open()
        return chooser

    def _show_survey(self, read: tuple[ArraySurvey, list[Path]]) -> None:
        self._survey, self._coordinates = read
        self.also_hv.setVisible(self._survey.has_horizontals)
        with QSignalBlocker(self.stations):
            for aperture in self._survey.apertures:
                group = QTreeWidgetItem(self.stations, [aperture.name])
                group.setFlags(group.flags() | Qt.ItemFlag.ItemIsAutoTristate)
                for station in aperture.stations:
                    cells = [
                        station.name,
                        *(
                            shown(value, "m", 7 if abs(value) > 1e3 else 3)
                            for value in station.position
                        ),
                    ]
                    self._rows[station] = QTreeWidgetItem(group, cells)
                    self._rows[station].setCheckState(0, Qt.CheckState.Checked)
        self.stations.expandAll()
        self._draw_map()
        self.process()

    def _draw_map(self) -> None:
        self._map.reset()
        for index, aperture in enumerate(self._survey.apertures if self._survey else ()):
            places = np.array([station.position for station in aperture.stations])
            self._map.points(
                places[:, 0], places[:, 1], theme().series(index), symbol="t1", size=10
            )
        self._map.frame()

    def _chosen(self, survey: ArraySurvey) -> ArraySurvey:
        apertures, notes = [], list(survey.notes)
        for aperture in survey.apertures:
            kept = tuple(
                station
                for station in aperture.stations
                if self._rows[station].checkState(0) == Qt.CheckState.Checked
            )
            if off := [station.name for station in aperture.stations if station not in kept]:
                notes.append(f"{aperture.name}: the user left out {', '.join(off)}.")
            if kept:
                apertures.append(replace(aperture, stations=kept))
        return replace(survey, apertures=tuple(apertures), notes=tuple(notes))


def _sort_files(paths: list[Path], progress: Progress) -> tuple[list[Path], list[Path]]:
    """The records, and the other files."""
    records = []
    for path in paths:
        progress.check()
        if is_record(path):
            records.append(path)
    return records, [path for path in paths if path not in records]


def _read(
    paths: list[Path], coordinates: list[Path], least: int, options: ReadOptions, progress: Progress
) -> tuple[ArraySurvey, list[Path]]:
    records, others = _sort_files(paths, progress)
    tables = coordinates or others
    if not tables:
        raise InputError("Press Coordinates… and choose the table of station names, x and y.")
    survey = read_array(records, tables, progress, least, options)
    unread = (
        f"{path.name} is no seismic record, and was left out."
        for path in others
        if path not in tables
    )
    return replace(survey, warnings=(*survey.warnings, *unread)), tables
