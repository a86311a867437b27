"""Studies that stay on the disk until they are wanted, so that a large site opens at once."""

import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from swpp_qt.errors import InputError
from swpp_qt.files import cause_of
from swpp_qt.project import access
from swpp_qt.study.scratch import scratch_file
from swpp_qt.study.study import Study

SOUNDINGS, STUDIES = "soundings", "studies"


class Snapshot:
    """A private copy of a project, which may then be moved or replaced while it is open."""

    def __init__(self, source: Path) -> None:
        self.title = str(source)
        try:
            self.path = scratch_file(self)
            shutil.copyfile(source, self.path)
        except OSError as error:
            raise InputError(
                f"{source} cannot be copied to the cache folder: {cause_of(error)}."
            ) from error


@dataclass(frozen=True, eq=False)
class StoredStudy:
    snapshot: Snapshot
    group: str
    has_result: bool
    version: int

    def load(self) -> Study:
        with access.reading(self.snapshot.path, self.snapshot.title) as (file, reader):
            return read_study(file[self.group], reader)

    def copy_to(self, parent: Any, name: str) -> None:
        """As it is stored, which takes no memory."""
        with access.reading(self.snapshot.path, self.snapshot.title) as (file, _):
            file.copy(file[self.group], parent, name)
        parent[name].pop(SOUNDINGS, None)


def read_study(group: Any, reader: Any) -> Study:
    from swpp_qt.project.consistency import check_consistent

    reader.refuse_links(group, but=STUDIES)
    study: Study = reader.fields(group, Study)
    check_consistent(study)
    return study
