"""Numbers and lists as the window and the report both print them."""

from collections.abc import Sequence

from swpp_qt.assessment.classes.codes import FOOT


def format_probability(probability: float) -> str:
    """A sampled probability, which can show neither certainty nor impossibility."""
    if probability > 0.99:
        return "over 99 %"
    if probability < 0.01:
        return "under 1 %"
    return f"{100 * probability:.0f} %"


def format_depth(metres: float, feet: bool = False) -> str:
    if not feet:
        return f"{round(metres, 1):g} m"
    return f"{round(metres / FOOT, 1 if metres < FOOT else None):g} ft"


def listed(items: Sequence[str], joint: str = "and") -> str:
    """Items as running text: "A, B and C"."""
    return f" {joint} ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
