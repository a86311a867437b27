"""PyInstaller's recipe for a one-folder program. Run it through build_app.py.

Tested on Linux and under Wine. The branches for macOS are UNTESTED.
"""

import py_compile
import sys
from importlib.util import cache_from_source
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE
from PyInstaller.config import CONF
from PyInstaller.utils.hooks import (
    collect_data_files,
    collect_dynamic_libs,
    collect_submodules,
    copy_metadata,
)
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from swpp_qt import __version__

HERE, WORK = Path(CONF["specpath"]), Path(CONF["workpath"])
ROOT = HERE.parent
MACOS = sys.platform == "darwin"

sys.path.insert(0, str(HERE))
import notices  # noqa: E402

UNWANTED = (
    # Qt's plug-ins for other kinds of device, some of which are under the GPL alone.
    *("eglfs", "egldevice", "virtualkeyboard", "libqvnc", "linuxfb", "evdev", "tuiotouch"),
    # The user's themes and graphics drivers need the system's own, which may be newer.
    *("libqgtk", "libgtk", "libgdk", "libatk", "libatspi", "libcairo", "libpango", "libstdc++"),
)


def icon_as_png():
    """PyInstaller converts this to each system's own format."""
    image = QImage(1024, 1024, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    image.save(str(WORK / "icon.png"))
    return str(WORK / "icon.png")


def is_for_users(name):
    return not {"tests", "scripts", "docs"} & set(Path(name.replace(".", "/")).parts)


def bytecode_of(name, source):
    """The program writes none, and would parse its sources at each start. An edit still counts."""
    cached = cache_from_source(name)
    checked = py_compile.PycInvalidationMode.CHECKED_HASH
    target = str(WORK / "bytecode" / cached)
    return cached, py_compile.compile(source, target, name, True, invalidation_mode=checked), "DATA"


analysis = Analysis(
    [str(HERE / "entry.py")],
    pathex=[str(ROOT)],
    # These are imported by name: public names, figures, and ObsPy's readers as entry points.
    hiddenimports=[*collect_submodules("swpp_qt"), *collect_submodules("obspy.io", is_for_users)],
    # ObsPy loads its C libraries by path.
    binaries=collect_dynamic_libs("obspy", search_patterns=["*.so", "*.pyd"]),
    datas=[
        (str(ROOT / "resources"), "swpp_qt/resources"),
        (str(ROOT / "build" / "kernels"), "kernels"),
        (str(ROOT / "docs"), "swpp_qt/manual/docs"),
        (str(ROOT / "README.md"), "swpp_qt/manual"),
        *collect_data_files("docx"),
        *collect_data_files("obspy", includes=["RELEASE-VERSION", "io/*/data/*"]),
        *(item for name in ("obspy", "numba", "disba") for item in copy_metadata(name)),
    ],
    # numba caches only kernels whose source is on disk. The LGPL lets users replace ObsPy.
    # python-docx reaches its templates through the folders of its modules.
    module_collection_mode=dict.fromkeys(("swpp_qt", "disba", "obspy", "docx"), "py"),
    hooksconfig={"matplotlib": {"backends": ["Agg", "SVG"]}},
    excludes=["tkinter", "readline", "setuptools", "PySide6.QtNetwork", "PySide6.QtTest"],
)
binaries = [
    item for item in analysis.binaries if not any(word in item[0].lower() for word in UNWANTED)
]
datas = [item for item in analysis.datas if not any(word in item[0].lower() for word in UNWANTED)]
datas += [bytecode_of(name, source) for name, source, _ in datas if name.endswith(".py")]

licences = WORK / notices.FULL_NAME
licences.write_text(notices.full_texts([item[1] for item in binaries]), encoding="utf-8")
datas.append((licences.name, str(licences), "DATA"))

icon = None if sys.platform == "linux" else icon_as_png()
archive = PYZ(analysis.pure)
# On Windows a program either has a console, whose closing ends it, or can print nothing.
consoles = {"swpp": not MACOS} | ({"swpp-wizard": False} if sys.platform == "win32" else {})
programs = [
    EXE(
        archive,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        icon=icon,
        console=console,
        upx=False,
    )
    for name, console in consoles.items()
]
folder = COLLECT(*programs, binaries, datas, name="swpp", upx=False)
if MACOS:
    BUNDLE(folder, name="SWPP.app", icon=icon, bundle_identifier="swpp", version=__version__)
