"""Which way a channel points: by the user, its headers or its name, and never by its order."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from swpp_qt.curves.record import EAST, NORTH, VERTICAL
from swpp_qt.errors import InputError
from swpp_qt.formats.options import AmbiguousInputError, named_components
from swpp_qt.formats.records.trace import Trace

_NAMES = {
    VERTICAL: "Z V UD UP UPDOWN VERT VERTICAL VERTICALE VERTIKAL VT",
    NORTH: "N NS NORTH NORTHSOUTH NORD Y H1 1 R L RADIAL LONGITUDINAL",
    EAST: "E EW EAST EASTWEST EST EO X H2 2 T TRANSVERSE TRANSVERSAL",
}
_WORDS = {word: component for component, words in _NAMES.items() for word in words.split()}
_ENDING = re.compile(
    r"(.*?)[._ -]([A-Z]{2}[ZNE12]|[ZNEVXY]|NS|EW|UD|VERT(?:ICAL)?|NORTH|EAST)", re.IGNORECASE
)
_MOST_LISTED = 12


def component_named(name: str) -> tuple[str, int] | None:
    """The sensor and component of a channel name, such as ("BH", VERTICAL) for BHZ."""
    bare = re.sub(r"[(\[][^)\]]*[/²^][^)\]]*[)\]]|[(\[](?:M?V|G|COUNTS?)[)\]]", "", name.upper())
    word = re.sub(r"[\W_]", "", bare)
    if word in _WORDS:
        return "", _WORDS[word]
    if re.fullmatch(r"(NS|EW|UD)\d", word):
        return word[2], _WORDS[word[:2]]
    # In CH1, CH2 and CH3 the digit is only a place in the order.
    if len(word) in (2, 3) and word[-1] in _WORDS and not re.fullmatch(r"(?:CH?|\d*)\d", word):
        return word[:-1], _WORDS[word[-1]]
    parts = [part for part in re.findall(r"[A-Z]+\d*", bare.replace("-", "")) if part in _WORDS]
    return ("", _WORDS[parts[0]]) if len({_WORDS[part] for part in parts}) == 1 else None


def component_of(trace: Trace) -> tuple[str, int] | None:
    """By its axis, else its name, else the header's orientation, else its file's name."""
    if trace.axis in _WORDS:
        return "", _WORDS[trace.axis]
    for name in (trace.channel, str(trace.header.get("REGISTRATION_DIRECTION", ""))):
        if found := component_named(name):
            return found
    incidence, azimuth = trace.header.get("cmpinc"), trace.header.get("cmpaz")
    if incidence in (0, 180):
        return "", VERTICAL
    if incidence == 90 and azimuth is not None:
        return "", EAST if 45 <= azimuth % 180 < 135 else NORTH
    is_alone = not trace.channel and trace.number <= 1
    return component_named(_split_file_name(trace.file)[1]) if is_alone else None


def is_vertical(trace: Trace) -> bool:
    return (component_of(trace) or ("", None))[1] == VERTICAL


def station_of(trace: Trace) -> str:
    """The header's station, else the file's name without its component."""
    if not trace.station:
        return _split_file_name(trace.file)[0]
    return ".".join(filter(None, (trace.network, trace.station, trace.location)))


def labels_of(traces: Sequence[Trace]) -> list[str]:
    """What a user calls each of one station's traces: its name, its number or its file."""
    is_numbered = any(trace.number > 1 for trace in traces)
    return [t.channel or (str(t.number) if is_numbered else t.file) for t in traces]


def with_components(name: str, traces: Sequence[Trace], components: str | None) -> list[Trace]:
    """One station's or record's traces of the ground, turned as the user and the others imply."""
    traces = [trace for trace in traces if trace.purpose != "auxiliary"]
    labels = labels_of(traces)
    axes = _users_axes(name, _in_order(traces), components) if components else {}
    turned = [
        replace(trace, axis=axes.get(label, trace.axis))
        for trace, label in zip(traces, labels, strict=True)
    ]
    return [trace for trace in _completed(turned, labels) if trace.axis != "-"]


def ask_components(name: str, traces: Sequence[Trace]) -> InputError:
    labels = _in_order(traces)
    question = f"{name}: its channels ({_listed(labels)}) do not say which is vertical."
    if len(labels) != 3:
        return InputError(
            f"{question} Give a letter for each, Z, N or E, and - for one that is not used "
            "(--components)."
        )
    orders = {"Z,N,E": labels[0], "N,E,Z": labels[2], "N,Z,E": labels[1]}
    choices = {order: f"{label} is vertical" for order, label in orders.items()}
    return AmbiguousInputError(question, "components", choices)


def natural_key(name: str) -> list[str]:
    """Sorts shot-9 before shot-10."""
    return [p.zfill(20) if p.isdigit() else p for p in re.split(r"(\d+)", name.casefold())]


def _in_order(traces: Sequence[Trace]) -> list[str]:
    pairs = zip((trace.number for trace in traces), labels_of(traces), strict=True)
    ranked = sorted(pairs, key=lambda pair: (pair[0], natural_key(pair[1])))
    return list(dict.fromkeys(label for _, label in ranked))


def _listed(labels: Sequence[str]) -> str:
    return ", ".join(labels[:_MOST_LISTED]) + ", …" * (len(labels) > _MOST_LISTED)


def _users_axes(name: str, labels: list[str], components: str) -> dict[str, str]:
    given = named_components(components)
    if given[0][0]:
        exact = {label.casefold() for label in labels}
        return {
            label: axis
            for key, axis in given
            for label in labels
            if label.casefold() == key or (key not in exact and _ends_with(label, key))
        }
    if len(labels) % len(given):
        raise InputError(
            f"{name} has {len(labels)} channels ({_listed(labels)}), but {len(given)} components "
            "are given (--components)."
        )
    return {label: given[at % len(given)][1] for at, label in enumerate(labels)}


def _ends_with(label: str, key: str) -> bool:
    names = label.casefold(), PurePath(label).stem.casefold()
    return any(re.search(rf"(?<!\d)0*{re.escape(key)}$", name) for name in names)


def _completed(traces: list[Trace], labels: list[str]) -> list[Trace]:
    """Of three channels, two beside a known vertical are its horizontals, and the reverse."""
    channels = dict(zip(labels, traces, strict=True))
    if len(channels) != 3 or any(trace.axis == "-" for trace in traces):
        return traces
    found = {label: (component_of(trace) or ("", -1))[1] for label, trace in channels.items()}
    if sorted(found.values()) == [NORTH, EAST, VERTICAL]:
        return traces
    known = [label for label in channels if found[label] == VERTICAL]
    # In 1, 2 and 3 any may be the vertical, though 1 and 2 beside Z are horizontal.
    level = [
        label
        for label, trace in channels.items()
        if trace.axis == "H" or (found[label] >= 0 and (trace.axis or not label[-1].isdigit()))
    ]
    if not known and len(level) == 2:
        known = [label for label in channels if label not in level]
    if len(known) != 1:
        return traces
    axes = dict(
        zip([*known, *(each for each in channels if each not in known)], "ZNE", strict=True)
    )
    return [replace(trace, axis=axes[label]) for trace, label in zip(traces, labels, strict=True)]


def _split_file_name(file: str) -> tuple[str, str]:
    stem = PurePath(file).stem
    # As an ending, sg2 would pass for the second horizontal of a sensor SG.
    match = _ENDING.fullmatch(re.sub(r"(?i)\.sg2$", "", file)) or _ENDING.fullmatch(stem)
    return (match[1], match[2]) if match else (stem, "")
