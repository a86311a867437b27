"""The method as it was run, and what the result cannot say."""

from swpp_qt.assessment.wording import listed
from swpp_qt.report.chapters.blocks import Blocks, heading, paragraph, points
from swpp_qt.report.scene import Scene
from swpp_qt.report.units import counted
from swpp_qt.report.wording import SELECTORS

_THEORIES = {
    "phase-velocity": "phase velocity is that of the mode named for each curve",
    "any-mode": "a pick whose mode is free may lie on any mode that the survey would see",
    "group-velocity": "group velocity is that of the mode named for each curve",
    "ellipticity": "ellipticity is that of the Rayleigh mode named",
    "diffuse": "H/V is that of a diffuse wavefield",
    "body-wave": "H/V is the ratio of the damped S-wave and P-wave transfer functions",
    "peak": "only the frequency of the H/V peak is predicted",
}
_WITHOUT_FREE_LAYERING = (
    "Free layering was not used. On the layering of real boreholes, the intervals of fixed "
    "candidates have proved too narrow, and tend to err on the stiff side."
)


_REFERENCES = {
    "logs": "Boore, D. M. (2003). A compendium of P- and S-wave velocities from "
    "surface-to-borehole logging. US Geological Survey Open-File Report 03-191.",
    "rule": "Brown, L. T., Diehl, J. G. and Nigbor, R. L. (2000). A simplified procedure to "
    "measure average shear-wave velocity to a depth of 30 meters. 12th World Conference on "
    "Earthquake Engineering, paper 0677.",
    "method": "Molnar, S., Dosso, S. E. and Cassidy, J. F. (2010). Bayesian inversion of "
    "microtremor array dispersion data in southwestern British Columbia. Geophysical Journal "
    "International 183, 923.",
    "hv": "SESAME (2004). Guidelines for the implementation of the H/V spectral ratio technique on "
    "ambient vibrations. European research project, deliverable D23.12.",
}


def method(scene: Scene) -> Blocks:
    yield heading("Method")
    for sentences in (_likelihood(scene), _sampling(scene)):
        yield paragraph(*sentences)


def references(scene: Scene) -> Blocks:
    used = {
        "logs": scene.posterior.is_free,
        "rule": scene.result.vs30_by_rule is not None,
        "method": True,
        "hv": any(curve.kind == "hv" for curve in scene.ratios),
    }
    yield heading("References")
    editions = [f"{each.edition}." for each in scene.chosen_codes]
    yield points([*editions, *(text for key, text in _REFERENCES.items() if used[key])])


def limits(scene: Scene) -> Blocks:
    yield heading("Limits")
    yield points(
        [
            "The ground is taken as level layers. The profile is an average over the area that "
            "was measured, and thin layers or lateral changes can go unseen.",
            "The probabilities hold for these data, assumptions and error model. They do "
            "not cover a mode that was stated wrongly, or a bias that affects a whole curve.",
            "" if scene.posterior.is_free else _WITHOUT_FREE_LAYERING,
            "The soft and stiff cases span the uncertainty of Vs30, not that of every layer. The "
            "sampled profiles, which can be exported, span both.",
            "Vs cannot show liquefiable, sensitive or organic soil, or soft clay. The class "
            "depends on soil data for those.",
            *(each.provenance for each in scene.chosen_codes),
        ]
    )


def _likelihood(scene: Scene) -> list[str]:
    observations, errors = scene.competition.observations, scene.result.settings.errors
    theories = dict.fromkeys(_THEORIES[each.theory] for each in observations)
    spaces = dict.fromkeys(
        each.space.replace("-", " ") if each.curve.is_dispersion else "log ratio"
        for each in observations
        if each.theory != "peak"
    )
    related = any(group.correlated for each in observations for group in each.groups)
    neighbours = "may be correlated, as an AR(1) series" if related else "are independent"
    return [
        "The result is a Bayesian posterior: the profiles that explain the data, each as often as "
        f"it is probable. For a profile of layers over a half-space, {listed(list(theories))}.",
        f"Errors are Gaussian in {listed(list(spaces))}, and neighbours {neighbours}."
        if spaces
        else "",
        "Where the mode is free, their tails are slightly longer, and a pick may be a stray."
        if any(each.curve.any_mode for each in observations)
        else "",
        "No floor was put under the errors." if errors.floor == 0 else "",
    ]


def _sampling(scene: Scene) -> list[str]:
    competition, posterior = scene.competition, scene.posterior
    settings, selector = posterior.inversion.settings, SELECTORS[competition.selector]
    fitted = f"Of {counted(len(competition.fits), 'candidate')} fitted,"
    if settings.candidate is not None:
        choice = f"{fitted} the user chose to sample “{settings.candidate}”."
    elif posterior.is_free and (weight := posterior.parts[0].weight):
        choice = (
            f"{fitted} the one with the lowest {selector} gives {100 * weight:.0f} % of the "
            "profiles, as the data are too short to check one prior alone. The rest are from free "
            "layering, whose number of layers is sampled by reversible jumps."
        )
    elif posterior.is_free:
        choice = (
            f"{fitted} the one with the lowest {selector} was sampled for comparison. The result "
            "is that of free layering, whose number of layers is sampled by reversible jumps."
        )
    elif len(posterior.parts) > 1:
        choice = f"{fitted} {len(posterior.parts)} were sampled, and pooled by {selector} weight."
    else:
        choice = f"{fitted} only the one with the lowest {selector} was sampled."
    tempering = ""
    if settings.temperatures > 1:
        tempering = f", each with parallel tempering at {settings.temperatures} temperatures"
    burn_in = sum(part.run.burn_in for part in posterior.parts) * settings.chains
    kept = sum(part.run.sample_count for part in posterior.parts)
    return [
        choice,
        f"Markov chain Monte Carlo ran {settings.chains} chains{tempering}. It discarded "
        f"{burn_in:,} samples as burn-in and drew {kept:,} more.",
        "Intervals are the narrowest that hold the stated probability, unless called central.",
    ]
