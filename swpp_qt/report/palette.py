"""Colour-blind-safe colours (after Okabe and Ito), shared by the window and the report."""

BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
VERMILION = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
GREY = "#8A8F98"

_SERIES = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY)


def series_colour(index: int) -> str:
    return _SERIES[index % len(_SERIES)]


def mode_colour(mode: int) -> str:
    """A stray has the mode -1."""
    return GREY if mode < 0 else series_colour(mode)
