"""The flags that correct how a file is read, for every command that reads one."""

import inspect
from collections.abc import Callable, Sequence
from functools import partial, wraps
from typing import Annotated, Any, Literal, get_args, get_origin

import typer

from swpp_qt.errors import InputError
from swpp_qt.formats.options import ReadOptions, flag

Command = Callable[..., None]


def with_record_options(*names: str) -> Callable[[Command], Command]:
    """As `with_read_options`, with only some of the flags."""
    return partial(with_read_options, names=names)


def with_read_options(
    command: Command, names: Sequence[str] = tuple(ReadOptions.model_fields)
) -> Command:
    """Replace a command's parameter `read_options: ReadOptions` by a flag for each option.

    Only the flags that were typed are set in it, so `read_options.over(settings.read)` lets them
    win over a settings file.
    """
    signature = inspect.signature(command, eval_str=True)
    kept = [each for each in signature.parameters.values() if each.name != "read_options"]
    parameters = [*kept, *map(_parameter, names)]

    @wraps(command)
    def run(*arguments: Any, **values: Any) -> None:
        options = ReadOptions()
        for name in names:
            if (value := values.pop(f"read_{name}", None)) is not None:
                options = _with(options, name, value)
        command(*arguments, **values, read_options=options)

    run.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run


def _choices(name: str) -> tuple[str, ...]:
    annotation = get_args(ReadOptions.model_fields[name].annotation)[0]
    return get_args(annotation) if get_origin(annotation) is Literal else ()


def _parameter(name: str) -> inspect.Parameter:
    field = ReadOptions.model_fields[name]
    choices = f" One of {', '.join(_choices(name))}." if _choices(name) else ""
    option = typer.Option(
        flag(name),
        help=f"{field.description}{choices}",
        metavar="N" if int in get_args(field.annotation) else name.rpartition("_")[2].upper(),
    )
    return inspect.Parameter(
        f"read_{name}",
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[str | None, option],
    )


def _with(options: ReadOptions, name: str, value: str) -> ReadOptions:
    spellings = {choice.lower(): choice for choice in _choices(name)}
    try:
        return options.changed(**{name: spellings.get(value.lower(), value)})
    except InputError as error:
        raise InputError(f"{flag(name)} {value}: {str(error).partition(': ')[2]}") from error
