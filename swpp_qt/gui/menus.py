"""The menu bar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from swpp_qt import __version__
from swpp_qt.gui.document import Document
from swpp_qt.gui.exporter import Exporter
from swpp_qt.gui.importer import RECORD_METHODS, Importer
from swpp_qt.gui.project_files import ProjectFiles
from swpp_qt.gui.site.actions import SiteActions
from swpp_qt.gui.widgets.text import offer
from swpp_qt.resource_files import resource_path
from swpp_qt.study.examples import EXAMPLES, NOISE_RECORD

_Key = QKeySequence.StandardKey
_ABOUT = (
    f"SWPP {__version__}: shear-wave profile probability.\n\n"
    "Load a dispersion curve and press Next three times for Vs30 and site class probabilities. "
    "Rest the pointer on any setting to see what it does.\n\n"
    "MIT licence. It uses Qt under the LGPL; the details below list all third-party software."
)


def build_menus(
    window: QMainWindow,
    document: Document,
    files: ProjectFiles,
    importer: Importer,
    exporter: Exporter,
    figure_menu: QMenu,
    page: Callable[[], int],
    site: SiteActions,
    run_all: Callable[[], None],
    show_help: Callable[[], None],
) -> Callable[[], None]:
    """Returns what brings the menus up to date."""
    menu = window.menuBar().addMenu("&File")
    _add(menu, "&New project", files.new, _Key.New)
    _add(menu, "&Open project…", files.browse, "Ctrl+Shift+O")
    _filled_on_show(
        menu.addMenu("Open &recent"),
        lambda: [(str(p), partial(files.open, p)) for p in files.recent()],
    )
    _add(menu, "&Save", files.save, _Key.Save)
    _add(menu, "Save &as…", lambda: files.save(ask=True), "Ctrl+Shift+S")
    menu.addSeparator()
    _add(menu, "&Load settings…", files.load_settings)
    _add(menu, "Save se&ttings…", exporter.settings)
    menu.addSeparator()
    _add(menu, "&Quit", window.close, "Ctrl+Q")

    menu = window.menuBar().addMenu("&Edit")
    undo = _add(menu, "", document.undo, _Key.Undo)
    redo = _add(menu, "", document.redo, _Key.Redo)
    redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])

    menu = window.menuBar().addMenu("&Data")
    _add(menu, "&Open files…", importer.browse, _Key.Open)
    _add(menu, "Open a &folder of records…", importer.browse_folder)
    _add(menu, "&Paste a table", importer.paste, "Ctrl+Shift+V")
    for method, title in RECORD_METHODS.items():
        _add(menu, f"{title}…", partial(importer.browse_records, method))
    examples = menu.addMenu("Add an &example")
    for example in EXAMPLES:
        _add(examples, example.title, partial(importer.add_example, example))
    record = [resource_path("examples", NOISE_RECORD)]
    _add(examples, "Bayasi, a noise record (synthetic)", partial(importer.process, "hv", record))
    menu.addSeparator()
    _add(menu, "Overlay a &borehole log or Geopsy model…", importer.browse_overlay)
    _add(menu, "&Clear overlays", lambda: document.edit(overlays=()))

    menu = window.menuBar().addMenu("S&ite")
    _add(menu, "Add an &empty sounding", site.add)
    _add(menu, "Add soundings from a &folder, or a line of shots…", site.browse_folder)
    splits = _add(menu, "Make &separate soundings of these curves…", site.offer_split)
    needs_several = [
        _add(menu, "Read &positions from a file…", site.browse_positions),
        _add(menu, "&Run all soundings", run_all),
    ]

    menu = window.menuBar().addMenu("E&xport")
    needs_result = [
        _add(menu, "&PDF report…", exporter.pdf, "Ctrl+E"),
        _add(menu, "&Word report…", exporter.word),
        _add(menu, "&Everything into a folder…", exporter.folder),
    ]
    menu.addMenu(figure_menu)

    def enable() -> None:
        history = document.history
        for action, verb, steps in ((undo, "&Undo", history.done), (redo, "&Redo", history.undone)):
            action.setText(f"{verb}: {steps[-1].subject}" if steps else verb)
            action.setEnabled(bool(steps))
        for action in needs_result:
            action.setEnabled(exporter.has_result)
        for action in needs_several:
            action.setEnabled(len(document.site.soundings) > 1)
        splits.setEnabled(sum(curve.is_dispersion for curve in document.study.inputs.curves) > 1)

    _filled_on_show(
        figure_menu,
        lambda: [
            (f"{title}…", partial(exporter.figure, key))
            for key, title in exporter.figures(page()).items()
        ],
    )

    def about() -> None:
        notices = resource_path("third-party.txt").read_text(encoding="utf-8")
        offer(window, "About SWPP", _ABOUT, [], notices)

    menu = window.menuBar().addMenu("&Help")
    _add(menu, "&Manual, at this page", show_help, "F1")
    _add(menu, "&About SWPP", about)
    return enable


def _add(menu: QMenu, text: str, action: Callable[[], object], key: _Key | str = "") -> QAction:
    item = menu.addAction(text)
    item.setShortcut(QKeySequence(key))
    item.triggered.connect(lambda: action())
    return item


def _filled_on_show(
    menu: QMenu, entries: Callable[[], list[tuple[str, Callable[[], None]]]]
) -> None:
    def fill() -> None:
        menu.clear()
        for text, action in entries():
            _add(menu, text.replace("&", "&&"), action)
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    menu.aboutToShow.connect(fill)
