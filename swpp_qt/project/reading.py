"""A study's objects out of HDF5 groups. The types say what is built; the file never does."""

import json
from collections.abc import Callable
from dataclasses import MISSING, fields
from functools import cache
from math import prod
from typing import Any, get_args, get_origin

import h5py
import numpy as np
from pydantic import TypeAdapter, ValidationError

from swpp_qt.errors import InputError
from swpp_qt.project.layout import (
    ARRAY_KINDS,
    field_hints,
    is_bulky,
    is_scalar,
    item_hints,
    without_none,
)
from swpp_qt.study.sample_file import SampleFile

Upgrade = Callable[[type, dict[str, Any]], dict[str, Any]]
"""Given a class and the stored members of one of its objects, today's members."""

_BLOCK_DRAWS = 16_384


class DamageError(Exception):
    """The message is a clause that says what is wrong with the file."""


class Reader:
    def __init__(self, file: Any, upgrade: Upgrade) -> None:
        self._upgrade = upgrade
        self._read: dict[tuple[Any, Any], Any] = {}
        self._bytes_left = file.id.get_filesize()

    def refuse_links(self, group: Any, but: str = "") -> None:
        """Anywhere under the group, except inside the members of its member `but`."""
        link = group.id.links.iterate(_unless_hard, info=True)[0]
        for name in () if link else group:
            if isinstance(member := group[name], h5py.Group):
                links = member.id.links
                if name == but:
                    link = link or links.iterate(_unless_hard, info=True)[0]
                else:
                    link = link or links.visit(_unless_hard, info=True)
        if link:
            raise DamageError(f"{link.decode(errors='replace')} is a link to somewhere else")

    def fields(self, group: Any, kind: type) -> Any:
        """A field that the file lacks gets its default, and one that the class lacks is ignored."""
        stored = self._upgrade(kind, {**group.attrs, **{name: group[name] for name in group}})
        values: dict[str, Any] = {}
        for field in (each for each in fields(kind) if each.init):
            name, hint = field.name, field_hints(kind)[field.name]
            place = f"{group.name.rstrip('/')}/{name}"
            if name not in stored:
                if field.default is MISSING and field.default_factory is MISSING:
                    if type(None) not in get_args(hint):
                        raise DamageError(f"{place} is missing")
                    values[name] = None
            elif is_bulky(hint):
                values[name] = self._member(stored[name], without_none(hint))
            else:
                values[name] = _attribute(stored[name], hint, place)
        try:
            return kind(**values)
        except InputError as error:
            raise DamageError(f"in {group.name}, {str(error).rstrip('.')}") from error

    def _member(self, node: Any, hint: Any) -> Any:
        key = (node.id, hint)
        if key not in self._read:
            self._read[key] = self._new_member(node, hint)
        return self._read[key]

    def _new_member(self, node: Any, hint: Any) -> Any:
        if hint in ARRAY_KINDS:
            array = self._checked(node, ARRAY_KINDS[hint])[...]
            native = {"f": np.float64, "i": np.int64, "u": np.uint64, "b": np.bool_}
            return array.astype(native[array.dtype.kind], copy=False)
        if hint is bytes:
            return self._checked(node, "u")[...].tobytes()
        if hint is SampleFile:
            return _copied(self._checked(node, "f"))
        if get_origin(hint) is tuple:
            hints = item_hints(hint, len(node.keys()))
            return tuple(self._member(node[str(index)], each) for index, each in enumerate(hints))
        if get_origin(hint) is dict:
            return {name: self._member(node[name], get_args(hint)[1]) for name in node}
        return self.fields(node, hint)

    def _checked(self, dataset: Any, kinds: str) -> Any:
        if dataset.is_virtual or dataset.external:
            raise DamageError(f"{dataset.name} takes its values from another file")
        if dataset.dtype.kind not in kinds:
            raise DamageError(f"{dataset.name} holds the wrong kind of values")
        if dataset.id.get_create_plist().get_nfilters() > dataset.fletcher32:
            raise DamageError(f"{dataset.name} was compressed by another program")
        # Nothing is compressed, so a true project never holds more than its own size.
        size = max(prod(dataset.shape), prod(dataset.chunks or (0,))) * dataset.dtype.itemsize
        self._bytes_left -= size
        if self._bytes_left < 0 or dataset.id.get_storage_size() < dataset.nbytes:
            raise DamageError(f"{dataset.name} claims more values than the file holds")
        return dataset


def _unless_hard(name: bytes, info: Any) -> bytes | None:
    return None if info.type == h5py.h5l.TYPE_HARD else name


@cache
def _adapter(hint: Any) -> TypeAdapter[Any]:
    return TypeAdapter(hint)


def _attribute(stored: Any, hint: Any, place: str) -> Any:
    value = stored.item() if isinstance(stored, np.generic) else stored
    if isinstance(value, bytes):
        value = value.decode("utf-8", "surrogatepass")
    try:
        return _adapter(hint).validate_python(value if is_scalar(hint) else json.loads(value))
    except ValidationError as error:
        problem = error.errors()[0]
        key = ".".join(map(str, (place, *problem["loc"])))
        raise DamageError(f"{key} is not valid ({problem['msg']})") from error


def _copied(dataset: Any) -> SampleFile:
    """Into a scratch file, so that the project may be moved or replaced while it is open."""
    chains, count, columns = dataset.shape
    samples = SampleFile(chains, columns)
    for start in range(0, count, _BLOCK_DRAWS):
        samples.write(start, dataset[:, start : start + _BLOCK_DRAWS])
    return samples
