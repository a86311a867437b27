"""Writing files so that a crash at any moment leaves the old one or the new one, whole."""

import errno
import io
import os
import secrets
import shutil
import time
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from swpp_qt.errors import InputError

SETTINGS_NAME = "settings.toml"
"""In a folder of data, the settings for all that it holds."""

_REPLACE_TRIES = 8


class Draft(io.FileIO):
    """A file that holds back a failed write until `check`: HDF5 cannot close cleanly after one."""

    _failure: OSError | None = None

    def write(self, content: Any) -> int:
        rest = whole = memoryview(content).cast("B")
        with self._holding_back():
            while rest and self._failure is None:
                rest = rest[os.write(self.fileno(), rest) :]
        return len(whole)

    def truncate(self, size: int | None = None) -> int:
        with self._holding_back():
            super().truncate(size)
        return size or 0

    def check(self) -> None:
        if self._failure is not None:
            raise self._failure

    @contextmanager
    def _holding_back(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self._failure = self._failure or error


@contextmanager
def replacing(path: Path) -> Iterator[Draft]:
    """A hidden sibling to write, which takes the place of `path` if the block ends well."""
    target = Path(os.path.realpath(path))
    sibling = target.with_name(f"{_prefix(target)}{secrets.token_hex(4)}.part")
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{path} cannot be written: it is a folder or a device, not a file.")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        remove_drafts(target.parent, _prefix(target))
        with Draft(sibling, "x+") as draft:
            try:
                yield draft
            finally:
                draft.check()
            os.fsync(draft.fileno())
        with suppress(OSError):
            shutil.copymode(target, sibling)
        _replace(sibling, target)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {cause_of(error)}.") from error
    finally:
        with suppress(OSError):
            sibling.unlink()


def write_files(contents: Mapping[Path, bytes], obsolete: Iterable[Path] = ()) -> None:
    """Nothing is replaced or removed until every file is whole on the disk."""
    with ExitStack() as drafts:
        # They take their places in the reverse order, so the first given goes first.
        for path, content in reversed(list(contents.items())):
            draft = drafts.enter_context(replacing(path))
            draft.write(content)
            draft.check()
            os.fsync(draft.fileno())
    for path in obsolete:
        with suppress(OSError):
            path.unlink()


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder} cannot be written to: {cause_of(error)}.") from error


def remove_drafts(folder: Path, prefix: str = ".swpp-") -> None:
    """Delete what crashes left of earlier attempts to write files."""
    for draft in folder.glob(f"{prefix}*.part"):
        with suppress(OSError):
            draft.unlink()


def cause_of(error: OSError) -> str:
    """Why a write failed, as a clause."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "the disk is full. Free some space, or choose another disk"
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return "it or its folder is read-only, or in use by another program. Choose another place"
    if error.errno == errno.ENOENT:
        return "its folder does not exist"
    if error.errno in (errno.EEXIST, errno.ENOTDIR):
        return "a file is in the way of its folder"
    return error.strerror or str(error)


def _prefix(path: Path) -> str:
    # Not the name itself, which may already be as long as a name can be.
    return f".swpp-{zlib.crc32(os.fsencode(path.name)):08x}-"


def _replace(sibling: Path, target: Path) -> None:
    for attempt in range(_REPLACE_TRIES):
        try:
            sibling.replace(target)
            break
        except PermissionError:
            # On Windows a virus scanner or an indexer may hold either file for a moment.
            if attempt == _REPLACE_TRIES - 1:
                raise
            time.sleep(0.01 * 2**attempt)
    # So that the new name outlives a power cut. Windows cannot open a folder, and need not.
    with suppress(OSError):
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
