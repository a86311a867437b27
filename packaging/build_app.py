"""Build the standalone program into dist/, for the system on which this runs.

python packaging/build_app.py

Tested on Linux, and under Wine as far as the zip file. Inno Setup and macOS are UNTESTED.
"""

import platform
import re
import runpy
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
DIST, BUILD = ROOT / "dist", ROOT / "build"


def main() -> None:
    # An environment of its own, or PyInstaller would take along whatever a library can use.
    set_up = runpy.run_path(str(ROOT / "run.py"))
    try:
        python = set_up["prepare"](BUILD / "app-environment", ["app"])
    except set_up["SetUpError"] as error:
        sys.exit(str(error))
    _run(python, HERE / "build_kernels.py", BUILD / "kernels")
    places: list[str | Path] = ["--distpath", DIST, "--workpath", BUILD / "app"]
    _run(python, "-m", "PyInstaller", "--noconfirm", *places, HERE / "swpp.spec")

    source = (ROOT / "swpp_qt" / "__init__.py").read_text(encoding="utf-8")
    (version,) = re.findall(r'^__version__ = "(.+)"', source, re.MULTILINE)
    folder = DIST / "swpp"
    shutil.copy(ROOT / "LICENSE", folder / "LICENSE.txt")
    shutil.copy(folder / "_internal" / "THIRD-PARTY-LICENSES.txt", folder)
    finish = {"win32": _for_windows, "darwin": _for_macos}.get(sys.platform, _for_linux)
    print(f"Built {finish(folder, version)}")


def _for_linux(folder: Path, version: str) -> Path:
    shutil.copy(ROOT / "resources" / "icon.svg", folder / "swpp.svg")
    for name in ("swpp.desktop", "add-to-menu.sh"):
        shutil.copy(HERE / "linux" / name, folder)
    archive = DIST / f"swpp-{version}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(archive, "w:gz", compresslevel=4) as packed:
        packed.add(folder, folder.name)
    return archive


def _for_windows(folder: Path, version: str) -> Path:
    compiler = shutil.which("iscc")
    if compiler is None:
        print("Inno Setup's iscc is not on PATH, so there is a zip file and no installer.")
        return Path(shutil.make_archive(str(DIST / f"swpp-{version}-windows"), "zip", DIST, "swpp"))
    _run(compiler, f"/DVersion={version}", f"/DFolder={folder}", HERE / "windows" / "swpp.iss")
    return DIST / f"swpp-{version}-setup.exe"


def _for_macos(folder: Path, version: str) -> Path:
    stage = BUILD / "disk-image"
    shutil.rmtree(stage, ignore_errors=True)
    _run("ditto", DIST / "SWPP.app", stage / "SWPP.app")
    (stage / "Applications").symlink_to("/Applications")
    for notice in folder.glob("*.txt"):
        shutil.copy(notice, stage)
    image = DIST / f"swpp-{version}-macos-{platform.machine()}.dmg"
    _run("hdiutil", "create", "-volname", "SWPP", "-srcfolder", stage, "-ov", image)
    return image


def _run(*command: str | Path) -> None:
    subprocess.run(command, check=True)


if __name__ == "__main__":
    main()
