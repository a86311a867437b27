"""The entries of a folder, each one place's data, and the study that each asks for."""

import os
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from swpp_qt.engine.new_study import as_text, check_ready, new_study, settings_over
from swpp_qt.errors import InputError
from swpp_qt.formats.folder import entries, holds_ratio, may_be_data, settings_in
from swpp_qt.formats.records.traces import is_record
from swpp_qt.progress import Progress
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study

TABLE_NAME = "summary.csv"


@dataclass(frozen=True)
class Entry:
    name: str
    """Also that of its folder of results."""
    path: Path
    """A curve file, a folder of them, or a sounding's folder of field records."""

    def study(self, common: Settings, progress: Progress, threads: int | None = None) -> Study:
        settings = common.changed(site=common.site.changed(name=as_text(self.name)))
        files = [self.path]
        if self.path.is_dir():
            inside = [each for each in entries(self.path) if may_be_data(each)]
            files = [each for each in inside if not each.is_dir()]
            if own := settings_in(self.path):
                settings = settings_over(settings, Settings.load(own))
            if not inside:
                raise InputError("Its folder holds no curve file.")
            # Beside ready curves, a subfolder is not looked into: it may hold their records.
            if not files or any(map(is_record, files)):
                files = [self.path]
        ratios = [file for file in files if not file.is_dir() and holds_ratio(file)]
        others = [file for file in files if file not in ratios]
        study = new_study(others, ratios, settings, progress, threads)
        check_ready(study)
        return study


def find_entries(folder: Path, out: Path | None) -> list[Entry]:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder: there is no such folder.")
    source, target = Path(os.path.realpath(folder)), Path(os.path.realpath(out or os.devnull))
    if source == target:
        raise InputError("--out must not be the folder of data itself. A folder in it will do.")
    paths = [
        path
        for path in entries(folder)
        if may_be_data(path) and not target.is_relative_to(os.path.realpath(path))
    ]
    if not paths:
        raise InputError(f"{folder} holds no curve file and no subfolder.")
    stems = [path.name if path.is_dir() else path.stem for path in paths]
    uses = Counter(stem.casefold() for stem in stems)
    # No site's results may land on the table, or among the inputs.
    taken = {TABLE_NAME}
    if source.is_relative_to(target):
        taken.add(source.relative_to(target).parts[0].casefold())
    sites = []
    for path, stem in zip(paths, stems, strict=True):
        name = wanted = stem if uses[stem.casefold()] == 1 else path.name
        copy = 1
        while name.casefold() in taken:
            copy += 1
            name = f"{wanted} ({copy})"
        taken.add(name.casefold())
        sites.append(Entry(name, path))
    return sites
