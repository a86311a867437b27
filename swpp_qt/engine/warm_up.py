"""First-time compilation, in other processes: it holds the GIL, and would freeze a window."""

import gc
import hashlib
import multiprocessing
import os
import platform
import signal
import sys
from collections.abc import Collection
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from threading import Lock

from swpp_qt.compiled.cache import MARKER_SUFFIX, cache_root
from swpp_qt.compiled.shipped import portable_folder
from swpp_qt.engine.exercises import exercise
from swpp_qt.progress import Progress

MESSAGE = "Compiling the solvers for this computer. This happens once, and takes under a minute."
CORE = ("any-mode", "free-layering", "disba")
"""What every run needs. They share few kernels, and are compiled side by side."""

_WITHIN_CORE = (*CORE, "phase-velocity", "multistart")
_KERNEL_PACKAGES = ("compiled", "forward", "ground", "inference")
_LOCK = Lock()


def warm_up(parts: Collection[str], progress: Progress) -> None:
    """Make sure that the kernels for these theories and searches are in the cache."""
    while not _LOCK.acquire(timeout=0.1):
        progress.step(0.0, MESSAGE)
    try:
        for group in (CORE, [part for part in dict.fromkeys(parts) if part not in _WITHIN_CORE]):
            _compile_apart([part for part in group if not _marker(part).exists()], progress)
    finally:
        _LOCK.release()


def compile_everything() -> None:
    """In this process, for a build that ships its kernels."""
    from swpp_qt.inference.data_types import DATA_TYPES
    from swpp_qt.inference.search.registry import SEARCHES

    for part in dict.fromkeys([*CORE, *DATA_TYPES, *SEARCHES]):
        _compile(part)


def load_engine() -> None:
    """Import the engine and load its kernels, so that the first run starts at once."""
    exercise("any-mode")
    exercise("free-layering")


def _compile_apart(parts: list[str], progress: Progress) -> None:
    context = multiprocessing.get_context("spawn")
    processes = [context.Process(target=_work, args=(part,), daemon=True) for part in parts]
    for process in processes:
        process.start()
    try:
        for process in processes:
            while process.is_alive():
                progress.step(0.0, MESSAGE)
                process.join(0.1)
    finally:
        for process in processes:
            process.terminate()
            process.join()


def _work(part: str) -> None:
    # Ctrl-C reaches every process of a terminal. The parent ends this one.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Its life is short, and has no time for collecting garbage or for colouring unread messages.
    gc.disable()
    os.environ["NUMBA_DISABLE_ERROR_MESSAGE_HIGHLIGHTING"] = "1"
    _compile(part)


def _compile(part: str) -> None:
    exercise(part)
    with suppress(OSError):
        _marker(part).touch()


def _marker(part: str) -> Path:
    if folder := portable_folder():
        return folder / f"{part}{MARKER_SUFFIX}"
    return cache_root() / f"{_fingerprint()}-{part}{MARKER_SUFFIX}"


@cache
def _fingerprint() -> str:
    """Whatever makes numba compile again: the sources, where they are, and the machine."""
    package = Path(__file__).resolve().parents[1]
    facts = [str(package), sys.version, platform.node(), version("numba"), version("disba")]
    if getattr(sys, "frozen", False):
        # In the standalone program, numba stamps each kernel with the executable.
        program = Path(sys.executable).stat()
        facts.append(f"{program.st_size} {program.st_mtime}")
    for name in _KERNEL_PACKAGES:
        files = sorted((package / name).rglob("*.py"))
        facts += [f"{file.name} {file.stat().st_size} {file.stat().st_mtime}" for file in files]
    return hashlib.sha256("\n".join(facts).encode()).hexdigest()[:16]
