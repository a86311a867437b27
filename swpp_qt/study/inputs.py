"""The data and settings of a study, and the inverse problem that they pose."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property

import numpy as np

from swpp_qt.curves import hv
from swpp_qt.curves.assumptions import in_brief
from swpp_qt.curves.curve import Curve
from swpp_qt.curves.source import FileUse, Reading, Source
from swpp_qt.errors import InputError
from swpp_qt.ground.candidates import parameterize
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.ground.scales import Scales
from swpp_qt.ground.settings import CandidateSettings, GroundSettings
from swpp_qt.inference.defaults import default_candidates, scales_of
from swpp_qt.inference.observations import Observation, observe, point_count
from swpp_qt.study.agreement import Gap, gaps
from swpp_qt.study.settings import Settings

FEWEST_POINTS = 3
MOST_POINTS = 2000


@dataclass(frozen=True, eq=False)
class Inputs:
    sources: tuple[Source, ...] = ()
    curves: tuple[Curve, ...] = ()
    settings: Settings = field(default_factory=Settings)
    files: tuple[FileUse, ...] = ()
    """How a sounding's folder was sorted."""

    def with_readings(self, readings: Sequence[Reading], files: Sequence[FileUse] = ()) -> "Inputs":
        sources, curves = list(self.sources), list(self.curves)
        for reading in readings:
            name = unused_name(reading.source.name, [source.name for source in sources])
            sources.append(replace(reading.source, name=name))
            curves += [replace(curve, source=name) for curve in reading.curves]
        listed = tuple(dict.fromkeys((*self.files, *files)))
        return replace(self, sources=tuple(sources), curves=tuple(curves), files=listed)

    @property
    def assumptions(self) -> list[str]:
        """What was assumed in reading the curves in use, and would change Vs30 if wrong."""
        used = {curve.source for curve in self.curves if curve.used}
        return in_brief(note for s in self.sources if s.name in used for note in s.assumptions)

    def with_curves(self, curves: Sequence[Curve]) -> "Inputs":
        """A source goes with the last of its curves."""
        sources = [s for s in self.sources if any(curve.source == s.name for curve in curves)]
        kept = self.sources if len(sources) == len(self.sources) else tuple(sources)
        return replace(self, sources=kept, curves=tuple(curves), files=self.files if curves else ())

    def without(self, sources: Collection[str]) -> "Inputs":
        return self.with_curves([curve for curve in self.curves if curve.source not in sources])

    def with_stations_averaged(self) -> "Inputs":
        """Several H/V curves in use stay on show, and their average is inverted."""
        stations = [curve for curve in self.curves if curve.kind == "hv" and curve.used]
        if len(stations) < 2:
            return self
        shown = (replace(c, used=False) if c in stations else c for c in self.curves)
        return replace(self, curves=(*shown, hv.average(stations)))

    @cached_property
    def active_curves(self) -> tuple[Curve, ...]:
        """`curves`, with the bands, subset edges and free modes of the settings applied."""
        return tuple(_within(curve, self.settings) for curve in self.curves)

    @cached_property
    def observations(self) -> tuple[Observation, ...]:
        observations = observe(self.active_curves, self.settings.errors, self.settings.hv)
        count = point_count(observations)
        if count < FEWEST_POINTS and not any(o.theory == "peak" for o in observations):
            raise InputError(
                f"An inversion needs at least {FEWEST_POINTS} points, but there are only {count}."
            )
        if count > MOST_POINTS:
            raise InputError(
                f"There are {count} points to fit, and the limit is {MOST_POINTS}. "
                "Resample the curves, or use fewer."
            )
        return observations

    @cached_property
    def gaps(self) -> tuple[Gap, ...]:
        """Where the curves differ from each other."""
        return gaps(self.active_curves)

    @cached_property
    def scales(self) -> Scales:
        return scales_of(self.observations)

    @cached_property
    def ground(self) -> GroundSettings:
        """What the candidates assume."""
        ground = self.settings.ground
        return ground if self.settings.candidates else ground.of_real_ground()

    @cached_property
    def candidates(self) -> tuple[CandidateSettings, ...]:
        """The user's, or the defaults that the data have enough points for."""
        if self.settings.candidates:
            return self.settings.candidates
        ground, points = self.ground, point_count(self.observations)
        first, *others = default_candidates(self.scales, ground)
        return first, *(
            other
            for other in others
            if len(parameterize(other, self.scales, ground)[0].free) < max(points - 1, 12)
        )

    @cached_property
    def priors(self) -> tuple[tuple[Parameterization, ...], ...]:
        """For each of `candidates`, its parameterizations, each with a name of its own."""
        names: list[str] = []
        groups = []
        for candidate in self.candidates:
            group = []
            for prior in parameterize(candidate, self.scales, self.ground):
                if not prior.free:
                    raise InputError(f"{prior.name} has no free parameter: give one a range.")
                names.append(unused_name(prior.name, names))
                group.append(replace(prior, name=names[-1]))
            groups.append(tuple(group))
        return tuple(groups)

    def agrees_with(self, other: "Inputs", tables: Sequence[str]) -> bool:
        """Whether the data that count, and these tables of the settings, are the same."""
        mine, theirs = ([c for c in each.active_curves if c.used] for each in (self, other))
        return (
            all(getattr(self.settings, name) == getattr(other.settings, name) for name in tables)
            and len(mine) == len(theirs)
            and all(map(_same_data, mine, theirs))
        )


def unused_name(name: str, taken: Collection[str]) -> str:
    numbered = (f"{name} ({copy})" for copy in range(2, len(taken) + 3))
    return next(each for each in (name, *numbered) if each not in taken)


def _within(curve: Curve, settings: Settings) -> Curve:
    data, free_modes = settings.data, settings.errors.free_modes
    if free_modes != "unstated":
        curve = replace(curve, any_mode=free_modes == "all")
    band = data.dispersion_band if curve.is_dispersion else data.hv_band
    if band is None and data.automatic_hv_band and curve.kind == "hv" and curve.used:
        band = hv.resonant_band(curve)
    if band is not None:
        inside = (curve.frequency >= band[0]) & (curve.frequency <= band[1])
        curve = replace(curve, enabled=curve.enabled & inside)
    if data.subset_edges and curve.is_dispersion:
        subset = np.searchsorted(sorted(data.subset_edges), curve.frequency)
        # Several spreads go by the subsets that they measured.
        curve = replace(curve, subset=subset, spreads=curve.spreads * (len(curve.spreads) == 1))
    return curve


def _same_data(first: Curve, second: Curve) -> bool:
    names = (each.name for each in fields(Curve) if each.name not in ("name", "source"))
    return all(np.array_equal(getattr(first, name), getattr(second, name)) for name in names)
