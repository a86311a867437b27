"""The families by the name that the settings file uses."""

from collections.abc import Callable
from dataclasses import dataclass

from swpp_qt.ground.families import bernstein, gradient, layering_ratio, uniform
from swpp_qt.ground.families.plan import Plan
from swpp_qt.ground.scales import Scales
from swpp_qt.ground.settings import CandidateSettings


@dataclass(frozen=True)
class Family:
    title: str
    plans: Callable[[CandidateSettings, Scales], list[Plan]]
    options: tuple[str, ...]
    """The fields of CandidateSettings that it reads."""
    meaning: str


FAMILIES = {
    "uniform": Family(
        "Uniform layers", uniform.uniform, ("layers",), "Vs is constant within each layer."
    ),
    "power-law": Family(
        "Power-law layer",
        gradient.power_law,
        ("layers", "sublayers"),
        "Vs rises smoothly, fastest near the surface, as in a uniform soil under its own weight.",
    ),
    "linear": Family(
        "Linear layer",
        gradient.linear,
        ("layers", "sublayers"),
        "Vs changes at a steady rate through the top layer.",
    ),
    "layering-ratio": Family(
        "Layering ratio",
        layering_ratio.layering_ratio,
        ("ratio", "layers"),
        "Uniform layers that may grow thicker with depth.",
    ),
    "bernstein": Family(
        "Bernstein polynomial",
        bernstein.bernstein,
        ("order", "sublayers"),
        "Vs follows a smooth curve. The higher its order, the more it can bend.",
    ),
}
