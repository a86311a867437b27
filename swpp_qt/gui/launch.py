"""Starting the wizard, or saying why it cannot start."""

import gc
import os
import sys
from pathlib import Path
from typing import Any

from swpp_qt.errors import InputError
from swpp_qt.resource_files import resource_path

_WITHOUT_A_WINDOW = "Without a window, use: swpp invert CURVE_FILE --out DIR"
_NO_DISPLAY = f"There is no display to open the wizard on. {_WITHOUT_A_WINDOW}"
_REMEDIES = {
    "linux": "Check that the display can be reached. On Debian or Ubuntu, install what Qt needs "
    "with: sudo apt install libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 "
    "libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0",
    "win32": "It needs Windows 10 or 11, and a desktop. If you have both, install SWPP again",
    "darwin": "It needs macOS 14 or later, and a desktop. If you have both, install SWPP again",
}
_REFUSED = 2
_MANY_IMPORTS = 10
_COLLECT_EVERY_MS = 1000


def run_wizard(project: Path | None = None) -> int:
    application = start_qt()
    window = open_window(project)
    status = int(application.exec())
    window.deleteLater()
    return status


def no_window(cause: object, system: str = sys.platform) -> str:
    remedy = _REMEDIES.get(system, "Check that the display can be reached")
    return f"Qt cannot open a window ({cause}). {remedy}. {_WITHOUT_A_WINDOW}"


def start_qt() -> Any:
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform not in ("win32", "darwin") and not any(map(os.environ.get, displays)):
        raise InputError(_NO_DISPLAY)
    try:
        from PySide6 import QtCore, QtGui, QtWidgets
    except ImportError as error:
        raise InputError(no_window(error)) from error

    heard: list[str] = []

    def on_message(kind: QtCore.QtMsgType, _context: Any, text: str) -> None:
        heard.append(text.strip().partition("\n")[0].rstrip("."))
        # Qt would abort the process as soon as this returns.
        if kind == QtCore.QtMsgType.QtFatalMsg:
            print(f"swpp: {no_window(heard[0])}", file=sys.stderr, flush=True)
            os._exit(_REFUSED)

    QtCore.qInstallMessageHandler(on_message)
    application = QtWidgets.QApplication(["swpp"])
    QtCore.qInstallMessageHandler(None)
    application.setOrganizationName("swpp")
    application.setApplicationName("SWPP")
    application.setDesktopFileName("swpp")
    from swpp_qt.gui.widgets.style import Style

    application.setStyle(Style())
    application.setWindowIcon(QtGui.QIcon(str(resource_path("icon.svg"))))
    share_the_interpreter(application)
    return application


def share_the_interpreter(owner: Any) -> None:
    """Keep the window quick and safe beside worker threads that run Python."""
    from PySide6.QtCore import QTimer

    # Drawing retakes the GIL hundreds of times, and would wait 5 ms for it each time.
    sys.setswitchinterval(2e-4)
    # A worker that happened to start a collection would destroy Qt objects on the wrong thread.
    gc.disable()

    modules = 0

    def collect() -> None:
        nonlocal modules
        counts, limits = gc.get_count(), gc.get_threshold()
        if len(sys.modules) > modules + _MANY_IMPORTS:
            # What a library brings stays for good, and scanning it would stall the window.
            modules = len(sys.modules)
            gc.freeze()
        elif counts[0] > limits[0]:
            gc.collect(2 if counts[1] > limits[1] else 0)

    timer = QTimer(owner, interval=_COLLECT_EVERY_MS)
    timer.timeout.connect(collect)
    timer.start()


def open_window(project: Path | None = None) -> Any:
    from PySide6.QtCore import QTimer

    from swpp_qt.gui.crash_log import report_errors_in
    from swpp_qt.gui.window import MainWindow

    window = MainWindow()
    report_errors_in(window)
    window.resize(window.size().boundedTo(window.screen().availableSize()))
    window.show()
    if project is not None:
        window.files.open(project)
    QTimer.singleShot(0, window.files.offer_recovery)
    # Loading the engine would compete with the project for the interpreter.
    QTimer.singleShot(100 if project is None else 4000, window.jobs.warm_up)
    return window
