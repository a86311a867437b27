"""Where the bundled resources are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def resource_path(*parts: str) -> Path:
    """A bundled file: inside the package once installed, beside it in a checkout."""
    installed = _PACKAGE / "resources"
    return (installed if installed.is_dir() else _PACKAGE.parent / "resources").joinpath(*parts)


def manual_path() -> Path:
    """The folder of the manual's pages. The README is beside it."""
    installed = _PACKAGE / "manual"
    return (installed if installed.is_dir() else _PACKAGE.parent) / "docs"
