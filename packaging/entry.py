"""Where the standalone program starts."""

import multiprocessing
import os
from pathlib import Path

from platformdirs import user_cache_path

if __name__ == "__main__":
    # PyInstaller gives matplotlib a new folder, in which it would index the fonts at each start.
    os.environ["MPLCONFIGDIR"] = str(user_cache_path("swpp", appauthor=False) / "matplotlib")
    # Compiling and batches start this program again as a worker, which ends inside this call.
    multiprocessing.freeze_support()

    from swpp_qt.cli.main import main
    from swpp_qt.compiled.shipped import use_shipped

    use_shipped(Path(__file__).parent / "kernels")
    main()
