"""The base of every group of settings."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from swpp_qt.errors import InputError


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
        cause = problem["msg"].removeprefix("Value error, ").rstrip(".")
        if problem["type"] == "extra_forbidden":
            cause = "there is no such setting"
        problems.append(f"{key}: {cause}" if key else cause)
    return "; ".join(problems) + "."
