"""How data are weighed, how the best fits are sought, and how long the sampler runs."""

from typing import Literal

from swpp_qt.curves.curve import MOST_SUBSETS
from swpp_qt.settings_table import SettingsTable, setting

Deviations = Literal["at-least-given", "given", "scaled", "estimated"]

MORE_LEVELS = 3
"""Temperatures that a slow run with free modes gains, to cross between readings of its picks."""


class ErrorSettings(SettingsTable):
    space: Literal["log-velocity", "velocity", "slowness"] = setting(
        "log-velocity",
        "Errors are even in",
        "The quantity in which dispersion errors are Gaussian. Log velocity means equal "
        "percentages; slowness suits array picks. Ratios always use their logarithm.",
    )
    deviations: Deviations | None = setting(
        None,
        "The file's errors are",
        "given: used as they are. scaled: multiplied by a factor that the fit estimates. "
        "at-least-given: that factor is 1 or more. estimated: ignored, and one level is "
        "estimated. Automatic is at-least-given for dispersion, and estimated for H/V or where "
        "the file has none.",
    )
    subset_deviations: tuple[Deviations, ...] = setting(
        (),
        "The same, by subset",
        "One of those words for each error subset in turn, where subsets should differ.",
        max_length=MOST_SUBSETS,
    )
    correlated: bool = setting(
        True,
        "Neighbouring errors may be correlated",
        "Models errors as an AR(1) series whose coefficient is unknown. Without it, intervals "
        "are too narrow for most real curves.",
    )
    floor: float | None = setting(
        None,
        "Error floor",
        "The least error of any point. Automatic is 5 % for a smoothed curve, whose scatter no "
        "longer shows its error, and 1 % otherwise.",
        "%",
        ge=0,
        le=100,
    )
    resample: int | None = setting(
        None,
        "Resample to",
        "The most points kept of a dispersion curve, averaged in even steps of log wavelength. "
        "Automatic is 4 an octave for a smoothed curve and 60 otherwise; 0 keeps all.",
        "points",
        ge=0,
    )
    free_modes: Literal["unstated", "all", "none"] = setting(
        "unstated",
        "Leave the mode free for",
        "Where the mode is free, each model decides which modes the picks lie on. unstated: "
        "automatic picks, and files that do not state it. all: also curves that are called the "
        "fundamental. none: a mode that is not stated is the fundamental.",
    )


class HvTargetSettings(SettingsTable):
    theory: Literal["diffuse", "body-wave", "peak"] = setting(
        "diffuse",
        "Fit H/V as",
        "diffuse: the full diffuse-field curve. body-wave: the ratio of damped S and P transfer "
        "functions. peak: the peak frequency alone, if you distrust amplitudes.",
    )
    weight: float = setting(
        1.0, "H/V weight", "Multiplies the log-likelihood of H/V curves.", gt=0, le=1000
    )
    most_correlation: float = setting(
        0.6,
        "H/V errors correlate at most",
        "The greatest correlation of neighbouring errors. A high one would excuse a model that "
        "misses the whole peak.",
        ge=0,
        le=0.9,
    )
    allow_for_smoothing: bool = setting(
        True,
        "Allow for the bias of smoothing",
        "Smoothing amplitudes makes a quadratic mean 6 % higher than diffuse-field theory, and a "
        "geometric mean 7 % lower. Switch it off for smoothed energies, or a curve from theory.",
    )
    damping_s: float = setting(
        2.0, "S-wave damping", "Of the soil, for the body-wave theory.", "%", ge=0, le=30
    )
    damping_p: float = setting(
        1.0, "P-wave damping", "Of the soil, for the body-wave theory.", "%", ge=0, le=30
    )


class SearchSettings(SettingsTable):
    method: Literal["multistart", "neighbourhood", "vfsa", "annealing"] = setting(
        "multistart",
        "Search",
        "multistart: least-squares descents from many random models. neighbourhood: the "
        "algorithm of Dinver. vfsa: very fast simulated annealing. annealing: the classic kind.",
    )
    models: int | None = setting(
        None,
        "Models for each seed",
        "How many models one search may try. Automatic grows with the number of parameters.",
        ge=100,
        le=10**8,
    )
    seeds: int | None = setting(
        None,
        "Seeds",
        "Independent searches of each candidate; the best counts. Automatic is 1 for multistart, "
        "which restarts by itself, 8 for neighbourhood and 16 for annealing.",
        ge=1,
        le=100,
    )
    refine: bool = setting(
        True,
        "Refine the best model",
        "End each search with least-squares descents. Switch it off to see a method alone.",
    )
    selector: Literal["bic", "aicc"] = setting(
        "bic", "Select by", "The criterion that ranks candidates. BIC favours simpler ones."
    )


class SamplerSettings(SettingsTable):
    candidate: str | None = setting(None, "Sample only", "The name of a candidate to sample alone.")
    free_layering: bool | None = setting(
        None,
        "Free layering",
        "After the winner, sample profiles with any number of layers, and report those. Automatic "
        "is yes, unless candidates are named or pooling is off.",
    )
    pool: bool = setting(
        True,
        "Pool close rivals",
        "Without free layering, also sample candidates that score within 6 of the winner (up to "
        "three), and weigh all by their scores. The winner alone gives intervals that are too "
        "narrow.",
    )
    convergence: Literal["rhat", "marginals"] = setting(
        "rhat",
        "Convergence test",
        "rhat: rank-normalised R-hat and effective sample size, of Vs30 and of Vs at resolved "
        "depths. marginals: the chains' cumulative marginals agree within 0.05.",
    )
    max_rhat: float = setting(
        1.02, "R-hat at most", "1 means that the chains agree perfectly.", gt=1, le=2
    )
    min_ess: int = setting(
        400,
        "Effective samples at least",
        "400 pins the median well; ask for thousands to pin the ends of the 95 % interval.",
        ge=10,
    )
    min_samples: int | None = setting(
        None,
        "Samples at least",
        "For each candidate, over all its chains. Automatic is 1200 to 4000, and the least "
        "where H/V makes each sample slow.",
        ge=0,
    )
    max_samples: int = setting(
        200_000,
        "Samples at most",
        "For each candidate, over all its chains. If the test has not passed by then, the "
        "result is marked as not converged. Slower kinds of sample end at a share of this.",
        ge=100,
    )
    burn_in: int | None = setting(
        None,
        "Burn-in",
        "Samples discarded while the sampler tunes itself, over all chains. Automatic grows with "
        "the number of parameters.",
        "samples",
        ge=0,
    )
    chains: int = setting(4, "Chains", "Independent samplers that must agree.", ge=2, le=64)
    temperatures: int = setting(
        3,
        "Temperatures",
        "Each chain has hotter copies that cross between unlike profiles. 1 switches that off.",
        ge=1,
        le=16,
    )

    def frees_layering(self, *, named: bool) -> bool:
        """`named` says whether the settings list their own candidates."""
        if self.candidate is not None:
            return False
        return self.pool and not named if self.free_layering is None else self.free_layering
