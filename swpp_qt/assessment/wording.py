"""Numbers and lists as the window and the report both print them."""

from collections.abc import Sequence

from swpp_qt.assessment.classes.codes import FOOT

_TENS_OF_FEET = 150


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
    length = metres / FOOT
    return f"{round(length, 1 if length < 1 else 0 if length < _TENS_OF_FEET else -1):g} ft"


def listed(items: Sequence[str], joint: str = "and") -> str:
    """Items as running text: "A, B and C"."""
    return f" {joint} ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
