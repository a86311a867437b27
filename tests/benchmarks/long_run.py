"""Does memory grow with the length of a run?  python -m tests.benchmarks.long_run"""

import resource
import tempfile
from pathlib import Path

from swpp_qt.engine.pipeline import complete
from swpp_qt.progress import Progress
from swpp_qt.project.file import save_project
from swpp_qt.study.result import Result
from tests.synthetic import study_of


def main():
    for samples, free in ((100_000, False), (2_000_000, False), (100_000, True)):
        sampler = {"min_samples": samples, "max_samples": samples, "free_layering": free}
        result = Result.of(
            complete(study_of(candidates=[{"layers": 3}], sampler=sampler), Progress())
        )
        with tempfile.TemporaryDirectory() as folder:
            save_project(result, path := Path(folder) / "project.h5")
            size = path.stat().st_size / 1e6
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        what = "free layering" if free else "a candidate"
        print(f"{samples:>9,} samples of {what}: peak {peak:.0f} MiB, project {size:.0f} MB")


if __name__ == "__main__":
    main()
