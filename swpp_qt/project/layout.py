"""How the type of a field decides its form in a project file, and the labels that it carries."""

from dataclasses import fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np

from swpp_qt.curves.curve import Curve
from swpp_qt.ground.model import LayeredModel
from swpp_qt.ground.profiles import Profiles
from swpp_qt.ground.vs_log import VsLog
from swpp_qt.inference.fit import Fit
from swpp_qt.numpy_types import Bools, Floats, Ints
from swpp_qt.site.digest import Digest
from swpp_qt.study.extras import Comparison, Repeats
from swpp_qt.study.inversion import Inversion
from swpp_qt.study.sample_file import SampleFile

ARRAY_KINDS: dict[Any, str] = {Floats: "f", Ints: "i", Bools: "b", np.ndarray: "fiub"}
"""The kinds of NumPy data type that each hint allows."""

Columns = list[tuple[str, str]]
"""The name and unit of each entry along an array's last axis."""

_LAYERS = [("thickness", "m"), ("vp", "m/s"), ("vs", "m/s"), ("density", "kg/m³")]
_HISTORY = [("tried", ""), ("best_log_likelihood", ""), ("log_likelihood", "")]


@cache
def field_hints(kind: Any) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {each.name: hints[each.name] for each in fields(kind) if each.init}


def is_scalar(hint: Any) -> bool:
    """Stored as an attribute of its own type."""
    return hint in (bool, int, float, str) or get_origin(hint) is Literal


@cache
def is_bulky(hint: Any) -> bool:
    """Holds an array or bytes, so is a dataset or a group. The rest is JSON in an attribute."""
    if hint in ARRAY_KINDS or hint in (bytes, SampleFile):
        return True
    if isinstance(hint, type) and is_dataclass(hint):
        return any(map(is_bulky, field_hints(hint).values()))
    return any(map(is_bulky, get_args(hint)))


def without_none(hint: Any) -> Any:
    if get_origin(hint) not in (Union, UnionType):
        return hint
    (other,) = (each for each in get_args(hint) if each is not NoneType)
    return other


def item_hints(hint: Any, count: int) -> tuple[Any, ...]:
    """Of the items of a tuple."""
    arguments = get_args(hint)
    return arguments[:1] * count if arguments[-1] is Ellipsis else arguments


def labels_of(value: Any) -> dict[str, str | Columns]:
    """The unit or the columns of the datasets under an object's group, by their paths."""
    match value:
        case Curve():
            unit = "m/s" if value.is_dispersion else "1"
            return {"frequency": "Hz", "value": unit, "std": unit}
        case LayeredModel():
            return dict(_LAYERS)
        case VsLog():
            return {"depth": "m", "vs": "m/s"}
        case Digest():
            speeds = [(f"vs_{name}", "m/s") for name in ("median", "hpd95_low", "hpd95_high")]
            return {"profile": [("depth", "m"), *speeds]}
        case Profiles():
            return {"tables": _LAYERS}
        case Fit() | Repeats():
            return {"values": value.prior.columns, "history": _HISTORY}
        case Comparison():
            return {f"branches/{i}/values": value.prior.columns for i in range(len(value.branches))}
        case Inversion():
            priors = [value.prior_of(run).columns for run in value.runs]
            labels: dict[str, str | Columns] = {"prior_draws": priors[0]}
            labels["free_prior_draws"] = priors[-1]
            for index, free in enumerate(priors):
                labels[f"runs/{index}/draws"] = free
                labels[f"runs/{index}/samples"] = [*free, ("vs30", "m/s"), ("log_likelihood", "")]
            return labels
    return {}
