"""The base of every group of settings."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from swpp_qt.errors import InputError

_CAUSES = {
    "extra_forbidden": "there is no such setting",
    "missing": "a value is missing",
    **dict.fromkeys(("float_parsing", "float_type", "finite_number"), "{value} is not a number"),
    **dict.fromkeys(("int_parsing", "int_type", "int_from_float"), "{value} is not a whole number"),
    **dict.fromkeys(("bool_parsing", "bool_type"), "{value} is neither true nor false"),
    **dict.fromkeys(("model_type", "dict_type"), "it must be a table of keys"),
    "string_type": "it must be text, in quotes",
    "tuple_type": "it must be a list, in square brackets",
    "literal_error": "it must be {expected}",
    "greater_than": "it must be over {gt}",
    "greater_than_equal": "it must be at least {ge}",
    "less_than": "it must be under {lt}",
    "less_than_equal": "it must be at most {le}",
    "too_long": "it may have at most {max_length} entries, not {actual_length}",
    "too_short": "it needs at least {min_length} entries",
    "string_too_long": "it may have at most {max_length} characters",
    "string_too_short": "it cannot be empty",
}


class SettingsTable(BaseModel):
    """An immutable table of the settings file, in which a misspelt key is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def checked(cls, values: dict[str, Any]) -> Self:
        """Build from a user's values, or raise an InputError that names each bad key."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            raise InputError(_describe(error)) from error

    def changed(self, **changes: Any) -> Self:
        """A validated copy with some values replaced."""
        return self.checked({**dict(self), **changes})


def setting(default: Any, title: str, description: str, unit: str = "", **limits: Any) -> Any:
    """A field with the label, tooltip and unit that forms, the report and the manual show."""
    return Field(
        default, title=title, description=description, json_schema_extra={"unit": unit}, **limits
    )


def _describe(error: ValidationError) -> str:
    problems = []
    for problem in error.errors():
        key = ".".join(str(part) for part in problem["loc"])
        problems.append(f"{key}: {_cause(problem)}" if key else _cause(problem))
    return "; ".join(dict.fromkeys(problems)) + "."


def _cause(problem: Mapping[str, Any]) -> str:
    if (words := _CAUSES.get(problem["type"])) is None:
        return str(problem["msg"]).removeprefix("Value error, ").rstrip(".")
    limits = {
        k: f"{v:.12g}" if isinstance(v, float) else v for k, v in problem.get("ctx", {}).items()
    }
    return words.format(value=f"“{str(problem['input'])[:30]}”", **limits)
