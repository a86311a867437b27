"""The flags that `invert`, `report`, `batch` and `site` share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from swpp_qt.cli.terminal import say
from swpp_qt.errors import InputError
from swpp_qt.files import SETTINGS_NAME
from swpp_qt.formats.options import ReadOptions

if TYPE_CHECKING:
    from swpp_qt.study.settings import Settings
    from swpp_qt.study.study import Study

Out = Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to write into.")]
SettingsFile = Annotated[
    Path | None,
    typer.Option("--settings", metavar="FILE.toml", help="Settings, as the wizard saves them."),
]
Seed = Annotated[
    int | None,
    typer.Option("--seed", metavar="N", help="The same seed gives the same result; 1 if unset."),
]
CodeChoice = Annotated[
    str | None,
    typer.Option("--code", metavar="NAME|FILE.toml", help="The building code to lead with."),
]
Logo = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A PNG, JPEG or SVG logo for the report.")
]
SitePlan = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A PNG, JPEG or SVG plan of the site.")
]
Template = Annotated[
    Path | None,
    typer.Option(metavar="FILE.docx", help="Gives report.docx its styles, header and footer."),
]
Jobs = Annotated[
    int | None, typer.Option(metavar="N", help="Inversions at a time; one for each core if unset.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's cluster.")
]


def settings_for_all(
    folder: Path, file: Path | None, read_options: ReadOptions, seed: int | None, jobs: int | None
) -> "Settings":
    from swpp_qt.study.settings import Settings

    if jobs is not None and jobs < 1:
        raise InputError("--jobs must be 1 or more.")
    if file is None and (folder / SETTINGS_NAME).is_file():
        file = folder / SETTINGS_NAME
        say(f"Using {file} for all.")
    return with_flags(Settings.load(file) if file else Settings(), read_options, seed)


def with_attachments(
    study: "Study", logo: Path | None, site_plan: Path | None, template: Path | None
) -> "Study":
    from swpp_qt.report.attachments import attached

    study = attached(attached(study, "logo", logo), "site_plan", site_plan)
    return attached(study, "template", template)


def with_flags(settings: "Settings", read_options: ReadOptions, seed: int | None) -> "Settings":
    """What was typed wins over the settings file."""
    seed = settings.seed if seed is None else seed
    return settings.changed(read=read_options.over(settings.read), seed=seed)


def with_code(settings: "Settings", code: str | None) -> "Settings":
    from swpp_qt.assessment.classes.catalogue import read_code

    if code is None:
        return settings
    if code.lower().endswith(".toml"):
        return settings.changed(codes=settings.codes.with_code(read_code(Path(code))))
    return settings.changed(codes=settings.codes.changed(code=code))
