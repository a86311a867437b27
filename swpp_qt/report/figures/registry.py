"""Every figure, the wizard page that shows it, and when it applies. A new figure is one entry."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from swpp_qt.errors import InputError
from swpp_qt.files import write_files
from swpp_qt.report.figures.plate import Plate
from swpp_qt.report.scene import Scene, result_flags
from swpp_qt.report.typesetting import to_png
from swpp_qt.study.result import Result
from swpp_qt.study.study import Study

Drawn = dict[str, Any]
"""A figure with its title, as the templates take it."""
_DOCUMENT_DPI = 220


@dataclass(frozen=True)
class Figure:
    title: str
    page: int
    """Of the wizard, from 0."""
    drawer: str
    """The module and function, by name, so that listing figures does not load matplotlib."""
    applies: Callable[[Scene], object] = lambda _scene: True
    of_posterior: bool = False
    before_sampling: bool = False
    """Whether it is final once the candidates are fitted."""

    def suits(self, scene: Scene) -> bool:
        return (scene.has_result or not self.of_posterior) and bool(self.applies(scene))


def _has_hand_model(scene: Scene) -> bool:
    try:
        return bool(scene.study.settings.hand_model.model and scene.inputs.observations)
    except InputError:
        return False


def _has_images(scene: Scene) -> bool:
    return any(source.picking for source in scene.inputs.sources)


def _has_excerpt(scene: Scene) -> bool:
    return any(source.picking and source.picking.excerpt for source in scene.inputs.sources)


def _has_members(scene: Scene) -> bool:
    return scene.study.ensemble is not None and len(scene.study.ensemble.profiles) > 0


def _has_spectra(scene: Scene) -> bool:
    designs = scene.result.assessment.design_spectra.values()
    return any(not each.study_required for design in designs for each in design.spectra)


_early = partial(Figure, before_sampling=True)
_view = partial(Figure, of_posterior=True)

FIGURES = {
    "dispersion": _early("Dispersion data", 0, "data.dispersion", lambda s: s.dispersion),
    "survey": _early("Layout and sample record", 0, "survey.survey", _has_excerpt),
    "images": Figure("Dispersion images and picks", 0, "modes.images", _has_images),
    "hv": _early("Horizontal-to-vertical ratios", 0, "data.ratios", lambda s: s.ratios),
    "candidates": _early("Candidates", 1, "candidates.best_fits", lambda s: s.has_competition),
    "search": _early("Search convergence", 1, "candidates.search", lambda s: s.has_competition),
    "hand-model": Figure("Model made by hand", 1, "candidates.hand_model", _has_hand_model),
    "sweep": Figure("Misfit and AICc", 1, "extras.sweep", lambda s: s.study.ensemble),
    "ensemble": Figure("AICc ensemble", 1, "extras.ensemble", _has_members),
    "annealing": Figure("Repeated annealing", 1, "extras.repeats", lambda s: s.study.repeats),
    "annealing-parameters": Figure(
        "Parameters from annealing", 1, "extras.repeat_parameters", lambda s: s.study.repeats
    ),
    "density": _view("Probability of Vs at each depth", 2, "posterior.density"),
    "interfaces": _view(
        "Probability of an interface", 2, "posterior.interfaces", lambda s: s.posterior.interfaces
    ),
    "fit": _view("Fit to the data", 2, "data.fit"),
    "modes": _view(
        "Modes of the picks", 2, "modes.pick_modes", lambda s: any(s.posterior.pick_modes)
    ),
    "marginals": _view("Parameter marginals", 2, "posterior.marginals"),
    "correlation": _view("Parameter correlations", 2, "posterior.correlation"),
    "traces": _view("Chain traces", 2, "posterior.traces"),
    "resolution": _view("Resolved depth", 2, "posterior.resolution"),
    "comparison": Figure(
        "Dispersion, H/V and both", 2, "extras.comparison", lambda s: s.study.comparison
    ),
    "profile": _view("Shear-wave velocity profile", 3, "site.profile"),
    "design-fit": _view("Fit of the design profile", 3, "survey.design_fit"),
    "vs30": _view("Distribution of Vs30", 3, "site.vs30"),
    "amplification": _view("Amplification factors", 3, "shaking.amplification"),
    "transfer-function": _view("Transfer function", 3, "shaking.transfer"),
    "design-spectra": _view("Design spectra", 3, "shaking.spectra", _has_spectra),
}


def available(subject: Study | Result, page: int | None = None) -> dict[str, str]:
    """The title of each figure that can be drawn, by key; of one wizard page if that is given."""
    scene = Scene(subject)
    return {
        key: figure.title
        for key, figure in FIGURES.items()
        if page in (None, figure.page) and figure.suits(scene)
    }


def save_png(subject: Study | Result, key: str, path: str | Path) -> None:
    """Write one figure at 300 dpi, with its legend and warnings."""
    if key not in (titles := available(subject)):
        raise InputError(
            f"There is no figure {key!r} yet. There are: {', '.join(titles) or 'none'}."
        )
    scene = Scene(subject)
    write_files({Path(path): png_of(scene, draw(scene, key))})


def draw(scene: Scene, key: str) -> Drawn:
    figure = FIGURES[key]
    module, function = figure.drawer.split(".")
    plate: Plate = getattr(import_module(f"{__package__}.{module}"), function)(scene)
    flags = [*(result_flags(scene.result) if figure.of_posterior else ()), *plate.flags]
    return asdict(plate) | {"title": figure.title, "flags": list(dict.fromkeys(flags))}


def png_of(scene: Scene, drawn: Drawn) -> bytes:
    settings = scene.study.settings
    content = {"figure": drawn, "site": settings.site.name, "bare": not settings.report.captions}
    return to_png("figure", content)


def row_pictures(drawn: Drawn) -> list[bytes]:
    """For a document that sets the caption and the warnings as text.

    There is one for each row, so that a page may end between them. Page one's is drawn low.
    """
    rows = drawn["compact"] or drawn["rows"]
    parts = (
        drawn | {"rows": [row], "legend": drawn["legend"] * (at == len(rows)), "flags": []}
        for at, row in enumerate(rows, 1)
    )
    return [to_png("figure", {"figure": part, "bare": True}, _DOCUMENT_DPI) for part in parts]
