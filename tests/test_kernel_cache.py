import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from swpp_qt.compiled.cache import prune
from swpp_qt.compiled.shipped import BUILD_NAME, fitting_levels, variables_for

ROOT = Path(__file__).parents[1]
KERNEL = """
from swpp_qt.compiled.jit import kernel

@kernel
def triple(x):
    return 3 * x
"""
CALL = """
import sys
from pathlib import Path
from swpp_qt.compiled.shipped import use_shipped

sys.path.insert(0, sys.argv[1])
use_shipped(Path(sys.argv[1], "kernels"))
from solver import triple

print(triple(2.0), "loaded" if triple.stats.cache_hits else "compiled")
"""


def test_only_our_own_long_unused_kernels_are_pruned(tmp_path):
    ages = {"0123456789abcdef": 40, "fedcba9876543210": 20, "another-program": 400}
    for name, days in ages.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "kernel.nbc").touch()
        os.utime(tmp_path / name, (time.time() - days * 86_400,) * 2)
    (tmp_path / "all.compiled").touch()
    prune(tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"fedcba9876543210", "another-program"}


@pytest.mark.skipif(not fitting_levels(), reason="no kernels are shipped for this processor")
def test_shipped_kernels_load_wherever_the_program_is_and_others_are_compiled(tmp_path):
    def call(program, variables=()):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")} | dict(variables)
        command = [sys.executable, "-c", CALL, program]
        ended = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
        assert ended.returncode == 0, ended.stderr
        return ended.stdout.strip()

    level, built = fitting_levels()[-1], tmp_path / "built"
    (kernels := built / "kernels" / level).mkdir(parents=True)
    (kernels / BUILD_NAME).write_text("1")
    (built / "solver.py").write_text(KERNEL)
    assert call(built, variables_for(level, kernels)) == "6.0 compiled"

    installed = Path(shutil.move(built, tmp_path / "installed"))
    assert call(installed) == "6.0 loaded"
    (installed / "kernels" / level).rename(installed / "kernels" / "another-processor")
    assert call(installed) == "6.0 compiled"


def test_of_two_processes_one_compiles_a_kernel_and_the_other_loads_it(tmp_path):
    (tmp_path / "solver.py").write_text(KERNEL)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    command = [sys.executable, "-c", CALL, tmp_path]
    both = [
        subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True)
        for _ in range(2)
    ]
    assert sorted(each.communicate()[0] for each in both) == ["6.0 compiled\n", "6.0 loaded\n"]
