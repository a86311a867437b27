"""The bundled building codes, in resources/codes, and reading a user's own."""

import tomllib
from functools import cache
from pathlib import Path

from swpp_qt.assessment.classes.codes import Code
from swpp_qt.errors import InputError
from swpp_qt.resource_files import resource_path

_MOST_BYTES = 200_000


def read_code(path: Path) -> Code:
    """It is named after its file, unless it has a `name`."""
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise InputError("it is too large for a building code.")
        return Code.checked({"name": path.stem} | tomllib.loads(path.read_text("utf-8-sig")))
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error
    except UnicodeError as error:
        raise InputError(f"{path.name} is not UTF-8 text. Save it as UTF-8.") from error
    except (tomllib.TOMLDecodeError, RecursionError, InputError) as error:
        raise InputError(f"{path.name}: {error}") from error


@cache
def building_codes() -> dict[str, Code]:
    """Every bundled code by its name, in the order that they are shown."""
    # macOS leaves a ._ file beside each one that it copies to another system's disk.
    codes = [read_code(path) for path in resource_path("codes").glob("[!.]*.toml")]
    return {code.name: code for code in sorted(codes, key=lambda code: code.order)}
