import os
import runpy
import shutil
import site
import subprocess
import sys
from pathlib import Path

from swpp_qt.assessment.classes import catalogue
from swpp_qt.gui.launch import no_window
from swpp_qt.resource_files import resource_path


def test_output_redirected_in_a_windows_code_page_takes_any_name(tmp_path):
    ended = subprocess.run(
        [sys.executable, "-m", "swpp_qt", "examples", "--out", tmp_path / "北京"],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert ended.returncode == 0, ended.stderr
    assert rb"\u5317\u4eac" in ended.stdout


def test_only_linux_is_told_to_use_apt():
    assert "apt install" in no_window("no plug-in", "linux")
    assert "apt" not in no_window("no plug-in", "win32") + no_window("no plug-in", "darwin")


def test_the_files_that_macos_leaves_are_no_codes(tmp_path, monkeypatch):
    shutil.copy(resource_path("codes", "EC8.toml"), tmp_path)
    (tmp_path / "._EC8.toml").write_bytes(b"\x00\x05\x16\x07Mac OS X")
    monkeypatch.setattr(catalogue, "resource_path", lambda _name: tmp_path)
    assert list(catalogue.building_codes.__wrapped__()) == ["EC8"]


def test_a_clone_with_an_accent_in_its_path_is_found_in_any_code_page(tmp_path, monkeypatch):
    clone = tmp_path / "José Álvarez"
    (libraries := clone / ".venv" / "Lib" / "site-packages").mkdir(parents=True)
    (pointer := libraries / "_editable_impl_swpp_qt.pth").write_text(str(clone), encoding="utf-8")
    copy = shutil.copy(Path(__file__).parents[2] / "run.py", clone)
    runpy.run_path(str(copy))["point_here"](clone / ".venv")
    assert pointer.read_bytes().isascii()
    monkeypatch.setattr(sys, "path", [*sys.path])
    site.addsitedir(str(libraries))
    assert sys.path[-1] == str(clone.resolve())
