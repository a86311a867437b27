"""Compile every kernel for each common kind of processor that this one can stand in for.

python packaging/build_kernels.py FOLDER
"""

import os
import shutil
import subprocess
import sys
import uuid
from pathlib import Path

from swpp_qt.compiled.shipped import BUILD_NAME, fitting_levels, variables_for

_COMPILE = "from swpp_qt.engine.warm_up import compile_everything; compile_everything()"


def main(out: Path) -> None:
    shutil.rmtree(out, ignore_errors=True)
    out.mkdir(parents=True)
    compilers = []
    for level in fitting_levels():
        print(f"Compiling the solvers for {level}", flush=True)
        (out / level).mkdir()
        (out / level / BUILD_NAME).write_text(f"{level} {uuid.uuid4()}", encoding="ascii")
        environment = os.environ | variables_for(level, out / level)
        compilers.append(subprocess.Popen([sys.executable, "-c", _COMPILE], env=environment))
    if any([compiler.wait() for compiler in compilers]):  # noqa: C419
        sys.exit("The solvers did not compile.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
