"""Where the geophones and shots of a line were: setting, checking and describing it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from swpp_qt.curves.array_picks import Layout
from swpp_qt.curves.array_records import LEAST_CHANNELS, Gather, LineSurvey
from swpp_qt.errors import InputError
from swpp_qt.numpy_types import Floats

FARTHEST = 1e7
_UNSTATED = " does not say where the geophones were. Give"
_USUAL_SPACING = (0.2, 30.0)
_EDITED = "The geometry or the choice of channels was set by the user, in place of the headers'."


def with_geometry(
    survey: LineSurvey,
    interval: float | None = None,
    first: float | None = None,
    sources: Sequence[float] = (),
) -> LineSurvey:
    """Replace what the headers said, in m. `sources` holds one position, or one for each record."""
    if interval is None and first is None and not sources:
        return survey
    count = len(survey.gathers)
    if len(sources) not in (0, 1, count):
        raise InputError(f"Give one shot position, or {count} (one a record), not {len(sources)}.")
    if not np.all(np.abs([interval or 0, first or 0, *sources]) < FARTHEST) or interval == 0:
        raise InputError("Positions must be distances in m, and the spacing cannot be 0.")
    gathers = []
    for index, gather in enumerate(survey.gathers):
        receivers = gather.receivers
        if interval is not None:
            receivers = np.nan_to_num(receivers[0]) + interval * np.arange(len(receivers))
        if first is not None:
            receivers = receivers - receivers[0] + first
        source = sources[index % len(sources)] if sources else gather.source
        gathers.append(replace(gather, receivers=receivers, source=source))
    return edited_survey(survey, gathers)


def edited_survey(survey: LineSurvey, gathers: Sequence[Gather]) -> LineSurvey:
    """The survey with the user's geometry, and a note that says so."""
    notes = tuple(dict.fromkeys((*survey.notes, _EDITED)))
    return replace(survey, gathers=tuple(gathers), notes=notes)


def is_edited(survey: LineSurvey) -> bool:
    return _EDITED in survey.notes


def spacing(positions: Floats) -> float:
    """The usual distance between neighbours."""
    return float(np.median(np.diff(np.unique(positions))))


def layout_of(gathers: Sequence[Gather], length: float, offset: float = 0.0) -> Layout:
    """Along the x axis. With no `offset`, the records are of noise."""
    sensors = np.unique(np.concatenate([gather.receivers[gather.used] for gather in gathers]))
    shots = sorted({g.source for g in gathers if g.source is not None and offset})
    places = (tuple((float(x), 0.0) for x in each) for each in (sensors, shots))
    return Layout(next(places), float(length), next(places), float(offset))


def check_receivers(gather: Gather) -> None:
    positions = gather.receivers[gather.used]
    if len(positions) < LEAST_CHANNELS:
        raise InputError(
            f"{gather.name} has {len(positions)} live channels; a line needs {LEAST_CHANNELS}."
        )
    if not np.all(np.isfinite(positions)):
        cause = f": {gather.unplaced} Or give" if gather.unplaced else _UNSTATED
        raise InputError(f"{gather.name}{cause} the geophones' spacing (--spacing).")
    if len(np.unique(positions.round(3))) < len(positions):
        raise InputError(
            f"{gather.name} has several channels at one position. Give the spacing (--spacing), "
            "or leave only the vertical channels on."
        )


def doubts_of_geometry(survey: LineSurvey, with_shots: bool, has_picks: bool) -> list[str]:
    gather = survey.gathers[0]
    step = spacing(gather.receivers[gather.used])
    is_typed = is_edited(survey)
    if has_picks and (is_typed or _USUAL_SPACING[0] <= step <= _USUAL_SPACING[1]):
        return []
    shot = f", and the shot at {gather.source:.4g} m" if with_shots else ""
    return [
        "The image shows no ridge within the line's limits. " * (not has_picks)
        + f"The {'geometry puts' if is_typed else 'headers put'} the geophones {step:.3g} m apart"
        + f"{shot}. If that is wrong, give the spacing (--spacing)"
        + (" and the shot's position (--source)." if with_shots else ".")
    ]


def describe_line(gathers: Sequence[Gather], with_shots: bool) -> list[str]:
    """One note for each set of records that share their geometry."""
    groups: dict[str, list[str]] = {}
    for gather in gathers:
        positions = gather.receivers[gather.used]
        text = (
            f"{len(positions)} geophones from {positions[0]:g} to {positions[-1]:g} m, "
            f"{spacing(positions):.3g} m apart, sampled at {gather.rate:g} Hz"
        )
        if with_shots:
            text += f"; shot at {gather.source:g} m"
        if not gather.used.all():
            text += f"; without channel {', '.join(map(str, 1 + np.flatnonzero(~gather.used)))}"
        groups.setdefault(text, []).append(gather.name)
    return [f"{', '.join(names)}: {text}." for text, names in groups.items()]
