"""What an engineer must be told of picks whose mode was left free."""

from collections.abc import Iterator

import numpy as np

from swpp_qt.assessment.classes.codes import FOOT
from swpp_qt.assessment.wording import format_probability, listed
from swpp_qt.curves.curve import Curve
from swpp_qt.numpy_types import Floats
from swpp_qt.study.agreement import Gap
from swpp_qt.study.caution import Caution
from swpp_qt.study.modes import STRAY, PickModes, Rivals
from swpp_qt.study.posterior import Posterior

_MOST_LISTED = 5


def mode_cautions(posterior: Posterior, feet: bool) -> Iterator[Caution]:
    found = [each for each in posterior.pick_modes if each]
    doubts = [(each.rivals, each) for each in found if each.rivals]
    if doubts:
        rivals, modes = max(doubts, key=lambda pair: pair[0].stake)
        yield Caution("mode-uncertain", _readings(rivals, modes, feet), _remedy(posterior))
    for each in found:
        curve = each.observation.curve
        if len(strays := curve.frequency[each.likeliest == STRAY]):
            where = listed([f"{value:.3g}" for value in strays[:_MOST_LISTED]])
            more = " and others" if len(strays) > _MOST_LISTED else ""
            yield Caution(
                "stray-picks",
                f"No mode explains {curve.label} at {where} Hz{more}. Such picks were taken for "
                "strays, and have no say in the result.",
            )


def mode_sentences(posterior: Posterior) -> list[str]:
    """One for each curve that has picks on a higher mode."""
    sentences = []
    for each in filter(None, posterior.pick_modes):
        curve, is_higher = each.observation.curve, each.likeliest > 0
        if is_higher.any():
            sentences.append(
                f"{curve.name or curve.description}: {is_higher.sum()} of {len(is_higher)} picks, "
                f"{_band(curve.frequency[is_higher])}, most likely lie on a higher mode."
            )
    return sentences


def disagreements(posterior: Posterior) -> list[Gap]:
    """The gaps between curves that the posterior does not put down to a change of mode."""
    competition = posterior.inversion.competition
    if not competition.inputs.gaps:
        return []
    used = [c for c in competition.inputs.active_curves if c.used and c.enabled.any()]
    readings = dict(zip(used, posterior.pick_modes, strict=True))

    def mode_of(curve: Curve, band: tuple[float, float]) -> float:
        if (found := readings[curve]) is None:
            return curve.mode
        along = np.interp(np.geomspace(*band), found.observation.curve.frequency, found.likeliest)
        return float(np.median(along))

    return [
        gap
        for gap in competition.inputs.gaps
        if not (
            gap.may_be_a_mode and 0 <= mode_of(gap.slower, gap.band) < mode_of(gap.faster, gap.band)
        )
    ]


def _band(frequency: Floats | tuple[float, float]) -> str:
    low, high = frequency[0], frequency[-1]
    return f"at {low:.3g} Hz" if low == high else f"from {low:.3g} to {high:.3g} Hz"


def _readings(rivals: Rivals, modes: PickModes, feet: bool) -> str:
    scale, unit = (1 / FOOT, "ft/s") if feet else (1.0, "m/s")
    first, second = (
        f"{f'higher mode {mode}' if mode else 'the fundamental'} "
        f"({format_probability(chance)}, with a Vs30 near {vs30 * scale:.0f} {unit})"
        for mode, chance, vs30 in zip(rivals.modes, rivals.probabilities, rivals.vs30, strict=True)
    )
    curve = modes.observation.curve
    return (
        f"The picks of {curve.name or curve.description} {_band(rivals.band)} may lie on {first} "
        f"or on {second}. The result includes both readings."
    )


def _remedy(posterior: Posterior) -> str:
    curves = [each.curve for each in posterior.inversion.competition.observations]
    ways = [
        *([] if any(not curve.is_dispersion for curve in curves) else ["an H/V curve"]),
        *([] if any(curve.kind == "love" for curve in curves) else ["Love waves"]),
        "a larger array",
    ]
    return f"What would settle it: {', '.join(ways)}, or a known depth to stiff ground."
