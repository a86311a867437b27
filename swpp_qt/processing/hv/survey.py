"""From a survey's noise records to the H/V curves and notes of its site."""

from dataclasses import dataclass, replace
from functools import cached_property

from swpp_qt.curves.curve import Curve
from swpp_qt.curves.hv import average
from swpp_qt.curves.hv_stations import uniformity
from swpp_qt.curves.record import Survey
from swpp_qt.errors import InputError
from swpp_qt.processing.hv.settings import HvSettings
from swpp_qt.processing.hv.station import Station
from swpp_qt.processing.hv.windows import window_ratios
from swpp_qt.progress import Progress


@dataclass(frozen=True, eq=False)
class HvResult:
    stations: tuple[Station, ...]
    survey_notes: tuple[str, ...] = ()
    left_out: frozenset[str] = frozenset()
    """Names of the stations that the user keeps out of the average."""

    @property
    def included(self) -> list[Station]:
        return [station for station in self.stations if station.record.name not in self.left_out]

    @property
    def has_choices(self) -> bool:
        """Whether the user has rejected or taken back anything."""
        return bool(self.left_out) or any(station.overruled for station in self.stations)

    @cached_property
    def curves(self) -> tuple[Curve, ...]:
        """One station's curve; or those of several, not to be inverted, and then their average."""
        each = [station.curve for station in self.included]
        if len(each) == 1:
            return tuple(each)
        return (*(replace(curve, used=False) for curve in each), average(each))

    @property
    def notes(self) -> tuple[str, ...]:
        notes = [self.stations[0].settings.description, *self.survey_notes]
        notes += [f"{name} was left out by hand." for name in sorted(self.left_out)]
        notes += [note for station in self.included for note in station.notes]
        if len(self.included) > 1:
            notes.append(uniformity(self.curves).statement)
        return tuple(notes)

    def with_station(self, index: int, station: Station) -> "HvResult":
        return replace(
            self, stations=(*self.stations[:index], station, *self.stations[index + 1 :])
        )

    def toggled(self, name: str) -> "HvResult":
        """The result with one station left out, or taken back."""
        result = replace(self, left_out=self.left_out ^ {name})
        if not result.included:
            raise InputError("At least one station must stay.")
        return result

    def with_choices_of(self, earlier: "HvResult") -> "HvResult":
        """Carry the user's rejections over from other settings, where the windows are the same."""
        before = {station.record.name: station for station in earlier.stations}
        stations = []
        for station in self.stations:
            old = before.get(station.record.name)
            if old is not None and old.windows.start.tolist() == station.windows.start.tolist():
                differing = frozenset(w for w in old.overruled if old.kept[w] != station.kept[w])
                carried = replace(station, overruled=differing)
                station = carried if carried.kept.any() else station
            stations.append(station)
        left_out = earlier.left_out & {station.record.name for station in stations}
        everyone = len(left_out) == len(stations)
        return HvResult(tuple(stations), self.survey_notes, frozenset() if everyone else left_out)


def process_hv(
    survey: Survey, settings: HvSettings | None = None, progress: Progress | None = None
) -> HvResult:
    """The H/V of every station. One that gives no curve is named in the notes if others do."""
    settings, progress = settings or HvSettings(), progress or Progress()
    stations, problems = [], []
    for done, record in enumerate(survey.records):
        share = progress.part(done / len(survey.records), (done + 1) / len(survey.records))
        try:
            windows = window_ratios(record, settings, share)
            stations.append(Station(record, settings, windows))
        except InputError as error:
            problems.append(str(error))
    if not stations:
        raise InputError(problems[0] if problems else "There is no record to process.")
    left_out = (f"Warning: a station was left out. {problem}" for problem in problems)
    result = HvResult(tuple(stations), (*survey.notes, *left_out))
    _ = result.curves  # Stations that cannot be averaged are refused now, not on first use.
    return result
