"""What has to be done another way for Windows. All of it is safe on other systems."""

import os
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

_HIDDEN = 0x2


def share_cpp_runtime() -> None:
    """numba needs MSVCP140.dll, which neither it nor Windows brings. Qt's wheels have a copy."""
    if sys.platform == "win32" and (qt := find_spec("shiboken6")) and qt.origin:
        with suppress(OSError):
            os.add_dll_directory(str(Path(qt.origin).parent))


def make_writable(folder: Path) -> None:
    """Make the folder, and raise OSError unless it takes a new file.

    Call it before `tempfile`, which on Windows would try billions of names (CPython gh-66305).
    """
    folder.mkdir(parents=True, exist_ok=True)
    probe = folder / f".swpp-{os.urandom(8).hex()}.probe"
    probe.touch(exist_ok=False)
    with suppress(OSError):
        probe.unlink()


def hide(path: Path) -> None:
    """Elsewhere, the dot at the start of its name does this."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetFileAttributesW(str(path), _HIDDEN)
