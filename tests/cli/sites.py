"""What the tests of invert, report and batch share."""

import json

from swpp_qt.engine import pipeline
from swpp_qt.report import folder
from swpp_qt.report.easel import Easel
from tests.project.studies import QUICK, curve_text


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="\n")
    return path


def quick_site(root):
    """The arguments for a curve file and its settings."""
    curve = write(root / "synthetic.csv", curve_text())
    return curve, "--settings", write(root / "quick.toml", QUICK.to_toml())


def summary_in(out):
    return json.loads((out / "summary.json").read_text())


def skip_the_drawing(monkeypatch):
    """Figures take most of a small run's time."""

    def write_summary(scene, _easel, out, _progress):
        write(out / "summary.json", json.dumps(scene.result.summary()))
        write(out / "report.pdf", "")

    monkeypatch.setattr(Easel, "_draw", lambda *_: None)
    monkeypatch.setattr(Easel, "begin", lambda *_: None)
    monkeypatch.setattr(folder, "write_drawn", write_summary)


def interrupt(patch, action, when=lambda study: study.has_result):
    """Call `action` in mid-run."""
    complete = pipeline.complete

    def interrupted(study, progress, threads, on_change):
        pending = [action]

        def changed(state):
            on_change(state)
            if pending and when(state):
                pending.pop()()

        return complete(study, progress, threads, changed)

    patch.setattr(pipeline, "complete", interrupted)
