"""A study's objects into HDF5 groups, field by field."""

import json
from collections.abc import Callable, Sequence
from typing import Any, get_args, get_origin

import h5py
import numpy as np
from pydantic import BaseModel

from swpp_qt.project.layout import (
    ARRAY_KINDS,
    Columns,
    field_hints,
    is_bulky,
    is_scalar,
    item_hints,
    labels_of,
    without_none,
)
from swpp_qt.study.inversion import Run
from swpp_qt.study.sample_file import SampleFile

_CHUNK_DRAWS = 4096


class Writer:
    """An object that occurs twice is written once, and has a hard link in the second place."""

    def __init__(self, check: Callable[[], None]) -> None:
        self.check = check
        self._written: dict[int | bytes, Any] = {}

    def afresh(self) -> "Writer":
        """For a part that is read by itself, and so must share nothing with the rest."""
        return Writer(self.check)

    def fields(self, group: Any, value: Any, but: str = "") -> None:
        for name, hint in field_hints(value.__class__).items():
            if name == but:
                continue
            item = getattr(value, name)
            if is_scalar(hint):
                group.attrs[name] = text(item) if isinstance(item, str) else item
            elif not is_bulky(hint):
                group.attrs[name] = as_json(item)
            elif isinstance(item, SampleFile):
                self._samples(group, name, item, value)
            elif item is not None:
                self._member(group, name, item, without_none(hint))
        for path, label in labels_of(value).items():
            if path in group:
                put_label(group[path], label)

    def _member(self, group: Any, name: str, value: Any, hint: Any) -> None:
        self.check()
        if hint in ARRAY_KINDS:
            put_array(group, name, value)
            return
        key = value if hint is bytes else id(value)
        if key in self._written:
            group[name] = self._written[key]
        elif hint is bytes:
            self._written[key] = put_array(group, name, np.frombuffer(value, np.uint8))
        elif get_origin(hint) is tuple:
            items = group.create_group(name)
            for index, pair in enumerate(zip(value, item_hints(hint, len(value)), strict=True)):
                self._member(items, str(index), *pair)
        elif get_origin(hint) is dict:
            items = group.create_group(name)
            for label, item in value.items():
                self._member(items, label, item, get_args(hint)[1])
        else:
            self._written[key] = group.create_group(name)
            self.fields(self._written[key], value)

    def _samples(self, group: Any, name: str, samples: SampleFile, run: Run) -> None:
        if run.count == 0:
            return
        shape = (samples.chains, run.count, samples.columns)
        chunks = (1, min(run.count, _CHUNK_DRAWS), samples.columns)
        dataset = group.create_dataset(name, shape, np.float32, chunks=chunks, fletcher32=True)
        for start, rows in samples.blocks(run.count):
            dataset[:, start : start + rows.shape[1]] = rows
            self.check()


def put_array(group: Any, name: str, array: np.ndarray) -> Any:
    """As one chunk with a checksum, so that damage is found instead of being read as data."""
    guarded = {"chunks": array.shape, "fletcher32": True} if array.size and array.ndim else {}
    return group.create_dataset(name, data=array, **guarded)


def put_label(dataset: Any, label: str | Columns) -> None:
    if isinstance(label, str):
        dataset.attrs["unit"] = text(label)
    else:
        dataset.attrs["columns"], dataset.attrs["units"] = map(text, zip(*label, strict=True))


def text(words: str | Sequence[str]) -> np.ndarray:
    """UTF-8 of fixed length: HDF5 keeps the other kind of string where no checksum covers it."""
    encoded = np.char.encode(words, "utf-8", "surrogatepass")
    return np.asarray(encoded, h5py.string_dtype("utf-8", max(encoded.itemsize, 1)))


def as_json(value: Any) -> np.ndarray:
    return text(json.dumps(value, default=_plain, separators=(",", ":")))


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        # Defaults too, so that a later change of one does not alter an old project.
        return value.model_dump()
    if isinstance(value, np.generic):
        return value.item()
    return {name: getattr(value, name) for name in field_hints(value.__class__)}
