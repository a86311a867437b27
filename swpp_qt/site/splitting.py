"""Making separate soundings of curves that were loaded together."""

from dataclasses import replace
from pathlib import PurePath

from swpp_qt.site.sounding import Sounding
from swpp_qt.study.agreement import agreeing_groups
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.study import Study


def groups_that_agree(inputs: Inputs) -> list[list[int]]:
    return agreeing_groups(inputs.active_curves, inputs.gaps)


def groups_by_file(inputs: Inputs) -> list[list[int]]:
    """A file's curves part only if they disagree. H/V stays with the first dispersion curve."""
    curves = inputs.curves
    groups: dict[tuple[int, str], list[int]] = {}
    for number, group in enumerate(groups_that_agree(inputs)):
        for at in (at for at in group if curves[at].is_dispersion):
            groups.setdefault((number, curves[at].source), []).append(at)
    first, *others = sorted(groups.values()) or [[]]
    return [first + [at for at, curve in enumerate(curves) if not curve.is_dispersion], *others]


def split(sounding: Sounding, study: Study, groups: list[list[int]]) -> list[Sounding]:
    """The first keeps the position, and the results of all together, which become stale."""
    inputs, parts = study.inputs, list[Sounding]()
    firsts = [
        next((inputs.curves[at] for at in group if inputs.curves[at].is_dispersion), None)
        or inputs.curves[group[0]]
        for group in groups
    ]
    for group, first in zip(groups, firsts, strict=True):
        own = inputs.with_curves([inputs.curves[at] for at in group])
        shares_file = sum(each.source == first.source for each in firsts) > 1
        name = first.name if shares_file and first.name else PurePath(first.source).stem
        if parts:
            parts.append(Sounding.of(name, Study(own, overlays=study.overlays), own=sounding.own))
        else:
            parts.append(replace(sounding.holding(replace(study, inputs=own)), name=name))
    return parts
