"""Writing files so that a crash at any moment leaves the old one or the new one, whole."""

import errno
import io
import os
import secrets
import shutil
import time
import zlib
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from swpp_qt.errors import InputError
from swpp_qt.windows import make_writable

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


class FileInUseError(InputError):
    """Windows replaces no file that another program has open."""


@contextmanager
def replacing(path: Path) -> Iterator[Draft]:
    """A hidden sibling to write, which takes the place of `path` if the block ends well."""
    with _sibling_of(path) as (sibling, target):
        with _drafting(sibling, target) as draft:
            yield draft
        _replace(sibling, target)


def write_files(contents: Mapping[Path, bytes], obsolete: Collection[Path] = ()) -> None:
    """Write these files and remove those, or raise and leave every one as it was."""
    if len(contents) == 1 and not obsolete:
        ((path, content),) = contents.items()
        with replacing(path) as draft:
            draft.write(content)
        return
    with ExitStack() as siblings:
        moves = []
        for path, content in contents.items():
            sibling, target = siblings.enter_context(_sibling_of(path))
            with _drafting(sibling, target) as draft:
                draft.write(content)
            moves.append((sibling, target))
        with ExitStack() as undo:
            for sibling, target in moves:
                old = siblings.enter_context(_hidden_name(target))
                with _blamed_on(target):
                    if existed := target.exists():
                        # A copy, since moving it aside would leave no file after a crash.
                        _patiently(partial(shutil.copy2, target, old), target)
                    _replace(sibling, target)
                undo.callback(_put_back, old if existed else None, target)
            for target in filter(Path.is_file, obsolete):
                old = siblings.enter_context(_hidden_name(target))
                with _blamed_on(target):
                    _patiently(partial(target.replace, old), target)
                undo.callback(_put_back, old, target)
            undo.pop_all()


def make_folder(folder: Path) -> None:
    try:
        make_writable(folder)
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


@contextmanager
def _blamed_on(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path} cannot be written: {cause_of(error)}.") from error


@contextmanager
def _hidden_name(target: Path) -> Iterator[Path]:
    """A free name beside `target`. Whatever has it at the end is deleted."""
    hidden = target.with_name(f"{_prefix(target)}{secrets.token_hex(4)}.part")
    try:
        yield hidden
    finally:
        with suppress(OSError):
            hidden.unlink()


@contextmanager
def _sibling_of(path: Path) -> Iterator[tuple[Path, Path]]:
    """Where to draft `path`, and the file that it stands for."""
    target = Path(os.path.realpath(path))
    with _blamed_on(path), _hidden_name(target) as sibling:
        if target.exists() and not target.is_file():
            raise InputError(f"{path} cannot be written: it is a folder or a device, not a file.")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        remove_drafts(target.parent, _prefix(target))
        yield sibling, target


@contextmanager
def _drafting(sibling: Path, target: Path) -> Iterator[Draft]:
    with Draft(sibling, "x+") as draft:
        try:
            yield draft
        finally:
            draft.check()
        os.fsync(draft.fileno())
    with suppress(OSError):
        shutil.copymode(target, sibling)


def _put_back(old: Path | None, target: Path) -> None:
    with _blamed_on(target):
        _patiently(target.unlink if old is None else partial(old.replace, target), target)


def _patiently(change: Callable[[], object], target: Path) -> None:
    """On Windows a virus scanner or an indexer may hold a file for a moment."""
    for attempt in range(_REPLACE_TRIES):
        with suppress(PermissionError):
            change()
            return
        if attempt < _REPLACE_TRIES - 1:
            time.sleep(0.01 * 2**attempt)
    raise FileInUseError(
        f"{target} cannot be replaced, most likely as it is open in another program. Close it "
        "there, and try again."
    )


def _replace(sibling: Path, target: Path) -> None:
    _patiently(partial(sibling.replace, target), target)
    # So that the new name outlives a power cut. Windows cannot open a folder, and need not.
    with suppress(OSError):
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
