"""First-time compilation, in other processes: it holds the GIL, and would freeze a window."""

import hashlib
import multiprocessing
import platform
import sys
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from pathlib import Path
from threading import Lock

import numpy as np

from swpp_qt.compiled.cache import MARKER_SUFFIX, cache_root
from swpp_qt.compiled.shipped import portable_folder
from swpp_qt.curves.curve import Curve
from swpp_qt.ground.model import LayeredModel
from swpp_qt.progress import Progress

MESSAGE = "Compiling the solvers for this computer. This happens once, and takes under a minute."
CORE = ("any-mode", "phase-velocity", "disba")
"""Compiled side by side. So that no kernel is compiled twice, only the second has free layering,
and only the first the candidates' sampler."""

_KERNEL_PACKAGES = ("compiled", "forward", "ground", "inference")
_LOCK = Lock()
_MODEL = LayeredModel([8.0], [500.0, 1200.0], [200.0, 600.0], [1900.0, 2100.0])
_FREQUENCY = np.geomspace(3, 40, 12)


def warm_up(parts: Collection[str], progress: Progress) -> None:
    """Make sure that the kernels for these theories and searches are in the cache."""
    while not _LOCK.acquire(timeout=0.1):
        progress.step(0.0, MESSAGE)
    try:
        for group in (CORE, [part for part in dict.fromkeys(parts) if part not in CORE]):
            _compile_apart([part for part in group if not _marker(part).exists()], progress)
    finally:
        _LOCK.release()


def compile_everything() -> None:
    """In this process, for a build that ships its kernels."""
    from swpp_qt.inference.data_types import DATA_TYPES
    from swpp_qt.inference.search.registry import SEARCHES

    for part in dict.fromkeys([*CORE, *DATA_TYPES, *SEARCHES]):
        _compile(part)


def load_engine() -> None:
    """Import the engine and load its kernels, so that the first run starts at once."""
    _exercise("any-mode")
    _exercise("phase-velocity")


def _compile_apart(parts: list[str], progress: Progress) -> None:
    context = multiprocessing.get_context("spawn")
    processes = [context.Process(target=_compile, args=(part,), daemon=True) for part in parts]
    for process in processes:
        process.start()
    try:
        for process in processes:
            while process.is_alive():
                progress.step(0.0, MESSAGE)
                process.join(0.1)
    finally:
        for process in processes:
            process.terminate()
            process.join()


def _compile(part: str) -> None:
    _exercise(part)
    with suppress(OSError):
        _marker(part).touch()


def _exercise(part: str) -> None:
    """A tiny synthetic job that calls every kernel of one part."""
    if part == "disba":
        from swpp_qt.forward.modal.cross_check import load_disba

        load_disba(_MODEL)
        return

    from swpp_qt.engine.compete import compete
    from swpp_qt.engine.pipeline import complete
    from swpp_qt.engine.runner import Runner
    from swpp_qt.inference.search.registry import SEARCHES
    from swpp_qt.study.inputs import Inputs
    from swpp_qt.study.inversion import Inversion
    from swpp_qt.study.result import Result
    from swpp_qt.study.settings import Settings
    from swpp_qt.study.study import Study

    velocity = 190 + 350 / (1 + (_FREQUENCY / 12) ** 3)
    ratio = 1 + 3 / (1 + ((_FREQUENCY - 7) / 2) ** 2)
    by_theory = part in ("diffuse", "body-wave", "peak")
    curve = Curve(_FREQUENCY, velocity, velocity_type="group" if "group" in part else "phase")
    curve = replace(curve, any_mode=part == "any-mode")
    if by_theory or part == "ellipticity":
        curve = Curve(_FREQUENCY, ratio, kind="hv" if by_theory else "ellipticity")
    is_free = part == "phase-velocity"
    settings = {
        "candidates": [{"layers": 1}],
        "hv": {"theory": part} if by_theory else {},
        "search": {"models": 100, "seeds": 1} | ({"method": part} if part in SEARCHES else {}),
        "sampler": {"burn_in": 100, "max_samples": 100, "chains": 2, "free_layering": is_free},
    }
    inputs = Inputs(curves=(curve,), settings=Settings.checked(settings))
    if is_free:
        plan = Inversion.planned(compete(inputs, Progress(), 1), inputs.settings.sampler)
        runner = Runner(plan, plan.runs[-1], map)
        while not runner.finished:
            runner.step()
        runner.close()
        return
    result = Result.of(complete(Study(inputs), Progress(), threads=1))
    _ = result.warnings, result.posterior.predicted, result.posterior.sensitivity


def _marker(part: str) -> Path:
    if folder := portable_folder():
        return folder / f"{part}{MARKER_SUFFIX}"
    return cache_root() / f"{_fingerprint()}-{part}{MARKER_SUFFIX}"


@cache
def _fingerprint() -> str:
    """Whatever makes numba compile again: the sources, where they are, and the machine."""
    package = Path(__file__).resolve().parents[1]
    facts = [str(package), sys.version, platform.node(), version("numba"), version("disba")]
    if getattr(sys, "frozen", False):
        # In the standalone program, numba stamps each kernel with the executable.
        program = Path(sys.executable).stat()
        facts.append(f"{program.st_size} {program.st_mtime}")
    for name in _KERNEL_PACKAGES:
        files = sorted((package / name).rglob("*.py"))
        facts += [f"{file.name} {file.stat().st_size} {file.stat().st_mtime}" for file in files]
    return hashlib.sha256("\n".join(facts).encode()).hexdigest()[:16]
