"""One window or command at a time may change a project."""

import os
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout

from swpp_qt.errors import InputError
from swpp_qt.windows import hide


class ProjectInUseError(InputError):
    """Another window or command has the project open."""


class ProjectLock:
    """A lock of the operating system on a hidden file beside the project, so a crash frees it.

    Where that file cannot be made, the project cannot be saved either: `acquire` then succeeds
    without a lock, so that it can still be read.
    """

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        target = Path(os.path.realpath(path))
        name = zlib.crc32(os.fsencode(target.name.casefold()))
        self._file = target.with_name(f".swpp-{name:08x}.lock")
        self._lock = FileLock(self._file, timeout=0, thread_local=False)

    @property
    def held(self) -> bool:
        return self._lock.is_locked

    def acquire(self) -> Self:
        """Raises ProjectInUseError at once if another has it, in this process or any other."""
        try:
            if not self.held and self._file.parent.is_dir():
                self._lock.acquire()
                hide(self._file)
        except Timeout as error:
            raise ProjectInUseError(
                f"{self.path} is open in another SWPP window or command. Close it there first."
            ) from error
        except (OSError, NotImplementedError):
            pass
        return self

    def release(self) -> None:
        if self.held:
            # Before letting go, lest it be the next holder's file. Windows deletes it on release.
            with suppress(OSError):
                self._file.unlink()
            self._lock.release()

    def __enter__(self) -> Self:
        return self.acquire()

    def __exit__(self, *_details: object) -> None:
        self.release()
