"""SWPP: shear-wave profile probability from surface-wave dispersion and H/V data."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from swpp_qt.windows import share_cpp_runtime

if TYPE_CHECKING:
    from swpp_qt.curves.curve import Curve
    from swpp_qt.engine.api import invert, invert_site, open_project, open_site, save_project
    from swpp_qt.errors import InputError
    from swpp_qt.formats.options import ReadOptions
    from swpp_qt.formats.reader import read_curves
    from swpp_qt.forward.hv.diffuse import diffuse_hv
    from swpp_qt.forward.modal.dispersion import ellipticity, group_velocity, phase_velocity
    from swpp_qt.ground.model import LayeredModel
    from swpp_qt.report.folder import write_report
    from swpp_qt.site.result import SiteResult
    from swpp_qt.study.result import Result
    from swpp_qt.study.settings import Settings

__version__ = "0.1.0"

share_cpp_runtime()

__all__ = [
    "Curve",
    "InputError",
    "LayeredModel",
    "ReadOptions",
    "Result",
    "Settings",
    "SiteResult",
    "diffuse_hv",
    "ellipticity",
    "group_velocity",
    "invert",
    "invert_site",
    "open_project",
    "open_site",
    "phase_velocity",
    "read_curves",
    "save_project",
    "write_report",
]

# Names load on first use, so that the window opens without waiting for numba.
_HOMES = {
    "ReadOptions": "formats.options",
    "read_curves": "formats.reader",
    "Curve": "curves.curve",
    "InputError": "errors",
    "LayeredModel": "ground.model",
    "ellipticity": "forward.modal.dispersion",
    "group_velocity": "forward.modal.dispersion",
    "phase_velocity": "forward.modal.dispersion",
    "diffuse_hv": "forward.hv.diffuse",
    "invert": "engine.api",
    "open_project": "engine.api",
    "save_project": "engine.api",
    "invert_site": "engine.api",
    "open_site": "engine.api",
    "SiteResult": "site.result",
    "write_report": "report.folder",
    "Result": "study.result",
    "Settings": "study.settings",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
