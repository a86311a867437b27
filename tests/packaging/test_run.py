"""run.py, with the real venv and pip, on a tiny project whose libraries are in a local folder."""

import json
import os
import runpy
import shutil
import socket
import subprocess
import sys
import zipfile
from importlib.util import find_spec
from pathlib import Path

import pytest

RUN = Path(__file__).parents[2] / "run.py"
PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
BACKEND = """
import shutil

def build_editable(folder, *_args, **_options):
    shutil.copy("swpp_qt-1-py3-none-any.whl", folder)
    return "swpp_qt-1-py3-none-any.whl"
"""
PROGRAM = "import sys, solver; print(solver.VERSION, sys.argv[1:]); sys.exit(7)"


def make_wheel(folder, name, version, code, metadata=""):
    info = f"{name}-{version}.dist-info"
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr(f"{name}.py", code)
        wheel.writestr(
            f"{info}/METADATA",
            f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{metadata}",
        )
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{info}/RECORD", f"{name}.py,,\n{info}/METADATA,,\n{info}/WHEEL,,\n")


@pytest.fixture
def clone(tmp_path):
    folder = tmp_path / "a clône"
    folder.mkdir()
    shutil.copy(RUN, folder)
    (folder / "pyproject.toml").write_text(PYPROJECT)
    (folder / "backend.py").write_text(BACKEND)
    (folder / "constraints.txt").write_text("solver==1\n")
    needs = 'Provides-Extra: test\nRequires-Dist: solver\nRequires-Dist: pytest; extra == "test"\n'
    make_wheel(folder, "swpp_qt", 1, PROGRAM, needs)
    make_wheel(tmp_path, "pytest", 1, "import sys; print('tests', sys.argv[1:])")
    for version in (1, 2):
        make_wheel(tmp_path, "solver", version, f"VERSION = {version}")
    return folder


def run(clone, *arguments, index=None):
    source = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": clone.parent.as_uri()}
    if index:
        source = {"PIP_INDEX_URL": index, "PIP_RETRIES": "1", "NO_PROXY": "127.0.0.1"}
    kept = {
        key: value for key, value in os.environ.items() if not key.startswith(("PIP", "PYTHON"))
    }
    ended = subprocess.run(
        [sys.executable, clone / "run.py", *arguments],
        cwd=clone.parent,
        env=kept | source | {"PIP_CONFIG_FILE": os.devnull},
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert "Traceback" not in ended.stderr
    return ended.returncode, ended.stdout.strip(), ended.stderr


@pytest.mark.skipif(not find_spec("venv"), reason="this Python has no venv module")
def test_the_life_of_an_environment(clone):
    """One story, because each new environment takes seconds."""
    half_made = clone / ".venv" / "half-unpacked"
    half_made.mkdir(parents=True)
    (clone / ".venv" / "swpp-install.json").write_text(json.dumps({"unfinished": True}))
    status, output, said = run(clone, "invert", "a b.csv")
    assert (status, output) == (7, "1 ['invert', 'a b.csv']"), said
    assert not half_made.exists()
    assert "Collecting" not in said
    assert run(clone) == (7, "1 []", "")

    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        status, _, said = run(clone, "test", index=f"http://127.0.0.1:{deaf.getsockname()[1]}/")
    assert status == 1
    assert "Check the network" in said
    assert "Retrying" in said
    assert "newest versions" not in said
    assert run(clone) == (7, "1 []", "")

    (clone / "constraints.txt").write_text("solver==1\npytest==99\n")
    status, output, said = run(clone, "test", "-k", "x")
    assert (status, output) == (0, "tests ['-k', 'x']"), said
    assert "newest versions" in said

    (clone / "constraints.txt").write_text("solver==2\n")
    assert run(clone)[:2] == (7, "2 []")
    assert run(clone, "test") == (0, "tests []", "")


def test_a_folder_that_is_no_environment_is_left_alone(clone):
    (clone / ".venv").mkdir()
    (clone / ".venv" / "notes.txt").write_text("mine")
    status, _, said = run(clone)
    assert status == 1
    assert "not a Python environment" in said
    assert (clone / ".venv" / "notes.txt").read_text() == "mine"


def test_an_old_python_is_told_which_one_is_needed(clone, monkeypatch, capsys):
    main = runpy.run_path(str(clone / "run.py"))["main"]
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", (3, 10, 13))
        assert main([]) == 1
    assert "needs Python 3.11" in capsys.readouterr().err
    assert not (clone / ".venv").exists()


def test_a_python_without_venv_is_told_what_to_install(clone):
    (clone.parent / "venv.py").write_text("raise SystemExit('ensurepip is not available')")
    status, _, said = run(clone)
    assert status == 1
    assert "python3-venv" in said
