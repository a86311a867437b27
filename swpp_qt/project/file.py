"""Saving and opening a project: one HDF5 file that holds a whole site.

The root holds a study. With one sounding it is that sounding's; with more it is only what they
share, and theirs are under `studies`.
"""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from swpp_qt.errors import InputError
from swpp_qt.project import access
from swpp_qt.project.shelf import SOUNDINGS, STUDIES, Snapshot, StoredStudy, read_study
from swpp_qt.site.digest import Digest
from swpp_qt.site.site import Site
from swpp_qt.site.sounding import Sounding, Work
from swpp_qt.study.result import Result
from swpp_qt.study.study import Study

if TYPE_CHECKING:
    from swpp_qt.project.reading import Reader
    from swpp_qt.project.writing import Writer


def save_project(study: Study | Result, path: str | Path) -> None:
    """As a site of one sounding. Given a study's Result, it reuses what that has worked out."""
    study, result = (study.study, study) if isinstance(study, Result) else (study, None)
    with access.writing(Path(path)) as (file, writer):
        _write_only(file, writer, Sounding.of("", study), study, result)


def save_site(site: Site, path: str | Path, made_by: str = "") -> None:
    """`made_by` marks the file until something else saves it."""
    from swpp_qt.project.writing import text

    with access.writing(Path(path)) as (file, writer):
        file.attrs["made_by"] = text(made_by)
        if len(site.soundings) == 1:
            study = replace(site.study(0), page=site.shared.page)
            _write_only(file, writer, site.soundings[0], study, None)
            return
        writer.fields(file, site.shared)
        file.attrs["current"] = site.current
        studies = file.create_group(STUDIES)
        for index, sounding in enumerate(site.soundings):
            _write_sounding(file, writer, index, sounding, sounding.work.digest)
            held = sounding.work.held
            if isinstance(held, StoredStudy) and held.version == access.FORMAT_VERSION:
                held.copy_to(studies, str(index))
            else:
                study = held if isinstance(held, Study) else held.load()
                writer.afresh().fields(studies.create_group(str(index)), study)
            writer.check()


def open_project(path: str | Path) -> Study:
    """All of a project that has one sounding."""
    with access.reading(Path(path)) as (file, reader):
        study = read_study(file, reader)
        if STUDIES in file:
            raise InputError(
                f"{path} holds a site of {len(file[STUDIES])} soundings. Open it in the wizard, "
                "with swpp report, or with swpp_qt.open_site."
            )
        return study


def open_site(path: str | Path) -> Site:
    """Of several soundings only the digests are read; the rest waits until it is wanted."""
    from swpp_qt.project.reading import DamageError

    with access.reading(Path(path)) as (file, reader):
        if STUDIES not in list(file):
            study = read_study(file, reader)
            # Formats 1 and 2 have no list: they are a site of one sounding, with no name.
            only = _read_sounding(file, reader, 0, study) if SOUNDINGS in file else Sounding()
            site = Site.of(study, only)
            site.soundings[0].work.digest = only.work.digest
            return site
    snapshot = Snapshot(Path(path))
    with access.reading(snapshot.path, snapshot.title) as (file, reader):
        shared, count = read_study(file, reader), len(file[SOUNDINGS])
        current = int(file.attrs["current"])
        if set(file[STUDIES]) != set(map(str, range(count))) or not 0 <= current < count:
            raise DamageError("its list of soundings does not agree with the rest")
        shelves = (_shelf(file, snapshot, at, f"{STUDIES}/{at}") for at in range(count))
        soundings = (_read_sounding(file, reader, at, each) for at, each in enumerate(shelves))
        return Site(shared, tuple(soundings), current)


def shelved_work(path: Path) -> Work:
    """The work in a project of one sounding, with no more of it in memory than its digest."""
    snapshot = Snapshot(path)
    with access.reading(snapshot.path, snapshot.title) as (file, reader):
        reader.refuse_links(file)
        return _read_sounding(file, reader, 0, _shelf(file, snapshot, 0, "/")).work


def maker_of(path: Path) -> str:
    with access.reading(path) as (file, _):
        return bytes(file.attrs.get("made_by", b"")).decode(errors="replace")


def _write_only(
    file: Any, writer: "Writer", sounding: Sounding, study: Study, result: Result | None
) -> None:
    from swpp_qt.project.headline import write_headline

    writer.fields(file, study)
    digest = None
    if study.inversion is not None and study.inversion.finished:
        digest = write_headline(file, result or Result.of(study))
    _write_sounding(file, writer, 0, replace(sounding, own=None), digest)


def _write_sounding(
    file: Any, writer: "Writer", index: int, sounding: Sounding, digest: Digest | None
) -> None:
    group = file.create_group(f"{SOUNDINGS}/{index}")
    writer.fields(group, sounding, but="work")
    group.attrs["has_result"] = sounding.work.has_result
    if digest is not None:
        writer.fields(group.create_group("digest"), digest)


def _read_sounding(file: Any, reader: "Reader", index: int, held: Study | StoredStudy) -> Sounding:
    group = file[f"{SOUNDINGS}/{index}"]
    digest = reader.fields(group["digest"], Digest) if "digest" in group else None
    return replace(reader.fields(group, Sounding), work=Work(held, digest))


def _shelf(file: Any, snapshot: Snapshot, index: int, group: str) -> StoredStudy:
    has_result = bool(file[f"{SOUNDINGS}/{index}"].attrs["has_result"])
    return StoredStudy(snapshot, group, has_result, int(file.attrs["format_version"]))
