"""What the data will be able to tell, said before any inversion."""

from swpp_qt.errors import InputError
from swpp_qt.ground.profiles import VS30_DEPTH
from swpp_qt.inference.observations import RAW_FLOOR, Observation
from swpp_qt.inference.smoothing import longest_supported
from swpp_qt.study.checks import wavelength_rule
from swpp_qt.study.inputs import Inputs


def outlook(inputs: Inputs) -> tuple[str, bool]:
    """A few sentences, and whether the data should do for Vs30."""
    try:
        observations = inputs.observations
    except InputError as error:
        return str(error), False
    waves = [each for each in observations if each.curve.is_dispersion]
    if not waves:
        advice = (
            "H/V alone cannot separate thickness from velocity. Add a dispersion curve, or give a "
            "known depth or Vs under Ground."
        )
        return " ".join([advice, *hv_bands(inputs)]), False
    shortest = min(each.measured.wavelength.min() for each in waves)
    longest = longest_supported([each.measured for each in waves])
    is_enough = bool(longest / 2 >= VS30_DEPTH)
    sentences = [
        f"Wavelengths of {shortest:.3g} to {longest:.0f} m can resolve Vs down to about "
        f"{longest / 2:.0f} m{'' if is_enough else ', which is not enough for Vs30'}."
    ]
    farthest = max(each.measured.wavelength.max() for each in waves)
    if farthest > longest:
        sentences.append(f"A wavelength of {farthest:.0f} m lies far from the rest: check it.")
    if shortest / 2 > VS30_DEPTH:
        is_enough = False
        sentences.append("All are too long to tell the top 30 m from the ground below.")
    if rule := wavelength_rule(observations):
        proviso = ", if that is the fundamental" * any(each.curve.any_mode for each in waves)
        sentences.append(f"The 36 m wavelength rule suggests a Vs30 near {rule:.0f} m/s{proviso}.")
    if inputs.settings.errors.floor is None:
        sentences += _on_smoothing(waves)
    sentences += hv_bands(inputs)
    stations = sum(each.curve.kind == "hv" for each in observations)
    if stations > 1:
        sentences.append(f"{stations} H/V curves are ticked, and each counts as data of its own.")
    return " ".join(sentences), is_enough


def hv_bands(inputs: Inputs) -> list[str]:
    """A sentence for each H/V curve whose band was chosen from its shape."""
    settings = inputs.settings
    if settings.data.hv_band or settings.hv.theory == "peak":
        return []
    return [
        f"H/V is fitted from {fitted[0]:.2g} to {fitted[-1]:.2g} Hz, a band chosen around its peak."
        for whole, active in zip(inputs.curves, inputs.active_curves, strict=True)
        if whole.kind == "hv" and len(fitted := active.frequency[active.enabled])
        if len(fitted) < whole.enabled.sum()
    ]


def _on_smoothing(waves: list[Observation]) -> list[str]:
    floor = max(each.floor for each in waves)
    measured, kept = (
        sum(len(getattr(o, name).value) for o in waves) for name in ("measured", "curve")
    )
    sentences = []
    if floor > 1.5 * RAW_FLOOR:
        sentences.append(
            f"The data look smoothed, so errors are taken as at least {100 * floor:.1f} %."
        )
    if kept < measured:
        sentences.append(f"The {measured} points are averaged to {kept}.")
    return sentences
