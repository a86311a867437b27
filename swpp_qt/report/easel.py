"""Drawing a report's figures, and making pictures of them on other threads."""

from concurrent.futures import Future, ThreadPoolExecutor
from importlib import import_module
from threading import Event, Lock
from typing import Self

from swpp_qt.progress import Progress
from swpp_qt.report.figures.registry import FIGURES, Drawn, available, draw, png_of, row_pictures
from swpp_qt.report.scene import Scene
from swpp_qt.study.study import Study

# A cluster's worker runs sites on several threads, and matplotlib is not made for that.
_ONE_FIGURE_AT_A_TIME = Lock()


class Easel:
    """For the figures of one study. Typst renders one without the GIL, as the next is drawn."""

    def __init__(self) -> None:
        self.figures: dict[str, Drawn] = {}
        self.pictures: dict[str, Future[bytes]] = {}
        self.typesetter = ThreadPoolExecutor(2, "swpp-report")
        self._rows: dict[str, Future[list[bytes]]] = {}
        self._head_start: Future[None] | None = None
        self._closed = Event()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_details: object) -> None:
        self._closed.set()
        self.typesetter.shutdown(cancel_futures=True)

    def begin(self, study: Study) -> None:
        """Once sampling has begun: use its idle moments for what need not wait for its end."""
        is_sampling = study.inversion and study.inversion.competition is study.competition
        if is_sampling and self._head_start is None:
            self._head_start = self.typesetter.submit(self._draw_early, Scene(study))

    def finish(self, scene: Scene, progress: Progress) -> None:
        """Draw the rest. Their pictures may still be in the making."""
        if self._head_start is not None:
            self._head_start.result()
        rest = [each for each in available(scene.subject).items() if each[0] not in self.figures]
        for done, (key, title) in enumerate(rest):
            progress.step(done / len(rest), f"Drawing: {title}")
            self._draw(scene, key)

    def rows_of(self, key: str) -> Future[list[bytes]]:
        """A figure's bare pictures, for Word."""
        if key not in self._rows:
            self._rows[key] = self.typesetter.submit(row_pictures, self.figures[key])
        return self._rows[key]

    def _draw_early(self, scene: Scene) -> None:
        for key, figure in FIGURES.items():
            if figure.before_sampling and figure.suits(scene) and not self._closed.is_set():
                self._draw(scene, key)
                self.rows_of(key)
        for module in ("swpp_qt.report.folder", "xlsxwriter"):
            import_module(module)

    def _draw(self, scene: Scene, key: str) -> None:
        with _ONE_FIGURE_AT_A_TIME:
            self.figures[key] = draw(scene, key)
        self.pictures[key] = self.typesetter.submit(png_of, scene, self.figures[key])
