"""What an engineer must be told before signing, in plain words."""

from collections.abc import Iterator

import numpy as np

from swpp_qt.assessment.wording import format_depth
from swpp_qt.ground.free.prior import FreeLayering
from swpp_qt.ground.layout import lay_out, to_unit
from swpp_qt.ground.profiles import VS30_DEPTH
from swpp_qt.inference.fit import BestDraw, Fit, misses_peak, relative_rms
from swpp_qt.inference.observations import Observation
from swpp_qt.inference.smoothing import steady_wavelength
from swpp_qt.study.agreement import disagreement
from swpp_qt.study.caution import Caution
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.mode_checks import disagreements, mode_cautions
from swpp_qt.study.modes import PickModes
from swpp_qt.study.posterior import Posterior

RULE_WAVELENGTH, RULE_FACTOR, RULE_TOLERANCE = 36.0, 1.076, 0.10
"""Brown, Diehl and Nigbor (2000): Vs30 is about 1.076 times the velocity at 36 m, within 10 %."""
_PHASE_TOLERANCE, _OTHER_TOLERANCE = 0.002, 0.02
_EDGE, _PILED_UP = 0.05, 0.3
_UNLIKELY = 0.01


def wavelength_rule(observations: tuple[Observation, ...]) -> float | None:
    """Vs30 by the 36 m rule; None unless a fundamental Rayleigh curve spans that wavelength."""
    estimates = []
    for observation in observations:
        curve = observation.measured
        if (curve.kind, curve.mode, curve.velocity_type) != ("rayleigh", 0, "phase"):
            continue
        position = np.log(steady_wavelength(curve)[::-1] / RULE_WAVELENGTH)
        if position[0] <= 0 <= position[-1]:
            # Three readings across the wavelength steady a noisy curve.
            half = min(0.12, -position[0], position[-1])
            around = np.interp([-half, 0, half], position, np.log(curve.value[::-1]))
            estimates.append(RULE_FACTOR * np.exp(around.mean()))
    return float(np.mean(estimates)) if estimates else None


def posterior_rule(posterior: Posterior) -> float | None:
    """The same, without the curves whose picks near 36 m were read as a higher mode."""
    observations = posterior.inversion.competition.observations

    def is_higher(observation: Observation, found: PickModes | None) -> bool:
        nearest = np.abs(np.log(observation.curve.wavelength / RULE_WAVELENGTH)).argmin()
        return found is not None and found.likeliest[nearest] > 0

    pairs = zip(observations, posterior.pick_modes, strict=True)
    return wavelength_rule(tuple(each for each, found in pairs if not is_higher(each, found)))


def reservations(posterior: Posterior, feet: bool = False) -> list[str]:
    """The few words that must stand beside Vs30 or the class, wherever either is a headline."""
    depth, found = posterior.resolved_depth, []
    if not any(each.curve.is_dispersion for each in posterior.inversion.competition.observations):
        found.append("from H/V alone")
    if depth < VS30_DEPTH:
        found.append(f"extrapolated below {format_depth(depth, feet)}" if depth else "not resolved")
    elif posterior.shallowest > VS30_DEPTH:
        found.append("top 30 m not resolved")
    if disagreements(posterior):
        found.append("curves disagree")
    if posterior.poorly_fitted:
        found.append("poor fit")
    if any(each and each.rivals for each in posterior.pick_modes):
        found.append("mode uncertain")
    return found


def cautions(posterior: Posterior, feet: bool = False) -> Iterator[Caution]:
    yield from _convergence(posterior)
    if found := disagreements(posterior):
        yield disagreement(found)
    yield from _resolution(posterior, feet)
    yield from _fit(posterior)
    yield from mode_cautions(posterior, feet)
    yield from _left_out(posterior)
    yield from _bounds(posterior)
    yield from _cross_checks(posterior)


def _convergence(posterior: Posterior) -> Iterator[Caution]:
    inversion, measured = posterior.inversion, posterior.convergence
    if inversion.converged:
        return
    settings = inversion.settings
    advice = "Extend it"
    if not inversion.finished or measured is None:
        cause, advice = "was stopped before it had finished", "Resume it"
    elif settings.convergence == "marginals":
        cause = (
            f"did not converge: its chains' marginals differ by {measured.marginal_gap:.2f}, and "
            "should agree within 0.05"
        )
    else:
        cause = (
            f"did not converge: R-hat is {measured.worst_rhat:.3f} (at most {settings.max_rhat:g} "
            f"is needed) with {measured.least_ess:.0f} effective samples (at least "
            f"{settings.min_ess})"
        )
    advice += " before relying on any of these numbers."
    yield Caution("not-converged", f"The sampling {cause}.", advice)


def _resolution(posterior: Posterior, feet: bool) -> Iterator[Caution]:
    depth = posterior.resolved_depth
    has_velocity = any(o.curve.is_dispersion for o in posterior.inversion.competition.observations)
    if depth < VS30_DEPTH:
        seen = f"only the top {format_depth(depth, feet)}" if depth else "Vs at no depth"
        remedy = f"Wavelengths of {'200 ft' if feet else '60 m'} or more are needed."
        if has_velocity and posterior.reach >= VS30_DEPTH:
            remedy = "The curve is too uncertain at long wavelengths."
        yield Caution(
            "vs30-not-resolved",
            f"The data resolve {seen}, so Vs30 and the site class rest partly on what is "
            "assumed of the ground.",
            remedy,
        )
    elif posterior.shallowest > VS30_DEPTH:
        yield Caution(
            "vs30-not-resolved",
            f"The shortest wavelength, {format_depth(2 * posterior.shallowest, feet)}, is too long "
            "to tell the top 30 m from the ground below, which is usually stiffer. Vs30 may be "
            "far too high.",
            "Higher frequencies are needed.",
        )
    if not has_velocity:
        yield Caution(
            "hv-only",
            "H/V alone cannot separate thickness from velocity: scaling both alike gives the same "
            "curve. Only a known depth, a known Vs or a dispersion curve fixes the scale.",
        )


def _fit(posterior: Posterior) -> Iterator[Caution]:
    competition = posterior.inversion.competition
    for observation, fitted in zip(competition.observations, posterior.best.curves, strict=True):
        curve, missed = observation.curve, relative_rms(observation, fitted)
        if observation in posterior.poorly_fitted:
            advice = "Look for outliers, a wrong mode or wrong units, or try other candidates."
            if curve.kind == "hv":
                advice = (
                    "Check how its horizontals were combined, narrow its band, or fit its peak."
                )
            peak = ", and lacks its peak" if misses_peak(observation, fitted.predicted) else ""
            yield Caution(
                "poor-fit",
                f"The best model misses {curve.label} by {100 * missed:.0f} % RMS{peak}.",
                advice,
            )
        check = fitted.check
        # Residuals well under the errors, as on a smoothed curve, cannot test them.
        if check is None or check.rms < 0.8:
            continue
        if check.uncorrelated_p < _UNLIKELY and check.lag > 0:
            yield Caution(
                "residuals-correlated",
                f"The residuals of {curve.label} are more correlated than the error model allows, "
                "so the intervals may be too narrow.",
            )
        if check.normal_p < _UNLIKELY:
            yield Caution(
                "residuals-not-normal",
                f"The residuals of {curve.label} are not Gaussian.",
                "Look for outliers, or split the curve into error subsets.",
            )


def _left_out(posterior: Posterior) -> Iterator[Caution]:
    inputs = posterior.inversion.competition.inputs
    for use in inputs.files:
        if use.problem:
            yield Caution.of("data-left-out", use.sentence)
    made = {bool(s.records) for s in inputs.sources if _has_dispersion(inputs, s.name)}
    if inputs.files and len(made) > 1:
        yield Caution(
            "records-and-curves",
            "Both field records and ready dispersion curves were inverted. A curve that was made "
            "from the same records counts them twice, and makes the intervals too narrow.",
        )


def _has_dispersion(inputs: Inputs, source: str) -> bool:
    return any(c.source == source and c.is_dispersion and c.used for c in inputs.curves)


def _bounds(posterior: Posterior) -> Iterator[Caution]:
    part = posterior.lead
    if isinstance(part.prior, FreeLayering):
        yield from _range_of_vs(posterior, part.prior)
        return
    layout = lay_out(part.prior)
    after, before = to_unit(layout, part.values), to_unit(layout, posterior.inversion.prior_draws)
    pressed = []
    for axis, parameter in enumerate(part.prior.free):
        # Data say little of the others, whose bounds are physical limits.
        if parameter.quantity not in ("vs", "thickness", "depth"):
            continue
        bounds = parameter.bounds
        for end, side, value in ((0, "lower", bounds.low), (1, "upper", bounds.high)):
            share, usual = (
                np.mean(np.abs(each[:, axis] - end) < _EDGE) for each in (after, before)
            )
            if share > max(_PILED_UP, 2 * usual):
                pressed.append(f"{parameter.label} at its {side} bound, {value:g} {parameter.unit}")
    if pressed:
        yield Caution(
            "against-bound",
            f"The posterior of {part.prior.name} is pressed against its limits: "
            f"{'; '.join(pressed)}.",
            "Widen them unless you know that they hold.",
        )


def _range_of_vs(posterior: Posterior, prior: FreeLayering) -> Iterator[Caution]:
    """Free layering's only bound that the data could press against."""
    depth = np.geomspace(max(posterior.shallowest, 0.5), max(posterior.resolved_depth, 1.0), 20)
    after, before = (
        np.log(each.thinned(2000).at_depths(np.sort(depth)))
        for each in (posterior.profiles, posterior.prior_profiles)
    )
    for side, value in (("lower", prior.vs.low), ("upper", prior.vs.high)):
        share, usual = (
            np.mean(np.abs(each - np.log(value)) < _EDGE, 0) for each in (after, before)
        )
        if np.any(share > np.maximum(_PILED_UP, 2 * usual)):
            yield Caution(
                "against-bound",
                f"The posterior is pressed against the {side} end of the range of Vs, {value:g} "
                "m/s.",
                "Widen it unless you know that it holds.",
            )


def _cross_checks(posterior: Posterior) -> Iterator[Caution]:
    competition = posterior.inversion.competition
    fits: dict[str, Fit | BestDraw] = {fit.name: fit for fit in competition.fits}
    fits |= {part.run.name: part.run.best for part in posterior.parts if part.run.best}
    for name, fit in fits.items():
        apart = [
            curve.second_opinion
            for curve, observation in zip(fit.curves, competition.observations, strict=True)
            if curve.second_opinion
            > (_PHASE_TOLERANCE if observation.curve.is_phase_velocity else _OTHER_TOLERANCE)
        ]
        if apart:
            yield Caution(
                "solver-disagreement",
                f"A second solver differs by {100 * max(apart):.1f} % on the best fit of {name}.",
                "Check that model's curves before relying on it.",
            )
    for failure in competition.failures:
        yield Caution.of("candidate-failed", failure)
    rule = posterior_rule(posterior)
    low, high = posterior.vs30.hpd95
    if rule and (rule * (1 + RULE_TOLERANCE) < low or rule * (1 - RULE_TOLERANCE) > high):
        difference = 100 * (rule / posterior.vs30.median - 1)
        yield Caution(
            "vs30-cross-check",
            f"The 36 m wavelength rule gives a Vs30 {abs(difference):.0f} % "
            f"{'higher' if difference > 0 else 'lower'} than the inversion. That rule is rough "
            "over strong contrasts.",
            "If there are none, check the curve.",
        )
