"""The dispersion images that a study keeps, beside its curves and its result."""

from dataclasses import dataclass, replace

import numpy as np

from swpp_qt.curves.array_picks import DispersionImage, Pick
from swpp_qt.curves.array_records import Wave
from swpp_qt.curves.source import Reading, Source
from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Floats
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.modes import modal_lines

_MODELS, _FREQUENCIES = 60, 48


@dataclass(frozen=True, eq=False)
class ModeLines:
    frequency: Floats
    velocity: Floats
    """As (mode, percentile, frequency), for 2.5, 50 and 97.5; NaN where a mode is not trapped."""

    @classmethod
    def over(cls, image: DispersionImage, profiles: Profiles, wave: Wave) -> "ModeLines":
        frequency = np.geomspace(image.frequency[0], image.frequency[-1], _FREQUENCIES)
        models = profiles.thinned(_MODELS).models()
        each = np.array([modal_lines(model, frequency, wave, 0) for model in models])
        # Below its cut-off a mode counts as faster than any that is trapped.
        ranked = np.percentile(
            np.nan_to_num(each, nan=np.inf), [2.5, 50, 97.5], axis=0, method="nearest"
        )
        return cls(frequency, np.where(ranked < np.inf, ranked, np.nan).swapaxes(0, 1))


def present_picks(source: Source, inputs: Inputs) -> tuple[Pick, ...]:
    """A source's picks, switched on or off as their points now are."""
    enabled = {
        (frequency, value): bool(on)
        for curve in inputs.curves
        if curve.source == source.name
        for frequency, value, on in zip(curve.frequency, curve.value, curve.enabled, strict=True)
    }
    return tuple(
        replace(pick, enabled=enabled.get((pick.frequency, pick.velocity), False))
        for pick in source.picks
    )


def kept_reading(reading: Reading, inputs: Inputs) -> Reading:
    """New picks of a source, with the choices that were made about its old curves."""
    old = [curve for curve in inputs.curves if curve.source == reading.source.name]
    curves = []
    for curve in reading.curves:
        kept = replace(curve, name=old[0].name) if old else curve
        for before in (each for each in old if each.mode == curve.mode):
            is_free = curve.any_mode and (before.any_mode or len(old) > 1)
            kept = replace(kept, used=before.used, weight=before.weight, any_mode=is_free)
        curves.append(kept)
    return replace(reading, curves=tuple(curves))
