"""Run SWPP from this folder, setting up what it needs in .venv first.

    python run.py                  open the wizard
    python run.py invert ...       any swpp command
    python run.py test [ARGS]      the tests; ARGS go to pytest

Only the standard library is used, in a syntax that Python 3.7 reads as far as the version check.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 11)
FAILED, INTERRUPTED = 1, 130

_NO_MATCH = re.compile(r"No matching distribution|ResolutionImpossible")
_NO_NETWORK = re.compile(
    r"Retrying \(|Connection\w*Error|ProxyError|SSLError|timed out|for (hatchling|editables)"
)


class SetUpError(Exception):
    """Why SWPP cannot be set up, and what to do about it."""


def main(arguments: Sequence[str]) -> int:
    testing = list(arguments[:1]) == ["test"]
    try:
        python = prepare(ROOT / ".venv", ["test"] if testing else [])
    except SetUpError as error:
        _say(str(error))
        return FAILED
    except KeyboardInterrupt:
        _say("The set-up was interrupted. Run the same command to start it again.")
        return INTERRUPTED
    if sys.platform == "darwin":
        # iCloud hides the .pth file that points at this folder, and Python then skips it.
        paths = filter(None, [str(ROOT), os.getenv("PYTHONPATH")])
        os.environ["PYTHONPATH"] = os.pathsep.join(paths)
    if testing:
        os.chdir(ROOT)
        return _hand_over([str(python), "-m", "pytest", *arguments[1:]])
    # -P keeps Python files among the user's data from standing in for libraries.
    return _hand_over([str(python), "-P", "-m", "swpp_qt", *arguments])


def prepare(folder: Path, extras: Sequence[str]) -> Path:
    """The Python of an environment in `folder` that has the project and these extras."""
    if sys.version_info < OLDEST_PYTHON:
        raise SetUpError(
            f"SWPP needs Python 3.11 or later, and this is {sys.version.split()[0]}. Install a "
            "newer one from python.org or your package manager, and run this file with it."
        )
    try:
        if not _is_ready(folder, extras):
            with _one_at_a_time(folder):
                if not _is_ready(folder, extras):
                    _set_up(folder, extras)
    except OSError as error:
        raise SetUpError(f"{folder} cannot be set up: {error}.") from error
    return python_in(folder)


def python_in(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def _is_ready(folder: Path, extras: Sequence[str]) -> bool:
    state = _state(folder)
    return (
        state.get("recipe") == _recipe()
        and set(extras) <= set(state.get("extras", ()))
        and not state.get("unfinished")
        and python_in(folder).exists()
    )


def _set_up(folder: Path, extras: Sequence[str]) -> None:
    before = _state(folder)
    # pip takes a package that it half unpacked for a whole one, so that needs a new start.
    if before.get("unfinished") or not _has_pip(folder):
        before = {}
        _create(folder)
    extras = sorted({*extras, *before.get("extras", ())})
    _say(f"Installing SWPP's libraries into {folder}. This happens once, and takes a few minutes.")
    _record(folder, {"unfinished": True})
    # Without a wheel, pip would try to compile a library, which most laptops cannot.
    project = ["--only-binary", ":all:", "--editable", f".[{','.join(extras)}]" if extras else "."]
    status, output = _pip(folder, ["-c", "constraints.txt", *project])
    if status and _NO_MATCH.search(output) and not _NO_NETWORK.search(output):
        _say(
            "The tested versions in constraints.txt are not all built for this Python and "
            "system. Trying the newest versions that pyproject.toml allows."
        )
        status, output = _pip(folder, project)
    if status:
        if "Installing collected packages" not in output:
            _record(folder, before)
        print(output, file=sys.stderr)
        raise SetUpError(_advice(output))
    point_here(folder)
    _record(folder, {"recipe": _recipe(), "extras": extras})


def point_here(folder: Path) -> None:
    """Rewrite the install's .pth file in ASCII: Python 3.11 reads it in the local code page."""
    if not str(ROOT).isascii():
        for file in folder.glob("**/site-packages/*swpp_qt*.pth"):
            file.write_text(f"import sys; sys.path.append({str(ROOT)!a})\n", encoding="ascii")


def _create(folder: Path) -> None:
    if folder.exists() and any(folder.iterdir()):
        if not ((folder / "pyvenv.cfg").exists() or _state(folder)):
            raise SetUpError(f"{folder} is not a Python environment. Move it out of the way.")
        _say(f"{folder} is incomplete or out of date. Making it again.")
        shutil.rmtree(folder)
    _record(folder, {"unfinished": True})
    # The running Python may belong to the environment that was just removed.
    base = getattr(sys, "_base_executable", sys.executable)
    made = subprocess.run(
        [base, "-m", "venv", str(folder)], capture_output=True, text=True, errors="replace"
    )
    if made.returncode:
        raise SetUpError(
            f"{(made.stdout + made.stderr).strip()}\n\nPython cannot make an environment in "
            f"{folder}. If its venv or ensurepip module is missing, install it; on Debian or "
            "Ubuntu: sudo apt install python3-venv"
        )


def _has_pip(folder: Path) -> bool:
    probe = f"import pip, sys; sys.exit(sys.version_info < {OLDEST_PYTHON})"
    try:
        return not subprocess.run([python_in(folder), "-c", probe], capture_output=True).returncode
    except OSError:
        return False


def _pip(folder: Path, arguments: Sequence[str]) -> tuple[int, str]:
    """pip's exit status and output. Meanwhile a terminal shows one line of progress."""
    command = [str(python_in(folder)), "-m", "pip", "install", "--disable-pip-version-check"]
    lines, count = [], 0
    with subprocess.Popen(
        [*command, *arguments],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    ) as pip:
        for line in pip.stdout or ():
            lines.append(line)
            if found := re.match(r"Collecting ([\w.-]+)", line):
                count += 1
                _show(f"Fetching library {count}: {found[1]}")
            elif line.startswith("Installing collected packages"):
                _show("Unpacking the libraries")
    _show("")
    return pip.returncode, "".join(lines)


def _show(step: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{step:<60.60}\r", end="", file=sys.stderr, flush=True)


def _advice(output: str) -> str:
    if "No space left" in output:
        return "The disk is full. SWPP's libraries need about 1.5 GB."
    if _NO_NETWORK.search(output):
        return (
            "The libraries cannot be downloaded. Check the network connection (behind a proxy, "
            "set HTTPS_PROXY), then run the same command again. Only the set-up needs a network."
        )
    return (
        "The libraries cannot be installed; pip's reason is above. If one is not built for this "
        "Python, delete .venv and run this file with a 64-bit Python from 3.11 to 3.14. "
        "docs/install.md lists the systems that the libraries are built for."
    )


def _recipe() -> str:
    """Changes when the install must be repeated. It points at this folder, so a move counts."""
    files = [(ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")]
    return hashlib.sha256(b"\0".join([os.fsencode(ROOT), *files])).hexdigest()


def _state(folder: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((folder / "swpp-install.json").read_bytes()))
    return {}


def _record(folder: Path, state: dict[str, Any]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "swpp-install.json").write_text(json.dumps(state), encoding="utf-8")


@contextmanager
def _one_at_a_time(folder: Path) -> Iterator[None]:
    """A second start would take a set-up in progress for an interrupted one."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with folder.with_name(f"{folder.name}.lock").open("ab") as file:
        if _is_held_elsewhere(file.fileno()):
            _say("Waiting for another run.py to finish the set-up.")
            while _is_held_elsewhere(file.fileno()):
                time.sleep(0.2)
        yield


def _is_held_elsewhere(descriptor: int) -> bool:
    """Takes the lock if it is free. A network share may have no locks, and then goes without."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, (BlockingIOError, PermissionError))
    return False


def _hand_over(command: list[str]) -> int:
    """Run the command so that Ctrl-C and the exit status are its own."""
    if sys.platform != "win32":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def _say(text: str) -> None:
    print(f"run.py: {text}", file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
