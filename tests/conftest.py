import os
from pathlib import Path

import pytest
from xdist import is_xdist_worker

from swpp_qt.compiled.cache import cache_root
from swpp_qt.engine.warm_up import warm_up
from swpp_qt.progress import Progress

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
cache_root()

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_sessionstart(session):
    """A whole run needs every kernel. Left to the workers, one would compile as the others wait."""
    config = session.config
    if config.args_source == pytest.Config.ArgsSource.TESTPATHS and not is_xdist_worker(session):
        warm_up((), Progress())


def _shared(name):
    if not (SHARED / name).is_dir():
        pytest.skip(f"../shared/{name} is not beside this checkout")
    return SHARED / name


@pytest.fixture(scope="session")
def field():
    """Other people's files, which may not be copied into the project."""
    return _shared("field")


@pytest.fixture(scope="session")
def reference():
    """The full set of computed right answers."""
    return _shared("reference")


@pytest.fixture(scope="session")
def survey():
    """Borehole logs, and a wavenumber integration that writes synthetic records."""
    return _shared("survey")


@pytest.fixture
def swpp(monkeypatch, capsys):
    """Run the command in this process; returns its exit status, output and error text."""
    from swpp_qt.cli.main import main

    def run(*arguments):
        monkeypatch.setattr("sys.argv", ["swpp", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run
