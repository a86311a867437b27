"""The horizontal elastic spectrum of EN 1998-1:2004, clause 3.2.2.2."""

from typing import Any

import numpy as np

from swpp_qt.assessment.classes.codes import Code
from swpp_qt.assessment.spectra.spectrum import ClassSpectrum, period_axis

_PLATEAU, _LONGEST = 2.5, 4.0
_NOTE = (
    "This is the horizontal elastic spectrum for 5 % damping, with the recommended parameters. A "
    "national annex may set others, and no behaviour factor is applied."
)


def ec8_spectrum(code: Code, ground_type: str, hazard: dict[str, Any]) -> ClassSpectrum:
    kind = int(hazard["spectrum"].removeprefix("type "))
    soil, tb, tc, td = (code.coefficients[n].at(ground_type, kind) for n in ("S", "TB", "TC", "TD"))
    ag, period = hazard["agr"] * hazard.get("importance", 1.0), period_axis([tb, tc, td], _LONGEST)
    rising = np.minimum(1 + (_PLATEAU - 1) * period / tb, _PLATEAU)
    falling = tc / np.maximum(period, tc) * td / np.maximum(period, td)
    values = {"ag": (ag, "g"), "TB": (tb, "s"), "TC": (tc, "s"), "TD": (td, "s")}
    curve = ag * soil * rising * falling
    return ClassSpectrum(ground_type, {"S": soil}, values, period, curve, (_NOTE,))
