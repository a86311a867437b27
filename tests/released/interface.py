"""What the program offers today, in the form of the files that record each release.

After a release:  python -m tests.released.interface > tests/released/COMMIT.json
"""

import inspect
import json
import re
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints

import typer
from pydantic import BaseModel

import swpp_qt
from swpp_qt.cli.main import app
from swpp_qt.site.digest import Digest
from swpp_qt.site.sounding import Sounding
from swpp_qt.study.study import Study

PROJECT = Path(__file__).parents[1] / "project" / "format-1.h5"
DOCUMENTED = {
    "Result": ("vs30", "site_class", "converged", "warnings", "models", "settings", "summary"),
    "Settings": ("load", "to_toml", "changed"),
    "LayeredModel": ("average_vs",),
    "SiteResult": ("result", "governing", "names", "converged", "summary"),
}


def signatures():
    """For each public name, its parameters in order: name, kind, and default if it has one."""
    found = {name: getattr(swpp_qt, name) for name in swpp_qt.__all__}
    for owner, members in DOCUMENTED.items():
        found |= {f"{owner}.{member}": getattr(found[owner], member) for member in members}
    return {name: _parameters(value) for name, value in found.items()}


def commands():
    """For each command, its arguments by position and its flags, with what each takes."""
    listed = {}
    for name, command in typer.main.get_command(app).commands.items():
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        listed[name] = {f"argument {at}": _usage(each) for at, each in enumerate(arguments)}
        for option in (each for each in command.params if each not in arguments):
            listed[name] |= dict.fromkeys([*option.opts, *option.secondary_opts], _usage(option))
    return listed


def settings():
    """Each key by its dotted path, and each word that it accepts as `key=word`."""
    return sorted(_setting_keys(swpp_qt.Settings, ""))


def summary():
    return sorted(set(_json_keys(swpp_qt.open_project(PROJECT).summary(), "")))


def project_fields():
    """The fields of every class that a project file holds."""
    found, waiting = {}, [Study, Sounding, Digest]
    while waiting:
        hint = waiting.pop()
        if isinstance(hint, type) and is_dataclass(hint) and hint.__name__ not in found:
            found[hint.__name__] = [each.name for each in fields(hint) if each.init]
            waiting += [get_type_hints(hint)[name] for name in found[hint.__name__]]
        waiting += get_args(hint)
    return found


def _parameters(value):
    is_model = isinstance(value, type) and issubclass(value, BaseModel | Exception)
    if is_model or not callable(value):
        return []
    return [
        [each.name, each.kind.name, *([] if each.default is each.empty else [_shown(each.default)])]
        for each in inspect.signature(value).parameters.values()
    ]


def _shown(default):
    return re.sub(r" at 0x\w+", "", repr(default))


def _usage(parameter):
    hint = parameter.type_descriptor.annotation
    return {
        "values": 0 if getattr(parameter, "is_flag", False) else parameter.nargs,
        "repeats": parameter.multiple,
        "required": parameter.required,
        "choices": sorted(get_args(hint)) if get_origin(hint) is Literal else [],
    }


def _setting_keys(hint, path):
    if get_origin(hint) is Literal:
        yield from (f"{path}={word}" for word in get_args(hint))
    elif isinstance(hint, type) and issubclass(hint, BaseModel):
        for name, field in hint.model_fields.items():
            key = f"{path}.{field.alias or name}".lstrip(".")
            yield key
            yield from _setting_keys(field.annotation, key)
    else:
        for argument in get_args(hint):
            yield from _setting_keys(argument, path)


def _json_keys(value, path):
    if isinstance(value, dict):
        for name, item in value.items():
            yield f"{path}/{name}"
            yield from _json_keys(item, f"{path}/{name}")
    elif isinstance(value, list):
        for item in value:
            yield from _json_keys(item, path)


if __name__ == "__main__":
    parts = (signatures, commands, settings, summary, project_fields)
    text = json.dumps({part.__name__: part() for part in parts}, indent=1)
    # One line for each flag, argument or field.
    print(re.sub(r"\n {4,}|\n {3}(?=[]}])", " ", text))
