"""Shots along a line, parted into one survey for each spread or window."""

from dataclasses import dataclass, replace

import numpy as np

from swpp_qt.curves.array_records import LEAST_CHANNELS, Gather, LineSurvey
from swpp_qt.curves.line import Line
from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats
from swpp_qt.processing.arrays.line_geometry import check_receivers, edited_survey, spacing

_MOST_WINDOWS = 1000
_SAME_PLACE = 0.25
"""In spacings."""


@dataclass(frozen=True, eq=False)
class Part:
    survey: LineSurvey
    middle: float
    """Along the line, in m."""
    place: Floats
    """x, y and elevation of its middle; the last may be NaN."""


def placed(
    survey: LineSurvey, interval: float | None, offset: float | None, move: float | None
) -> LineSurvey:
    """With the user's spacing, distance from the shot to geophone 1, and move between records."""
    if interval is None and offset is None and move is None:
        return survey
    gathers: list[Gather] = []
    for index, gather in enumerate(survey.gathers):
        receivers, source = gather.receivers, gather.source
        if interval is not None:
            receivers = np.nan_to_num(receivers[0]) + interval * np.arange(len(receivers))
        if offset is not None:
            source = float(receivers[0] - offset * np.sign(receivers[-1] - receivers[0]))
        shift = index * (move or 0.0)
        if move is not None and index:
            shift += gathers[0].receivers[0] - receivers[0]
        places = gather.places if interval is None and move is None else None
        source = None if source is None else source + shift
        gathers.append(replace(gather, receivers=receivers + shift, source=source, places=places))
    return edited_survey(survey, gathers)


def parts_of(survey: LineSurvey, window: float | None, step: float | None) -> list[Part]:
    """In order along the line. Without a `window`, shots on the same geophones are one part."""
    for gather in survey.gathers:
        check_receivers(gather)
    gathers = _on_one_axis(survey.gathers)
    slack = _SAME_PLACE * min(spacing(gather.receivers[gather.used]) for gather in gathers)
    if window is None:
        groups = _by_spread(gathers, slack)
    else:
        groups = _by_window(gathers, window, step or window / 2, slack)
    return sorted((_part(survey, group) for group in groups), key=lambda part: part.middle)


def _on_one_axis(gathers: tuple[Gather, ...]) -> list[Gather]:
    """Map positions were measured from each record's own first geophone."""
    maps = [g.places[:, :2] for g in gathers if g.places is not None]
    if len(maps) < len(gathers) or not np.ptp(np.vstack(maps)[:, 1]) > 0:
        return list(gathers)
    line, moved = Line.through(np.vstack(maps)), []
    for gather, places in zip(gathers, maps, strict=True):
        along, own = line.along(places), gather.receivers
        # Its own distances are kept, as a bend in the line would shorten projected ones.
        sign = np.sign((along[-1] - along[0]) * (own[-1] - own[0])) or 1.0
        shift = along.mean() - sign * own.mean()
        source = None if gather.source is None else float(sign * gather.source + shift)
        moved.append(replace(gather, receivers=sign * own + shift, source=source))
    return moved


def _by_spread(gathers: list[Gather], slack: float) -> list[list[Gather]]:
    groups: list[list[Gather]] = []
    for gather in gathers:
        own = next((g for g in groups if np.abs(_ends(g[0]) - _ends(gather)).max() < slack), None)
        if own is None:
            groups.append(own := [])
        own.append(gather)
    return groups


def _ends(gather: Gather) -> Floats:
    places = gather.places
    aside = np.nan_to_num(places[:, 1].mean()) if places is not None else 0.0
    return np.array([np.nanmin(gather.receivers), np.nanmax(gather.receivers), aside])


def _by_window(
    gathers: list[Gather], window: float, step: float, slack: float
) -> list[list[Gather]]:
    ends = np.array([_ends(gather) for gather in gathers])
    longest, first, last = (ends[:, 1] - ends[:, 0]).max(), ends[:, 0].min(), ends[:, 1].max()
    if window > longest + slack:
        raise InputError(f"A window of {window:g} m is longer than the spread, {longest:g} m.")
    if (last - first - window) / step >= _MOST_WINDOWS:
        raise InputError(f"A step of {step:g} m makes over {_MOST_WINDOWS} windows. Lengthen it.")
    groups: dict[tuple[tuple[str, bytes], ...], list[Gather]] = {}
    for start in np.arange(first, last - window + slack, step):
        low, high = start - slack, start + window + slack
        covering = (ends[:, 0] <= start + slack) & (ends[:, 1] >= start + window - slack)
        cut = [_cut(g, low, high) for g, covers in zip(gathers, covering, strict=True) if covers]
        live = [gather for gather in cut if gather.used.sum() >= LEAST_CHANNELS]
        # Lines side by side share their distances, but not their windows.
        for shots in filter(
            None, (_best_shots(g, low, high) for g in _by_spread(live, window / 4))
        ):
            # A step shorter than the spacing can give the same channels twice.
            groups.setdefault(tuple((g.name, g.receivers.tobytes()) for g in shots), shots)
    if not groups:
        raise InputError(
            f"No window of {window:g} m holds {LEAST_CHANNELS} live geophones with a shot beyond "
            "its ends. Choose another length."
        )
    return list(groups.values())


def _cut(gather: Gather, low: float, high: float) -> Gather:
    inside = np.flatnonzero((gather.receivers >= low) & (gather.receivers <= high))
    return replace(
        gather,
        samples=gather.samples[inside],
        receivers=gather.receivers[inside],
        used=gather.used[inside],
        places=None if gather.places is None else gather.places[inside],
    )


def _best_shots(gathers: list[Gather], low: float, high: float) -> list[Gather]:
    """Those beyond the window's ends and within its length of them, or else the nearest."""
    beyond = {
        gather: distance
        for gather in gathers
        if gather.source is not None
        if (distance := max(low - gather.source, gather.source - high)) > 0
    }
    reach = max(high - low, min(beyond.values(), default=0.0))
    return [gather for gather, distance in beyond.items() if distance <= reach]


def _part(survey: LineSurvey, gathers: list[Gather]) -> Part:
    first, names = gathers[0], {gather.name for gather in gathers}
    middle = float(_ends(first)[:2].mean())
    place = np.array([middle, 0.0, np.nan]) if first.places is None else first.places.mean(axis=0)
    files = {name.rpartition(" #")[0] or name for name in names} | names
    everyone = {gather.name for gather in survey.gathers}

    def own(remarks: tuple[str, ...]) -> tuple[str, ...]:
        kept = []
        for remark in remarks:
            listed, _, text = remark.partition(": ")
            whose = [name for name in listed.split(", ") if name in everyone]
            if mine := [name for name in whose if name in names]:
                kept.append(f"{', '.join(mine)}: {text}")
            elif not whose:
                kept.append(remark)
        return tuple(kept)

    records = tuple(record for record in survey.records if record.name in files)
    part = LineSurvey(tuple(gathers), own(survey.notes), own(survey.warnings), records)
    return Part(part, middle, place)
