"""What borehole logs show of the water table, Vp and density. Velocities are in m/s.

A *score* says how high a Vp is for its Vs, in standard deviations of the logs.
"""

import math

from swpp_qt.numpy_types import Floats

WATER_TABLE_MEDIAN = 7.0
WATER_TABLE_POWER = 1.65
"""The odds that it is above z are (z / median) to this power: ln z has a deviation of 1.1."""
WATER_TABLE_RANGE = (0.2, 200.0)

SOIL_DENSITY, HALF_SPACE_DENSITY = 1900.0, 2100.0
"""In kg/m³, where density is fixed."""

WATER_VP = 1500.0
"""The least Vp of saturated ground."""
SATURATED_VP, SKELETON_VP_VS = 1600.0, 1.8
"""Its median is the root of the sum of the squares of the first, and of the second times Vs."""


def water_table_share(depth: float | Floats) -> float | Floats:
    """The share of sites whose water table is shallower."""
    odds = (depth / WATER_TABLE_MEDIAN) ** WATER_TABLE_POWER
    return odds / (1 + odds)


def water_table_at(share: float) -> float:
    return float(WATER_TABLE_MEDIAN * (share / (1 - share)) ** (1 / WATER_TABLE_POWER))


def dry_vp(vs: float, score: float) -> float:
    """Above the water table. The long upper tail is soil that is nearly saturated."""
    ratio = 1.45 + math.exp(0.9 * score - 0.36) / (1 + vs / 1000)
    return min(ratio * vs, math.sqrt(SATURATED_VP**2 + (2.5 * vs) ** 2))


def saturated_vp(vs: float, score: float) -> float:
    """The scatter is widest in stiff soil and weathered rock."""
    scatter = min(0.11 + vs / 6000, 0.24, max(0.32 - vs / 15000, 0.1))
    median = math.sqrt(SATURATED_VP**2 + (SKELETON_VP_VS * vs) ** 2)
    return max(median * math.exp(scatter * score), WATER_VP, 1.5 * vs)


def typical_density(vs: float) -> float:
    """In kg/m³: about 1720 in soft soil, 2070 at 760 m/s and 2500 in hard rock."""
    return 1650.0 + 1400.0 * vs / (vs + 1800.0)


def gardner_density(vp: float) -> float:
    """The relation is for rock, and would make dry soil too light."""
    return float(max(310.0 * vp**0.25, 1600.0))
