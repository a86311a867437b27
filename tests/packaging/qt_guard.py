"""A pytest plug-in: where Qt cannot start, the window's tests skip and all others run.

Left alone, pytest-qt would end the whole run as it imports Qt. pyproject.toml loads this before it.
"""

import os
import subprocess
import sys

import pytest

_PROBLEM = pytest.StashKey[str]()
_PROBE = """
from PySide6 import QtGui, QtTest, QtWidgets
application = QtWidgets.QApplication([])
assert QtGui.QFontMetrics(application.font()).inFont("a"), "no font is installed"
"""


def pytest_addoption(parser):
    parser.addoption("--require-qt", action="store_true", help="fail if Qt cannot start")


def pytest_load_initial_conftests(early_config):
    if sys.platform == "win32":
        # Qt's offscreen platform does not look for Windows' fonts by itself.
        os.environ.setdefault("QT_QPA_FONTDIR", os.environ["WINDIR"] + r"\Fonts")
    # In another process, because Qt aborts when a platform plug-in lacks a library.
    probe = subprocess.run(
        [sys.executable, "-c", _PROBE],
        env={"QT_QPA_PLATFORM": "offscreen", **os.environ},
        capture_output=True,
        text=True,
        errors="replace",
    )
    if probe.returncode:
        lines = probe.stderr.strip().splitlines() or [f"exit status {probe.returncode}"]
        cause = lines[-1] if "Traceback" in probe.stderr else lines[0]
        problem = f"Qt cannot start ({cause}). docs/install.md lists the libraries that it needs"
        asked = early_config.known_args_namespace
        if asked.require_qt:
            raise pytest.UsageError(problem)
        early_config.stash[_PROBLEM] = problem
        early_config.pluginmanager.unregister(name="pytest-qt")


@pytest.hookimpl(tryfirst=True)
def pytest_make_collect_report(collector):
    problem = collector.config.stash.get(_PROBLEM, "")
    if problem and collector.path == collector.config.rootpath / "tests" / "gui":
        reason = (str(collector.path), 0, f"Skipped: {problem}")
        return pytest.CollectReport(collector.nodeid, "skipped", reason, [])
    return None
