import os
from pathlib import Path

import pytest

from swpp_qt.compiled.cache import cache_root

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
cache_root()

SHARED = Path(__file__).resolve().parents[2] / "shared"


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
