"""Turning what an older format stored into what today's classes expect."""

import json
from collections.abc import Callable
from typing import Any

from swpp_qt.study.inputs import Inputs
from swpp_qt.study.inversion import Inversion

Members = dict[str, Any]

# What format 1 did, as the settings that later defaults would otherwise decide.
_FORMAT_1_METHOD: dict[str, Members] = {
    "data": {"automatic_hv_band": False},
    "hv": {"most_correlation": 0.9, "allow_for_smoothing": False},
    "sampler": {"free_layering": False},
}


def _inputs_from_1(members: Members) -> Members:
    settings = json.loads(members["settings"])
    for table, values in _FORMAT_1_METHOD.items():
        settings[table] = values | settings[table]
    return members | {"settings": json.dumps(settings)}


def _inversion_from_1(members: Members) -> Members:
    settings = _FORMAT_1_METHOD["sampler"] | json.loads(members["settings"])
    return members | {"settings": json.dumps(settings)}


MIGRATIONS: dict[tuple[int, type], Callable[[Members], Members]] = {
    (1, Inputs): _inputs_from_1,
    (1, Inversion): _inversion_from_1,
}
"""By format version and class: turns that version's stored members into the next version's.

A new field needs no entry if its default is what older versions did.
"""
