"""Run SWPP on Windows Python under Wine, on Debian or Ubuntu.

python packaging/check_windows.py            the main job, and the tests of files
python packaging/check_windows.py --all      the main job, and every test
python packaging/check_windows.py --build    build the standalone program, and use it
python packaging/check_windows.py --tests …  only pytest, with these arguments

It sets itself up in build/wine. Wine is not Windows: a pass here is evidence, and no proof.
"""

import argparse
import json
import shutil
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from check_app import through_the_wizard
from trial import CURVE, PATIENCE_S, ROOT, Trial, project_files, require, require_pdf
from wine import Wine, windows_path

_HOME = ROOT / "build" / "wine"
_SHORT = (
    "tests/test_files.py",
    "tests/test_kernel_cache.py",
    "tests/packaging/test_other_systems.py",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true")
    parser.add_argument("--build", action="store_true")
    parser.add_argument("--tests", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    if options.build:
        with Wine(_HOME) as wine:
            built = _build(wine)
        _use(built, wine)
        print("The standalone program works under Wine.")
        return
    with Wine(_HOME) as wine:
        if options.tests is None:
            with TemporaryDirectory(prefix="swpp-José ") as folder:
                _main_job(wine, Path(folder))
        tests = options.tests or (() if options.all else _SHORT)
        seconds = PATIENCE_S * (1 if tests is _SHORT else 8)
        command = ("-u", "-m", "pytest", "-q", "--require-qt", *tests)
        status, _ = wine.python(*command, echo=True, seconds=seconds)
        require(status == 0, "tests failed under Wine")
    print("SWPP works on Windows Python under Wine.")


def _build(wine: Wine) -> Path:
    """In a copy of the project, so as to spare this system's own build."""
    copy = wine.folder / "project"
    for name in project_files():
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(ROOT / name, copy / name)
    wine.offer_wheels()
    print("Building, which takes a quarter of an hour", flush=True)
    status, said = wine.python("packaging/build_app.py", folder=copy, seconds=4 * PATIENCE_S)
    require(status == 0, said[-5000:])
    return copy / "dist" / "swpp"


def _use(built: Path, wine: Wine) -> None:
    with TemporaryDirectory(prefix="swpp-") as name:
        # Wine keeps to the display that it first finds, so the wizard goes first.
        trial = Trial(built / "swpp-wizard.exe", Path(name, "wizard"), wine.without_python)
        through_the_wizard(trial, "first", windows_path)
        wine.kill()
        trial = Trial(built / "swpp.exe", Path(name, "commands"), wine.without_python)
        trial.swpp("examples", "--out", "examples")
        trial.invert_example("result")


def _main_job(wine: Wine, home: Path) -> None:
    def swpp(*arguments: str) -> str:
        started, line = time.monotonic(), f"swpp {' '.join(arguments)}"
        status, said = wine.python("-m", "swpp_qt", *arguments, folder=home)
        require(status == 0 and "Traceback" not in said, f"{line}\n{said}")
        print(f"{time.monotonic() - started:6.1f} s  {line}", flush=True)
        return said

    swpp("examples", "--out", "examples")
    swpp("invert", CURVE, "--seed", "1", "--out", "result")
    require_pdf(home / "result" / "report.pdf")
    summary = json.loads((home / "result" / "summary.json").read_bytes())
    require(summary["convergence"]["converged"], "the example did not converge")

    # Workers are new processes, which must find the C++ runtime for themselves.
    (home / "sites").mkdir()
    for site in ("north", "south"):
        shutil.copy(home / CURVE, home / "sites" / f"{site}.csv")
    swpp("batch", "sites", "--out", "batch", "--jobs", "2")
    for site in ("north", "south"):
        require_pdf(home / "batch" / site / "report.pdf")


if __name__ == "__main__":
    main()
