"""The HDF5 file itself: its version, writing it whole, and saying what is wrong with one."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from threading import Lock
from typing import TYPE_CHECKING, Any

from swpp_qt import __version__
from swpp_qt.errors import InputError
from swpp_qt.files import replacing
from swpp_qt.project.migrations import MIGRATIONS

if TYPE_CHECKING:
    from swpp_qt.project.reading import Reader
    from swpp_qt.project.writing import Writer

FORMAT_NAME, FORMAT_VERSION = "SWPP project", 3

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
# The first layout of HDF5 in which all of the file's own structure has checksums.
_HDF5_LAYOUT = ("v110", "v110")
_ONE_SAVE_AT_A_TIME = Lock()


@contextmanager
def writing(path: Path) -> Iterator[tuple[Any, "Writer"]]:
    """Whatever happens meanwhile, a project already at `path` stays whole."""
    import h5py

    from swpp_qt.project.writing import Writer, text

    with (
        _ONE_SAVE_AT_A_TIME,
        replacing(path) as draft,
        h5py.File(draft, "w", libver=_HDF5_LAYOUT) as file,
    ):
        file.attrs["format"], file.attrs["format_version"] = text(FORMAT_NAME), FORMAT_VERSION
        file.attrs["swpp_version"] = text(__version__)
        yield file, Writer(draft.check)


@contextmanager
def reading(path: Path, title: str = "") -> Iterator[tuple[Any, "Reader"]]:
    """The file is neither changed nor kept open. A refusal calls it `title`, if that is given."""
    import h5py

    from swpp_qt.project.reading import DamageError, Reader

    check_signature(path)
    name = title or str(path)
    try:
        # Through Python, HDF5 takes no lock, and does not mind who else has the file open.
        with path.open("rb") as stream, h5py.File(stream, "r") as file:
            yield file, Reader(file, partial(_upgraded, _version_of(file, name)))
    except InputError:
        raise
    except DamageError as error:
        raise InputError(f"{name} is damaged, or another program changed it: {error}.") from error
    except Exception as error:
        # HDF5 reports damage through most of Python's built-in exceptions.
        cause = "it is cut short" if "truncated file" in str(error) else "part of it is unreadable"
        raise InputError(f"{name} is damaged: {cause}. Open another copy of it.") from error


def check_signature(path: Path) -> None:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a project file.")
        with path.open("rb") as file:
            start = file.read(len(_SIGNATURE))
    except FileNotFoundError as error:
        raise InputError(f"{path}: there is no such file.") from error
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error
    if start != _SIGNATURE:
        raise InputError(
            f"{path} is not an SWPP project: it is {'not HDF5' if start else 'empty'}."
        )


def _version_of(file: Any, path: str) -> int:
    name = file.attrs.get("format")
    if not isinstance(name, str | bytes) or name not in (FORMAT_NAME, FORMAT_NAME.encode()):
        raise InputError(f"{path} is not an SWPP project: it is another program's HDF5 file.")
    version = int(file.attrs["format_version"])
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} was saved by a newer SWPP, in project format {version}. This one "
            f"({__version__}) reads up to format {FORMAT_VERSION}: update it to open the project."
        )
    if version < 1:
        raise InputError(f"{path} is damaged: there is no project format {version}.")
    return version


def _upgraded(version: int, kind: type, members: dict[str, Any]) -> dict[str, Any]:
    for step in range(version, FORMAT_VERSION):
        if (step, kind) in MIGRATIONS:
            members = MIGRATIONS[step, kind](members)
    return members
