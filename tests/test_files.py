"""A set of files is all new or all old."""

import errno
import stat
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from swpp_qt import InputError
from swpp_qt.files import make_folder, write_files
from swpp_qt.project.lock import ProjectLock

OLD = {"a.pdf": b"old a", "c.csv": b"old c", "d.png": b"old d", "e.png": b"old e"}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def export(tmp_path):
    for name, content in OLD.items():
        (tmp_path / name).write_bytes(content)
    new = {tmp_path / name: b"new" for name in ("a.pdf", "b.xlsx", "c.csv")}
    return lambda: write_files(new, [tmp_path / name for name in ("d.png", "e.png", "f.png")])


@contextmanager
def open_elsewhere(path):
    """Windows refuses by itself to move an open file. Other systems are made to."""
    move = Path.replace

    def refusing(source, target):
        if path in (source, target):
            raise PermissionError(errno.EACCES, "in use")
        return move(source, target)

    with path.open("rb"), pytest.MonkeyPatch.context() as patch:
        patch.setattr("time.sleep", lambda _seconds: None)
        if sys.platform != "win32":
            patch.setattr(Path, "replace", refusing)
        yield


@pytest.mark.parametrize("name", OLD)
def test_one_open_file_leaves_all_old_and_is_named(export, tmp_path, name):
    with open_elsewhere(tmp_path / name), pytest.raises(InputError, match=f"{name} .* Close it"):
        export()
    assert contents(tmp_path) == OLD
    export()
    assert contents(tmp_path) == dict.fromkeys(("a.pdf", "b.xlsx", "c.csv"), b"new")


def test_an_interruption_among_the_renames_leaves_all_old(export, tmp_path, monkeypatch):
    move = Path.replace

    def interrupted(source, target):
        if source.name == "e.png":
            raise KeyboardInterrupt
        return move(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        export()
    assert contents(tmp_path) == OLD


def test_a_folder_that_takes_no_file_is_refused_at_the_first_try(tmp_path, monkeypatch):
    tries = []

    def refused(path, *_details, **_options):
        tries.append(path)
        raise PermissionError(errno.EACCES, "denied")

    with monkeypatch.context() as patch:
        patch.setattr("os.open", refused)
        with pytest.raises(InputError, match="cannot be written to: it or its folder is read-only"):
            make_folder(tmp_path)
    assert len(tries) == 1


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has the attribute")
def test_a_lock_file_is_hidden_and_still_locks(tmp_path):
    with ProjectLock(tmp_path / "site.h5"):
        (lock,) = tmp_path.iterdir()
        assert lock.stat().st_file_attributes & stat.FILE_ATTRIBUTE_HIDDEN
        with pytest.raises(InputError, match="open in another SWPP"):
            ProjectLock(tmp_path / "site.h5").acquire()
    assert not contents(tmp_path)
