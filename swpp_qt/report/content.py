"""What the report says, in the order that the PDF and the Word document both follow."""

from collections.abc import Callable, Mapping, Sequence
from string import ascii_uppercase
from typing import Any

from swpp_qt import __version__
from swpp_qt.report.attachments import check_picture
from swpp_qt.report.chapters import (
    assumptions,
    candidates,
    classes,
    data,
    depths,
    design,
    evidence,
    extras,
    method,
    posterior,
    record,
    shaking,
)
from swpp_qt.report.chapters.blocks import Block, Blocks, heading
from swpp_qt.report.chapters.cover import cover
from swpp_qt.report.figures.registry import Drawn, available, draw
from swpp_qt.report.scene import Scene, result_flags
from swpp_qt.study.study import Study

Chapter = Callable[[Scene], Blocks]

_CLIENTS_PART: Sequence[Chapter] = (
    design.own_conclusion,
    design.design_values,
    design.design_profiles,
    evidence.field_evidence,
    assumptions.assumptions,
    method.limits,
    method.references,
)
_APPENDICES: dict[str, tuple[str, Sequence[Chapter]]] = {
    "appendix_classes": (
        "Classes and averages",
        (classes.site_class, classes.conventions, depths.averages_and_depths),
    ),
    "appendix_data": ("The data in detail", (data.data_and_fit,)),
    "appendix_inversion": ("The inversion", (candidates.candidates, posterior.posterior)),
    "appendix_shaking": ("Ground shaking", (shaking.amplification, shaking.design_spectra)),
    "appendix_studies": (
        "Further studies",
        (extras.comparison, extras.ensemble, extras.repeats, extras.hand_model),
    ),
    "appendix_method": ("Method and settings", (method.method, record.repeating)),
}
"""By the setting that switches each on."""


def content_of(scene: Scene, figures: Mapping[str, Drawn] | None = None) -> dict[str, Any]:
    """Without `figures`, those that it needs are drawn."""
    keys = available(scene.result) if figures is None else figures
    blocks = [b for b in _blocks(scene) if b["kind"] != "figure" or b["key"] in keys]
    shown = ["profile", *(block["key"] for block in blocks if block["kind"] == "figure")]
    drawn = {key: draw(scene, key) if figures is None else figures[key] for key in shown}
    front = cover(scene) | {"figure": "profile"}
    return framed(scene.study, result_flags(scene.result), front, drawn, blocks)


def framed(
    study: Study,
    flags: list[str],
    front: dict[str, Any],
    figures: Mapping[str, Drawn],
    blocks: list[Block],
) -> dict[str, Any]:
    for picture, title in ((study.logo, "logo"), (study.site_plan, "site plan")):
        if picture:
            check_picture(picture, title)
    return {
        "paper": study.settings.report.paper,
        "program": f"SWPP {__version__}",
        "flags": flags,
        "cover": front,
        "figures": figures,
        "blocks": blocks,
    }


def _blocks(scene: Scene) -> list[Block]:
    blocks = [block for chapter in _CLIENTS_PART for block in chapter(scene)]
    letters = iter(ascii_uppercase)
    for setting, (title, chapters) in _APPENDICES.items():
        if not getattr(scene.study.settings.report, setting):
            continue
        if own := [block for chapter in chapters for block in chapter(scene)]:
            letter = next(letters)
            blocks.append(heading(f"Appendix {letter}. {title}", new_page=letter == "A"))
            blocks += [b | {"level": b["level"] + 1} if "level" in b else b for b in own]
    return blocks
