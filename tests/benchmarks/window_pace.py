"""How quickly the real window opens, answers and stops. It needs a display.

xvfb-run -a python -m tests.benchmarks.window_pace

A stall is the time between two ticks of a 2 ms timer. It is given by the clock, and in CPU time
of the window's thread, which other programs on the machine do not affect.
"""

import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

TICK_MS = 2
ENDLESS = {"min_samples": 10**8, "max_samples": 10**8}


def start(project=None):
    import swpp_qt.cli.main  # noqa: F401  (the command pays for this before the window)
    from swpp_qt.gui.launch import open_window, start_qt

    application = start_qt()
    application.setOrganizationName("swpp-benchmarks")
    window = open_window(project)
    application.processEvents()
    sys.excepthook = sys.__excepthook__
    return window


def run_until(done, action=lambda: None):
    """The clock and this thread's CPU time at each tick."""
    from PySide6.QtCore import QEventLoop, QTimer

    loop, timer, ticks = QEventLoop(), QTimer(interval=TICK_MS), []

    def tick():
        ticks.append((time.perf_counter(), time.thread_time()))
        if len(ticks) > 1 and done():
            loop.quit()

    tick()
    timer.timeout.connect(tick)
    timer.start()
    QTimer.singleShot(0, action)
    loop.exec()
    timer.stop()
    return ticks


def stage(name, action, done):
    clock, cpu = zip(*run_until(done, action), strict=True)
    stall, work = (1000 * max(b - a for a, b in pairwise(times)) for times in (clock, cpu))
    print(f"{name:28} {clock[-1] - clock[0]:7.2f} {stall:11.0f} {work:11.0f}", flush=True)


def after(seconds):
    end = time.perf_counter() + seconds
    return lambda: time.perf_counter() > end


def one_curve(window, project):
    from swpp_qt.study.examples import EXAMPLES

    document, jobs = window.document, window.jobs
    stage("Reading", lambda: window.importer.add_example(EXAMPLES[1]), window.next.isEnabled)
    run_until(after(0.5))
    stage("Searching", window.next.click, lambda: document.study.competition)
    stage("Sampling", window.next.click, lambda: document.result)
    stage("Showing the report page", window.next.click, after(0.5))
    window.files.path = project
    stage("Saving", window.files.save, lambda: not document.modified)
    old = document.result
    stage(
        "Reopening", lambda: window.files.open(project), lambda: document.result not in (None, old)
    )
    window.go_to(2)
    document.edit_settings(sampler=ENDLESS)
    stage("A long run", jobs.invert, after(10))
    stage("Stopping", jobs.stop, lambda: not jobs.running)


def five_curves(window):
    import numpy as np

    from swpp_qt import Curve
    from swpp_qt.forward.modal.cross_check import disba_curve
    from tests.forward.ratios import body_wave_hv
    from tests.synthetic import TRUTH, noisy, study_of

    high, low = np.geomspace(20, 50, 15), np.geomspace(4, 40, 25)
    curves = [
        Curve(f, noisy(disba_curve(TRUTH, f, kind, mode), 0.02), kind=kind, mode=mode)
        for kind in ("rayleigh", "love")
        for mode, f in enumerate((low, high))
    ]
    curves.append(Curve(low / 2, noisy(body_wave_hv(TRUTH, low / 2), 0.05), kind="hv"))
    document, jobs = window.document, window.jobs
    candidates = [{"layers": 1}, {"layers": 2}]
    document.reset(study_of(*curves, candidates=candidates, sampler=ENDLESS))
    run_until(after(0.5))
    stage("Five curves: searching", window.next.click, lambda: document.study.competition)
    stage("Five curves: burn-in", window.next.click, lambda: document.study.has_result)
    stage("Five curves: a long run", lambda: None, after(8))
    stage("Five curves: stopping", jobs.stop, lambda: not jobs.running)


def reopen(project, began):
    window = start(project)
    run_until(window.pages[3].vs30.text)
    print(f"A cold start shows a project's class and Vs30 after {time.time() - began:.2f} s")
    run_until(lambda: window.document.result)
    print(f"and its warnings and plots after {time.time() - began:.2f} s")
    window.shut_down()


def main():
    began = time.perf_counter()
    window = start()
    print(f"Window up after {time.perf_counter() - began:.2f} s")
    print(f"{'':28} Time, s   Stall, ms CPU stall, ms")
    settled = after(0.3)
    stage("Loading or compiling", lambda: None, lambda: settled() and not window.jobs.warming)
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder) / "site.h5"
        one_curve(window, project)
        five_curves(window)
        window.shut_down()
        command = [sys.executable, "-m", __spec__.name, project, str(time.time())]
        subprocess.run(command, check=True)


if __name__ == "__main__":
    reopen(Path(sys.argv[1]), float(sys.argv[2])) if sys.argv[1:] else main()
