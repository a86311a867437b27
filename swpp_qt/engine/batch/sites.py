"""The sites in a folder, and the study that each asks for."""

import os
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from swpp_qt.engine.new_study import as_text, check_ready, new_study, settings_over
from swpp_qt.errors import InputError
from swpp_qt.formats.reader import read_curves
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study

SETTINGS_NAME, TABLE_NAME = "settings.toml", "summary.csv"

_HV_WORD = re.compile(r"(?<![a-z])hv(?:sr)?(?![a-z])")
# Anything else that cannot be read fails its site: it may be a curve that was meant to count.
_NOT_DATA = re.compile(
    r"[.~].*|__macosx|(?:readme|licen[cs]e|notes?)(?:\.txt)?"
    r"|.*\.(?:toml|md|pdf|docx?|odt|rtf|png|jpe?g|gif|tiff?|heic|svg|km[lz]|h5|log|ini|db|bak)"
)


@dataclass(frozen=True)
class Site:
    name: str
    """Also that of its folder of results."""
    path: Path
    """A curve file, or a folder of them."""

    def study(self, common: Settings) -> Study:
        settings = common.changed(site=common.site.changed(name=as_text(self.name)))
        files = [self.path]
        if self.path.is_dir():
            entries = _entries(self.path)
            files = [each for each in entries if _may_be_data(each) and not each.is_dir()]
            for own in (each for each in entries if each.name.lower() == SETTINGS_NAME):
                settings = settings_over(settings, Settings.load(own))
        if not files:
            raise InputError("Its folder holds no curve file.")
        ratios = [file for file in files if _holds_ratio(file)]
        study = new_study([file for file in files if file not in ratios], ratios, settings)
        check_ready(study)
        return study


def find_sites(folder: Path, out: Path) -> list[Site]:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder of sites: there is no such folder.")
    source, target = Path(os.path.realpath(folder)), Path(os.path.realpath(out))
    if source == target:
        raise InputError("--out must not be the folder of sites itself. A folder in it will do.")
    paths = [
        path
        for path in _entries(folder)
        if _may_be_data(path) and not target.is_relative_to(os.path.realpath(path))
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
        sites.append(Site(name, path))
    return sites


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir(), key=lambda path: (path.name.casefold(), path.name))
    except OSError as error:
        raise InputError(f"{folder} cannot be read: {error.strerror}.") from error


def _may_be_data(path: Path) -> bool:
    return not _NOT_DATA.fullmatch(path.name.lower())


def _holds_ratio(file: Path) -> bool:
    try:
        if not any(curve.is_dispersion for curve in read_curves(file).curves):
            return True
    except InputError:
        pass
    return bool(_HV_WORD.search(file.name.lower()))
