"""Third-party licence notices, from the metadata of the libraries installed beside this Python.

python packaging/notices.py    rewrites resources/third-party.txt
"""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
FULL_NAME = "THIRD-PARTY-LICENSES.txt"

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|copyright", re.IGNORECASE)
_LONGEST_NAME = 40
_PREFACE = f"""\
SWPP is under the MIT licence. It uses the software listed below, each under its own licence.

Qt (through PySide6 and Shiboken) and ObsPy are used unmodified under the GNU Lesser General Public
License, version 3. You may replace them with your own versions, and reverse engineer SWPP to debug
such a change. They are separate files: in the Python environment, or in the standalone program's
PySide6, shiboken6 and obspy folders. Whoever passes on the standalone program must keep these
notices and the texts of the LGPL and the GPL with it, keep those libraries replaceable, and make
their source available in the versions listed. It is published at:

  Qt                 https://download.qt.io/official_releases/qt/
  PySide6, Shiboken  https://download.qt.io/official_releases/QtForPython/
  ObsPy              https://github.com/obspy/obspy

The full texts are in {FULL_NAME} in the standalone program, and otherwise in each
library's .dist-info folder; Qt's are at https://www.gnu.org/licenses/lgpl-3.0.txt.
"""


def libraries() -> list[Distribution]:
    """All that SWPP needs at run time on this system, directly or not."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    found: dict[tuple[str, str], Distribution] = {}
    waiting = [(Requirement(line), "") for line in project["dependencies"]]
    while waiting:
        needed, asked_as = waiting.pop()
        if needed.marker is None or needed.marker.evaluate({"extra": asked_as}):
            for extra in ("", *needed.extras):
                if (key := (canonicalize_name(needed.name), extra)) not in found:
                    found[key] = distribution(needed.name)
                    waiting += [(Requirement(line), extra) for line in found[key].requires or ()]
    return [found[key] for key in sorted(found) if not key[1]]


def licence_of(library: Distribution) -> str:
    """The License field is the last resort where it holds a whole text, not a name."""
    fields = library.metadata
    named = [*fields.get_all("License-Expression", [])]
    named += [text for text in fields.get_all("License", []) if 0 < len(text) <= _LONGEST_NAME]
    named += [
        line.rpartition(":: ")[2]
        for line in fields.get_all("Classifier", [])
        if line.startswith("License ::")
    ]
    # llvmlite's wheel for Windows names none, though that of the same version for Linux does.
    listed = (ROOT / "resources" / "third-party.txt").read_text(encoding="utf-8")
    start = re.escape(f"{library.name} {library.version}: ")
    named += re.findall(f"^{start}(.+)", listed, re.MULTILINE)
    if not named:
        raise SystemExit(f"{library.name} names no licence. Find it out before shipping it.")
    return str(named[0])


def short_list() -> str:
    lines = [f"{each.name} {each.version}: {licence_of(each)}" for each in libraries()]
    # The About box wraps lines itself.
    preface = re.sub(r"(?<=\S)\n(?=\S)", " ", _PREFACE)
    return "\n".join([preface, *lines, ""])


def full_texts(binaries: Iterable[str] = ()) -> str:
    """For a bundle, which also holds Python, PyInstaller's loader and these binary files."""
    parts = [("SWPP", _read(ROOT / "LICENSE")), ("Third-party software", short_list())]
    parts += [(path.stem, _read(path)) for path in sorted((HERE / "licences").iterdir())]
    parts.append((f"Python {sys.version.split()[0]}", _python_licence()))
    for library in (*libraries(), distribution("pyinstaller")):
        texts = list(_texts_of(library))
        if not texts and "LGPL-3.0" not in licence_of(library):
            raise SystemExit(f"{library.name} has no licence text. Add it to packaging/licences.")
        parts += [*texts, *_parts_of(library)]
    parts += _system_texts(binaries)
    return "".join(
        f"{'=' * 79}\n{title}\n{'=' * 79}\n\n{text.strip()}\n\n" for title, text in parts
    )


def _texts_of(library: Distribution) -> Iterator[tuple[str, str]]:
    for file in library.files or ():
        named = _LICENCE_FILE.search(file.name) or "licenses" in file.parts
        if named and file.suffix not in (".py", ".pyc", ".pyi"):
            yield f"{library.name} {library.version}: {file}", _read(Path(str(file.locate())))


def _parts_of(library: Distribution) -> Iterator[tuple[str, str]]:
    """What is compiled into a library, by its own bill of materials."""
    lines = set()
    for file in library.files or ():
        if "sboms" in file.parts and file.suffix == ".json" and "-tools-" not in file.name:
            for part in json.loads(file.read_text(encoding="utf-8")).get("components", ()):
                terms = [each.get("license", each) for each in part.get("licenses", ())]
                names = [t.get("expression") or t.get("id") or t.get("name", "") for t in terms]
                if names:
                    lines.add(f"{part['name']} {part.get('version', '')}: {', '.join(names)}")
    if lines:
        yield f"{library.name} {library.version} is built from", "\n".join(sorted(lines))


def _python_licence() -> str:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    for path in (place / "LICENSE.txt" for place in places):
        if path.is_file():
            return _read(path)
    raise SystemExit("This Python has no LICENSE.txt. Build with one that has.")


def _system_texts(binaries: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Libraries that a Linux bundle takes from the system on which it is built."""
    taken = {Path(name) for name in binaries if name.startswith(("/lib", "/usr/lib"))}
    if not taken:
        return
    if not shutil.which("dpkg"):
        print("Without dpkg, add the notices of these by hand:", *sorted(taken), file=sys.stderr)
        return
    # dpkg knows a file under /lib or under /usr/lib, whichever its package named.
    patterns = [f"*/{path.parent.name}/{path.name}" for path in taken]
    owners = subprocess.run(["dpkg", "--search", *patterns], capture_output=True, text=True).stdout
    cited = set()
    for package in sorted(set(re.findall(r"^([\w.+-]+)[:,]", owners, re.MULTILINE))):
        text = _read(Path("/usr/share/doc", package, "copyright"))
        cited |= set(re.findall(r"/usr/share/common-licenses/[\w.-]*\w", text))
        yield f"System library {package}", text
    yield from ((name, _read(Path(name))) for name in sorted(cited) if Path(name).is_file())


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


if __name__ == "__main__":
    (ROOT / "resources" / "third-party.txt").write_text(short_list(), "utf-8", newline="\n")
