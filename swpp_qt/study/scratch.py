"""Files that last as long as the objects that own them."""

import atexit
import os
import shutil
import tempfile
import time
import weakref
from contextlib import suppress
from functools import cache
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path

from swpp_qt.windows import make_writable

_LOCK_NAME = "in-use.lock"
_STARTING_S = 60
"""A folder younger than this may be that of a process about to lock it."""
_LOOSE_FILES_S = 14 * 86_400
"""Version 0.1 keeps its files loose and unlocked, and may be running too."""


def scratch_file(owner: object) -> Path:
    """An empty file, deleted with `owner`."""
    folder = _own_folder()
    folder.mkdir(parents=True, exist_ok=True)
    handle, name = tempfile.mkstemp(".h5", dir=folder)
    os.close(handle)
    weakref.finalize(owner, Path(name).unlink, missing_ok=True)
    return Path(name)


def sweep(root: Path) -> None:
    """Remove what ended processes left. A live one's folder is locked, however old it is."""
    for old in root.iterdir():
        # A lock that is held raises Timeout, which is an OSError.
        with suppress(OSError, NotImplementedError):
            age = time.time() - old.stat().st_mtime
            if old.is_dir() and age > _STARTING_S:
                with FileLock(old / _LOCK_NAME, timeout=0):
                    pass
                shutil.rmtree(old)
            elif old.suffix == ".h5" and age > _LOOSE_FILES_S:
                old.unlink()


@cache
def _own_folder() -> Path:
    # The system's temporary folder may live in memory, so it is the second choice.
    root = user_cache_path("swpp", appauthor=False) / "samples"
    try:
        make_writable(root)
        sweep(root)
        folder = Path(tempfile.mkdtemp(dir=root))
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="swpp-samples-"))
    lock = FileLock(folder / _LOCK_NAME, thread_local=False)
    with suppress(OSError, NotImplementedError):
        lock.acquire()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    atexit.register(lock.release)
    return folder
