"""What the soundings of a site conclude together."""

from dataclasses import dataclass
from functools import cached_property
from math import isfinite
from typing import Any

import numpy as np

from swpp_qt import __version__
from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats
from swpp_qt.progress import Progress
from swpp_qt.site.digest import Digest
from swpp_qt.site.governing import Governing, governing
from swpp_qt.site.position import Position, on_globe, on_plane
from swpp_qt.site.section import Section
from swpp_qt.site.site import Site
from swpp_qt.study.result import Result

NOT_RUN = "It has not been inverted."


@dataclass(frozen=True, eq=False)
class Finding:
    """A sounding that has a result."""

    index: int
    name: str
    position: Position
    digest: Digest


@dataclass(frozen=True, eq=False)
class SiteResult:
    """The results of a site's soundings, and the class that governs."""

    site: Site
    findings: tuple[Finding, ...]
    failed: dict[str, str]
    """Why each of the other soundings has no result, by its name."""

    @classmethod
    def of(cls, site: Site, progress: Progress | None = None) -> "SiteResult":
        findings, failed = [], {}
        for index, (name, each) in enumerate(zip(site.names, site.soundings, strict=True)):
            (progress or Progress()).step(index / len(site.soundings), f"Summing up {name}")
            if not each.work.has_result:
                failed[name] = each.problem or NOT_RUN
                continue
            try:
                digest = each.work.digested(site.settings_of(index))
            except InputError as error:
                failed[name] = str(error)
            else:
                findings.append(Finding(index, name, each.position, digest))
        return cls(site, tuple(findings), failed)

    def __repr__(self) -> str:
        code = self.site.settings.codes.code
        return (
            f"<SiteResult: {len(self.findings)} of {len(self.names)} soundings have a result. "
            f"{code}: {self.governing.get(code)} governs>"
        )

    @property
    def names(self) -> list[str]:
        return self.site.names

    def result(self, name: str) -> Result:
        """One sounding's, whole."""
        if name in self.failed:
            raise InputError(f"{name} has no result. {self.failed[name]}")
        index = self.site.index_of(name)
        return Result.of(self.site.titled(index, self.site.study(index)))

    @property
    def governing(self) -> dict[str, str]:
        """For each building code, the class that governs."""
        codes = self.findings[0].digest.site_class if self.findings else ()
        return {code: self.under(code).name for code in codes}

    def under(self, code: str | None = None) -> Governing:
        """The chosen code, unless another is named."""
        if not self.findings:
            causes = (f"{name}: {cause}" for name, cause in list(self.failed.items())[:5])
            raise InputError(" ".join(["No sounding has a result.", *causes]))
        digests = {each.name: each.digest for each in self.findings}
        codes = self.site.settings.codes
        return governing(codes.every_code[code or codes.code], digests, code in (None, codes.code))

    @property
    def converged(self) -> bool:
        return all(each.digest.converged for each in self.findings)

    @cached_property
    def medians(self) -> Floats:
        """Of each finding's Vs30."""
        return np.array([each.digest.vs30.median for each in self.findings])

    @property
    def differs(self) -> bool:
        """Whether the Vs30 of two soundings differ by more than their 95 % intervals allow."""
        lows, highs = zip(*(each.digest.vs30.hpd95 for each in self.findings), strict=True)
        return bool(max(lows) > min(highs))

    @cached_property
    def places(self) -> Floats:
        """x and y of every sounding, with a result or not; NaN where they are not known."""
        return on_plane([s.position for s in self.site.soundings], self.site.settings.site.epsg)

    @cached_property
    def degrees(self) -> Floats:
        return on_globe([s.position for s in self.site.soundings], self.site.settings.site.epsg)

    @cached_property
    def section(self) -> Section | None:
        """Its members count in `findings`."""
        findings = self.findings
        elevations = np.array([each.position.elevation for each in findings], np.float64)
        places = self.places[[each.index for each in findings]]
        return Section.of([each.digest for each in findings], places, elevations)

    def summary(self) -> dict[str, Any]:
        """The content of summary.json, in SI units."""
        chosen, logs = self.under(), np.log(self.medians)
        return {
            "site": self.site.settings.site.name,
            "soundings": [_summary_of(each) for each in self.findings],
            "failed": [{"name": name, "problem": cause} for name, cause in self.failed.items()],
            "governing": self.governing,
            "governing_designation": chosen.designation or None,
            "governing_rule": chosen.rule,
            "vs30_across_site": {
                "lowest": float(self.medians.min()),
                "median": float(np.median(self.medians)),
                "highest": float(self.medians.max()),
                "log_std": float(logs.std(ddof=1)) if len(logs) > 1 else None,
            },
            "seed": self.site.settings.seed,
            "version": __version__,
        }


def _summary_of(finding: Finding) -> dict[str, Any]:
    digest = finding.digest
    low, median, high = (depth if isfinite(depth) else None for depth in digest.rock_depth)
    return {
        "name": finding.name,
        "vs30": digest.vs30.plain(),
        "site_class": digest.site_class,
        "warnings": [{"code": each.code, "message": each.message} for each in digest.warnings],
        "designation": digest.designation or None,
        "reservations": list(digest.reservations),
        "converged": digest.converged,
        "resolved_depth": digest.resolved_depth,
        "rock_depth": {"median": median, "hpd95": [low, high]},
        "position": finding.position.model_dump(),
    }
