import gc

import pytest
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog

from swpp_qt.gui.widgets import measure
from swpp_qt.gui.window import MainWindow


@pytest.fixture(autouse=True)
def _collect_on_this_thread_only():
    gc.disable()
    yield
    gc.enable()


@pytest.fixture(autouse=True)
def _metres():
    measure.use(feet=False)


@pytest.fixture
def new_window(qtbot, qapp, tmp_path, monkeypatch):
    """Makes windows whose settings and recovery files are the test's own."""
    qapp.setOrganizationName("swpp-tests")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path))
    monkeypatch.setattr("swpp_qt.project.recovery.user_data_path", lambda *_, **__: tmp_path)
    for module in ("jobs", "document", "site.runs"):
        monkeypatch.setattr(f"swpp_qt.gui.{module}.warm_up", lambda *_: None)

    def make():
        window = MainWindow()
        qtbot.addWidget(window, before_close_func=MainWindow.shut_down)
        window.show()
        return window

    return make


@pytest.fixture
def window(new_window):
    return new_window()


@pytest.fixture
def answer(monkeypatch):
    """Sets the path that every file dialog gives."""

    def choose(path):
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)], ""))
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(path))
        return path

    return choose
