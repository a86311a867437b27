"""Where compiled kernels are kept."""

import hashlib
import os
import re
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from swpp_qt.windows import make_writable

MARKER_SUFFIX = ".compiled"
"""Of a file which says that some part of the kernels is all in the cache."""

_UNUSED_S = 30 * 86_400
_LONGEST_WAIT_S = 120
_OWN_FOLDER = re.compile("[0-9a-f]{16}")
_ROOT = Path(__file__).resolve().parents[2]
_OWN_IMPORT = re.compile(r"^from (swpp_qt[\w.]*) import \(?\s*([\w, ]*)", re.MULTILINE)


@cache
def cache_root() -> Path:
    """A writable cache folder, also given to numba: without one, importing disba fails."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    folder = Path(chosen) if chosen else user_cache_path("swpp", appauthor=False) / "kernels"
    try:
        make_writable(folder)
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="swpp-kernels-"))
    os.environ["NUMBA_CACHE_DIR"] = str(folder)
    return folder


@cache
def cache_folder(module: str) -> Path:
    """The folder for one module's kernels, named after its source and all that it imports.

    numba alone would miss an edit to a callee in another file.
    """
    digest = hashlib.sha256()
    for name in sorted(_own_imports(module)):
        digest.update(_source(name).encode())
    folder = cache_root() / digest.hexdigest()[:16]
    try:
        os.utime(folder)
    except OSError:
        _prune_once()
    return folder


@contextmanager
def turn_to_compile(name: str) -> Iterator[None]:
    """Of the processes that share the cache, one compiles a kernel, and the rest then load it."""
    from filelock import FileLock

    with ExitStack() as held:
        # Without the lock, the worst is that work is done twice.
        with suppress(OSError):
            held.enter_context(FileLock(cache_root() / "locks" / name, _LONGEST_WAIT_S))
        yield


def prune(root: Path) -> None:
    """Delete the kernels that no version of SWPP has used for a month."""
    with suppress(OSError):
        old = [
            each
            for each in root.iterdir()
            if _OWN_FOLDER.fullmatch(each.name) and time.time() - each.stat().st_mtime > _UNUSED_S
        ]
        for marker in list(root.glob(f"*{MARKER_SUFFIX}")) if old else ():
            marker.unlink()
        for folder in old:
            shutil.rmtree(folder)


@cache
def _prune_once() -> None:
    """Only when something new is to be compiled, so that a long rest alone costs nothing."""
    prune(cache_root())


@cache
def _source(module: str) -> str:
    path = _ROOT.joinpath(*module.split(".")).with_suffix(".py")
    return path.read_text(encoding="utf-8") if path.is_file() else ""


def _own_imports(module: str) -> set[str]:
    found, waiting = set(), [module]
    while waiting:
        name = waiting.pop()
        if name not in found:
            found.add(name)
            for home, members in _OWN_IMPORT.findall(_source(name)):
                waiting += [home, *(f"{home}.{member.strip()}" for member in members.split(","))]
    return found
