"""Using an installed swpp as a new user would. For Linux, with Xvfb and xdotool."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

Found = TypeVar("Found")

ROOT = Path(__file__).resolve().parents[1]
CURVE = "examples/school-a-synthetic.csv"
PATIENCE_S = 900


def require(condition: object, failure: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {failure}")


def require_pdf(path: Path) -> None:
    content = path.read_bytes() if path.is_file() else b""
    require(content.startswith(b"%PDF") and b"%%EOF" in content[-32:], f"{path} is no whole PDF")


def project_files() -> set[str]:
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    listed = subprocess.check_output(command, cwd=ROOT, text=True)
    return {name for name in listed.split("\0") if (ROOT / name).is_file()}


def new_users_environment() -> dict[str, str]:
    inherited = ("PYTHON", "NUMBA", "QT_", "XDG_", "MPL", "WAYLAND", "DISPLAY", "VIRTUAL_ENV")
    return {name: value for name, value in os.environ.items() if not name.startswith(inherited)}


class Trial:
    """A program, and an empty home folder in which to run it."""

    def __init__(self, program: Path, home: Path, wine: Mapping[str, str] | None = None) -> None:
        """`wine` is the environment for a Windows program."""
        for tool in ("Xvfb", "xdotool"):
            require(shutil.which(tool), f"{tool} is needed: sudo apt install xvfb xdotool")
        self._command, self.home = ["wine"] * bool(wine) + [str(program)], home
        home.mkdir()
        self._environment = dict(wine or new_users_environment()) | {"HOME": str(home)}

    def swpp(self, *arguments: str) -> None:
        started = time.monotonic()
        ended = subprocess.run(
            [*self._command, *arguments],
            stdin=subprocess.DEVNULL,
            cwd=self.home,
            env=self._environment,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=PATIENCE_S,
        )
        line = f"swpp {' '.join(arguments)}"
        require(not ended.returncode and "Traceback" not in ended.stderr, f"{line}\n{ended.stderr}")
        print(f"{time.monotonic() - started:6.1f} s  {line}", flush=True)

    def invert_example(self, out: str) -> None:
        self.swpp("invert", CURVE, "--seed", "1", "--out", out)
        require_pdf(self.home / out / "report.pdf")
        summary = json.loads((self.home / out / "summary.json").read_bytes())
        require(summary["convergence"]["converged"], "the example did not converge")

    @contextmanager
    def wizard(self) -> Iterator["Wizard"]:
        """The real window, on a display of its own. It must log no error."""
        server = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"]
        with _running(server, self._environment, self.home, subprocess.PIPE) as display:
            number = display.stdout.readline().strip() if display.stdout else ""
            require(number, "Xvfb did not start")
            environment = self._environment | {"DISPLAY": f":{number}"}
            started = time.monotonic()
            with _running(self._command, environment, self.home) as process:
                wizard = Wizard(process, environment, self.home)
                wizard.focus("SWPP$")
                print(f"{time.monotonic() - started:6.1f} s  until the window is up", flush=True)
                yield wizard
                wizard.require_health()


class Wizard:
    def __init__(
        self, process: "subprocess.Popen[str]", environment: dict[str, str], home: Path
    ) -> None:
        self._process, self._environment, self._home = process, environment, home

    def press(self, *keys: str) -> None:
        self._xdotool("key", "--delay", "400", *keys)

    def type(self, text: str) -> None:
        self._xdotool("type", text)

    def find(self, title: str) -> str:
        return self._xdotool("search", "--onlyvisible", "--name", title).partition("\n")[0]

    def focus(self, title: str) -> None:
        """There is no window manager to do it."""
        self._xdotool("windowfocus", "--sync", self.wait(lambda: self.find(title), title, 60))

    def wait(self, look: Callable[[], Found], what: str, seconds: float = PATIENCE_S) -> Found:
        deadline = time.monotonic() + seconds
        while not (found := look()):
            self.require_health()
            require(time.monotonic() < deadline, f"waited {seconds} s for {what}")
            time.sleep(0.1)
        return found

    def quit(self) -> None:
        self.press("ctrl+q")
        require(self._process.wait(60) == 0, "the wizard did not close cleanly")

    def require_health(self) -> None:
        require(not self._process.poll(), f"the wizard ended with {self._process.returncode}")
        for log in self._home.rglob("swpp-errors.log"):
            require(False, log.read_text(encoding="utf-8"))

    def _xdotool(self, *arguments: str) -> str:
        return subprocess.run(
            ["xdotool", *arguments],
            env=self._environment,
            capture_output=True,
            text=True,
            timeout=60,
        ).stdout


@contextmanager
def _running(
    command: list[str], environment: dict[str, str], folder: Path, output: int | None = None
) -> Iterator["subprocess.Popen[str]"]:
    with subprocess.Popen(
        command, env=environment, cwd=folder, stdout=output, text=True, start_new_session=True
    ) as child:
        try:
            yield child
        finally:
            # With the workers that it started.
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGTERM)
