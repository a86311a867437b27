"""Units of the columns of a curve."""

import math

from swpp_qt.formats.options import Role

FOOT = 0.3048

ABSCISSAS: tuple[Role, ...] = ("frequency", "period", "wavelength")
VALUES: tuple[Role, ...] = ("velocity", "slowness", "ratio")
RATIOS = ("hv", "ellipticity")
"""The kinds of curve whose values are ratios."""

UNITS: dict[str, tuple[Role, float]] = {
    "Hz": ("frequency", 1.0),
    "kHz": ("frequency", 1e3),
    "rad/s": ("frequency", 1 / math.tau),
    "s": ("period", 1.0),
    "ms": ("period", 1e-3),
    "m": ("wavelength", 1.0),
    "km": ("wavelength", 1e3),
    "cm": ("wavelength", 1e-2),
    "ft": ("wavelength", FOOT),
    "m/s": ("velocity", 1.0),
    "km/s": ("velocity", 1e3),
    "cm/s": ("velocity", 1e-2),
    "ft/s": ("velocity", FOOT),
    "s/m": ("slowness", 1.0),
    "s/km": ("slowness", 1e-3),
    "ms/m": ("slowness", 1e-3),
    "s/ft": ("slowness", 1 / FOOT),
    "ms/ft": ("slowness", 1e-3 / FOOT),
}
"""What each unit measures, and its size in SI."""


def measures(unit: str | None) -> Role | None:
    return UNITS[unit][0] if unit in UNITS else None


def size(unit: str | None) -> float:
    """A unit's size in SI; 1 for a ratio, which has none."""
    return UNITS[unit][1] if unit in UNITS else 1.0
