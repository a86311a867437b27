"""`swpp` and `swpp open`: the wizard."""

from pathlib import Path
from typing import Annotated

import typer

from swpp_qt import __version__


def wizard(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """With no command, open the wizard."""
    if version:
        typer.echo(f"SWPP {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        _run(None)


def open_in_wizard(project: Annotated[Path, typer.Argument(metavar="PROJECT.h5")]) -> None:
    """Open the wizard on a project."""
    from swpp_qt.project.access import check_signature

    check_signature(project)
    _run(project)


def _run(project: Path | None) -> None:
    from swpp_qt.gui.launch import run_wizard

    raise typer.Exit(run_wizard(project))
