"""Install SWPP outside the checkout, invert an example to a PDF, and open the wizard.

python packaging/check_wheel.py          from a wheel, which is built from the sdist
python packaging/check_wheel.py --git    from this repository's last commit, by its URL
"""

import argparse
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from trial import ROOT, Trial, project_files, require

_NOT_SHIPPED = (".ci/", ".github/", ".gitattributes")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--git", action="store_true", help="install from a local git URL")
    from_git = parser.parse_args().git
    with TemporaryDirectory(prefix="swpp-wheel-") as name:
        folder = Path(name)
        source = f"git+{ROOT.as_uri()}" if from_git else str(_build(folder))
        programs = _environment(folder / "environment", source)
        trial = Trial(programs / "swpp", folder / "home")
        trial.swpp("examples", "--out", "examples")
        trial.invert_example("result")
        with trial.wizard() as wizard:
            wizard.quit()
    print(f"The install from {'git' if from_git else 'the wheel'} works.")


def _build(folder: Path) -> Path:
    programs = _environment(folder / "builder", "build")
    _quietly(programs / "python", "-m", "build", "--outdir", folder / "dist", ROOT)
    (sdist,), (wheel,) = folder.glob("dist/*.tar.gz"), folder.glob("dist/*.whl")
    with tarfile.open(sdist) as archive:
        in_sdist = {name.partition("/")[2] for name in archive.getnames()}
    with zipfile.ZipFile(wheel) as zipped:
        in_wheel = {name for name in zipped.namelist() if ".dist-info/" not in name}

    known = project_files()
    _require_same(
        "sdist", in_sdist, {"PKG-INFO", *(f for f in known if not f.startswith(_NOT_SHIPPED))}
    )
    resources = {f"swpp_qt/{name}" for name in known if name.startswith("resources/")}
    resources |= {f"swpp_qt/manual/{f}" for f in known if f.startswith(("docs/", "README.md"))}
    _require_same("wheel", in_wheel, resources | {f for f in known if f.startswith("swpp_qt/")})
    for file in (sdist, wheel):
        print(f"{file.name}: {file.stat().st_size / 1e6:.1f} MB", flush=True)
    return wheel


def _require_same(what: str, found: set[str], wanted: set[str]) -> None:
    require(found >= wanted, f"the {what} lacks {sorted(wanted - found)}")
    require(found <= wanted, f"the {what} should not hold {sorted(found - wanted)}")


def _environment(folder: Path, requirement: str) -> Path:
    _quietly(sys.executable, "-m", "venv", folder)
    programs = folder / "bin"
    _quietly(programs / "pip", "install", "-c", ROOT / "constraints.txt", requirement)
    return programs


def _quietly(*command: str | Path) -> str:
    ended = subprocess.run(command, capture_output=True, text=True)
    require(not ended.returncode, f"{' '.join(map(str, command))}\n{ended.stdout}{ended.stderr}")
    return ended.stdout


if __name__ == "__main__":
    main()
