"""Kernels that come compiled with the standalone program, for common kinds of processor."""

import hashlib
import os
import platform
import shutil
import sys
from contextlib import suppress
from pathlib import Path
from types import FunctionType

from swpp_qt.compiled.cache import cache_root

BUILD_NAME = "build.txt"
"""In a folder of shipped kernels: text that differs between any two builds."""

_FOLDER_VARIABLE = "SWPP_KERNELS"
_AVX2 = frozenset({"avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave"})
_LEVELS = {
    "x86-64-v4": _AVX2 | {"avx512bw", "avx512cd", "avx512dq", "avx512f", "avx512vl"},
    "x86-64-v3": _AVX2,
}
"""LLVM's names, the fastest first, and the instructions that each needs."""


def fitting_levels() -> list[str]:
    """The kinds of processor whose code this one can run, the fastest first."""
    if sys.platform == "darwin" and platform.machine() == "arm64":
        return ["apple-m1"]
    from llvmlite.binding import get_host_cpu_features

    try:
        present = {name for name, has in get_host_cpu_features().items() if has}
    except RuntimeError:
        return []
    return [level for level, needs in _LEVELS.items() if needs <= present]


def variables_for(level: str, folder: Path) -> dict[str, str]:
    """With these in its environment, a process keeps portable kernels in `folder`."""
    return {
        "NUMBA_CPU_NAME": level,
        # Windows takes an empty variable for none, which would mean all of this processor's.
        "NUMBA_CPU_FEATURES": "+neon" if level == "apple-m1" else "+avx2",
        "NUMBA_CACHE_LOCATOR_CLASSES": f"{__name__}.PortableLocator",
        _FOLDER_VARIABLE: str(folder),
    }


def portable_folder() -> Path | None:
    """Where this process keeps portable kernels, if it does."""
    return Path(name) if (name := os.environ.get(_FOLDER_VARIABLE)) else None


def use_shipped(shipped: Path) -> None:
    """Before numba is imported: take the kernels that fit, if any do.

    They are copied into the cache, since the program's folder may be read-only and a rare
    kernel may still have to be added.
    """
    if portable_folder() is not None:
        return
    level = next((each for each in fitting_levels() if (shipped / each).is_dir()), None)
    if level is None:
        return
    build = (shipped / level / BUILD_NAME).read_bytes()
    folder = cache_root() / hashlib.sha256(build).hexdigest()[:16]
    with suppress(OSError):
        if not folder.is_dir():
            _copy_whole(shipped / level, folder)
        os.utime(folder)
    os.environ.update(variables_for(level, folder))


def _copy_whole(source: Path, target: Path) -> None:
    """Another start never sees a part of it. Permissions are not copied."""
    draft = target.with_name(os.urandom(8).hex())
    try:
        for file in filter(Path.is_file, source.rglob("*")):
            copy = draft / file.relative_to(source)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
        draft.rename(target)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


class PortableLocator:
    """Tells numba where a function's code is kept, without regard to where the program is."""

    def __init__(self, module: str, line: int, source: Path) -> None:
        self._folder = Path(os.environ[_FOLDER_VARIABLE], module)
        self._line, self._py_file = line, str(source)

    @classmethod
    def from_function(cls, function: FunctionType, source: str) -> "PortableLocator":
        return cls(function.__module__, function.__code__.co_firstlineno, Path(source))

    def get_cache_path(self) -> str:
        return str(self._folder)

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> bytes:
        return hashlib.sha256(Path(self._py_file).read_bytes()).digest()

    def get_disambiguator(self) -> str:
        return str(self._line)
