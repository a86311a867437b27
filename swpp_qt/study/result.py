"""What a study concludes."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from swpp_qt import __version__
from swpp_qt.assessment.assess import Assessment, assess
from swpp_qt.curves.hv import distinct_f0
from swpp_qt.curves.source import FileUse
from swpp_qt.errors import InputError
from swpp_qt.ground.distribution import Distribution
from swpp_qt.ground.model import LayeredModel
from swpp_qt.study.caution import Caution
from swpp_qt.study.checks import cautions, posterior_rule, reservations
from swpp_qt.study.competition import DEPENDS_ON, Competition
from swpp_qt.study.design import DesignProfile, design_profiles
from swpp_qt.study.hand_fit import HandFit
from swpp_qt.study.posterior import Posterior
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study


@dataclass(frozen=True, eq=False)
class Result:
    """The posterior of a study under its building codes, with its warnings."""

    study: Study
    posterior: Posterior

    @classmethod
    def of(cls, study: Study) -> "Result":
        if study.inversion is None:
            raise InputError("There is no result yet: the inversion has not been run.")
        return cls(study, Posterior(study.inversion))

    def __repr__(self) -> str:
        low, high = self.vs30.hpd95
        codes = ", ".join(warning.code for warning in self.warnings) or "none"
        vs30 = f"Vs30 {self.vs30.median:.0f} m/s, 95 % between {low:.0f} and {high:.0f}"
        headline = self.assessment.classification.headline
        return f"<Result: {self.qualified(vs30)}. {headline} Warnings: {codes}>"

    @property
    def vs30(self) -> Distribution:
        """In m/s."""
        return self.posterior.vs30

    @property
    def site_class(self) -> dict[str, dict[str, float]]:
        """For each building code, the probability of each class."""
        return {code: each.probabilities for code, each in self.assessment.classifications.items()}

    @property
    def converged(self) -> bool:
        return self.posterior.inversion.converged

    def models(self, count: int = 100) -> list[LayeredModel]:
        """At most this many equally probable models, evenly spaced through the posterior."""
        return self.posterior.profiles.thinned(count).models()

    @property
    def competition(self) -> Competition:
        """The one that the posterior came from."""
        return self.posterior.inversion.competition

    @cached_property
    def settings(self) -> Settings:
        """Those that repeat this result: the method as it was run, and the rest as it is now."""
        then = self.competition.inputs.settings
        method = {name: getattr(then, name) for name in (*DEPENDS_ON, "data")}
        return self.study.settings.changed(**method, sampler=self.posterior.inversion.settings)

    @cached_property
    def assessment(self) -> Assessment:
        posterior, settings = self.posterior, self.study.settings
        depth, top = posterior.resolved_depth, posterior.shallowest
        return assess(
            posterior.profiles, depth, settings.codes, settings.hazard, top, self.measured_f0
        )

    @property
    def measured_f0(self) -> float | None:
        """The distinct H/V peak, in Hz, of the curve in use, or else of the last one shown."""
        curves = sorted(self.competition.inputs.active_curves, key=lambda curve: curve.used)
        return next(filter(None, (distinct_f0(c) for c in curves[::-1] if c.kind == "hv")), None)

    @cached_property
    def vs30_by_rule(self) -> float | None:
        return posterior_rule(self.posterior)

    @cached_property
    def design(self) -> tuple[DesignProfile, ...]:
        """The best estimate, and the soft and stiff cases."""
        return design_profiles(self.posterior, feet=self.study.settings.report.units == "feet")

    @cached_property
    def hand_fit(self) -> HandFit | None:
        model = self.study.settings.hand_model.model
        return None if model is None else HandFit.of(model, self.competition.observations)

    @cached_property
    def warnings(self) -> tuple[Caution, ...]:
        """The gravest first."""
        found = list(cautions(self.posterior, feet=self.study.settings.report.units == "feet"))
        if not self.posterior.inversion.is_current(self.study.inputs):
            message = (
                "The data or settings were changed after this result was computed. It stands for "
                "the earlier ones."
            )
            found.insert(0, Caution("stale-result", message))
        return (*found, *(Caution.of(*pair) for pair in self.assessment.warnings))

    @cached_property
    def reservations(self) -> tuple[str, ...]:
        """What a headline must add, such as "extrapolated below 10 m"."""
        found = reservations(self.posterior, feet=self.study.settings.report.units == "feet")
        if self.assessment.classification.is_unreached:
            found.append("bedrock not reached")
        return (*found, *([] if self.converged else ["not converged"]))

    def qualified(self, headline: str) -> str:
        return f"{headline} ({'; '.join(self.reservations)})" if self.reservations else headline

    def summary(self) -> dict[str, Any]:
        """The content of summary.json, in SI units."""
        posterior, competition = self.posterior, self.competition
        measured = posterior.convergence
        period = self.assessment.site_period
        designation = self.assessment.classifications["NBCC2020"].designation
        return {
            "site": self.study.settings.site.name,
            "vs30": self.vs30.plain(),
            "site_class": self.site_class,
            "nbcc2020_designation": designation.label if designation else None,
            "assumptions": self.competition.inputs.assumptions,
            "code": self.study.settings.codes.code,
            "codes": {
                code: each.summary() for code, each in self.assessment.classifications.items()
            },
            "resolved_depth": posterior.resolved_depth,
            "reservations": list(self.reservations),
            "site_period": {
                "modelled": Distribution.of(period.samples).plain()
                if len(period.samples)
                else None,
                "measured": period.measured,
            },
            "design_profiles": {each.key: each.summary() for each in self.design},
            "vs30_by_36m_rule": self.vs30_by_rule,
            "modes": [
                {
                    "curve": each.observation.curve.name,
                    "frequency_hz": each.observation.curve.frequency.tolist(),
                    "mode": each.likeliest.tolist(),
                    "probability": each.certainty.tolist(),
                }
                for each in filter(None, posterior.pick_modes)
            ],
            "files": [asdict(use) | _lists(use) for use in competition.inputs.files],
            "candidates": [
                {
                    "name": fit.name,
                    "parameters": fit.parameters,
                    "misfit": fit.misfit,
                    "bic": fit.bic,
                    "aicc": fit.aicc,
                }
                for fit in competition.fits
            ],
            "selected": competition.winner.name,
            "sampled": [
                {
                    "name": part.run.name,
                    "weight": part.weight,
                    "samples": part.run.sample_count,
                    "converged": part.run.converged,
                    "vs30": part.vs30.plain(),
                }
                for part in posterior.parts
            ],
            "convergence": {
                "converged": self.converged,
                "rhat_vs30": measured.rhat_vs30 if measured else None,
                "ess_vs30": measured.ess_vs30 if measured else None,
            },
            "warnings": [{"code": each.code, "message": each.message} for each in self.warnings],
            "seed": self.settings.seed,
            "version": __version__,
        }


def _lists(use: FileUse) -> dict[str, list[str]]:
    return {"names": list(use.names), "doubts": list(use.doubts)}
