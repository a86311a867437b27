"""A study from curve files, with no questions asked."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

from swpp_qt.curves.curve import Curve
from swpp_qt.curves.source import Reading
from swpp_qt.errors import InputError
from swpp_qt.formats.limits import read_bytes
from swpp_qt.formats.options import AmbiguousInputError, ReadOptions
from swpp_qt.formats.reader import read_content
from swpp_qt.formats.tables.columns.units import RATIOS
from swpp_qt.study.inputs import Inputs
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study

Data = str | Path | Reading | Curve

_FOR_ANY_FILE = {"horizontal", "decimal", "encoding"}


def new_study(data: Sequence[Data], ratios: Sequence[Data], settings: Settings) -> Study:
    """`ratios` are H/V, or ellipticity where they say so. Several H/V stations are averaged."""
    inputs = Inputs(settings=settings)
    for position, item in enumerate((*data, *ratios)):
        is_ratio = position >= len(data)
        if isinstance(item, str | Path):
            name, content = Path(item).name, read_bytes(item)
            if is_ratio:
                item = _read_ratio(name, content, settings.read, alone=not data)
            else:
                item = _read_main(name, content, settings.read, alone=not ratios)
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
    stem = as_text(PurePath(inputs.sources[0].name).stem)
    return study.with_settings(site=settings.site.changed(name=stem))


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
