"""Settling what each curve is: its kind, mode and velocity type."""

import re
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np

from swpp_qt.curves import hv
from swpp_qt.curves.assumptions import assumed
from swpp_qt.curves.curve import Curve
from swpp_qt.errors import InputError
from swpp_qt.formats.options import AmbiguousInputError, flag
from swpp_qt.formats.tables.cells.table import fault
from swpp_qt.formats.tables.columns.headings import curve_facts
from swpp_qt.formats.tables.columns.units import RATIOS
from swpp_qt.formats.tables.curves.points import Points
from swpp_qt.formats.tables.document import Document

_SWIP_NAME = re.compile(r"(?i)\.M(\d\d?)\.pvc$")
_ASSUMED = {
    "kind": ("rayleigh", "Rayleigh waves"),
    "velocity_type": ("phase", "phase velocity"),
    "mode": (0, "the fundamental mode"),
}


def identify(document: Document, found: list[Points]) -> list[Curve]:
    """Curves, from what the user says, what the file states, and failing both, what is usual."""
    if not found:
        raise fault(document.name, 0, "every point is zero, missing or marked invalid.")
    if not all(points.counts_from_zero for points in found):
        _renumber_modes(document, found)
    named = _SWIP_NAME.search(document.name)
    if named and len(found) == 1 and "mode" not in found[0].stated:
        found[0].stated["mode"] = int(named[1])
        document.note(f"Its name gives mode {int(named[1])}, as SWIP writes it.")
    for key in _ASSUMED:
        found = _chosen(document, found, key)
    curves = [_curve(document, points) for points in found]
    unstated = [
        curve.description
        for curve, points in zip(curves, found, strict=True)
        if curve.is_dispersion and "mode" not in points.stated
    ]
    if len(set(unstated)) < len(unstated):
        document.note(assumed("several of its curves are of the same wave and place."))
    return curves


def likeliest_mode(document: Document, listed: list[dict[str, Any]]) -> dict[str, Any]:
    """Of the modes that a file lists for one curve, the one that the user names, or the first."""
    wanted = {key: getattr(document.options, key) for key in _ASSUMED}
    chosen = max(listed, key=lambda facts: len(facts.items() & wanted.items()), default={})
    if len(listed) > 1:
        said = ", ".join(f"{key.replace('_', ' ')} {value}" for key, value in chosen.items())
        document.note(f"The file lists {len(listed)} possible modes for a curve; used: {said}.")
    return chosen


def _renumber_modes(document: Document, found: list[Points]) -> None:
    modes = {points.stated.get("mode", 0) for points in found}
    first = document.options.modes_from
    settled = document.options.mode is not None and len(modes) == 1
    if first is None and min(modes) == 1 and not settled:
        raise AmbiguousInputError(
            f"{document.name}: its lowest mode is numbered 1.",
            "modes_from",
            {"1": "mode 1 is the fundamental", "0": "mode 1 is the first higher mode"},
        )
    numbered = [points for points in found if "mode" in points.stated]
    if first and numbered:
        if min(points.stated["mode"] for points in numbered) == 0:
            raise fault(document.name, 0, "it has a mode 0, so its modes do not count from 1.")
        document.note("The file's mode 1 was read as the fundamental, which SWPP numbers 0.")
        for points in numbered:
            points.stated["mode"] -= 1


def _chosen(document: Document, found: list[Points], key: str) -> list[Points]:
    """An option picks among curves that differ in it, and otherwise corrects them."""
    wanted = getattr(document.options, key)
    if wanted is None:
        return found
    usual = _ASSUMED[key][0]
    held = [p.stated.get(key, "hv" if p.is_ratio and key == "kind" else usual) for p in found]
    if len(set(held)) > 1:
        if wanted not in held:
            listed = " and ".join(map(str, dict.fromkeys(held)))
            raise fault(document.name, 0, f"it holds {listed}, but not {flag(key)} {wanted}.")
        document.note(f"Only the curves of {key.replace('_', ' ')} {wanted} were read.")
        return [points for points, value in zip(found, held, strict=True) if value == wanted]
    if key == "kind" and (wanted in RATIOS) != found[0].is_ratio:
        holds = "a ratio such as H/V" if found[0].is_ratio else "a dispersion curve"
        raise fault(document.name, 0, f"it holds {holds}, which cannot be read as {wanted}.")
    if (held[0], wanted) == ("ellipticity", "hv") and document.options.columns is None:
        document.note("The file says that its ratio is Rayleigh ellipticity, and so it was read.")
        return found
    if key in found[0].stated and held[0] != wanted:
        document.note(f"The file's {key.replace('_', ' ')}, {held[0]}, was changed to {wanted}.")
    for points in found:
        points.stated[key] = wanted
        if key == "mode":
            points.stated["any_mode"] = False
    return found


def _curve(document: Document, points: Points) -> Curve:
    stem = PurePath(document.name).stem
    fields: dict[str, Any] = {"name": stem, **points.stated, "source": document.name}
    if points.is_ratio:
        _complete_ratio(document, fields, points)
    else:
        _complete_dispersion(document, fields, curve_facts(stem))
    try:
        curve = Curve(**points.arrays, **fields)
    except InputError as error:
        raise fault(document.name, 0, str(error)) from error
    if np.any(np.diff(curve.frequency) == 0):
        document.note("Some frequencies repeat; each row was kept as a point of its own.")
    if curve.is_dispersion and _has_two_branches(curve):
        document.note(
            assumed(
                "every row is a point of one curve, though velocities at like frequencies fall far "
                "apart. If the file mixes modes, waves or windows, give it a mode column or "
                "switch the strays off."
            )
        )
    return _with_checked_peak(document, curve, points) if curve.kind == "hv" else curve


def _with_checked_peak(document: Document, curve: Curve, points: Points) -> Curve:
    """A header's f0 may date from before an edit, or be another program's automatic choice."""
    # SWPP's own tables state every field, and their peak may have been chosen by hand.
    if "used" in points.stated or (top := hv.site_peak(curve, curve.enabled)) is None:
        return curve
    own, rivals = curve.frequency[top], curve.frequency[hv.distinct_peaks(curve, curve.enabled)]
    f0 = curve.peak[0] if curve.peak else own
    is_near = np.abs(np.log(np.append(rivals[rivals <= hv.SURFACE_HZ], own) / f0)) < hv.SAME_PEAK
    if not is_near.any():
        document.note(
            f"Its header gives f0 as {f0:.3g} Hz, but the curve's own peak is at {own:.3g} Hz, "
            "and that is used."
        )
        curve, f0 = replace(curve, peak=None), own
    if others := [f"{each:.3g}" for each in rivals if abs(np.log(each / f0)) >= hv.SAME_PEAK]:
        document.note(f"f0 is {f0:.3g} Hz. Other peaks are at {', '.join(others[:6])} Hz.")
    return curve


def _complete_ratio(document: Document, fields: dict[str, Any], points: Points) -> None:
    fields.pop("velocity_type", None)
    if fields.setdefault("kind", "hv") != "hv":
        return
    fields["mode"] = 0
    if document.options.horizontal:
        fields["horizontal"] = document.options.horizontal
    elif "horizontal" not in fields and _is_diffuse_theory(points):
        fields["horizontal"] = "total-energy"
        document.note(
            "The file does not say how its horizontals were combined. It has no errors and starts "
            "flat near 1.4, as a curve computed by diffuse-field theory does, so their total "
            "energy was assumed."
        )
    elif "horizontal" not in fields:
        document.note(
            "The file does not say how its horizontals were combined; the quadratic mean was "
            "assumed."
        )


def _is_diffuse_theory(points: Points) -> bool:
    """At low frequency it tends to the half-space's value, and no measurement is so flat."""
    frequency, value = points.arrays["frequency"], points.arrays["value"]
    start = value[frequency <= 2 * frequency.min()]
    if points.arrays.get("std") is not None or len(start) < 4:
        return False
    return bool(start.min() > 1.25 and start.max() < 1.5 and np.ptp(start) < 0.05)


def _complete_dispersion(document: Document, fields: dict[str, Any], named: dict[str, Any]) -> None:
    if "kind" not in fields and named.get("kind") == "love":
        fields["kind"] = "love"
        document.note(assumed("Love waves, because its name says so."))
    if "mode" not in fields and named.get("mode"):
        document.note(f"Its name suggests mode {named['mode']}. If that is so, set the mode.")
    is_free = "mode" not in fields and fields.get("velocity_type", "phase") == "phase"
    if is_free:
        fields |= {"mode": 0, "any_mode": True}
    if unsaid := [words for key, (_, words) in _ASSUMED.items() if key not in fields]:
        document.note(assumed(f"{', '.join(unsaid)}. The file does not say."))
    if is_free:
        document.note("The file does not state the mode, so it is left free.")


def _has_two_branches(curve: Curve) -> bool:
    jumps = np.diff(np.log(curve.value[curve.enabled]))
    return bool(np.count_nonzero(jumps > 0.2) >= max(3, len(jumps) // 8))
