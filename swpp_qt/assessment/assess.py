"""Everything that the report says about a site, from its sampled profiles."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from swpp_qt.assessment import depths
from swpp_qt.assessment.classes.classification import PROBABLE, Classification, classify
from swpp_qt.assessment.settings import CodeSettings
from swpp_qt.assessment.shaking.amplification import Amplification, amplification
from swpp_qt.assessment.shaking.transfer import TransferFunction, transfer_function
from swpp_qt.assessment.spectra.design import DesignSpectra, design_spectra
from swpp_qt.assessment.spectra.hazard import HazardSettings
from swpp_qt.assessment.spectra.spectrum import STUDY_REQUIRED
from swpp_qt.assessment.wording import format_depth, format_probability, listed
from swpp_qt.errors import InputError
from swpp_qt.ground.profiles import VS30_DEPTH, Profiles
from swpp_qt.numpy_types import Floats

_DEPTH_VELOCITIES = (760.0, 1000.0)
_S1_VS30 = 100.0


@dataclass(frozen=True, eq=False)
class Assessment:
    """Each part is worked out when first asked for. Only `transfer_function` is slow."""

    profiles: Profiles
    resolved_depth: float
    code_settings: CodeSettings
    hazard_settings: HazardSettings
    shallowest: float = 0.0
    measured_f0: float | None = None

    @cached_property
    def vs30(self) -> Floats:
        return self.profiles.average_vs(VS30_DEPTH)

    @cached_property
    def classifications(self) -> dict[str, Classification]:
        return classify(self.profiles, self.code_settings, self.resolved_depth)

    @property
    def classification(self) -> Classification:
        """Under the code that is shown first."""
        return self.classifications[self.code_settings.code]

    @cached_property
    def average_velocities(self) -> tuple[depths.AverageVelocity, ...]:
        chosen = sorted(set(self.code_settings.average_depths))
        return tuple(self.average_velocity(depth) for depth in chosen)

    def average_velocity(self, depth: float) -> depths.AverageVelocity:
        """VsZ at any depth in m."""
        resolved_depth = self.resolved_depth if depth >= self.shallowest else 0.0
        return depths.average_velocity(self.profiles, depth, resolved_depth)

    @cached_property
    def depths_to_velocity(self) -> tuple[depths.DepthToVelocity, ...]:
        return tuple(
            depths.depth_to_velocity(self.profiles, velocity, self.resolved_depth)
            for velocity in _DEPTH_VELOCITIES
        )

    @cached_property
    def site_period(self) -> depths.SitePeriod:
        return depths.site_period(self.profiles, self.resolved_depth, self.measured_f0)

    @cached_property
    def amplification(self) -> dict[str, Amplification]:
        return amplification(self.vs30)

    @cached_property
    def transfer_function(self) -> TransferFunction:
        damping = self.code_settings.damping / 100
        return transfer_function(self.profiles, damping, self.resolved_depth)

    @cached_property
    def design_spectra(self) -> dict[str, DesignSpectra]:
        return design_spectra(self.classifications, self.hazard_settings)

    @cached_property
    def warnings(self) -> tuple[tuple[str, str], ...]:
        """(code, message) pairs. Those on the class are for the code that is shown first."""
        return (*self._class_warnings(), *self._soil_warnings(), *self._shaking_warnings())

    def _class_warnings(self) -> Iterator[tuple[str, str]]:
        shown = self.classification
        if shown.straddles or len(shown.touched) > 1:
            yield "class-straddles-boundary", _straddling(shown)
        if shown.other_reading:
            yield "class-has-two-readings", shown.other_reading_sentence
        if shown.changed_by_rule >= PROBABLE:
            yield "class-changed-by-profile", f"{shown.title}: {shown.rule_sentence}"
        # Short of 30 m, the inversion's own warning that Vs30 is not resolved says it.
        bottom = shown.depth_range[1]
        if shown.is_unreached:
            yield (
                "class-not-resolved",
                f"{shown.title} goes by the depth to bedrock, which the data do not reach: they "
                f"resolve {format_depth(self.resolved_depth)}. In "
                f"{format_probability(shown.unreached)} of the profiles the {shown.term} rests on "
                "what is assumed below that. Give a known depth, or add H/V or a larger array.",
            )
        elif VS30_DEPTH <= self.resolved_depth < bottom and not (shown.is_declared or shown.cover):
            yield (
                "class-not-resolved",
                f"{shown.title} averages Vs down to {format_depth(bottom)}, but the data resolve "
                f"only {format_depth(self.resolved_depth)}.",
            )
        special = [name for name in shown.probable if name in shown.needing_study]
        if special:
            chance = shown.probability_text(special[0])
            yield (
                "site-specific-study",
                f"{shown.title} {shown.term} {special[0]} ({chance}): {STUDY_REQUIRED}.",
            )

    def _soil_warnings(self) -> Iterator[tuple[str, str]]:
        shown, settings = self.classification, self.code_settings
        if shown.declared:
            return
        if settings.class_f_soil or settings.soft_clay or settings.special_ground != "none":
            declarable = sorted(settings.every_code[shown.code].declared.values())
            effect = (
                f"makes the {shown.term} {listed(declarable, 'or')}" if declarable else "matters"
            )
            yield (
                "soil-declared-for-another-code",
                f"Special soil has been declared for another code, but not for {shown.title}. "
                f"Check whether it {effect}.",
            )
        share = float(np.mean(self.vs30 < _S1_VS30))
        if "S1" in shown.needs_soil_data and share >= PROBABLE:
            yield (
                "possible-special-ground",
                f"Vs30 is under {_S1_VS30:g} m/s in {format_probability(share)} of the profiles, "
                "which points to ground type S1. Check the soil data.",
            )

    def _shaking_warnings(self) -> Iterator[tuple[str, str]]:
        outside = [model for model in self.amplification.values() if model.outside >= PROBABLE]
        if outside:
            yield "amplification-out-of-range", " ".join(model.warning for model in outside)
        for design in self.design_spectra.values():
            if design.missing:
                yield "hazard-incomplete", design.sentence
            if design.mismatch:
                yield "hazard-for-other-ground", design.mismatch
            for spectrum in design.spectra:
                said = design.code == self.code_settings.code and spectrum.site_class == "F"
                if spectrum.study_required and not said:
                    yield "site-specific-study", f"{design.title}: {spectrum.notes[0]}"


def _straddling(shown: Classification) -> str:
    if len(shown.touched) > 1:
        return shown.headline
    if shown.designation and (ends := shown.designation.interval):
        return (
            f"Under {shown.title} the designation may be anything from {ends[0]} to {ends[1]} "
            f"(95 %). That straddles a boundary: the letter may be {shown.spread_text()}. "
            "Check the design at both ends, or narrow the result with more data."
        )
    return (
        f"The site straddles a boundary of {shown.title}: it may be {shown.spread_text()}. Check "
        "the design for each, or narrow the result with more data."
    )


def assess(
    profiles: Profiles,
    resolved_depth: float,
    code_settings: CodeSettings | None = None,
    hazard_settings: HazardSettings | None = None,
    shallowest: float = 0.0,
    measured_f0: float | None = None,
) -> Assessment:
    """Assess a site. `resolved_depth` is how deep, in m, the data fix Vs: 0 if nowhere.

    An average over less than `shallowest` m is not resolved either. `measured_f0` is the H/V peak.
    """
    if len(profiles) == 0:
        raise InputError("There are no sampled profiles to assess.")
    if not 0 <= resolved_depth < np.inf:
        raise InputError(f"The resolved depth must be finite and 0 or more, not {resolved_depth}.")
    return Assessment(
        profiles,
        float(resolved_depth),
        code_settings or CodeSettings(),
        hazard_settings or HazardSettings(),
        shallowest,
        measured_f0,
    )
