"""A study from curve files, with no questions asked."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any, TypeGuard

from swpp_qt.curves.curve import Curve
from swpp_qt.curves.source import Reading
from swpp_qt.errors import InputError
from swpp_qt.formats.folder import settings_in
from swpp_qt.formats.limits import read_bytes
from swpp_qt.formats.options import AmbiguousInputError, ReadOptions
from swpp_qt.formats.reader import read_content
from swpp_qt.formats.tables.columns.units import RATIOS
from swpp_qt.progress import Progress
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study

Data = str | Path | Reading | Curve

_FOR_ANY_FILE = {"horizontal", "decimal", "encoding"}


def new_study(
    data: Sequence[Data],
    ratios: Sequence[Data],
    settings: Settings,
    progress: Progress | None = None,
    threads: int | None = None,
) -> Study:
    """`ratios` are H/V, or ellipticity where they say so. Several H/V stations are averaged.

    A folder among `data` is one sounding's, of field records or curves.
    """
    inputs, name = Inputs(settings=settings), ""
    for position, item in enumerate((*data, *ratios)):
        is_ratio = position >= len(data)
        if is_folder(item) and not is_ratio:
            from swpp_qt.engine.folder_reading import read_sounding

            found = read_sounding(Path(item), settings, progress or Progress(), threads)
            inputs = inputs.with_readings(found.readings, found.files)
            name = name or Path(item).resolve().name
            continue
        if isinstance(item, str | Path):
            alone = not (data if is_ratio else ratios)
            item = read_file(Path(item), settings.read, is_ratio=is_ratio, alone=alone)
        if isinstance(item, Reading):
            inputs = inputs.with_readings([item])
        elif isinstance(item, Curve):
            inputs = replace(inputs, curves=(*inputs.curves, item))
        else:
            raise InputError(f"Data are given as paths or Curves, not as {type(item).__name__}.")
        if is_ratio and inputs.curves[-1].is_dispersion:
            raise InputError(
                f'{inputs.curves[-1].label} is given as H/V, but its kind is not "hv".'
            )
    study = Study(inputs.with_stations_averaged())
    if settings.site.name or not inputs.sources:
        return study
    stem = as_text(name or PurePath(inputs.sources[0].name).stem)
    return study.with_settings(site=settings.site.changed(name=stem))


def is_folder(item: Data) -> TypeGuard[str | Path]:
    return isinstance(item, str | Path) and bool(str(item)) and os.path.isdir(item)  # noqa: PTH112


def folder_settings(data: Sequence[Data]) -> Settings:
    """Those that a sounding's folder holds, or else the defaults."""
    own = next(filter(None, (settings_in(Path(item)) for item in data if is_folder(item))), None)
    return Settings.load(own) if own else Settings()


def read_file(path: Path, options: ReadOptions, *, is_ratio: bool, alone: bool) -> Reading:
    """`alone` says that no file of the other kind shares the options."""
    read = _read_ratio if is_ratio else _read_main
    return read(path.name, read_bytes(path), options, alone=alone)


def check_ready(study: Study) -> None:
    """Raise InputError now for data or settings that a run would refuse later."""
    inputs, settings = study.inputs, study.settings
    names = [prior.name for group in inputs.priors for prior in group]
    if settings.sampler.candidate not in (None, *names):
        raise InputError(
            f"sampler.candidate: no candidate is called {settings.sampler.candidate!r}. "
            f"There are: {'; '.join(names)}."
        )
    kinds = {observation.curve.is_dispersion for observation in inputs.observations}
    if settings.extras.comparison and len(kinds) < 2:
        raise InputError("extras.comparison needs both a dispersion curve and an H/V curve.")


def settings_over(base: Settings, own: Settings) -> Settings:
    """`base`, with each key that `own` was given, such as by its file."""
    return Settings.checked(_merged(base.model_dump(), own.model_dump(exclude_unset=True)))


def as_text(name: str) -> str:
    """Without bytes that are not text, which a file's name may hold but a report cannot."""
    return name.encode(errors="replace").decode()


def _merged(base: Any, own: Any) -> Any:
    if isinstance(base, dict) and isinstance(own, dict):
        return base | {key: _merged(base.get(key), value) for key, value in own.items()}
    return own


def _read_main(name: str, content: bytes, options: ReadOptions, *, alone: bool) -> Reading:
    """Beside an H/V file, an option that names a kind of ratio is meant for that one."""
    if not alone and options.kind in RATIOS:
        options = options.changed(kind=None)
    return read_content(name, content, options)


def _read_ratio(name: str, content: bytes, options: ReadOptions, *, alone: bool) -> Reading:
    """Beside other files, it takes options about columns and units only where it needs them."""
    own = options if alone else ReadOptions.checked(options.model_dump(include=_FOR_ANY_FILE))
    own = own.changed(kind=options.kind if options.kind in RATIOS else "hv")
    while True:
        try:
            return read_content(name, content, own)
        except AmbiguousInputError as error:
            answer = getattr(options, error.option)
            if answer in (None, getattr(own, error.option)):
                raise
            own = own.changed(**{error.option: answer})
