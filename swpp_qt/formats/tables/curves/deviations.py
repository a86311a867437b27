"""Error columns, of every meaning, as standard deviations."""

import numpy as np

from swpp_qt.formats.options import ErrorMeaning
from swpp_qt.numpy_types import Floats

MEANINGS: dict[ErrorMeaning, str] = {
    "std": "one standard deviation",
    "ci95": "half of a 95 % interval",
    "variance": "a variance",
    "percent": "a percentage of the value",
    "fraction": "a fraction of the value, or the deviation of its natural log",
    "factor": "a factor that multiplies and divides the value",
    "log10": "the deviation of the value's base-10 logarithm",
    "dinver-linear": "Dinver 2's standard deviation of slowness",
    "dinver-factor": "Dinver 3's factor on slowness",
    "none": "nothing of use",
    "mad": "a median absolute deviation",
    "iqr": "an interquartile range",
}
FACTORS = ("factor", "dinver-factor")
_NORMAL_95, _NORMAL_QUARTILE = 1.959964, 0.67449


def relative_std(error: Floats, value: Floats, meaning: ErrorMeaning) -> Floats:
    """Standard deviation over value, which to first order velocity and slowness share.

    `error` and `value` are in one unit. The result is not positive where there is no error.
    """
    match meaning:
        case "std":
            return error / value
        case "ci95":
            return error / value / _NORMAL_95
        case "mad" | "iqr":
            return error / value / _NORMAL_QUARTILE / (2 if meaning == "iqr" else 1)
        case "variance":
            return np.sqrt(error) / value
        case "percent":
            return error / 100
        case "fraction":
            return error
        case "factor":
            return np.log(error)
        case "log10":
            return error * np.log(10)
        case "dinver-linear":
            # Dinver stores half the gap between the slownesses of v(1 - c) and v(1 + c).
            share = error / value
            return 2 * share / (1 + np.sqrt(1 + 4 * share**2))
        case "dinver-factor":
            # Dinver stores the mean of 1 + c and 1 / (1 - c).
            return error - np.sqrt((error - 1) ** 2 + 1)
    return np.zeros_like(error)


def relative_std_of_bounds(
    low: Floats, high: Floats, value: Floats, meaning: ErrorMeaning
) -> Floats:
    """The same, from a lower and an upper bound."""
    if meaning == "factor":
        return np.log(high / low) / 2
    return relative_std((high - low) / 2, value, meaning)


def are_lognormal(low: Floats, high: Floats, value: Floats) -> bool:
    """Whether bounds lie more nearly one factor than one difference from the value."""
    by_factor = np.abs(np.sqrt(low * high) - value)
    by_difference = np.abs((low + high) / 2 - value)
    return bool(np.nansum(by_factor) < 0.1 * np.nansum(by_difference))
