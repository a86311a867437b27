"""The tutorial's pictures: the real window's four pages on the synthetic School B example.

xvfb-run -a -s "-screen 0 1366x768x24" python -m tests.generators.make_screenshots [SITE.h5]

SITE.h5, for the picture of a section, is the project that `tests.benchmarks.roll_along` writes.
"""

import sys
from functools import partial
from pathlib import Path

from PIL import Image

from swpp_qt.study.examples import EXAMPLES
from tests.benchmarks.window_pace import after, run_until, start

FOLDER = Path(__file__).parents[2] / "docs" / "images"
MOST_BYTES = 150_000


def take(window, name):
    run_until(after(1.0))
    path = FOLDER / f"{name}.png"
    window.grab().save(str(path))
    with Image.open(path) as picture:
        picture.convert("RGB").save(path, optimize=True)
        if path.stat().st_size > MOST_BYTES:
            picture.convert("RGB").quantize().save(path, optimize=True)
    size = path.stat().st_size
    print(f"{path.name}: {size / 1000:.0f} kB")
    if size > MOST_BYTES:
        raise SystemExit(f"{path.name} is too large for the manual.")


def main():
    FOLDER.mkdir(exist_ok=True)
    window = start()
    document, settled = window.document, after(0.3)
    run_until(lambda: settled() and not window.jobs.warming)
    run_until(window.next.isEnabled, lambda: window.importer.add_example(EXAMPLES[1]))
    take(window, "data")
    run_until(lambda: document.study.competition, window.next.click)
    take(window, "parameterizations")
    run_until(lambda: document.result, window.next.click)
    take(window, "inversion")
    window.next.click()
    take(window, "report")
    for project in sys.argv[1:]:
        document.reset(document.site)
        run_until(lambda: window.runs.result, partial(window.files.open, Path(project)))
        window.site_view.tabs.setCurrentIndex(2)
        take(window, "site")
    window.shut_down()


if __name__ == "__main__":
    main()
